//! The analysis, and numeric against hand-made limits.

use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult, Testable};
use resum_kinematics::{Emission, FourVector, Leg, PairShape, Real, SoftEmission};
use resum_observables::tools::{hemispheres, thrust_axis};
use resum_observables::*;
use std::f64::consts::TAU;

fn unit(g: &mut Gen) -> f64 {
    // Hashed, because quickcheck favours the extremes of an integer type.
    let bits = (u64::arbitrary(g) ^ u64::arbitrary(g).rotate_left(29) ^ 0x5555)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((bits >> 12) as f64 + 0.5) / 2_f64.powi(52)
}

/// The property that both kinds of limits agree on a random event.
struct Agree(Builtin, NumericLimits<Builtin>);

impl Testable for Agree {
    fn result(&self, g: &mut Gen) -> TestResult {
        let (hand_made, numeric) = (self.0.limits().unwrap(), &self.1);
        let count = (7.0 * unit(g)) as usize;
        let mut emission = || {
            Emission::new(
                Leg::BOTH[usize::from(unit(g) < 0.3)],
                (-4.0 * unit(g)).exp(),
                unit(g),
                TAU * unit(g),
            )
        };
        let (k, soft): (_, Vec<_>) = (emission(), (0..count).map(|_| emission()).collect());
        // Mostly of order one, and at times extreme.
        let mut log = || 25.0 * unit(g).powi(5) + unit(g);
        let (eta, z, kappa, delta_eta) = (log(), (-log()).exp(), (-log()).exp(), log() - log());
        let shape = PairShape { kappa, delta_eta, delta_phi: TAU * unit(g) };
        let pair = shape.split(k, &hand_made.properties().scaling);
        let finite: Vec<_> = soft
            .iter()
            .chain([&k])
            .map(|&emission| SoftEmission { emission, eta: 6.0 * emission.chi })
            .collect();

        let all = |limits: &dyn Limits| {
            let sc = limits.soft_collinear(&[&soft[..], &[k]].concat());
            let wa = limits.wide_angle(&soft, &SoftEmission { emission: k, eta });
            [
                sc,
                wa,
                limits.hard_collinear(&soft, &k, z),
                limits.similar_rapidity(&soft, &pair),
                limits.soft(&finite),
            ]
            .map(Result::unwrap)
        };
        let (ours, expected) = (all(numeric), all(&*hand_made));
        let tolerance = 10.0 * numeric.properties().accuracy + 1e-9;
        if ours.iter().zip(expected).all(|(a, b)| (a / b - 1.0).abs() < tolerance) {
            TestResult::passed()
        } else {
            TestResult::error(format!(
                "{}: {ours:?} against {expected:?} for {soft:?}, {k:?}, z = {z}, {shape:?}",
                self.0
            ))
        }
    }
}

#[test]
fn numeric_and_hand_made_limits_agree_event_by_event() {
    let others = [
        Builtin::Angularity(-2.0),
        Builtin::Angularity(0.8),
        Builtin::FractionalMoment(1.5),
        Builtin::FractionalMoment(0.37),
    ];
    for &builtin in Builtin::CATALOGUE.iter().chain(&others) {
        let numeric = NumericLimits::new(builtin).unwrap();
        let (ours, expected) = (numeric.properties(), builtin.limits().unwrap().properties());
        assert!(
            Leg::BOTH
                .iter()
                .all(|&leg| (ours.scaling.b(leg) - expected.scaling.b(leg)).abs() < 1e-15),
            "{ours:?}"
        );
        assert_eq!(
            (ours.scaling.a(), ours.d, ours.depends_on_rapidity, ours.soft_power),
            (expected.scaling.a(), expected.d, expected.depends_on_rapidity, expected.soft_power),
            "{builtin}"
        );
        assert!(ours.accuracy < 5e-5, "{ours:?}");
        QuickCheck::new()
            .rng(Gen::from_size_and_seed(100, 1906))
            .tests(300)
            .quickcheck(Agree(builtin, numeric));
    }
}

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

