//! What can be wrong with a request.

/// Parameters for which there is no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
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
    /// The coupling is not perturbative at a scale that is needed.
    #[error(
        "the coupling diverges before it reaches {scale:.4} GeV: use a higher scale or a smaller alpha_s"
    )]
    StrongCoupling {
        /// The scale in GeV.
        scale: f64,
    },
    /// λ is at or past the Landau pole.
    #[error("lambda = {lambda:?} is at or past the Landau pole, at lambda = {pole:.4}")]
    LandauPole {
        /// The λ that was asked for.
        lambda: f64,
        /// The λ of the pole.
        pole: f64,
    },
    /// The order needs ingredients that are not implemented.
    #[error("N{k}LL is not available, so use ll, nll or nnll. It would need {}", missing.join("; "))]
    MissingIngredients {
        /// k in NᵏLL.
        k: u8,
        /// What is missing.
        missing: Vec<String>,
    },
    /// The text names no order.
    #[error("unknown order '{0}': use ll, nll or nnll")]
    UnknownOrder(String),
}

pub(crate) fn check(
    name: &'static str,
    value: f64,
    valid: bool,
    range: &'static str,
) -> Result<(), Error> {
    if valid && value.is_finite() { Ok(()) } else { Err(Error::OutOfRange { name, value, range }) }
}
