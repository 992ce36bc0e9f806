//! What a prediction says about itself, and what it refuses.

use crate::support::*;
use resum_predict::observables::AnyObservable;
use resum_predict::scet::FreeScales;
use resum_predict::*;

/// Definitions that a user might write. All call themselves thrust.
#[derive(Clone, Copy, Debug)]
enum Own {
    /// τ + 0.001 √τ.
    Root,
    /// τ + 0.1 B_T.
    Broadening,
    /// τ + τ², which has the limits of thrust.
    Polynomial,
}

impl Observable for Own {
    fn value<T: Real>(&self, particles: &[FourVector<T>]) -> T {
        let tau = Builtin::Thrust.value(particles);
        match self {
            Self::Root => tau + 0.001 * tau.sqrt(),
            Self::Broadening => tau + 0.1 * Builtin::TotalBroadening.value(particles),
            Self::Polynomial => tau + tau * tau,
        }
    }

    fn name(&self) -> String {
        "thrust".into()
    }
}

fn own_first_order(own: Own) -> FirstOrder {
    FirstOrder::new(&AnyObservable::new(own), Process::ZQq, qcd()).unwrap()
}

fn checked(first: &FirstOrder) -> Setup {
    let mut setup = Setup::default();
    (setup.process, setup.first_order) = (first.process(), Some(first.clone()));
    setup
}

#[test]
fn logarithms_that_do_not_describe_v_are_flagged_matched_or_not() {
    for own in [Own::Root, Own::Broadening] {
        let limits = NumericLimits::new(AnyObservable::new(own)).unwrap();
        let monte_carlo = MonteCarlo::new(&limits, qcd(), events(256).order(Order::Nll)).unwrap();
        let (table, first) = (monte_carlo.table(TableRange::Bulk).unwrap(), own_first_order(own));
        for mut setup in [checked(&first), matched(&FixedOrder::from_first_order(first.clone()))] {
            setup.order = Order::Nll;
            let prediction = Prediction::new(&table, &setup).unwrap();
            for v in (5..=30).map(|i| 0.01 * f64::from(i)).filter(|&v| v > prediction.smallest_v())
            {
                let warnings = prediction.at(v).unwrap().warnings;
                assert!(warnings.contains(&Warning::LargeRemainder), "{own:?} at {v}");
                assert_eq!(warnings.contains(&Warning::FarReference), setup.matching.is_none());
            }
            assert!(prediction.doubts(0.2, 0.25).unwrap().1.contains(&Warning::LargeRemainder));
        }
    }
}

fn assert_not_flagged(builtins: &[Builtin], processes: &[Process]) {
    for (&builtin, &process) in builtins.iter().flat_map(|b| processes.iter().map(move |p| (b, p)))
    {
        let table = table(builtin, events(1 << 10).process(process), TableRange::Bulk);
        let first = first_order(builtin, process);
        let prediction = Prediction::new(&table, &checked(&first)).unwrap();
        let (_, warnings) = prediction.doubts(prediction.smallest_v(), first.end()).unwrap();
        let unwanted =
            [Warning::LargeRemainder, Warning::FarReference, Warning::BeyondThreePartons];
        assert!(
            !warnings.iter().any(|w| unwanted.contains(w)),
            "{builtin} in {process}: {warnings:?}"
        );
    }
}

#[test]
fn the_usual_observables_are_not_flagged() {
    assert_not_flagged(&[Builtin::CParameter, Builtin::TotalBroadening], &[Process::ZQq]);
}

#[test]
#[ignore = "takes 5 CPU seconds"]
fn ci_the_catalogue_is_not_flagged_in_any_process() {
    assert_not_flagged(Builtin::CATALOGUE, Process::ALL);
}

#[test]
fn a_name_is_not_an_identity() {
    let impostor = own_first_order(Own::Polynomial);
    for setup in [checked(&impostor), matched(&FixedOrder::from_first_order(impostor.clone()))] {
        let message = Prediction::new(&THRUST, &setup).unwrap_err().to_string();
        assert!(message.contains("another definition of that name"), "{message}");
    }
    assert!(FixedOrder::from_first_order(impostor).with_second_order(&THRUST_B).is_err());
    let alias = FixedOrder::from_first_order(first_order(Builtin::Angularity(0.0), Process::ZQq));
    let sigma = |fixed_order| thrust(&matched(fixed_order)).sigma(0.1).unwrap();
    assert!((sigma(&alias) - sigma(&THRUST_LO)).abs() < 1e-8);
}

