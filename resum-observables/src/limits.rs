//! An observable in the limits that the transfer function needs.

use crate::{EventError, Fingerprint, Source};
use resum_kinematics::{Emission, Pair, Scaling, SoftEmission};
use serde::{Deserialize, Serialize};

/// The limits of an observable as v → 0 (arXiv:1906.11258, section 7).
///
/// Each method returns V/v, and is homogeneous of degree one in a common scaling of all ζ. The
/// emissions come in no particular order, and there may be none. Those of `soft` are soft,
/// collinear and infinitely far apart in rapidity, ordered by their χ.
pub trait Limits: Send + Sync {
    /// The name, the exponents, and what else the Monte Carlo may rely on.
    fn properties(&self) -> Properties;

    /// V_sc: soft-collinear emissions alone.
    fn soft_collinear(&self, soft: &[Emission]) -> Result<f64, LimitError>;

    /// V_wa: one more soft emission, at a finite rapidity. It must tend to V_sc, with that
    /// emission at χ = 0, as η → ∞.
    fn wide_angle(&self, soft: &[Emission], k: &SoftEmission) -> Result<f64, LimitError>;

    /// V_hc: one more emission, which takes the fraction `z` of its jet's momentum.
    ///
    /// Its ζ is that of Ṽ = (k⊥/Q)^(a+b) [z(1−z)]^(−b) (eq. (B.10), `Vtilde_n`), and its χ is not
    /// used. Its k⊥ is measured from the jet after the recoil p = −Σ k⊥ of that leg's soft emissions: about the
    /// thrust axis the gluon has k⊥ + z p and the quark (1−z) p − k⊥. It must tend to V_sc, with
    /// that emission at χ = 1, as z → 0.
    ///
    /// On a gluon leg either parton may be the soft one, so it must hold up to z → 1. It is then
    /// unchanged by z ↔ 1 − z with k⊥ ↔ −k⊥.
    fn hard_collinear(&self, soft: &[Emission], k: &Emission, z: f64) -> Result<f64, LimitError>;

    /// V_sr: two more emissions, a finite rapidity apart. The default is right for an observable
    /// that does not depend on the rapidity between two emissions, as an event shape does not.
    fn similar_rapidity(&self, soft: &[Emission], pair: &Pair) -> Result<f64, LimitError> {
        self.soft_collinear(&[soft, &pair.separated()].concat())
    }

    /// V_s: soft emissions at finite rapidities. Only the unexpanded master formula needs it.
    fn soft(&self, emissions: &[SoftEmission]) -> Result<f64, LimitError> {
        let _ = emissions;
        Err(LimitError::NoSoftLimit { observable: self.properties().name })
    }

    /// A faster way to the same limits, for the use of one thread, if there is one.
    ///
    /// The Monte Carlo takes it on every event, and on some also these limits themselves. The
    /// difference corrects the result and enters its error.
    fn shortcut(&self) -> Option<Box<dyn Limits + '_>> {
        None
    }
}

/// What the Monte Carlo knows of an observable beside its limits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Properties {
    /// The name in messages and in stored tables.
    pub name: String,
    /// a and b in V = d g(φ) (k⊥/Q)^a e^(−bη), the value for one soft-collinear emission.
    pub scaling: Scaling,
    /// d, with g normalised so that ln g averages to zero over φ and the two legs.
    pub d: f64,
    /// Whether V_sc depends on χ, or V_sr on the pair's rapidity difference. `false` is a promise
    /// that saves evaluations.
    pub depends_on_rapidity: bool,
    /// The power h with which a much softer emission changes V, as ζ^h. It sets the cut-off δ.
    pub soft_power: f64,
    /// Whether the limits are taken numerically from the full definition.
    pub numeric: bool,
    /// The typical relative error of the limits. It enters the reported errors.
    pub accuracy: f64,
    /// What tells the full definition from any other, if the limits have one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fingerprint: Option<Fingerprint>,
    /// The text of the full definition, if it has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source: Option<Source>,
}

impl Properties {
    /// Exact limits that may depend on rapidity, and that feel a soft emission linearly in its k⊥.
    pub fn new(name: impl Into<String>, scaling: Scaling, d: f64) -> Self {
        Self {
            name: name.into(),
            scaling,
            d,
            depends_on_rapidity: true,
            soft_power: scaling.a().recip().min(1.0),
            numeric: false,
            accuracy: 0.0,
            fingerprint: None,
            source: None,
        }
    }
}

/// A limit that could not be taken.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LimitError {
    /// The full definition failed on an event.
    #[error(transparent)]
    Event(Box<EventError>),
    /// The observable has no [`Limits::soft`].
    #[error("{observable} has no soft limit V_s, which the unexpanded master formula needs")]
    NoSoftLimit {
        /// The observable's name.
        observable: String,
    },
    /// The event spans more orders of magnitude than the arithmetic can hold.
    #[error("the limit of {observable} needs more precision than there is for this event")]
    OutOfPrecision {
        /// The observable's name.
        observable: String,
    },
    /// A single emission has met a gap that was too small for the analysis to find.
    #[error(
        "{observable} cannot be resummed, because it is not continuously global: there is a gap \
         {place}. Give emissions there a weight with the same power"
    )]
    #[non_exhaustive]
    Gap {
        /// The observable's name.
        observable: String,
        /// Where the gap is and what an emission gives there, in words.
        place: String,
    },
}

impl From<EventError> for LimitError {
    fn from(error: EventError) -> Self {
        Self::Event(Box::new(error))
    }
}
