//! The Durham algorithm when emissions lie infinitely far apart in rapidity.

use super::plane::Kt;
use super::pseudojet::{Pseudojet, Role};
use resum_kinematics::{Emission, Leg};
use std::cell::RefCell;
use std::hint::select_unpredictable;

/// The largest y of `soft`, with the `special` pseudojets on `leg`.
pub(super) fn y3(soft: &[Emission], leg: Leg, special: &[Pseudojet]) -> f64 {
    let special = (!special.is_empty()).then_some((leg, special));
    // The Monte Carlo also measures its objects alone, which must not displace the ensemble.
    let prepared = if soft.len() > 1 { &PREPARED } else { &ALONE };
    prepared.with_borrow_mut(|prepared| prepared.y3(soft, special))
}

/// The largest y in the Durham clustering of one leg. `jets` run from wide to collinear.
///
/// The pseudojet with the smallest y joins the nearest more collinear one on whose k⊥ it has a
/// positive projection, or else the quark.
fn durham(jets: &mut [Pseudojet]) -> f64 {
    let mut largest = 0.0_f64;
    // The first of the pair, while both are there.
    let mut pair = jets.iter().position(Pseudojet::is_paired);
    for _ in 0..jets.len() {
        let (mut i, mut y) = (0, f64::INFINITY);
        for (index, jet) in jets.iter().enumerate() {
            i = select_unpredictable(jet.y < y, index, i);
            y = if jet.y < y { jet.y } else { y };
        }
        let mut next_level = i + 1;
        if let Some(first) = pair {
            let y_of_pair = jets[first].y_with(&jets[first + 1]);
            if y_of_pair < y {
                largest = largest.max(y_of_pair);
                let kt = jets[first + 1].take();
                jets[first].absorb(kt);
                (jets[first].role, pair) = (Role::Soft, None);
                continue;
            }
            if jets[i].is_paired() {
                // Its partner has just been found to be too far.
                (next_level, pair) = (first + 2, None);
            }
        }
        largest = largest.max(y);
        join(jets[i].take(), &mut jets[next_level..]);
    }
    largest
}

/// No y in the Durham clustering of `jets` exceeds this, if the others on their leg have Σ |k⊥| =
/// `other_kt`.
fn durham_bound(jets: &[Pseudojet], other_kt: f64) -> f64 {
    let (mut sum, mut factor) = (other_kt, 1.0);
    for jet in jets {
        sum += jet.kt.norm();
        factor *= jet.factor;
    }
    sum * sum * factor
}

/// The soft emissions of one leg.
#[derive(Default)]
struct PreparedLeg {
    /// From wide to collinear.
    jets: Vec<Pseudojet>,
    /// Σ |k⊥|.
    kt: f64,
    /// The largest y in their clustering.
    y: f64,
}

/// The last ensemble that Durham has clustered. The Monte Carlo adds one object after another to
/// it, each on one leg, so its order and the other leg's y are kept. That changes no value.
#[derive(Default)]
struct Prepared {
    ensemble: Vec<Emission>,
    legs: [PreparedLeg; 2],
    added: Vec<Pseudojet>,
    work: Vec<Pseudojet>,
}

thread_local! {
    static PREPARED: RefCell<Prepared> = RefCell::default();
    static ALONE: RefCell<Prepared> = RefCell::default();
}

impl Prepared {
    fn prepare(&mut self, ensemble: &[Emission]) {
        ensemble.clone_into(&mut self.ensemble);
        self.legs.iter_mut().for_each(|leg| leg.jets.clear());
        for k in ensemble {
            self.legs[k.leg.index()].jets.push(Pseudojet::soft(k));
        }
        for leg in &mut self.legs {
            leg.jets.sort_by(|x, y| x.level.total_cmp(&y.level));
            leg.kt = leg.jets.iter().map(|jet| jet.kt.norm()).sum();
            self.work.clone_from(&leg.jets);
            leg.y = durham(&mut self.work);
        }
    }

    /// The largest y of `soft`, with the `special` pseudojets on their leg.
    fn y3(&mut self, soft: &[Emission], special: Option<(Leg, &[Pseudojet])>) -> f64 {
        let leg = special.map_or(soft.last().map_or(Leg::N, |k| k.leg), |(leg, _)| leg);
        let is_slight = |more: &&[Emission]| more.len() <= 2 && more.iter().all(|k| k.leg == leg);
        let more = soft.strip_prefix(&self.ensemble[..]).filter(is_slight).unwrap_or_else(|| {
            self.prepare(soft);
            &[]
        });
        self.added.clear();
        self.added.extend(more.iter().map(Pseudojet::soft));
        self.added.extend_from_slice(special.map_or(&[], |(_, jets)| jets));

        let (own, other) = (&self.legs[leg.index()], &self.legs[1 - leg.index()]);
        if self.added.is_empty() {
            return own.y.max(other.y);
        }
        if durham_bound(&self.added, own.kt) * (1.0 + 1e-12) < other.y {
            return other.y;
        }
        self.work.clone_from(&own.jets);
        for &jet in &self.added {
            // After those of its own level, so that a pair stays in its order.
            let place = self.work.iter().filter(|other| other.level <= jet.level).count();
            self.work.insert(place, jet);
        }
        durham(&mut self.work).max(other.y)
    }
}

/// Adds `kt` to whichever of the more `collinear` pseudojets is nearest in angle.
fn join(kt: Kt, collinear: &mut [Pseudojet]) {
    let Some(mut j) = collinear.iter().position(|jet| kt.dot(jet.kt) > 0.0) else {
        // The quark takes it, and so moves away from a hard-collinear gluon.
        if let Some(gluon) = collinear.last_mut()
            && let Role::Hard(z) = gluon.role
        {
            gluon.absorb(kt * -z);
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
    collinear[j].absorb(kt * share);
}
