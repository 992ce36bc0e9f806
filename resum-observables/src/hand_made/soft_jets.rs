//! Three-jet resolutions for soft emissions at finite rapidities, between two quarks that are too
//! energetic to move.

use super::algorithm::Algorithm;
use resum_kinematics::{SoftEmission, ThreeVector};

/// The largest rapidity at which a squared angle is still a normal `f64`.
const ETA_MAX: f64 = 300.0;

#[derive(Clone, Copy)]
struct Gluon {
    energy: f64,
    momentum: ThreeVector,
}

/// A direction, with 1 − |cos θ| kept apart because cos θ itself rounds to ±1.
#[derive(Clone, Copy)]
struct Direction {
    unit: ThreeVector,
    off_axis: f64,
}

impl Direction {
    fn of(gluon: &Gluon) -> Self {
        let unit = gluon.momentum * gluon.momentum.norm().recip();
        Self { unit, off_axis: (unit.x * unit.x + unit.y * unit.y) / (1.0 + unit.z.abs()) }
    }

    /// By how much 1 − cos θ to `other` is less than to this direction's own quark. The difference
    /// decides the neighbour, and would be lost in either term.
    fn gain(&self, other: &Self) -> f64 {
        let same_side = (self.unit.z >= 0.0) == (other.unit.z >= 0.0);
        let polar = if same_side { other.off_axis } else { 2.0 - other.off_axis };
        self.unit.x * other.unit.x + self.unit.y * other.unit.y - self.unit.z.abs() * polar
    }
}

/// The largest y in the clustering, or `None` if a rapidity is too large.
pub(super) fn resolution(algorithm: Algorithm, emissions: &[SoftEmission]) -> Option<f64> {
    let gluon = |SoftEmission { emission: k, eta }: &SoftEmission| {
        let direction = ThreeVector::new(k.cos_phi, k.sin_phi, k.leg.sign() * eta.sinh());
        let kt = k.zeta.sqrt();
        (*eta < ETA_MAX).then(|| Gluon { energy: kt * eta.cosh(), momentum: direction * kt })
    };
    let mut gluons = emissions.iter().map(gluon).collect::<Option<Vec<_>>>()?;
    let mut largest = 0.0_f64;
    loop {
        let directions: Vec<_> = gluons.iter().map(Direction::of).collect();
        // The next merger is always of some gluon with its nearest neighbour in angle.
        let candidates = directions.iter().enumerate().map(|(i, own)| {
            let others = directions.iter().enumerate().filter(|(j, _)| *j != i);
            let (neighbour, gain) = others.fold((None, 0.0), |best, (j, other)| {
                if own.gain(other) > best.1 { (Some(j), own.gain(other)) } else { best }
            });
            let angle2 = 2.0 * (own.off_axis - gain).max(0.0);
            let energy = neighbour.map_or(f64::INFINITY, |j| gluons[j].energy);
            let y = gluons[i].energy.min(energy).powi(2) * angle2;
            // Durham reaches a merger through its softer member, whose neighbour is then exact.
            let order = match algorithm {
                Algorithm::Durham => gluons[i].energy.powi(2) * angle2,
                Algorithm::Cambridge => angle2,
            };
            (order, y, i, neighbour)
        });
        let Some((_, y, i, neighbour)) = candidates.min_by(|x, y| x.0.total_cmp(&y.0)) else {
            return Some(largest);
        };
        largest = largest.max(y);
        if let Some(j) = neighbour {
            let Gluon { energy, momentum } = gluons[i];
            gluons[j].energy += energy;
            gluons[j].momentum += momentum;
        }
        gluons.swap_remove(i);
    }
}
