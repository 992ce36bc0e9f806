//! The full definitions of the built-in observables. Q is the sum of the energies.

use super::Builtin;
use crate::Observable;
use crate::tools::{Algorithm, Clustering, Recombination, hemispheres, major_axis, thrust_axis};
use resum_kinematics::{FourVector, Real, ThreeVector};

type Event<T> = [FourVector<T>];

/// `sum` over Σ|p|, and 0 for an event in which nothing moves.
fn per_momentum<T: Real>(event: &Event<T>, sum: T) -> T {
    let total: T = event.iter().map(|p| p.spatial().norm()).sum();
    if total > 0.0 { sum / total } else { T::zero() }
}

fn energy<T: Real>(event: &Event<T>) -> T {
    event.iter().map(|p| p.e).sum()
}

/// 1 − T, with |p| − |p∥| written as p⊥²/(|p| + |p∥|).
fn thrust<T: Real>(event: &Event<T>) -> T {
    let axis = thrust_axis(event);
    let (mut deficit, mut total) = (T::zero(), T::zero());
    for p in event.iter().map(|p| p.spatial()) {
        let size = p.norm();
        if size > 0.0 {
            deficit += p.cross(axis).norm2() / (size + p.dot(axis).abs());
            total += size;
        }
    }
    if total > 0.0 { deficit / total } else { total }
}

/// M²/Q² of the two hemispheres, from light-cone components along the thrust axis: E² − p² would
/// cancel in the two-jet limit.
fn masses<T: Real>(event: &Event<T>) -> [T; 2] {
    let axis = thrust_axis(event);
    let rounding = T::from(32.0) * T::epsilon();
    let mut sums = [(T::zero(), T::zero(), ThreeVector::zero()); 2];
    for p in event.iter().filter(|p| p.e > 0.0) {
        let (along, across) = (p.spatial().dot(axis), p.spatial().cross(axis));
        // A mass within rounding of zero is zero.
        let mass2 = Some(p.mass2()).filter(|m2| m2.abs() > rounding * p.e * p.e);
        let (large, small, transverse) = &mut sums[usize::from(along < 0.0)];
        *large += p.e + along.abs();
        *small += (across.norm2() + mass2.unwrap_or(T::zero())) / (p.e + along.abs());
        *transverse += across;
    }
    let q2 = energy(event).powi(2);
    sums.map(|(large, small, transverse)| (large * small - transverse.norm2()).max(T::zero()) / q2)
}

/// Σ|p⊥|/2 of the two hemispheres.
fn broadenings<T: Real>(event: &Event<T>) -> [T; 2] {
    let axis = thrust_axis(event);
    hemispheres(event, axis)
        .map(|half| 0.5 * half.iter().map(|p| p.spatial().cross(axis).norm()).sum::<T>())
}

/// 3 (λ1 λ2 + λ2 λ3 + λ3 λ1) of the tensor Σ p p/|p| over Σ|p|, from its principal minors. In a
/// frame along the hardest particle they are small term by term.
fn c_parameter<T: Real>(event: &Event<T>) -> T {
    let momenta = || event.iter().map(|p| p.spatial());
    let hardest = momenta().map(|p| (p.norm2(), p)).reduce(|p, q| if q.0 > p.0 { q } else { p });
    let Some(along) = hardest.and_then(|(_, p)| p.unit()) else { return T::zero() };
    // With no particle to follow, the major axis is just some direction across.
    let across = major_axis(&[], along);
    let normal = along.cross(across);
    let mut rows = [ThreeVector::<T>::zero(); 3];
    for p in momenta().map(|p| ThreeVector::new(p.dot(across), p.dot(normal), p.dot(along))) {
        if let Some(unit) = p.unit() {
            rows = [rows[0] + p * unit.x, rows[1] + p * unit.y, rows[2] + p * unit.z];
        }
    }
    let [x, y, z] = rows;
    let minors = (x.x * y.y - x.y * x.y) + (y.y * z.z - y.z * y.z) + (z.z * x.x - x.z * x.z);
    if minors > 0.0 { 3.0 * minors / (x.x + y.y + z.z).powi(2) } else { T::zero() }
}