#[test]
fn a_table_without_a_fingerprint_is_known_by_its_name_and_logarithms() {
    let old = Table::from_bytes(include_bytes!("../../../resum-mc/tests/fixtures/version-1.json"))
        .unwrap();
    assert!(old.observable().fingerprint.is_none());
    let accepts = |first: &FirstOrder| {
        let mut setup = checked(first);
        setup.order = old.settings().order;
        Prediction::new(&old, &setup).is_ok()
    };
    assert_eq!(old.observable().name, "thrust");
    assert!(accepts(THRUST_LO.first_order()));
    assert!(!accepts(&own_first_order(Own::Broadening)));
    assert!(!accepts(&first_order(Builtin::HeavyJetMass, Process::ZQq)));
}

#[test]
fn points_and_bins_get_the_same_warnings() {
    let mut setup = checked(THRUST_LO.first_order());
    let has = |setup: &Setup, v: f64, warning: Warning| {
        let prediction = thrust(setup);
        let at_point = prediction.at(v).unwrap().warnings.contains(&warning);
        for low in [0.0, 0.9 * v] {
            assert_eq!(
                prediction.doubts(low, v).unwrap().1.contains(&warning),
                at_point,
                "{warning}"
            );
        }
        at_point
    };
    assert_eq!(thrust(&setup).doubts(0.02, 0.33).unwrap().1, []);
    assert!(has(&setup, 0.34, Warning::BeyondThreePartons));
    assert!(has(&matched(&THRUST_LO), 0.35, Warning::Saturated));
    assert!(!has(&setup, 0.3, Warning::LowEnergy) && !has(&setup, 0.3, Warning::AboveOne));
    (setup.q, setup.qcd) = (5.0, Some(qcd()));
    assert!(has(&setup, 0.3, Warning::LowEnergy));

    // The logarithm of 100 v overshoots.
    let mut far = Setup::default();
    far.reference = Some(100.0);
    far.order = Order::Nll;
    assert!(thrust(&far).sigma(0.9).unwrap() > 1.2 && has(&far, 0.9, Warning::AboveOne));
}

#[test]
fn the_smallest_v_works_with_free_scales() {
    for (order, [hard, jet, soft]) in [
        (Order::Nnll, [1.0, 1.0, 0.5]),
        (Order::Nnll, [1.0, 1.0, 1.0]),
        (Order::Nnll, [2.0, 0.1, 3.0]),
        (Order::Nll, [1.0, 1.0, 0.2]),
    ] {
        let mut setup = Setup::default();
        (setup.order, setup.free_scales) = (order, Some(FreeScales::new(hard, jet, soft).unwrap()));
        let prediction = thrust(&setup);
        let smallest = prediction.smallest_v();
        assert!(smallest < 0.05 && prediction.at(smallest).is_ok() && prediction.median().is_ok());
        assert!(prediction.at(setup.smallest_v(1.0, &THRUST.domain()).unwrap()).is_ok());
        for v in [1e-6, 0.3 * smallest] {
            let Err(Error::BelowRange { smallest: said, .. }) = prediction.at(v) else {
                panic!("{v}")
            };
            assert_eq!(said, smallest);
        }
    }
}

#[test]
fn advice_names_every_axis_that_fits() {
    let (prediction, end) = (thrust(&matched(&THRUST_LO)), 1.0 / 3.0);
    let edges: Vec<f64> = (0..=40).map(|i| 0.007 * 1.1_f64.powi(i)).collect();
    for &axis in Axis::ALL {
        let sorted = |mut bins: Vec<(f64, f64, f64)>| {
            bins.sort_by(|a, b| a.0.total_cmp(&b.0));
            bins
        };
        let bin = |pair: &[f64]| {
            let (a, b) = (axis.x(pair[0]), axis.x(pair[1]));
            (a.min(b), a.max(b), prediction.bin(pair[0], pair[1]).unwrap().value / (a - b).abs())
        };
        let point = |value: &dyn Fn(f64) -> f64| {
            edges.iter().map(|&v| (axis.x(v), axis.x(v), value(v))).collect()
        };
        let rate = point(&|v| prediction.sigma(v).unwrap());
        let points = point(&|v| prediction.dsigma_dv(v).unwrap() * axis.jacobian(axis.x(v)));
        for (bins, cumulative) in
            [(edges.windows(2).map(bin).collect(), false), (points, false), (rate, true)]
        {
            let bins = sorted(bins);
            for &given in Axis::ALL {
                let advice = given.advice(&bins, cumulative, &prediction, end).unwrap();
                assert!(
                    if given == axis { advice.is_empty() } else { advice.contains(&axis) },
                    "{given} for {axis}: {advice:?}"
                );
            }
        }
    }
}
