//! Faults that only a definition in Rust can have, and what happens during a run.

use resum_kinematics::{Emission, FourVector, Leg, Real, SoftEmission};
use resum_observables::*;

/// Variants of thrust, which take z for the thrust axis.
#[derive(Clone, Copy, Debug)]
enum Thrust {
    /// 1 − T, with T rounded to `f64`.
    RoundedSum,
    /// Σ E (1 − |cos θ|), with each cosine rounded to `f64`.
    RoundedCosine,
    /// √(1 − T²), with T rounded to `f64`.
    RootOfRounded,
    /// 1 − T plus 1/3 − `1.0 / 3.0`.
    RoundedConstant,
    /// k⊥² is rounded to `f64`, which costs only range.
    RoundedHarmlessly,
    /// Twice as large along z.
    WrongAlongZ,
    /// Particles towards +z between these rapidities have this weight.
    Band(f64, f64, f64),
}

impl Observable for Thrust {
    fn value<T: Real>(&self, event: &[FourVector<T>]) -> T {
        let term = |p: &FourVector<T>| p.kt2() / (p.e + p.z.abs());
        let rounded = |x: T| T::from(x.to_f64());
        let thrust = || event.iter().map(|p| p.z.abs()).sum::<T>();
        let sum = |term: &dyn Fn(&FourVector<T>) -> T| event.iter().map(term).sum::<T>();
        match *self {
            Self::RoundedSum => 1.0 - rounded(thrust()),
            Self::RoundedCosine => sum(&|p| p.e * (1.0 - rounded(p.z.abs() / p.e))),
            Self::RootOfRounded => (1.0 - rounded(thrust()).powi(2)).sqrt(),
            Self::RoundedConstant => sum(&term) + (T::one() / 3.0 - 1.0 / 3.0),
            Self::RoundedHarmlessly => sum(&|p| rounded(p.kt2()) / (p.e + p.z.abs())),
            Self::WrongAlongZ => sum(&term),
            Self::Band(low, high, weight) => sum(&|p| {
                let beyond = |eta: f64| p.z > p.kt() * eta.sinh();
                if beyond(low) && !beyond(high) { weight * term(p) } else { term(p) }
            }),
        }
    }

    fn value_along_z<T: Real>(&self, event: &[FourVector<T>]) -> T {
        self.value(event) * if matches!(self, Self::WrongAlongZ) { 2.0 } else { 1.0 }
    }
}

#[test]
fn a_rounding_or_a_wrong_short_cut_is_named() {
    for (thrust, condition, words) in [
        (Thrust::RoundedSum, Condition::Precision, "Remove the to_f64"),
        (Thrust::RoundedCosine, Condition::Precision, "Remove the to_f64"),
        (Thrust::RootOfRounded, Condition::Precision, "Remove the to_f64"),
        (Thrust::RoundedConstant, Condition::Precision, "tends to 1.9e-17"),
        (Thrust::WrongAlongZ, Condition::AlongZ, "value_along_z"),
    ] {
        let analysis = analyse(&thrust).unwrap();
        let reason = analysis.reason().unwrap();
        assert_eq!(analysis.checks().last().unwrap().condition, condition, "{thrust:?}: {reason}");
        assert!(reason.contains(words), "{thrust:?}: {reason}");
    }
}

#[test]
fn a_rounding_without_a_cancellation_does_no_harm() {
    let analysis = analyse(&Thrust::RoundedHarmlessly).unwrap();
    assert_eq!((analysis.reason(), analysis.d()), (None, Some(1.0)));
}

fn at(eta: f64) -> SoftEmission {
    SoftEmission { emission: Emission::new(Leg::N, 0.5, 0.0, 2.0), eta }
}

#[test]
fn the_limits_are_right_on_both_sides_of_a_step_at_any_rapidity() {
    for step in [0.5, 3.0, 7.9, 8.0, 10.0, 14.0, 19.0] {
        let limits = NumericLimits::new(Thrust::Band(0.0, step, 3.0)).unwrap();
        assert!(!limits.properties().depends_on_rapidity && limits.properties().d == 1.0, "{step}");
        let other = [Emission::new(Leg::N, 1.0, 0.3, 0.0)];
        for limits in [&limits as &dyn Limits, &*limits.shortcut().unwrap()] {
            for (found, expected) in [
                (limits.soft_collinear(&other), 1.0),
                (limits.wide_angle(&other, &at(step - 0.1)), 2.5),
                (limits.wide_angle(&other, &at(step + 0.1)), 1.5),
                (limits.hard_collinear(&other, &at(0.0).emission, 0.4), 1.5),
            ] {
                assert!((found.clone().unwrap() - expected).abs() < 1e-4, "{step}: {found:?}");
            }
        }
    }
}

#[test]
fn a_gap_too_narrow_for_the_analysis_is_found_during_the_run() {
    let limits = NumericLimits::new(Thrust::Band(1.5, 1.501, 0.0)).unwrap();
    for limits in [&limits as &dyn Limits, &*limits.shortcut().unwrap()] {
        assert!(limits.wide_angle(&[], &at(1.499)).is_ok());
        let error = limits.wide_angle(&[], &at(1.5005)).unwrap_err();
        let expected = "gap at 1.500 < eta < 1.501 in the hemisphere towards +z";
        assert!(matches!(error, LimitError::Gap { .. }) && error.to_string().contains(expected));
    }
    // A small weight is no gap.
    let limits = NumericLimits::new(Thrust::Band(1.5, 1.501, 1e-4)).unwrap();
    assert!((limits.wide_angle(&[], &at(1.5005)).unwrap() - 5e-5).abs() < 1e-6);
}

#[test]
fn a_moment_near_the_end_of_its_range_works_or_gets_a_way_out() {
    assert_eq!(analyse(&Builtin::FractionalMoment(1.9)).unwrap().reason(), None);
    let reason = analyse(&Builtin::FractionalMoment(1.99)).unwrap().reason().unwrap();
    assert!(reason.contains("Choose a + b of 0.07 or more. Hand-made limits"), "{reason}");
}
