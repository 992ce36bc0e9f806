//! Why there is no analytic result.

/// A request that has no analytic result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The observable has no known solution.
    #[error("{observable} has no analytic result here; compute it by Monte Carlo")]
    Unsolved {
        /// The observable's name.
        observable: String,
    },
    /// A number is outside its range.
    #[error("{name} = {value} has no analytic result; it must be {range}")]
    OutOfRange {
        /// The number's name.
        name: &'static str,
        /// What was given.
        value: f64,
        /// What is allowed.
        range: &'static str,
    },
    /// λ is negative, or at or beyond the Landau pole.
    #[error("λ = {lambda} must be at least 0 and below the Landau pole at {pole}")]
    Lambda {
        /// What was given.
        lambda: f64,
        /// ½ min(a, a + b).
        pole: f64,
    },
    /// Σ k⊥^a e^(−bη) changes when an emission splits collinearly, unless a = 1.
    #[error(
        "an additive observable with a = {a} is not collinear safe, so its double-soft term \
         diverges; take a = 1, or call transfer_without_pairs"
    )]
    CollinearUnsafe {
        /// The power of k⊥.
        a: f64,
    },
}

/// Refuses `value` unless it is finite and `allowed`.
pub(super) fn require(
    name: &'static str,
    value: f64,
    allowed: bool,
    range: &'static str,
) -> Result<(), Error> {
    if allowed && value.is_finite() {
        Ok(())
    } else {
        Err(Error::OutOfRange { name, value, range })
    }
}

/// Refuses a λ that is not in [0, `pole`).
pub(super) fn require_below_pole(lambda: f64, pole: f64) -> Result<(), Error> {
    if (0.0..pole).contains(&lambda) { Ok(()) } else { Err(Error::Lambda { lambda, pole }) }
}
