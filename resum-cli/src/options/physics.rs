//! Options of a prediction.

use super::{count, one_of, range};
use resum::{Axis, FreeScales, HigherOrders, Match, Scheme, Study};
use std::path::PathBuf;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Prediction")]
pub struct Physics {
    /// Compute O(alpha_s^2) for this observable, and match to it
    #[arg(long)]
    nlo: bool,
    /// The number of events for --nlo [default: as --precision needs]
    #[arg(long, value_name = "N", value_parser = count, allow_hyphen_values = true)]
    nlo_events: Option<u64>,
    /// Where the NNLL terms stand
    #[arg(long, default_value = "hybrid", ignore_case = true, value_parser = one_of(&[Scheme::Exponentiated, Scheme::Expanded, Scheme::Hybrid]))]
    scheme: Scheme,
    /// Matching to fixed order, which normalises to the total cross section. mod-r is multiplicative
    /// [default: none for a plain predict, else log-r]
    #[arg(long = "match", value_name = "SCHEME", ignore_case = true, value_parser = one_of(Match::ALL))]
    matching: Option<Match>,
    /// Higher orders to match to: a file from `resum fixed-order -o`, EERAD3's histB and histC files,
    /// or a table with the columns low, high, B and C
    #[arg(long, value_name = "FILE", num_args = 1..=3, value_delimiter = ',')]
    fixed_order: Vec<PathBuf>,
    /// The x axis of another program's files [default: as EERAD3's name says, or value for a table]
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
    omega: Option<f64>,
    /// The same shift, from the dispersive model's alpha_0 at 2 GeV
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    alpha0: Option<f64>,
}

fn free_scales(text: &str) -> Result<FreeScales, String> {
    match text.split(',').map(|x| x.trim().parse()).collect::<Result<Vec<f64>, _>>().as_deref() {
        Ok(&[hard, jet, soft]) => {
            FreeScales::new(hard, jet, soft).map_err(|error| error.to_string())
        }
        _ => Err("give three factors, such as 1,1,2".into()),
    }
}

impl Physics {
    pub fn apply(&self, mut study: Study) -> Study {
        study.sampling.nlo_events = self.nlo_events;
        let physics = &mut study.physics;
        physics.nlo = self.nlo;
        physics.scheme = self.scheme;
        physics.matching = self.matching;
        physics.fixed_order = self.fixed_order.iter().cloned().map(HigherOrders::File).collect();
        physics.fixed_order_axis = self.fixed_order_axis;
        physics.fixed_order_range = self.fixed_order_range;
        physics.mu_r = self.mu_r;
        physics.x_v = self.x_v;
        physics.reference_scale = self.reference_scale;
        physics.free_scales = self.free_scales;
        physics.omega = self.omega;
        physics.alpha0 = self.alpha0;
        study
    }
}
