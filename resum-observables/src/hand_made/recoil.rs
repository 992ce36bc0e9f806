//! Event shapes made of transverse momenta, to which the recoiling quarks contribute.
//!
//! They have a = 1 and b = 0, so ζ is k⊥ itself and no rapidity enters.

use super::major::Projection;
use super::plane::Kt;
use crate::{LimitError, Limits, Properties};
use resum_kinematics::{Emission, Leg, Pair, SoftEmission};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    TotalBroadening,
    WideBroadening,
    Major,
    Oblateness,
}

pub(super) struct Transverse {
    pub properties: Properties,
    pub measure: Measure,
}

/// A hard-collinear gluon and its momentum fraction.
type Splitting<'a> = Option<(&'a Emission, f64)>;

/// The hard partons of one leg about the thrust axis, given the sum of its soft k⊥: the quark,
/// and the gluon if the splitting is on this leg.
#[inline]
fn hard_partons(leg: Leg, soft: Kt, splitting: Splitting) -> (Kt, Option<Kt>) {
    let recoil = soft * -1.0;
    match splitting {
        Some((k, z)) if k.leg == leg => {
            let kt = Kt::along(k, k.zeta);
            (recoil * (1.0 - z) - kt, Some(kt + recoil * z))
        }
        _ => (recoil, None),
    }
}

/// The soft emissions, in two lists so that neither needs copying.
type Soft<'a> = [&'a [Emission]; 2];

fn broadenings(soft: Soft, splitting: Splitting) -> [f64; 2] {
    let (mut scalar, mut vector) = ([0.0; 2], [Kt::default(); 2]);
    for list in soft {
        for k in list {
            let leg = k.leg.index();
            scalar[leg] += k.zeta;
            vector[leg] = vector[leg] + Kt::along(k, k.zeta);
        }
    }
    Leg::BOTH.map(|leg| {
        let (quark, gluon) = hard_partons(leg, vector[leg.index()], splitting);
        0.5 * (scalar[leg.index()] + quark.norm() + gluon.map_or(0.0, Kt::norm))
    })
}

/// Writes the k⊥ of all partons into `xs` and `ys`, and counts them.
#[inline(always)]
fn transverse_momenta(soft: Soft, splitting: Splitting, xs: &mut [f64], ys: &mut [f64]) -> usize {
    let mut count = 0;
    let mut push = |kt: Kt| {
        (xs[count], ys[count]) = (kt.x, kt.y);
        count += 1;
    };
    // The sum and the difference of the two legs' k⊥ need no branch on the leg.
    let (mut sum, mut difference) = (Kt::default(), Kt::default());
    for list in soft {
        for k in list {
            let kt = Kt::along(k, k.zeta);
            (sum, difference) = (sum + kt, difference + kt * k.leg.sign());
            push(kt);
        }
    }
    for leg in Leg::BOTH {
        let (quark, gluon) = hard_partons(leg, (sum + difference * leg.sign()) * 0.5, splitting);
        push(quark);
        if let Some(gluon) = gluon {
            push(gluon);
        }
    }
    count
}

impl Transverse {
    fn value(&self, soft: Soft, splitting: Splitting) -> Result<f64, LimitError> {
        let projected = |projection: Projection| {
            let [first, second] = soft;
            let hard_partons = if splitting.is_some() { 3 } else { 2 };
            let count = first.len() + second.len() + hard_partons;
            projection.of(count, |xs, ys| transverse_momenta(soft, splitting, xs, ys))
        };
        Ok(match self.measure {
            Measure::TotalBroadening => broadenings(soft, splitting).iter().sum(),
            Measure::WideBroadening => broadenings(soft, splitting).into_iter().fold(0.0, f64::max),
            Measure::Major => projected(Projection::Major),
            Measure::Oblateness => projected(Projection::Oblateness),
        })
    }
}

impl Limits for Transverse {
    fn properties(&self) -> Properties {
        self.properties.clone()
    }

    fn soft_collinear(&self, soft: &[Emission]) -> Result<f64, LimitError> {
        self.value([soft, &[]], None)
    }

    fn wide_angle(&self, soft: &[Emission], k: &SoftEmission) -> Result<f64, LimitError> {
        self.value([soft, &[k.emission]], None)
    }

    fn hard_collinear(&self, soft: &[Emission], k: &Emission, z: f64) -> Result<f64, LimitError> {
        self.value([soft, &[]], Some((k, z)))
    }

    fn similar_rapidity(&self, soft: &[Emission], pair: &Pair) -> Result<f64, LimitError> {
        self.value([soft, &[pair.a, pair.b]], None)
    }

    fn soft(&self, emissions: &[SoftEmission]) -> Result<f64, LimitError> {
        self.soft_collinear(&emissions.iter().map(|k| k.emission).collect::<Vec<_>>())
    }
}
