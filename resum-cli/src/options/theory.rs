//! Options of the theory.

use super::one_of;
use crate::error::{Error, Result};
use resum::{Order, Process, Study};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Theory")]
pub struct Theory {
    /// The decay [default: z-qq]
    #[arg(long, value_parser = one_of(Process::ALL), ignore_case = true)]
    process: Option<Process>,
    /// The centre-of-mass energy in GeV; fit takes one for each histogram [default: the data's, or
    /// 91.1876, or 125.2 for a Higgs decay]
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
    pub q: Vec<f64>,
    /// The strong coupling at the Z mass
    #[arg(long, default_value_t = 0.118, allow_hyphen_values = true)]
    alphas: f64,
    /// A fixed number of flavours, from 0 to 6 [default: thresholds, so 5 at LEP]
    #[arg(long, allow_hyphen_values = true)]
    nf: Option<u32>,
    /// The logarithmic order: ll, nll or nnll [default: nnll]
    #[arg(long)]
    order: Option<Order>,
}

impl Theory {
    /// Sets all but the energy.
    pub fn apply(&self, study: &mut Study) {
        let theory = &mut study.theory;
        (theory.process, theory.alphas) = (self.process, self.alphas);
        (theory.nf, theory.order) = (self.nf, self.order);
    }

    pub fn energy(&self) -> Result<Option<f64>> {
        match self.q[..] {
            [] => Ok(None),
            [q] => Ok(Some(q)),
            _ => Err(Error::Usage("this command takes one energy in --q")),
        }
    }
}
