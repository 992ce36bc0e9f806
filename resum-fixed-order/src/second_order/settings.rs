//! What the user chooses about a run.

use super::error::{Error, check};
use resum_mc::Effort;
use serde::{Deserialize, Serialize};

/// The settings of a run. Start from `Settings::default()`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settings {
    /// The seed of all random numbers.
    pub seed: u64,
    /// How long to run.
    ///
    /// A precision is the standard error of ᾱ A + ᾱ² B over |ᾱ A| + |ᾱ² B| at αs = 0.118, in the
    /// worst of twelve bins of equal width in ln v. They span a factor e^(3a) below the three-parton
    /// end, where V ∝ k⊥^a. `Auto` seeks 1e-3, with at most 2²³ events. A number of events is met to
    /// about 10%, and is at least 448.
    pub effort: Effort,
    /// The smallest v with a result. `None` is e^(−10a) times the three-parton end.
    pub smallest_v: Option<f64>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { seed: 1, effort: Effort::Auto, smallest_v: None }
    }
}

impl Settings {
    /// The same with another seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The same with another effort.
    pub fn effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// The same with results down to `v`.
    pub fn smallest_v(self, v: f64) -> Self {
        Self { smallest_v: Some(v), ..self }
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        match self.effort {
            Effort::Precision(p) => check("the precision", p, p > 0.0, "a positive number")?,
            Effort::Events(n) => check("the number of events", n as f64, n >= 1, "at least 1")?,
            _ => {}
        }
        self.smallest_v.map_or(Ok(()), |v| check("the smallest v", v, v > 0.0, "positive"))
    }
}
