//! Definitions as users write them: with cancellations, a preferred direction, or a fault.

use crate::support::*;
use resum_fixed_order::second_order::{Error, MonteCarlo, Part};
use resum_kinematics::{FourVector, Real};
use resum_mc::Effort;
use resum_observables::{Builtin, EventError, Observable};

#[derive(Clone, Copy, Debug)]
enum Own {
    /// 1 − Σ|p_z|/Q, which cancels.
    PlainThrust,
    /// FC_1.5 with sin θ from cos θ, whose rounding a root makes large.
    PlainMoment,
    /// Σ|p_x|/2, whose mean is 2/π of the total broadening's.
    AlongX,
    /// The broadening, with the side of +z counted three times as much as the other.
    Lopsided,
    /// Thrust, up to 0.2.
    Capped,
    /// T in place of 1 − T.
    NeverZero,
    /// Σ p⊥², which a collinear splitting changes.
    Squares,
    NotANumberAbove(f64),
    PanicsAbove(f64),
}

impl Observable for Own {
    fn value<T: Real>(&self, event: &[FourVector<T>]) -> T {
        let sum = |term: &dyn Fn(&FourVector<T>) -> T| event.iter().map(term).sum::<T>();
        let tau = 1.0 - sum(&|p| p.z.abs());
        match *self {
            Self::PlainThrust => tau,
            Self::PlainMoment => sum(&|p| {
                sum(&|q| {
                    if std::ptr::eq(p, q) || p.z * q.z < 0.0 {
                        return T::zero();
                    }
                    let cos = (p.spatial().dot(q.spatial()) / (p.e * q.e)).abs();
                    p.e * q.e * (1.0 + cos).powf(0.75) * (1.0 - cos).abs().sqrt().sqrt()
                })
            }),
            Self::AlongX => sum(&|p| 0.5 * p.x.abs()),
            Self::Lopsided => sum(&|p| p.kt() * if p.z > 0.0 { 0.75 } else { 0.25 }),
            Self::Capped => tau.min(T::from(0.2)),
            Self::NeverZero => 1.0 - tau,
            Self::Squares => sum(&|p| p.kt2()),
            Self::NotANumberAbove(end) if tau > end => T::from(f64::NAN),
            Self::PanicsAbove(end) if tau > end && event.len() == 4 => panic!("too round"),
            Self::NotANumberAbove(_) | Self::PanicsAbove(_) => tau,
        }
    }
}

fn refusal(observable: &impl Observable) -> Error {
    let monte_carlo = MonteCarlo::new(observable, qcd(), events(12));
    monte_carlo.and_then(|monte_carlo| monte_carlo.distribution()).expect_err("there is a result")
}

#[test]
fn a_definition_that_cancels_gets_more_digits() {
    // In f64 alone, 1 − T has no digits left at 1e-16.
    for (plain, careful, v) in [
        (Own::PlainThrust, Builtin::Thrust, 1e-17),
        (Own::PlainMoment, Builtin::FractionalMoment(1.5), 1e-5),
    ] {
        let settings = events(16).reaching(v);
        let (ours, theirs) = (distribution(&plain, settings), distribution(&careful, settings));
        for (low, high) in [(v, 30.0 * v), (1e-3, 1e-2), (0.05, 0.2)] {
            let theirs = theirs.mean(low, high).unwrap();
            let size = 0.5 * theirs.value.abs();
            assert_agrees(
                &format!("{plain:?} at {low}"),
                ours.mean(low, high).unwrap(),
                theirs,
                size,
            );
        }
    }
}

#[test]
fn a_range_that_goes_deep_has_events_there() {
    // The logarithms of thrust at O(αs²), with C1 for Σ/σ_Born.
    let sigma = |l: f64| {
        let first = l * (4.0 - 8.0 / 3.0 * l);
        l * (21.815 + l * (-24.939 - 92.0 / 9.0 * l)) + first * (3.053 + 0.5 * first)
    };
    let (low, high) = (1e-17, 1e-15);
    let ours = distribution(&Own::PlainThrust, events(16).reaching(low)).mean(low, high).unwrap();
    let expected = (sigma(-high.ln()) - sigma(-low.ln())) / (high - low);
    assert_agrees("B", ours, known(expected, 0.0), 0.3 * expected.abs());
}

