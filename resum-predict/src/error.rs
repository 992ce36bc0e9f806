//! Why there is no prediction.

use resum_observables::{EventError, LimitError};
use resum_scet::Qcd;

/// A request that has no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter of the theory is out of range.
    #[error(transparent)]
    Theory(#[from] resum_scet::Error),
    /// The Monte Carlo or its table failed.
    #[error(transparent)]
    MonteCarlo(#[from] resum_mc::Error),
    /// The observable's definition failed on an event.
    #[error(transparent)]
    Event(#[from] EventError),
    /// One of the observable's limits failed.
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// A parameter is NaN or out of range.
    #[error("{name} = {} is out of range: it must be {range}", format!("{value:?}").trim_end_matches(".0"))]
    OutOfRange {
        /// The parameter.
        name: &'static str,
        /// Its value.
        value: f64,
        /// The values that work.
        range: &'static str,
    },
    /// v is past the Landau pole, or where F or its table ends.
    #[error("v = {v:?} {reason}; the smallest v that works is {smallest:?}")]
    BelowRange {
        /// The v that was asked for.
        v: f64,
        /// The smallest v that works, rounded up.
        smallest: f64,
        /// What ends the range.
        reason: String,
    },
    /// Two inputs do not belong together.
    #[error("{what} is for {has}, but the prediction is for {needs}")]
    Mismatch {
        /// The table or the fixed order.
        what: &'static str,
        /// What it was made for.
        has: String,
        /// What is asked.
        needs: String,
    },
    /// The settings exclude each other, or the result does not exist with them.
    #[error("{0}")]
    Unsupported(&'static str),
    /// Hadronisation does not shift this observable.
    #[error(
        "hadronisation is not a plain shift for {observable}, because {reason}: use factors for each bin"
    )]
    NoShift {
        /// The observable's name.
        observable: String,
        /// Why not.
        reason: &'static str,
    },
    /// A fixed-order histogram cannot be used.
    #[error("the O(alpha_s^{power}) coefficients cannot be used: {reason}")]
    Coefficients {
        /// The power of αs.
        power: usize,
        /// Why not.
        reason: String,
    },
    /// The fit has no solution.
    #[error("the fit failed: {0}")]
    Fit(&'static str),
}

pub(crate) fn check(
    name: &'static str,
    value: f64,
    valid: bool,
    range: &'static str,
) -> Result<(), Error> {
    if valid && value.is_finite() { Ok(()) } else { Err(Error::OutOfRange { name, value, range }) }
}

/// Refuses an input that was made for another theory.
pub(crate) fn require_theory(what: &'static str, has: &Qcd, needs: &Qcd) -> Result<(), Error> {
    if has == needs {
        return Ok(());
    }
    let describe = |qcd: &Qcd| {
        if has.nf() == needs.nf() { format!("{qcd:?}") } else { format!("n_f = {}", qcd.nf()) }
    };
    Err(Error::Mismatch { what, has: describe(has), needs: describe(needs) })
}