/// sin^X θ (1 − |cos θ|)^(1−X) between two unit vectors, which is (sin²θ)^(1−X/2) (1 + |cos θ|)^(X−1).
fn angular_weight<T: Real>(a: ThreeVector<T>, b: ThreeVector<T>, x: f64) -> T {
    let sin2 = a.cross(b).norm2();
    if sin2 == 0.0 {
        return sin2;
    }
    // Only positive terms are summed, so once the small sin²θ is known `f64` is enough, and it is
    // far faster. A power that leaves its range is taken in full.
    let power = sin2.to_f64().powf(1.0 - 0.5 * x);
    let rough = sin2.to_f64() > 1e-290 && (1e-290..1e290).contains(&power);
    let power = if rough { T::from(power) } else { sin2.powf(1.0 - 0.5 * x) };
    power * (1.0 + a.dot(b).to_f64().abs()).powf(x - 1.0)
}

fn directions<T: Real>(event: &Event<T>) -> Vec<(T, ThreeVector<T>)> {
    event.iter().filter_map(|p| Some((p.e, p.spatial().unit()?))).collect()
}

fn angularity<T: Real>(event: &Event<T>, x: f64) -> T {
    let axis = thrust_axis(event);
    directions(event).iter().map(|&(e, unit)| e * angular_weight(unit, axis, x)).sum::<T>()
        / energy(event)
}

/// FC_X (Banfi, Salam and Zanderighi, hep-ph/0407286).
fn fractional_moment<T: Real>(event: &Event<T>, x: f64) -> T {
    let mut sum = T::zero();
    for half in hemispheres(event, thrust_axis(event)).map(|half| directions(&half)) {
        for (i, &(e, unit)) in half.iter().enumerate() {
            sum += e * half[..i]
                .iter()
                .map(|&(e, other)| e * angular_weight(unit, other, x))
                .sum::<T>();
        }
    }
    2.0 * sum / energy(event).powi(2)
}

/// Σ|p·n| along the major and the minor axis.
fn major_minor<T: Real>(event: &Event<T>) -> [T; 2] {
    let thrust = thrust_axis(event);
    let major = major_axis(event, thrust);
    [major, thrust.cross(major)].map(|axis| event.iter().map(|p| p.spatial().dot(axis).abs()).sum())
}

impl Observable for Builtin {
    fn value<T: Real>(&self, event: &Event<T>) -> T {
        let y3 =
            |algorithm| Clustering::new(algorithm, Recombination::EScheme).resolution(event, 3);
        let combine = |[a, b]: [T; 2], how: fn(T, T) -> T| how(a, b);
        match *self {
            Self::Thrust => thrust(event),
            Self::HeavyJetMass => combine(masses(event), T::max),
            Self::LightJetMass => combine(masses(event), T::min),
            Self::SingleJetMass => masses(event)[0],
            Self::CParameter => c_parameter(event),
            Self::TotalBroadening => per_momentum(event, combine(broadenings(event), T::add)),
            Self::WideBroadening => per_momentum(event, combine(broadenings(event), T::max)),
            Self::Angularity(x) => angularity(event, x),
            Self::FractionalMoment(x) => fractional_moment(event, x),
            Self::ThrustMajor => per_momentum(event, major_minor(event)[0]),
            Self::ThrustMinor => per_momentum(event, major_minor(event)[1]),
            Self::Oblateness => {
                per_momentum(event, combine(major_minor(event), T::sub)).max(T::zero())
            }
            Self::Y3Durham => y3(Algorithm::Durham),
            Self::Y3Cambridge => y3(Algorithm::Cambridge),
            Self::Y3Jade => y3(Algorithm::Jade),
            Self::Multiplicity => T::from(event.len().saturating_sub(2) as f64),
        }
    }

    fn name(&self) -> String {
        self.to_string()
    }
}
