//! The exact thrust axis.
//!
//! The axis lies along the longest of the sums Σ ±p, and only signs that a plane through the origin
//! separates can give it.

use resum_kinematics::{FourVector, Real, ThreeVector};

fn signed<T: Real>(p: ThreeVector<T>, positive: bool) -> ThreeVector<T> {
    if positive { p } else { -p }
}

/// The direction of a momentum in `f64`, also if its size is below their range.
fn rough_direction<T: Real>(momentum: &FourVector<T>) -> ThreeVector {
    let p = momentum.spatial().map(T::to_f64);
    let size = p.x.abs().max(p.y.abs()).max(p.z.abs());
    let unit = (size > 1e-290).then(|| (p * size.recip()).unit()).flatten();
    unit.or_else(|| Some(momentum.spatial().unit()?.map(T::to_f64))).unwrap_or(ThreeVector::zero())
}

/// A trial axis, and the sine of the largest angle that the true axis can make with it.
///
/// At the angle θ to the trial axis, Σ|p·n| ≤ cos θ Σ|p∥| + sin θ Σ|p⊥|. To beat Σ|p∥| that needs
/// tan(θ/2) ≤ Σ|p⊥|/Σ|p∥|. In a pencil-like event this leaves almost no particle's side open.
fn trial_axis<T: Real>(particles: &[FourVector<T>]) -> (ThreeVector, f64) {
    let momenta = || particles.iter().map(|p| p.spatial().map(T::to_f64));
    let hardest = momenta().max_by(|a, b| a.norm2().total_cmp(&b.norm2()));
    let seed = hardest.unwrap_or(ThreeVector::zero());
    let sum: ThreeVector = momenta().map(|p| signed(p, p.dot(seed) > 0.0)).sum();
    let Some(axis) = sum.unit() else { return (ThreeVector::zero(), f64::INFINITY) };
    let along: f64 = momenta().map(|p| p.dot(axis).abs()).sum();
    let across: f64 = momenta().map(|p| p.cross(axis).norm()).sum();
    (axis, 2.0 * across / along + 1e-14)
}

/// The longest of `fixed` + Σ ±p over the `open` momenta.
fn longest_sum<T: Real>(fixed: ThreeVector<T>, open: &[ThreeVector<T>]) -> ThreeVector<T> {
    let mut best = (fixed.norm2(), fixed);
    let mut consider = |sum: ThreeVector<T>| {
        for total in [fixed + sum, fixed - sum] {
            if total.norm2() > best.0 {
                best = (total.norm2(), total);
            }
        }
    };
    let units: Vec<_> = open.iter().map(|p| p.unit().unwrap_or(ThreeVector::zero())).collect();
    let tolerance = 64.0 * T::epsilon();
    for (i, &first) in units.iter().enumerate() {
        // This settles the case in which all are collinear, and no two span a plane.
        consider(open.iter().map(|&p| signed(p, p.dot(first) > 0.0)).sum());
        for normal in units[i + 1..].iter().filter_map(|&second| first.cross(second).unit()) {
            // Momenta in the plane are sorted by the line of `first`, and those on that line by
            // their direction. Tilting the plane a little gives each group either sign.
            let tests = [normal, normal.cross(first), first];
            let mut sums = [ThreeVector::zero(); 3];
            for (&p, unit) in open.iter().zip(&units) {
                let mut sides = tests.iter().map(|&test| unit.dot(test)).enumerate();
                if let Some((group, side)) = sides.find(|(_, side)| side.abs() > tolerance) {
                    sums[group] += signed(p, side > 0.0);
                }
            }
            let [off_plane, in_plane, on_line] = sums;
            for tilted in [in_plane + on_line, in_plane - on_line] {
                consider(off_plane + tilted);
                consider(off_plane - tilted);
            }
        }
    }
    best.1
}

/// The unit vector n that maximises Σ|p·n|, with a z component that is not negative. It is +z if
/// all momenta vanish.
pub fn thrust_axis<T: Real>(particles: &[FourVector<T>]) -> ThreeVector<T> {
    let (trial, reach) = trial_axis(particles);
    let (mut fixed, mut open) = (ThreeVector::zero(), Vec::new());
    for p in particles {
        match rough_direction(p).dot(trial) {
            cos if cos.abs() > reach => fixed += signed(p.spatial(), cos > 0.0),
            _ => open.push(p.spatial()),
        }
    }
    let sum = if open.is_empty() { fixed } else { longest_sum(fixed, &open) };
    let axis = sum.unit().unwrap_or(ThreeVector::new(T::zero(), T::zero(), T::one()));
    signed(axis, axis.z >= 0.0)
}

/// The particles on the side of `axis`, and the others. With the thrust axis, the first are those
/// of the leg `n`.
pub fn hemispheres<T: Real>(
    particles: &[FourVector<T>],
    axis: ThreeVector<T>,
) -> [Vec<FourVector<T>>; 2] {
    particles.iter().partition(|p| p.spatial().dot(axis) >= 0.0).into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tools::major_axis;
    use rand_pcg::Pcg64;
    use rand_pcg::rand_core::{Rng, SeedableRng};

    /// The longest Σ ±p, from every choice of signs.
    fn every_sign(momenta: &[ThreeVector]) -> f64 {
        let sum = |signs: u32| {
            momenta.iter().enumerate().map(|(i, &p)| signed(p, signs >> i & 1 == 1)).sum()
        };
        (0..1 << momenta.len()).map(|signs| ThreeVector::norm(sum(signs))).fold(0.0, f64::max)
    }

    #[test]
    fn the_axes_are_those_of_a_search_through_all_signs() {
        let mut random = Pcg64::seed_from_u64(3);
        for trial in 0..3000_u32 {
            // Small integers make collinear, coplanar and null momenta common.
            let range = [3, 5, 2001][trial as usize % 3];
            let mut component =
                |scale: f64| scale * (f64::from(random.next_u32() % range) - f64::from(range / 2));
            let (flat, long) = (f64::from(trial % 5 != 0), if trial % 4 == 0 { 30.0 } else { 1.0 });
            let particle =
                |_| FourVector::massless(component(long), component(flat), component(1.0));
            let event: Vec<_> = (0..1 + trial % 10).map(particle).collect();

            let momenta: Vec<_> = event.iter().map(|p| p.spatial()).collect();
            let along = |axis| momenta.iter().map(|p| p.dot(axis).abs()).sum::<f64>();
            let thrust = thrust_axis(&event);
            let transverse: Vec<_> = momenta.iter().map(|&p| p - thrust * p.dot(thrust)).collect();
            let tolerance = 1e-12 * (1.0 + along(thrust));
            assert!((along(thrust) - every_sign(&momenta)).abs() < tolerance, "{event:?}");
            assert!(
                (along(major_axis(&event, thrust)) - every_sign(&transverse)).abs() < tolerance,
                "{event:?}"
            );
        }
    }
}
