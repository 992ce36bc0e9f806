//! Three-jet resolutions when emissions lie infinitely far apart in rapidity.
//!
//! They have a = 2 and b = 0, so ζ is k⊥². A clustering in floating point would lose the
//! comparisons that decide the result, so the rules are applied in their limiting form.

use super::algorithm::Algorithm;
use super::plane::{Kt, with_scratch};
use super::soft_jets;
use crate::{LimitError, Limits, Properties};
use resum_kinematics::{Emission, Leg, Pair, SoftEmission};
use std::cell::RefCell;

pub(super) struct JetResolution {
    pub properties: Properties,
    pub algorithm: Algorithm,
}

/// What sets a pseudojet apart from a plain soft-collinear one.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Soft,
    /// One of a pair, with its energy in units in which the angle is k⊥/E.
    Paired(f64),
    /// The hard-collinear gluon with its z. Its k⊥ is relative to the jet.
    Hard(f64),
}

#[derive(Clone, Copy)]
struct Pseudojet {
    kt: Kt,
    /// The rapidity order.
    level: f64,
    /// y/k⊥² for joining something more collinear.
    factor: f64,
    role: Role,
}

impl Pseudojet {
    fn new(k: &Emission, level: f64, factor: f64, role: Role) -> Self {
        Self { kt: Kt::along(k, k.zeta.sqrt()), level, factor, role }
    }

    fn y(&self) -> f64 {
        self.kt.norm2() * self.factor
    }

    fn energy(&self) -> f64 {
        if let Role::Paired(energy) = self.role { energy } else { 1.0 }
    }

    fn angle(&self) -> Kt {
        self.kt * self.energy().recip()
    }

    fn is_paired(&self) -> bool {
        matches!(self.role, Role::Paired(_))
    }

    /// min(E)² θ² between the two of a pair.
    fn y_with(&self, other: &Self) -> f64 {
        self.energy().min(other.energy()).powi(2) * (self.angle() - other.angle()).norm2()
    }
}

thread_local!(static JETS: RefCell<Vec<Pseudojet>> = const { RefCell::new(Vec::new()) });

/// The largest y in the Durham clustering of one leg. `jets` run from wide to collinear.
///
/// The pseudojet with the smallest y joins the nearest more collinear one on whose k⊥ it has a
/// positive projection, or else the quark.
fn durham(jets: &mut Vec<Pseudojet>) -> f64 {
    let mut largest = 0.0_f64;
    let mut paired = jets.iter().any(Pseudojet::is_paired);
    while !jets.is_empty() {
        let (mut i, mut y) = (0, f64::INFINITY);
        for (index, jet) in jets.iter().enumerate() {
            if jet.y() < y {
                (i, y) = (index, jet.y());
            }
        }
        if paired {
            match jets.windows(2).position(|w| w[0].is_paired() && w[1].is_paired()) {
                Some(p) if jets[p].y_with(&jets[p + 1]) < y => {
                    largest = largest.max(jets[p].y_with(&jets[p + 1]));
                    let other = jets.remove(p + 1);
                    (jets[p].kt, jets[p].role) = (jets[p].kt + other.kt, Role::Soft);
                    continue;
                }
                found => paired = found.is_some(),
            }
        }
        largest = largest.max(y);
        let softest = jets.remove(i);
        // Its partner is on its own level, and has just been found to be too far.
        let partner_follows = softest.is_paired() && jets.get(i).is_some_and(Pseudojet::is_paired);
        let next_level = if partner_follows { i + 1 } else { i };
        join(softest.kt, &mut jets[next_level..]);
    }
    largest
}

/// Adds `kt` to whichever of the more `collinear` pseudojets is nearest in angle.
fn join(kt: Kt, collinear: &mut [Pseudojet]) {
    let Some(mut j) = collinear.iter().position(|jet| kt.dot(jet.kt) > 0.0) else {
        // The quark takes it, and so moves away from a hard-collinear gluon.
        if let Some(Pseudojet { kt: relative, role: Role::Hard(z), .. }) = collinear.last_mut() {
            *relative = *relative - kt * *z;
        }
        return;
    };
    if let [first, second, ..] = &collinear[j..]
        && first.is_paired()
        && second.is_paired()
        && kt.dot(second.angle()) > kt.dot(first.angle())
    {
        j += 1;
    }
    let share = if let Role::Hard(z) = collinear[j].role { 1.0 - z } else { 1.0 };
    collinear[j].kt = collinear[j].kt + kt * share;
}

/// The largest y that the special pseudojets reach in the Cambridge clustering. It is ordered in
/// angle, so an emission meets only the quark, unless it is nearer to its partner.
fn cambridge(special: &[Pseudojet]) -> f64 {
    if let [a, b] = special
        && (a.angle() - b.angle()).norm2() < a.angle().norm2().min(b.angle().norm2())
    {
        return (a.kt + b.kt).norm2();
    }
    special.iter().map(Pseudojet::y).fold(0.0, f64::max)
}

impl JetResolution {
    fn value(&self, soft: &[Emission], leg: Leg, special: &[Pseudojet]) -> Result<f64, LimitError> {
        if self.algorithm == Algorithm::Cambridge {
            return Ok(soft.iter().map(|k| k.zeta).fold(cambridge(special), f64::max));
        }
        let one_leg = |this: Leg| {
            with_scratch(&JETS, |jets| {
                let own = soft.iter().filter(|k| k.leg == this);
                jets.extend(own.map(|k| Pseudojet::new(k, k.chi, 1.0, Role::Soft)));
                jets.sort_unstable_by(|x, y| x.level.total_cmp(&y.level));
                if let (true, Some(first)) = (this == leg, special.first()) {
                    let place = jets.partition_point(|jet| jet.level < first.level);
                    jets.splice(place..place, special.iter().copied());
                }
                durham(jets)
            })
        };
        Ok(one_leg(Leg::N).max(one_leg(Leg::NBar)))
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
