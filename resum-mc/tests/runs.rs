//! What a caller can ask of a run: its range, its identity, a stop, and the cause of a failure.

use resum_kinematics::{Emission, Leg, SoftEmission};
use resum_mc::*;
use resum_observables::{Builtin, LimitError, Limits, Properties};
use resum_scet::{Process, Qcd};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

/// Built-in limits under one name and with no fingerprint, changed by `wide_angle_factor`.
struct Anonymous<F> {
    inner: Box<dyn Limits>,
    wide_angle_factor: F,
}

fn anonymous<F: Fn(&SoftEmission) -> f64>(name: &str, wide_angle_factor: F) -> Anonymous<F> {
    Anonymous { inner: limits(name), wide_angle_factor }
}

impl<F: Fn(&SoftEmission) -> f64 + Send + Sync> Limits for Anonymous<F> {
    fn properties(&self) -> Properties {
        let mut properties = self.inner.properties();
        (properties.name, properties.fingerprint) = ("mine".into(), None);
        properties
    }

    fn soft_collinear(&self, soft: &[Emission]) -> Result<f64, LimitError> {
        self.inner.soft_collinear(soft)
    }

    fn wide_angle(&self, soft: &[Emission], k: &SoftEmission) -> Result<f64, LimitError> {
        let emission = k.emission.scaled((self.wide_angle_factor)(k));
        self.inner.wide_angle(soft, &SoftEmission { emission, ..*k })
    }

    fn hard_collinear(&self, soft: &[Emission], k: &Emission, z: f64) -> Result<f64, LimitError> {
        self.inner.hard_collinear(soft, k, z)
    }
}

fn limits(name: &str) -> Box<dyn Limits> {
    name.parse::<Builtin>().unwrap().limits().unwrap()
}

fn events(count: u64) -> Settings {
    Settings::default().effort(Effort::Events(count))
}

fn monte_carlo(limits: &dyn Limits, settings: Settings) -> MonteCarlo<'_> {
    MonteCarlo::new(limits, Qcd::new(5).unwrap(), settings).unwrap()
}

#[test]
fn a_table_ends_exactly_where_it_is_asked_to() {
    for name in ["bt", "oblateness"] {
        let limits = limits(name);
        let monte_carlo = monte_carlo(&*limits, events(1024));
        let Domain { bulk_end, lambda_max, .. } = monte_carlo.domain();
        for end in [0.001, 0.05, bulk_end, bulk_end + 1e-6, 0.25] {
            let table = monte_carlo.table(TableRange::Exactly(end)).unwrap();
            let table = Table::from_bytes(&table.to_bytes().unwrap()).unwrap();
            assert_eq!(table.domain().lambda_max, end);
            assert!(matches!(table.transfer(1.001 * end), Err(Error::OutOfDomain { .. })));
            let lambda = 0.5 * table.domain().bulk_end;
            let (ours, single) =
                (table.transfer(lambda).unwrap(), monte_carlo.transfer(lambda).unwrap());
            let (ours, single) = (ours.exponent(0.118), single.exponent(0.118));
            let error = ours.error.hypot(single.error);
            assert!(
                (ours.value - single.value).abs() < 4.0 * error && error < 0.03,
                "{name}, {end}"
            );
        }
        for end in [0.0, -1.0, f64::NAN, 1.001 * lambda_max] {
            assert!(monte_carlo.table(TableRange::Exactly(end)).is_err());
        }
    }
}

#[test]
fn a_wide_table_keeps_a_precision_up_to_a_given_lambda() {
    let broadening = limits("bt");
    let monte_carlo =
        monte_carlo(&*broadening, Settings::default().effort(Effort::Precision(1e-2)));
    let Domain { bulk_end, wide_end, .. } = monte_carlo.domain();
    let precise_to = 0.33;
    assert!(bulk_end < precise_to && precise_to < wide_end);
    let table = monte_carlo.table(TableRange::Covering { precise_to, end: wide_end }).unwrap();
    assert_eq!(table.domain().lambda_max, wide_end);
    let at = |lambda| table.transfer(lambda).unwrap();
    for lambda in [0.1, bulk_end, 0.3, 0.32, precise_to] {
        assert!(at(lambda).exponent(0.118).error < 1e-2, "{lambda}");
    }
    assert_eq!(at(precise_to).events(), 4 * at(wide_end).events());
}