#[test]
fn events_have_every_azimuth_and_both_directions() {
    let [_, _, _, broadening, error, ..] = rows::<7>(MOMENTS, "total-broadening")[0];
    for (own, factor) in [(Own::AlongX, std::f64::consts::FRAC_2_PI), (Own::Lopsided, 1.0)] {
        let ours = distribution(&own, events(17)).moment(1).unwrap();
        assert_agrees(&format!("{own:?}"), ours, times(known(broadening, error), factor), 0.6);
    }
}

#[test]
fn events_that_pile_up_at_the_end_are_kept() {
    let b = distribution(&Own::Capped, events(17));
    let bins = rows::<8>(BINS, "thrust");
    let above = bins.iter().filter(|bin| bin[0] > 0.1);
    let integral = above.map(|[low, high, _, _, mean, ..]| mean * (high - low)).sum();
    assert_agrees("above e^-2", b.above((-2.0_f64).exp()).unwrap(), known(integral, 0.07), 1.5);
}

#[test]
fn an_observable_of_four_partons_has_b_alone() {
    let b = distribution(&Builtin::LightJetMass, events(16));
    assert_eq!(b.three_parton_end(), 0.0);
    assert_eq!(b.part(Part::FirstOrder).above(0.01).unwrap().value, 0.0);
    // A hemisphere's mass is either the heavy or the light one.
    let [_, _, _, heavy, error, ..] = rows::<7>(MOMENTS, "heavy-jet-mass")[0];
    let single = distribution(&Builtin::SingleJetMass, events(17)).moment(1).unwrap();
    let expected = known(2.0 * single.value - heavy, error.hypot(2.0 * single.error));
    assert_agrees("light jet mass", b.moment(1).unwrap(), expected, 0.2);
}

#[test]
fn an_infinite_distribution_is_refused_with_its_cause() {
    assert!(refusal(&Builtin::Multiplicity).to_string().contains("not infrared safe"));
    assert!(refusal(&Own::Squares).to_string().contains("not collinear safe"));
    assert!(refusal(&Own::NeverZero).to_string().contains("does not vanish"));
    assert!(refusal(&Builtin::FractionalMoment(1.97)).to_string().contains("too slowly"));
}

#[test]
fn a_failing_definition_shows_its_event() {
    let error = refusal(&Own::NotANumberAbove(0.38));
    assert!(matches!(&error, Error::Event(EventError::BadValue { event, .. }) if event.len() > 3));
    let error = refusal(&Own::PanicsAbove(0.3));
    assert!(matches!(&error, Error::Event(EventError::Panicked { event, .. }) if event.len() == 4));
    assert!(error.to_string().contains("too round"));
}

#[test]
fn bad_settings_and_arguments_are_refused() {
    let run = |settings| MonteCarlo::new(&Builtin::Thrust, qcd(), settings)?.distribution();
    for settings in [
        events(8).effort(Effort::Events(0)),
        events(8).effort(Effort::Precision(f64::NAN)),
        events(8).smallest_v(0.0),
        events(8).smallest_v(0.5),
        events(8).reaching(-1.0),
    ] {
        assert!(matches!(run(settings), Err(Error::Setting { .. })), "{settings:?}");
    }
    assert!(matches!(run(events(8).reaching(1e-60)), Err(Error::OutOfReach { .. })));
    assert!(matches!(run(events(8).effort(Effort::Events(u64::MAX))), Err(Error::TooLong { .. })));

    let b = run(events(0).reaching(0.1)).unwrap();
    assert!(b.smallest_v() < 1e-4 && b.central().at(0.5 * b.smallest_v()).is_none());
    for v in [0.0, -1.0, 1e-9, f64::NAN] {
        assert!(matches!(b.above(v), Err(Error::OutOfRange { .. })));
    }
    assert!(b.mean(0.2, 0.1).is_err() && b.moment(0).is_err() && b.moment(6).is_err());
}