/// Definitions as a user might write them, cancellations and all.
#[derive(Clone, Copy, Debug)]
enum Users {
    NaiveThrust,
    NaiveAngularity,
    RootOfThrust,
    ThrustPlusBroadening,
    ThrustTimesBroadening,
    CentralEnergy,
    MassAndSquaredMass,
    Thrust,
    Negative,
    NotANumber,
}

impl Observable for Users {
    fn value<T: Real>(&self, particles: &[FourVector<T>]) -> T {
        let axis = thrust_axis(particles);
        let cos = |p: &FourVector<T>| (p.spatial().dot(axis) / p.e).abs().min(T::one());
        let sum = |f: &dyn Fn(&FourVector<T>) -> T| particles.iter().map(f).sum::<T>();
        let (tau, broadening) =
            (|| Builtin::Thrust.value(particles), || Builtin::TotalBroadening.value(particles));
        match self {
            Self::NaiveThrust => 1.0 - sum(&|p| p.e * cos(p)),
            Self::NaiveAngularity => {
                sum(&|p| p.e * cos(p).acos().sin().sqrt() * (1.0 - cos(p)).sqrt())
            }
            Self::RootOfThrust => 3.0 * tau().sqrt(),
            Self::ThrustPlusBroadening => tau() + broadening(),
            Self::ThrustTimesBroadening => tau() * broadening(),
            Self::CentralEnergy => sum(&|p| if cos(p) < 0.5 { p.e } else { T::zero() }),
            Self::MassAndSquaredMass => {
                let [n, nbar] = hemispheres(particles, axis)
                    .map(|half| half.iter().sum::<FourVector<T>>().mass2().abs());
                n + nbar * nbar
            }
            Self::Thrust => 1.0 - tau(),
            Self::Negative => -tau(),
            Self::NotANumber => (tau() - 1e-6).sqrt(),
        }
    }
}

#[test]
fn users_definitions_get_their_exponents_and_limits() {
    let soft = [Emission::new(Leg::N, 1.0, 0.2, 0.0), Emission::new(Leg::N, 0.5, 0.6, 0.0)];
    for (observable, a, b, d, v_sc) in [
        (Users::NaiveThrust, 1.0, 1.0, 1.0, 1.5),
        (Users::NaiveAngularity, 1.0, 0.5, 1.0, 1.5),
        (Users::RootOfThrust, 0.5, 0.5, 3.0, 3.0 * 1.25_f64.sqrt()),
        (Users::ThrustPlusBroadening, 1.0, 0.0, 1.0, 1.5),
    ] {
        let limits = NumericLimits::new(observable).unwrap();
        let p = limits.properties();
        assert_eq!((p.scaling.a(), p.scaling.b(Leg::NBar), p.d), (a, b, d), "{observable:?}");
        assert!(
            (limits.soft_collinear(&soft).unwrap() / v_sc - 1.0).abs() < 1e-5 && p.accuracy < 1e-5,
            "{observable:?}"
        );
    }
}

#[test]
fn users_definitions_outside_the_class_are_refused() {
    assert_eq!(failed_condition(Users::ThrustTimesBroadening), Condition::RecursiveSafety);
    assert_eq!(failed_condition(Users::CentralEnergy), Condition::OneEmission);
    assert_eq!(failed_condition(Users::MassAndSquaredMass), Condition::Globalness);
    assert_eq!(failed_condition(Users::Thrust), Condition::PowerLaw);
}

#[test]
fn a_bad_value_is_an_error_that_shows_the_event() {
    for observable in [Users::Negative, Users::NotANumber] {
        let Err(LimitError::Event(error)) = analyse(&observable) else { panic!("no error") };
        assert!(matches!(&*error, EventError::BadValue { event, .. } if event.len() >= 3));
        assert!(error.to_string().lines().count() >= 4);
    }
}
