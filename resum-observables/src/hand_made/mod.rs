//! The limits of the catalogue, derived by hand.

mod additive;
mod algorithm;
mod durham;
mod jets;
mod major;
mod plane;
mod pseudojet;
mod recoil;
mod soft_jets;

use crate::{Builtin, Fingerprint, Limits, Properties};
use additive::{Additive, Shape};
use algorithm::Algorithm;
use jets::JetResolution;
use recoil::{Measure, Transverse};
use resum_kinematics::Scaling;

/// A built-in observable that lies outside the class that can be resummed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{observable} cannot be resummed: {reason}")]
#[non_exhaustive]
pub struct OutsideClass {
    /// The observable.
    pub observable: Builtin,
    /// Why not.
    pub reason: &'static str,
}

/// The most negative X of a family: beyond it e^(b Δη) of a correlated pair overflows.
const X_MIN: f64 = -15.0;

impl Builtin {
    /// The hand-made limits.
    pub fn limits(&self) -> Result<Box<dyn Limits>, OutsideClass> {
        let refuse = |reason| OutsideClass { observable: *self, reason };
        let properties = |a: f64, b: f64, d: f64, depends_on_rapidity: bool| {
            let scaling = Scaling::new(a, b).map_err(|_| {
                refuse("for X >= 2 it is not collinear safe, since b = 1 - X must exceed -a")
            })?;
            let fingerprint = Fingerprint::of(self).ok();
            Ok(Properties {
                depends_on_rapidity,
                fingerprint,
                ..Properties::new(self.to_string(), scaling, d)
            })
        };
        let additive = |b, d, shape| -> Result<Box<dyn Limits>, _> {
            Ok(Box::new(Additive::new(properties(1.0, b, d, false)?, shape)))
        };
        let transverse = |d, measure| -> Result<Box<dyn Limits>, _> {
            Ok(Box::new(Transverse { properties: properties(1.0, 0.0, d, false)?, measure }))
        };
        let jets = |algorithm| -> Result<Box<dyn Limits>, _> {
            Ok(Box::new(JetResolution { properties: properties(2.0, 0.0, 1.0, true)?, algorithm }))
        };
        match *self {
            Self::Angularity(x) | Self::FractionalMoment(x) if x < X_MIN => {
                Err(refuse("X below -15 overflows the range of floating-point numbers"))
            }
            Self::Thrust => additive(1.0, 1.0, Shape::Plain),
            Self::HeavyJetMass => additive(1.0, 1.0, Shape::HeavierHemisphere),
            Self::CParameter => additive(1.0, 6.0, Shape::CParameter),
            Self::Angularity(x) if x < 1.0 => additive(1.0 - x, 1.0, Shape::Angularity),
            Self::Angularity(_) => Err(refuse(
                "for X >= 1 the quark's recoil dominates an angularity about the thrust axis, \
                 and arXiv:1906.11258 excludes that. X = 1 is twice total-broadening, and fc:X \
                 has no recoil",
            )),
            Self::FractionalMoment(x) => additive(1.0 - x, 1.0, Shape::Plain),
            Self::TotalBroadening => transverse(1.0, Measure::TotalBroadening),
            Self::WideBroadening => transverse(1.0, Measure::WideBroadening),
            Self::ThrustMajor => transverse(2.0, Measure::Major),
            Self::Oblateness => transverse(2.0, Measure::Oblateness),
            Self::Y3Durham => jets(Algorithm::Durham),
            Self::Y3Cambridge => jets(Algorithm::Cambridge),
            Self::Y3Jade => Err(refuse("it is not recursively infrared and collinear safe")),
            Self::LightJetMass | Self::ThrustMinor => Err(refuse("it is zero for one emission")),
            Self::SingleJetMass => Err(refuse("it sees one hemisphere only, so it is not global")),
            Self::Multiplicity => Err(refuse("it is not infrared and collinear safe")),
        }
    }
}
