//! Where to put the emissions so that an event is deep in one of the limits.

use super::black_box::{BlackBox, Outline};
use crate::LimitError;
use resum_kinematics::{Emission, Leg, Pair, Scaling, SoftEmission};

/// The digits, as a natural logarithm, that must be left in V after all cancellations.
const RESERVE: f64 = 16.0;

/// The object that a limit adds to the soft-collinear emissions.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Extra {
    Nothing,
    Wide(SoftEmission),
    Collinear(Emission, f64),
    Pair(Pair),
}

/// A hard-collinear gluon and its momentum fraction.
type Splitting = (Emission, f64);

/// How deep in the limits the events lie. The errors are powers of e^(−gap) and e^(−softness).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Layout {
    pub scaling: Scaling,
    /// Whether each emission has a rapidity of its own. If not, all share one, which is cheaper.
    pub ordered: bool,
    /// The rapidity of the first soft-collinear emission, and the step to the next.
    pub gap: f64,
    /// −ln of the largest momentum fraction of a soft emission.
    pub softness: f64,
    /// The working precision, over that which a difference of squares would need.
    pub caution: f64,
}

impl Layout {
    /// V/v in the limit that `extra` stands for.
    pub fn limit(
        &self,
        observable: &dyn BlackBox,
        soft: &[Emission],
        extra: Extra,
    ) -> Result<f64, LimitError> {
        let splitting = if let Extra::Collinear(k, z) = extra { Some((k, z)) } else { None };
        self.value(observable, &self.place(soft, extra), splitting)
    }

    /// Gives every soft emission its rapidity.
    fn place(&self, soft: &[Emission], extra: Extra) -> Vec<SoftEmission> {
        let mut placed = Vec::with_capacity(soft.len() + 2);
        let mut next = [self.gap; 2];
        let step = if self.ordered { 1.0 } else { 0.0 };
        let mut levels: Vec<_> = soft.iter().map(|k| (k, None)).collect();
        match &extra {
            Extra::Wide(k) => {
                placed.push(*k);
                next[k.emission.leg.index()] += step * k.eta;
            }
            Extra::Pair(pair) => levels.push((&pair.a, Some(pair))),
            Extra::Nothing | Extra::Collinear(..) => {}
        }
        if self.ordered {
            levels.sort_by(|x, y| x.0.chi.total_cmp(&y.0.chi));
        }
        for (&emission, pair) in levels {
            let next = &mut next[emission.leg.index()];
            let delta_eta = pair.map_or(0.0, |pair| pair.delta_eta);
            let eta = *next - delta_eta.min(0.0);
            placed.push(SoftEmission { emission, eta });
            placed.extend(pair.map(|pair| SoftEmission { emission: pair.b, eta: eta + delta_eta }));
            *next += step * (self.gap + delta_eta.abs());
        }
        placed
    }

    /// ln k⊥ of a soft emission, if ζ = 1 stands for V = e^`ln_v`.
    fn ln_kt(&self, k: &SoftEmission, ln_v: f64) -> f64 {
        (k.emission.zeta.ln() + ln_v + self.scaling.b(k.emission.leg) * k.eta) / self.scaling.a()
    }

    /// ln of the angle between a hard-collinear gluon and its quark, from `Vtilde_n`.
    fn ln_opening(&self, (k, z): Splitting, ln_v: f64) -> f64 {
        let a = self.scaling.a();
        (k.zeta.ln() + ln_v - a * (z * (1.0 - z)).ln()) / (a + self.scaling.b(k.leg))
    }

    /// V/v for soft emissions at given rapidities and perhaps a hard-collinear one, at the largest
    /// v at which the soft ones are soft enough and the other collinear enough.
    pub fn value(
        &self,
        observable: &dyn BlackBox,
        soft: &[SoftEmission],
        splitting: Option<Splitting>,
    ) -> Result<f64, LimitError> {
        let largest = |of: &dyn Fn(&SoftEmission) -> f64| {
            soft.iter().map(of).fold(f64::NEG_INFINITY, f64::max)
        };
        let (a, eta_max) = (self.scaling.a(), largest(&|k| k.eta).max(0.0));
        // When rapidities matter, no recoil may turn the jet by as much as the smallest angle.
        let ln_fraction =
            largest(&|k| self.ln_kt(k, 0.0) + if self.ordered { eta_max } else { k.eta });
        let quark = splitting.map_or(0.0, |(_, z)| (-z).ln_1p());
        let mut ln_v = a * (quark - self.softness - ln_fraction);
        if let Some(splitting) = splitting {
            let ln_angle = -self.gap - if self.ordered { eta_max } else { 0.0 };
            ln_v = ln_v.min(
                (a + self.scaling.b(splitting.0.leg))
                    * (ln_angle - self.ln_opening(splitting, 0.0)),
            );
        }
        if ln_v == f64::INFINITY {
            return Ok(0.0);
        }
        let partons = self.outline(soft, splitting, ln_v);
        let zeta = largest(&|k| k.emission.zeta).max(splitting.map_or(0.0, |(k, _)| k.zeta));
        Ok((observable.ln_value(&partons, self.digits(&partons, ln_v + zeta.ln()))? - ln_v).exp())
    }

    /// The partons of the event in which ζ = 1 stands for V = e^`ln_v`. The quarks come first.
    pub fn outline(
        &self,
        soft: &[SoftEmission],
        splitting: Option<Splitting>,
        ln_v: f64,
    ) -> Vec<Outline> {
        let mut partons = Leg::BOTH.map(Outline::quark).to_vec();
        // Exactly on the boundary, recoil would decide the hemisphere.
        let inside = (3.0 - self.softness).exp().max(1e-12);
        partons.extend(soft.iter().map(|&k| {
            let k = SoftEmission { eta: k.eta.max(inside), ..k };
            let azimuth = [k.emission.cos_phi, k.emission.sin_phi];
            Outline {
                leg: k.emission.leg,
                ln_fraction: self.ln_kt(&k, ln_v) + k.eta,
                ln_angle: -k.eta,
                azimuth,
            }
        }));
        if let Some((k, z)) = splitting {
            let (opening, gluon, quark) = (self.ln_opening((k, z), ln_v), z.ln(), (-z).ln_1p());
            let azimuth = [k.cos_phi, k.sin_phi];
            partons.push(Outline {
                leg: k.leg,
                ln_fraction: gluon,
                ln_angle: opening + quark,
                azimuth,
            });
            partons[k.leg.index()] = Outline {
                leg: k.leg,
                ln_fraction: quark,
                ln_angle: opening + gluon,
                azimuth: azimuth.map(|c| -c),
            };
        }
        partons
    }

    /// The precision that `partons` need if V is about e^`ln_size`.
    pub fn digits(&self, partons: &[Outline], ln_size: f64) -> f64 {
        let angles = || partons[2..].iter().map(|p| -p.ln_angle);
        let (widest, narrowest) =
            (angles().fold(f64::INFINITY, f64::min), angles().fold(0.0, f64::max));
        let ln_kt =
            partons.iter().map(|p| p.ln_fraction + p.ln_angle).fold(f64::NEG_INFINITY, f64::max);
        // A clustering compares squared angles that differ by the product of a wide and a narrow one.
        let angular = 2.0 * narrowest + if self.ordered { narrowest - widest } else { 0.0 };
        self.caution * angular.max(-ln_size).max(-2.0 * ln_kt) + RESERVE
    }
}
