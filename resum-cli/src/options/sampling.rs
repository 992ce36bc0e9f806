//! Options of the Monte Carlo.

use super::{count, one_of};
use resum::{LimitsKind, Method, Study};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Monte Carlo")]
pub struct Effort {
    /// The relative Monte Carlo error to reach [default: about 1e-3, or a few times that for a formula]
    #[arg(long, value_name = "P", conflicts_with = "events", allow_hyphen_values = true)]
    precision: Option<f64>,
    /// The number of events, instead of a precision. A resummation takes this many for each lambda
    #[arg(long, value_name = "N", value_parser = count, allow_hyphen_values = true)]
    events: Option<u64>,
    /// The seed [default: 1]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    seed: Option<u64>,
}

impl Effort {
    pub fn apply(&self, study: &mut Study) {
        let precision = self.precision.map(resum::Effort::Precision);
        study.sampling.effort = precision.or(self.events.map(resum::Effort::Events));
        study.sampling.seed = self.seed;
    }
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Monte Carlo")]
pub struct Sampling {
    #[command(flatten)]
    effort: Effort,
    /// The estimator: without step functions, or the paper's algorithms [default: fast]
    #[arg(long, value_parser = one_of(&[Method::Fast, Method::Paper]), ignore_case = true)]
    method: Option<Method>,
    /// The observable's limits: derived by hand, or taken from its definition [default: analytic, if
    /// there are any]
    #[arg(long, value_parser = one_of(LimitsKind::ALL), ignore_case = true)]
    limits: Option<LimitsKind>,
    /// The resolution cut-off delta [default: chosen for a negligible bias]
    #[arg(long, value_name = "DELTA", allow_hyphen_values = true)]
    cutoff: Option<f64>,
}

impl Sampling {
    pub fn apply(&self, study: &mut Study) {
        self.effort.apply(study);
        let sampling = &mut study.sampling;
        (sampling.method, sampling.limits, sampling.cutoff) =
            (self.method, self.limits, self.cutoff);
    }
}
