//! Three-jet resolutions when emissions lie infinitely far apart in rapidity.
//!
//! They have a = 2 and b = 0, so ζ is k⊥². A clustering in floating point would lose the
//! comparisons that decide the result, so the rules are applied in their limiting form.

use super::algorithm::Algorithm;
use super::pseudojet::{Pseudojet, Role};
use super::{durham, soft_jets};
use crate::{LimitError, Limits, Properties};
use resum_kinematics::{Emission, Leg, Pair, SoftEmission};

pub(super) struct JetResolution {
    pub properties: Properties,
    pub algorithm: Algorithm,
}

/// The largest y that the special pseudojets reach in the Cambridge clustering. It is ordered in
/// angle, so an emission meets only the quark, unless it is nearer to its partner.
fn cambridge(special: &[Pseudojet]) -> f64 {
    if let [a, b] = special
        && (a.angle() - b.angle()).norm2() < a.angle().norm2().min(b.angle().norm2())
    {
        return (a.kt + b.kt).norm2();
    }
    special.iter().map(|jet| jet.y).fold(0.0, f64::max)
}

impl JetResolution {
    fn value(&self, soft: &[Emission], leg: Leg, special: &[Pseudojet]) -> Result<f64, LimitError> {
        Ok(match self.algorithm {
            Algorithm::Durham => durham::y3(soft, leg, special),
            Algorithm::Cambridge => soft.iter().map(|k| k.zeta).fold(cambridge(special), f64::max),
        })
    }
}

impl Limits for JetResolution {
    fn properties(&self) -> Properties {
        self.properties.clone()
    }

    fn soft_collinear(&self, soft: &[Emission]) -> Result<f64, LimitError> {
        self.value(soft, Leg::N, &[])
    }

    fn wide_angle(&self, soft: &[Emission], k: &SoftEmission) -> Result<f64, LimitError> {
        let factor = 1.0 + (-2.0 * k.eta).exp();
        let wide = Pseudojet::new(&k.emission, f64::NEG_INFINITY, factor, Role::Soft);
        self.value(soft, k.emission.leg, &[wide])
    }

    fn hard_collinear(&self, soft: &[Emission], k: &Emission, z: f64) -> Result<f64, LimitError> {
        let factor = z.max(1.0 - z).powi(-2);
        self.value(soft, k.leg, &[Pseudojet::new(k, f64::INFINITY, factor, Role::Hard(z))])
    }

    fn similar_rapidity(&self, soft: &[Emission], pair: &Pair) -> Result<f64, LimitError> {
        let members = [(pair.a, 1.0), (pair.b, pair.delta_eta.exp())].map(|(k, boost)| {
            Pseudojet::new(&k, pair.a.chi, 1.0, Role::Paired(k.zeta.sqrt() * boost))
        });
        self.value(soft, pair.a.leg, &members)
    }

    fn soft(&self, emissions: &[SoftEmission]) -> Result<f64, LimitError> {
        soft_jets::resolution(self.algorithm, emissions)
            .ok_or_else(|| LimitError::OutOfPrecision { observable: self.properties.name.clone() })
    }
}
