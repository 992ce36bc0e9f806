//! Options of the Monte Carlo.

use super::one_of;
use crate::error::{Result, usage};
use resum_predict::mc::Method;
use resum_predict::{Effort, Order, Settings, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum LimitsKind {
    /// Derived by hand
    Analytic,
    /// Taken from the definition on four-momenta
    Numeric,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Monte Carlo")]
pub struct Sampling {
    /// The standard error of g1 + 0.118 g2, which is the relative error of Sigma [default: about 1e-3]
    #[arg(long, value_name = "P", conflicts_with = "events", allow_hyphen_values = true)]
    precision: Option<f64>,
    /// The number of events for each lambda, instead of a precision
    #[arg(long, value_name = "N", value_parser = count, allow_hyphen_values = true)]
    events: Option<u64>,
    /// The seed [default: 1]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    seed: Option<u64>,
    /// The estimator: without step functions, or the paper's algorithms [default: fast]
    #[arg(long, value_parser = one_of(&[Method::Fast, Method::Paper]), ignore_case = true)]
    method: Option<Method>,
    /// Where the observable's limits come from [default: analytic]
    #[arg(long, ignore_case = true)]
    limits: Option<LimitsKind>,
    /// The resolution cut-off delta [default: chosen for a negligible bias]
    #[arg(long, value_name = "DELTA", allow_hyphen_values = true)]
    cutoff: Option<f64>,
}

/// A whole number, also as `1e6`.
fn count(text: &str) -> std::result::Result<u64, String> {
    let whole =
        || text.parse::<f64>().ok().filter(|n| *n >= 0.0 && n.fract() == 0.0).map(|n| n as u64);
    text.parse()
        .ok()
        .or_else(whole)
        .ok_or_else(|| "give a whole number, such as 100000 or 1e5".into())
}

impl Sampling {
    pub fn precision(&self) -> Option<f64> {
        self.precision
    }

    pub fn is_numeric(&self) -> bool {
        self.limits == Some(LimitsKind::Numeric)
    }

    /// `settings` with the options that were given.
    fn apply(&self, mut settings: Settings) -> Settings {
        let effort = self.precision.map(Effort::Precision).or(self.events.map(Effort::Events));
        settings.effort = effort.unwrap_or(settings.effort);
        settings.seed = self.seed.unwrap_or(settings.seed);
        settings.method = self.method.unwrap_or(settings.method);
        settings.cutoff = self.cutoff.or(settings.cutoff);
        settings
    }

    pub fn settings(&self, order: Order) -> Settings {
        self.apply(Settings::default().order(order))
    }

    /// Refuses options that a stored table would silently override.
    pub fn require_same_as(&self, table: &Table) -> Result {
        let other_limits = self.limits.is_some() && self.is_numeric() != table.observable().numeric;
        if other_limits || self.apply(*table.settings()) != *table.settings() {
            let Settings { effort, seed, method, .. } = table.settings();
            return Err(usage!(
                "the table was made with other Monte Carlo options (effort {effort}, seed {seed}, method {method}): \
                 leave them out, or leave out --table"
            ));
        }
        Ok(())
    }
}
