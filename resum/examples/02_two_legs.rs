//! An observable with a different b on each leg: one jet's mass plus the other jet's broadening.

mod common;

use resum::observables::tools::{hemispheres, thrust_axis};
use resum::{FourVector, Observable, Real};

struct MassAndBroadening;

impl Observable for MassAndBroadening {
    fn value<T: Real>(&self, particles: &[FourVector<T>]) -> T {
        let axis = thrust_axis(particles);
        let [forward, backward] = hemispheres(particles, axis);
        let q: T = particles.iter().map(|p| p.e).sum();
        let mass2 = forward.iter().sum::<FourVector<T>>().mass2().max(T::zero());
        let kt: T = backward.iter().map(|p| p.spatial().cross(axis).norm()).sum();
        mass2 / (q * q) + kt / (2.0 * q)
    }
}

fn main() -> common::Result {
    common::resum_and_check(MassAndBroadening)
}
