//! What the analysis refuses, and why.

use crate::own_observables::{Own, Shape};
use resum_kinematics::{Emission, FourVector, Leg, Real};
use resum_observables::*;

fn failed_condition(observable: impl Observable) -> Condition {
    let Err(Refusal::NotResummable(analysis)) = NumericLimits::new(observable) else {
        panic!("not refused")
    };
    analysis.checks().last().unwrap().condition
}

#[test]
fn each_counterexample_is_refused_for_its_own_reason() {
    for (name, condition) in [
        ("y3-jade", Condition::RecursiveSafety),
        ("light-jet-mass", Condition::OneEmission),
        ("thrust-minor", Condition::OneEmission),
        ("single-jet-mass", Condition::Globalness),
        ("multiplicity", Condition::InfraredSafety),
        ("angularity:1.5", Condition::Recoil),
        ("angularity:1.1", Condition::Recoil),
        ("fc:2", Condition::InfraredSafety),
        ("fc:2.5", Condition::InfraredSafety),
    ] {
        let builtin: Builtin = name.parse().unwrap();
        assert_eq!(failed_condition(builtin), condition, "{name}");
        assert!(builtin.limits().is_err());
    }
}

#[test]
fn subtler_faults_are_found() {
    for (shape, condition) in [
        (Shape::Sphericity, Condition::InfraredSafety),
        (Shape::CentralEnergy, Condition::Globalness),
        (Shape::ThrustItself, Condition::PowerLaw),
        (Shape::ThrustWithLogarithm, Condition::PowerLaw),
        (Shape::TwoPowers(1.2), Condition::PowerLaw),
        (Shape::TwoPowers(1.5), Condition::PowerLaw),
        (Shape::TwoPowers(1.95), Condition::Limits),
        (Shape::MassAndSquaredBroadening, Condition::Globalness),
        (Shape::RapidityGap, Condition::Globalness),
        (Shape::ThrustTimesBroadening, Condition::RecursiveSafety),
        (Shape::AcrossLegs, Condition::ChiDependence),
    ] {
        assert_eq!(failed_condition(Own(shape)), condition, "{shape:?}");
    }
}

#[test]
fn the_angularity_at_the_edge_is_twice_the_broadening() {
    let analysis = analyse(&Builtin::Angularity(1.0)).unwrap();
    assert!(analysis.is_resummable());
    assert_eq!((analysis.a(), analysis.b(Leg::N), analysis.d()), (Some(1.0), Some(0.0), Some(2.0)));
}

/// Thrust, but with this value for more than this many particles.
struct Faulty(f64, usize);

impl Observable for Faulty {
    fn value<T: Real>(&self, event: &[FourVector<T>]) -> T {
        if event.len() > self.1 { self.0.into() } else { Builtin::Thrust.value(event) }
    }
}

#[test]
fn a_nan_or_a_negative_value_shows_its_event() {
    for value in [f64::NAN, -1.0, f64::INFINITY] {
        let Err(LimitError::Event(error)) = analyse(&Faulty(value, 0)) else {
            panic!("{value} was not reported")
        };
        let EventError::BadValue { event, .. } = *error else { panic!("{error}") };
        let total: FourVector = event.iter().sum();
        assert!((total.e - 1.0).abs() + total.spatial().norm() < 1e-14);

        let late = NumericLimits::new(Faulty(value, 20)).unwrap();
        let error = late.soft_collinear(&[Emission::new(Leg::N, 1.0, 0.5, 1.0); 30]).unwrap_err();
        assert_eq!(error.to_string().lines().count(), 33);
    }
}
