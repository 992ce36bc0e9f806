//! Event shapes made of transverse momenta, to which the recoiling quarks contribute.
//!
//! They have a = 1 and b = 0, so ζ is k⊥ itself and no rapidity enters.

use super::plane::{Kt, with_scratch};
use crate::{LimitError, Limits, Properties};
use resum_kinematics::{Emission, Pair, SoftEmission};
use std::cell::RefCell;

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
/// and the gluon or a null vector.
fn hard_partons(leg: usize, soft: Kt, splitting: Splitting) -> [Kt; 2] {
    let recoil = soft * -1.0;
    match splitting {
        Some((k, z)) if k.leg.index() == leg => {
            let kt = Kt::along(k, k.zeta);
            [recoil * (1.0 - z) - kt, kt + recoil * z]
        }
        _ => [recoil, Kt::default()],
    }
}

fn broadenings<'a>(soft: impl Iterator<Item = &'a Emission>, splitting: Splitting) -> [f64; 2] {
    let (mut scalar, mut vector) = ([0.0; 2], [Kt::default(); 2]);
    soft.for_each(|k| {
        let leg = k.leg.index();
        scalar[leg] += k.zeta;
        vector[leg] = vector[leg] + Kt::along(k, k.zeta);
    });
    [0, 1].map(|leg| {
        let [quark, gluon] = hard_partons(leg, vector[leg], splitting);
        0.5 * (scalar[leg] + quark.norm() + gluon.norm())
    })
}

thread_local!(static DIRECTIONS: RefCell<Vec<(u64, Kt)>> = const { RefCell::new(Vec::new()) });

/// `kt` flipped into the upper half plane, with a key that grows with its azimuth.
fn sortable(kt: Kt) -> (u64, Kt) {
    let kt = kt * 1.0_f64.copysign(kt.y);
    let turn = 2.0 - kt.x / (kt.x.abs() + kt.y + f64::MIN_POSITIVE);
    (turn.to_bits(), kt)
}

/// T_M, less T_m if `oblateness`. T_M is the longest of the sums Σ ±k⊥, and only signs that a
/// line through the origin separates can give it: one sweep in azimuth visits them all.
fn major<'a>(soft: impl Iterator<Item = &'a Emission>, hard: Splitting, oblateness: bool) -> f64 {
    with_scratch(&DIRECTIONS, |all| {
        let mut sums = [Kt::default(); 2];
        soft.for_each(|k| {
            let kt = Kt::along(k, k.zeta);
            sums[k.leg.index()] = sums[k.leg.index()] + kt;
            all.push(sortable(kt));
        });
        all.extend([0, 1].iter().flat_map(|&leg| hard_partons(leg, sums[leg], hard)).map(sortable));
        all.sort_unstable_by_key(|(key, _)| *key);

        let mut sum = all.iter().fold(Kt::default(), |sum, (_, kt)| sum + *kt);
        let mut best = sum;
        for (_, kt) in all.iter() {
            sum = sum - *kt * 2.0;
            if sum.norm2() > best.norm2() {
                best = sum;
            }
        }
        let major = best.norm();
        if !oblateness || major == 0.0 {
            return major;
        }
        major - all.iter().map(|(_, kt)| kt.cross(best).abs()).sum::<f64>() / major
    })
}

impl Transverse {
    fn value<'a>(
        &self,
        soft: impl Iterator<Item = &'a Emission>,
        splitting: Splitting,
    ) -> Result<f64, LimitError> {
        Ok(match self.measure {
            Measure::TotalBroadening => broadenings(soft, splitting).iter().sum(),
            Measure::WideBroadening => broadenings(soft, splitting).into_iter().fold(0.0, f64::max),
            Measure::Major => major(soft, splitting, false),
            Measure::Oblateness => major(soft, splitting, true),
        })
    }
}

impl Limits for Transverse {
    fn properties(&self) -> Properties {
        self.properties.clone()
    }

    fn soft_collinear(&self, soft: &[Emission]) -> Result<f64, LimitError> {
        self.value(soft.iter(), None)
    }

    fn wide_angle(&self, soft: &[Emission], k: &SoftEmission) -> Result<f64, LimitError> {
        self.value(soft.iter().chain([&k.emission]), None)
    }

    fn hard_collinear(&self, soft: &[Emission], k: &Emission, z: f64) -> Result<f64, LimitError> {
        self.value(soft.iter(), Some((k, z)))
    }

    fn similar_rapidity(&self, soft: &[Emission], pair: &Pair) -> Result<f64, LimitError> {
        self.value(soft.iter().chain([&pair.a, &pair.b]), None)
    }

    fn soft(&self, emissions: &[SoftEmission]) -> Result<f64, LimitError> {
        self.value(emissions.iter().map(|k| &k.emission), None)
    }
}
