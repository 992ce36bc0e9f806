//! Options of the theory and of a prediction.

use super::{one_of, range};
use crate::data;
use crate::error::{Result, usage};
use crate::subject::Subject;
use resum_formats::Table;
use resum_predict::scet::FreeScales;
use resum_predict::{Axis, FixedOrder, Matching, MatchingScheme, Order, Qcd, Scheme, Setup, Shift};
use std::path::PathBuf;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Theory")]
pub struct Theory {
    /// The centre-of-mass energy in GeV; fit takes one for each histogram [default: the data's, or 91.1876]
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
    pub q: Vec<f64>,
    /// The strong coupling at the Z mass
    #[arg(long, default_value_t = 0.118, allow_hyphen_values = true)]
    alphas: f64,
    /// A fixed number of flavours, from 0 to 6 [default: thresholds, so 5 at LEP]
    #[arg(long, allow_hyphen_values = true)]
    nf: Option<u32>,
    /// The logarithmic order: ll, nll or nnll
    #[arg(long, default_value = "nnll")]
    order: Order,
}

impl Theory {
    /// Pure resummation at `q`, with the coupling checked.
    pub fn setup_at(&self, q: Option<f64>) -> Result<Setup> {
        let mut setup = Setup::default();
        (setup.q, setup.alphas, setup.order) = (q.unwrap_or(setup.q), self.alphas, self.order);
        setup.qcd = self.nf.map(Qcd::new).transpose()?;
        setup.coupling()?;
        Ok(setup)
    }

    pub fn setup(&self) -> Result<Setup> {
        if self.q.len() > 1 {
            return Err(usage!("this command takes one energy in --q"));
        }
        self.setup_at(self.q.first().copied())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Match {
    LogR,
    ModR,
    None,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Prediction")]
pub struct Physics {
    /// Where the NNLL terms stand
    #[arg(long, default_value = "hybrid", ignore_case = true, value_parser = one_of(&[Scheme::Exponentiated, Scheme::Expanded, Scheme::Hybrid]))]
    scheme: Scheme,
    /// Matching to fixed order, which normalises to the total cross section [default: none for predict, else log-r]
    #[arg(long = "match", value_name = "SCHEME", ignore_case = true)]
    matching: Option<Match>,
    /// Higher orders to match to: EERAD3's histB and histC files, or a table with the columns low, high, B and C
    #[arg(long, value_name = "FILE", num_args = 1..=3, value_delimiter = ',')]
    fixed_order: Vec<PathBuf>,
    /// The x axis of those files [default: minus-log for EERAD3, value for a table]
    #[arg(long, value_name = "AXIS", value_parser = one_of(Axis::ALL), requires = "fixed_order", ignore_case = true)]
    fixed_order_axis: Option<Axis>,
    /// The range of v in which to use them
    #[arg(long, value_name = "LO:HI", value_parser = range, requires = "fixed_order", allow_hyphen_values = true)]
    fixed_order_range: Option<(f64, f64)>,
    /// The renormalisation scale over Q
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, allow_hyphen_values = true)]
    mu_r: f64,
    /// The factor on the resummation scale, in L = ln(x_v D/v)
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, allow_hyphen_values = true)]
    x_v: f64,
    /// D in that logarithm [default: 1, or the observable's d when matched]
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    reference_scale: Option<f64>,
    /// Solve the RGEs of Sigma_max with these factors on the hard, jet and soft scales
    #[arg(long, value_name = "H,J,S", value_parser = free_scales, allow_hyphen_values = true)]
    free_scales: Option<FreeScales>,
    /// Hadronisation as the shift c_V Omega/Q, with Omega in GeV
    #[arg(long, value_name = "GEV", allow_hyphen_values = true)]
    pub omega: Option<f64>,
}

fn free_scales(text: &str) -> std::result::Result<FreeScales, String> {
    match text
        .split(',')
        .map(|x| x.trim().parse())
        .collect::<std::result::Result<Vec<f64>, _>>()
        .as_deref()
    {
        Ok(&[hard, jet, soft]) => {
            FreeScales::new(hard, jet, soft).map_err(|error| error.to_string())
        }
        _ => Err("give three factors, such as 1,1,2".into()),
    }
}

impl Physics {
    /// Completes `setup`. `matched` says whether to match if the user has not said.
    pub fn apply(&self, mut setup: Setup, subject: &Subject, matched: bool) -> Result<Setup> {
        (setup.scheme, setup.mu_r, setup.x_v) = (self.scheme, self.mu_r, self.x_v);
        (setup.reference, setup.free_scales) = (self.reference_scale, self.free_scales);
        setup.shift = self.omega.map(|omega| Shift::new(subject.limits(), omega)).transpose()?;
        let default =
            if matched || !self.fixed_order.is_empty() { Match::LogR } else { Match::None };
        let scheme = match self.matching.unwrap_or(default) {
            Match::LogR => MatchingScheme::LogR,
            Match::ModR => MatchingScheme::ModR,
            Match::None if self.fixed_order.is_empty() => return Ok(setup),
            Match::None => return Err(usage!("--fixed-order needs --match log-r or mod-r")),
        };
        let leading = FixedOrder::new(
            &subject.builtin,
            &subject.properties.scaling,
            *setup.coupling()?.qcd(),
        )?;
        let mut fixed_order =
            data::add_higher_orders(leading, &self.fixed_order, self.fixed_order_axis)?;
        if let Some((low, high)) = self.fixed_order_range {
            fixed_order = fixed_order.within(low, high)?;
        }
        setup.matching = Some(Matching::new(scheme, fixed_order));
        Ok(setup)
    }

    /// Writes down what a prediction is. `factors` says whether factors for each bin apply.
    pub fn describe(table: &mut Table, setup: &Setup, subject: &Subject, factors: bool) {
        let matching = setup.matching.as_ref();
        table.setting("accuracy", setup.accuracy());
        table.setting("scheme", setup.scheme.to_string());
        table.setting("matching", matching.map_or("none".into(), |m| m.scheme().to_string()));
        if let Some(fixed_order) = matching.map(Matching::fixed_order) {
            table.setting("kinematic_end", fixed_order.end());
            if fixed_order.power() > 1 {
                let (low, high) = fixed_order.range();
                table.setting("fixed_order_range", format!("{low:.4e}:{high:.4e}"));
            }
        }
        table.setting("normalisation", if matching.is_some() { "sigma_tot" } else { "sigma_Born" });
        table.setting("mu_r", setup.mu_r).setting("x_v", setup.x_v);
        table.setting("reference_scale", setup.reference_scale(subject.properties.d));
        if let Some([hard, jet, soft]) = setup.free_scales.map(|scales| scales.factors()) {
            table.setting("free_scales", format!("{hard},{jet},{soft}"));
        }
        table.setting("level", if factors || setup.shift.is_some() { "hadron" } else { "parton" });
        if let Some(shift) = setup.shift {
            table.setting("c_v", shift.coefficient).setting("omega", shift.omega);
        }
    }
}
