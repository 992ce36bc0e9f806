use crate::error::{Result, usage};
use crate::options::Theory;
use crate::output::{self, Format};
use crate::subject::Source;
use resum_predict::mc::Method;
use resum_predict::{Order, coefficients};

/// Expand in alpha_s: Sigma/sigma_tot = (1 + C1 a) exp(sum G_ij a^i L^j), with a = alpha_s/2 pi
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  resum expand thrust
  resum expand y3-durham --nf 4 --events 1e6")]
pub struct Args {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    theory: Theory,
}

impl Args {
    pub fn run(self, format: Format) -> Result {
        let setup = self.theory.setup()?;
        if setup.order != Order::Nnll
            || self.source.sampling.settings(setup.order).method != Method::Fast
        {
            return Err(usage!(
                "expand works at NNLL, with an estimator of its own: leave out --order and --method"
            ));
        }
        let subject = self.source.open(&setup)?;
        let expansion = match subject.stored() {
            Some(table) => table.expansion().clone(),
            None => subject.monte_carlo()?.expansion()?,
        };
        let mut table = output::table(["name", "value", "error"]);
        subject.describe(&mut table);
        table.setting("normalisation", "sigma_tot");
        for c in coefficients(setup.coupling()?.qcd(), &subject.properties.scaling, &expansion)? {
            table.row([c.name.into(), c.estimate.value.into(), c.estimate.error.into()]);
        }
        format.print(&table)
    }
}