#[test]
fn limits_without_a_definition_are_told_apart_by_their_values() {
    let mine = anonymous("angularity:0.5", |_| 1.0);
    let table = monte_carlo(&mine, events(4096)).table(TableRange::Exactly(0.05)).unwrap();
    assert!(table.is_of(&mine).unwrap() && table.is_of(&*limits("angularity:0.5")).unwrap());
    // These have the same name and V_sc, and another V_hc or V_wa.
    assert!(!table.is_of(&anonymous("fc:0.5", |_| 1.0)).unwrap());
    assert!(!table.is_of(&anonymous("angularity:0.5", |k| 1.0 + 0.01 * (-k.eta).exp())).unwrap());
}

#[test]
fn shards_of_two_processes_do_not_merge_and_attachments_survive() {
    let thrust = limits("thrust");
    let shard = |process, index| {
        let monte_carlo = monte_carlo(&*thrust, events(64).process(process));
        let mut run =
            monte_carlo.plan_table(TableRange::Bulk, Shard::new(index, 2).unwrap()).unwrap();
        monte_carlo.advance(&mut run, Duration::MAX).unwrap();
        run.attach("shard", index.into());
        Run::from_bytes(&run.to_bytes().unwrap()).unwrap()
    };
    let mixed = Run::merge([shard(Process::ZQq, 1), shard(Process::HBb, 2)]);
    assert!(matches!(mixed, Err(Error::DifferentRun("process"))));
    let merged = Run::merge([shard(Process::HGg, 2), shard(Process::HGg, 1)]).unwrap();
    assert_eq!((merged.process(), merged.attachment("shard")), (Process::HGg, Some(&1.into())));
}

#[test]
fn a_stopped_run_ends_at_once_and_resumes_to_the_same_bits() {
    let (stop, calls) = (AtomicBool::new(false), AtomicU64::new(0));
    const CALLS: u64 = 20_000;
    let counting = anonymous("thrust", |_| {
        if calls.fetch_add(1, Ordering::Relaxed) == CALLS {
            stop.store(true, Ordering::Relaxed);
        }
        1.0
    });
    let qcd = Qcd::new(5).unwrap();
    let stoppable = |settings| {
        stop.store(false, Ordering::Relaxed);
        calls.store(0, Ordering::Relaxed);
        MonteCarlo::stoppable(&counting, qcd, settings, &stop).unwrap()
    };

    // In the pilot of a run that would take hours.
    let pilot = stoppable(Settings::default().effort(Effort::Precision(1e-7)));
    assert!(matches!(pilot.plan_table(TableRange::Bulk, Shard::WHOLE), Err(Error::Stopped)));
    assert!(calls.load(Ordering::Relaxed) < 2 * CALLS);
    assert!(matches!(
        MonteCarlo::stoppable(&counting, qcd, events(64), &stop),
        Err(Error::Stopped)
    ));

    let monte_carlo = stoppable(events(4096));
    let mut run = monte_carlo.plan_table(TableRange::Bulk, Shard::WHOLE).unwrap();
    assert!(matches!(monte_carlo.advance(&mut run, Duration::MAX), Err(Error::Stopped)));
    assert!(0.0 < run.progress() && run.progress() < 0.5);
    stop.store(false, Ordering::Relaxed);
    monte_carlo.advance(&mut run, Duration::MAX).unwrap();
    assert_eq!(&run, monte_carlo.table(TableRange::Bulk).unwrap().run());
}

#[test]
fn a_gap_is_found_during_the_run_and_named() {
    let in_gap = |k: &SoftEmission| k.emission.leg == Leg::NBar && (1.37..1.4).contains(&k.eta);
    let blind = anonymous("thrust", |k| if in_gap(k) { 0.0 } else { 1.0 });
    for method in [Method::Fast, Method::Paper] {
        // At this λ an event has many emissions, and its V is never zero.
        let error = monte_carlo(&blind, events(1 << 15).method(method)).transfer(0.4).unwrap_err();
        assert!(
            matches!(error, Error::Gap { leg: Leg::NBar, eta: Some(eta), .. } if (1.37..1.4).contains(&eta)),
            "{error}"
        );
        assert!(error.to_string().contains("gap") && error.to_string().contains("-z, |eta| = 1."));
    }
}
