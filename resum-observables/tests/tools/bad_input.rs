//! A broken event or definition never gives a plausible number.

use crate::{ALGORITHMS, SCHEMES};
use resum_kinematics::{FourVector, Real, ThreeVector};
use resum_observables::tools::*;
use resum_observables::{Builtin, EventError, LimitError, Observable, analyse};
use std::cell::Cell;

fn good_event() -> Vec<FourVector> {
    let momenta = [[0.0, 0.1, 0.4], [0.1, 0.0, -0.3], [-0.1, 0.0, -0.1], [0.0, -0.1, 0.05]];
    momenta.map(|[x, y, z]| FourVector::massless(x, y, z)).into()
}

/// Events of one to four particles, each with one component that is NaN or infinite.
fn broken_events() -> Vec<Vec<FourVector>> {
    let mut events = Vec::new();
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        for (count, index) in (1..=4).flat_map(|count| (0..count).map(move |i| (count, i))) {
            let p = good_event()[index];
            for broken in [FourVector { e: bad, ..p }, FourVector { y: bad, ..p }] {
                let mut event = good_event()[..count].to_vec();
                event[index] = broken;
                events.push(event);
            }
        }
    }
    events
}

#[test]
fn a_momentum_that_is_not_finite_gives_nan_everywhere() {
    let z = ThreeVector::new(0.0, 0.0, 1.0);
    for event in broken_events() {
        let mut values = vec![thrust_axis(&event).z, major_axis(&event, z).x, mass2(&event)];
        values.extend(hemispheres(&event, z).map(|half| mass2(&half)));
        values.extend([lund(&event)[0].kt, lund(&event)[0].z, lund(&event)[0].eta()]);
        for builtin in Builtin::CATALOGUE.iter().chain(Builtin::COUNTEREXAMPLES) {
            values.extend([builtin.value(&event), builtin.value_along_z(&event)]);
        }
        for (algorithm, scheme) in ALGORITHMS.into_iter().flat_map(|a| SCHEMES.map(|s| (a, s))) {
            let clustering = Clustering::new(algorithm, scheme);
            values.push(clustering.resolution(&event, 3));
            values.extend(clustering.exclusive_jets(&event, 2).iter().map(|jet| jet.e));
            values.push(clustering.history(&event).mergers()[0].distance);
        }
        if let [a, b] = *event {
            values.extend([angle(a, b), one_minus_cos(a, b)]);
            values.extend(SCHEMES.map(|scheme| scheme.combine(a, b).x));
        }
        assert!(values.iter().all(|value| value.is_nan()), "{values:?} on {event:?}");
    }
}

#[test]
fn a_distance_that_fails_is_not_called_again() {
    for failing_call in 1..=8 {
        let calls = Cell::new(0);
        let distance = |a, b| {
            calls.set(calls.get() + 1);
            if calls.get() == failing_call { f64::NAN } else { one_minus_cos(a, b) }
        };
        let clustering = Clustering::custom(Recombination::EScheme, distance);
        assert!(clustering.resolution(&good_event(), 3).is_nan());
        assert_eq!(calls.get(), failing_call);
    }
}

struct TenthParticle;

impl Observable for TenthParticle {
    fn value<T: Real>(&self, event: &[FourVector<T>]) -> T {
        event[9].e
    }
}

#[test]
fn a_panic_becomes_an_error_that_shows_the_event() {
    let good = good_event();
    for result in [TenthParticle.evaluate(&good), TenthParticle.evaluate_along_z(&good)] {
        let Err(EventError::Panicked { message, event, .. }) = result else { panic!("{result:?}") };
        assert!(message.contains("index out of bounds") && message.contains("bad_input.rs"));
        assert_eq!(event, good);
    }
    let Err(LimitError::Event(error)) = analyse(&TenthParticle) else { panic!("no error") };
    assert!(error.to_string().contains("on this event (E, px, py, pz)"), "{error}");
}
