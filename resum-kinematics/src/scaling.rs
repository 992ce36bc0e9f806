//! The exponents (a, b) of an observable.

use crate::Leg;
use serde::{Deserialize, Serialize};

/// The exponents in Ṽ = (k⊥/Q)^a e^(−b η), with one b for each leg (arXiv:1906.11258, `Vmax_0`).
///
/// It guarantees a > 0 and b > −a, which infrared and collinear safety require.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Scaling {
    a: f64,
    b: [f64; 2],
}

#[derive(Deserialize)]
struct Unchecked {
    a: f64,
    b: [f64; 2],
}

/// Exponents that no infrared and collinear safe observable has.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error(
    "the exponents a = {a}, b = {b} are not infrared and collinear safe: need a > 0 and b > -a"
)]
#[non_exhaustive]
pub struct ScalingError {
    /// The exponent of k⊥.
    pub a: f64,
    /// The exponent of e^(−η) that was refused.
    pub b: f64,
}

impl Scaling {
    /// The same b on both legs.
    pub fn new(a: f64, b: f64) -> Result<Self, ScalingError> {
        Self::per_leg(a, b, b)
    }

    /// A b for each leg.
    pub fn per_leg(a: f64, b_n: f64, b_nbar: f64) -> Result<Self, ScalingError> {
        for b in [b_n, b_nbar] {
            if !(a > 0.0 && a + b > 0.0 && (a + b).is_finite()) {
                return Err(ScalingError { a, b });
            }
        }
        Ok(Self { a, b: [b_n, b_nbar] })
    }

    /// The exponent of k⊥.
    pub fn a(&self) -> f64 {
        self.a
    }

    /// The exponent of e^(−η) on `leg`.
    pub fn b(&self, leg: Leg) -> f64 {
        self.b[leg.index()]
    }

    /// Whether both legs have the same b.
    pub fn is_symmetric(&self) -> bool {
        self.b[0] == self.b[1]
    }

    /// The λ at which the softest scale meets the Landau pole: 2λ = min(a, a + b).
    pub fn landau_pole(&self) -> f64 {
        0.5 * (self.a + self.b[0].min(self.b[1]).min(0.0))
    }
}

impl TryFrom<Unchecked> for Scaling {
    type Error = ScalingError;

    fn try_from(Unchecked { a, b }: Unchecked) -> Result<Self, ScalingError> {
        Self::per_leg(a, b[0], b[1])
    }
}
