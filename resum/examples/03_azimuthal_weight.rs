//! An observable whose g(φ) is not constant: a broadening that counts momentum out of a fixed plane
//! twice as much as momentum in it.

mod common;

use resum::kinematics::ThreeVector;
use resum::observables::tools::thrust_axis;
use resum::{FourVector, Observable, Real};

struct EllipticBroadening;

impl Observable for EllipticBroadening {
    fn value<T: Real>(&self, particles: &[FourVector<T>]) -> T {
        // The plane holds the thrust axis and the beam. resum's jets lie along z, so take x for it.
        let beam = ThreeVector::new(T::one(), T::zero(), T::zero());
        let axis = thrust_axis(particles);
        let Some(normal) = axis.cross(beam).unit() else { return T::zero() };
        let within = normal.cross(axis);
        let weighted =
            |p: &FourVector<T>| p.spatial().dot(within).hypot(2.0 * p.spatial().dot(normal));
        particles.iter().map(weighted).sum::<T>() / (2.0 * particles.iter().map(|p| p.e).sum::<T>())
    }
}

fn main() -> common::Result {
    common::resum_and_check(EllipticBroadening)
}
