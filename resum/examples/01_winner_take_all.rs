//! An angularity about each hemisphere's winner-take-all axis.
//!
//! That axis does not recoil against soft emissions, so b may be negative, as it cannot be about
//! the thrust axis.

mod common;

use resum::observables::tools::{Algorithm, Clustering, Recombination, hemispheres, thrust_axis};
use resum::{FourVector, Observable, Real};

/// Σ E θ^β/Q.
struct Angularity {
    beta: f64,
}

impl Observable for Angularity {
    fn value<T: Real>(&self, particles: &[FourVector<T>]) -> T {
        let clustering = Clustering::new(Algorithm::Cambridge, Recombination::WinnerTakeAll);
        let mut sum = T::zero();
        for half in hemispheres(particles, thrust_axis(particles)) {
            for jet in clustering.exclusive_jets(&half, 1) {
                for p in &half {
                    sum += p.e * p.spatial().angle(jet.spatial()).powf(self.beta);
                }
            }
        }
        sum / particles.iter().map(|p| p.e).sum::<T>()
    }
}

fn main() -> common::Result {
    common::resum_and_check(Angularity { beta: 0.75 })
}
