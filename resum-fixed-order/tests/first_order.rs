//! The O(αs) distribution against another calculation, closed forms and a plain integration.

use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};
use resum_fixed_order::{FirstOrder, FirstOrderError, three_parton_end};
use resum_kinematics::{FourVector, Real};
use resum_observables::{Builtin, Observable};
use resum_scet::{Process, Qcd};
use std::f64::consts::{LN_2, PI, TAU};

fn qcd() -> Qcd {
    Qcd::new(5).unwrap()
}

fn first_order(observable: &impl Observable) -> FirstOrder {
    FirstOrder::new(observable, Process::ZQq, qcd()).unwrap()
}

/// The numbers in the rows of one observable.
fn rows(csv: &str, name: &str) -> Vec<Vec<f64>> {
    let own = csv.lines().filter_map(|line| line.strip_prefix(name)?.strip_prefix(','));
    own.map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect()).collect()
}

#[test]
fn bins_and_moments_are_those_of_an_independent_calculation() {
    for name in [
        "thrust",
        "heavy-jet-mass",
        "c-parameter",
        "total-broadening",
        "wide-broadening",
        "oblateness",
        "y3-durham",
        "fc:0",
    ] {
        let exact = first_order(&name.parse::<Builtin>().unwrap());
        let bins = rows(include_str!("../../data/reference/nlo_bins.csv"), name);
        let moments = rows(include_str!("../../data/reference/nlo_moments.csv"), name);
        assert!(bins.len() >= 10 && moments.len() == 2);
        for row in bins {
            let [low, high, value, error, ..] = row[..] else { panic!() };
            let ours = exact.mean(low, high).unwrap();
            assert!(ours.error <= 1e-4 * (value + 1.0), "{name} at {low}: {ours:?}");
            let allowed = 4.0 * error + ours.error + 1e-6 * value;
            assert!((ours.value - value).abs() <= allowed, "{name} at {low}: {ours:?}, {value}");
        }
        for row in moments {
            let [n, value, error, ..] = row[..] else { panic!() };
            // By parts, and by the midpoint rule in ln v.
            let step = 2e-4;
            let points = (0..150_000).map(|i| exact.end() * (-step * (f64::from(i) + 0.5)).exp());
            let ours: f64 = points.map(|v| -step * n * v.powf(n) * exact.cumulant(v).value).sum();
            assert!((ours - value).abs() < 4.0 * error + 1e-6 * value, "{name}: {ours}, {value}");
        }
    }
}

#[test]
fn the_derivative_is_the_textbook_one_up_to_the_end_and_within_its_error() {
    let thrust = first_order(&Builtin::Thrust);
    for tau in [1e-25_f64, 1e-9, 1e-3, 0.05, 0.2, 0.33, 0.333_333] {
        let t = 1.0 - tau;
        let log = 2.0 * (3.0 * t * t - 3.0 * t + 2.0) / t * ((2.0 * t - 1.0) / tau).ln();
        let exact = 4.0 / 3.0 * (log - 3.0 * (3.0 * t - 2.0) * (2.0 - t)) / tau;
        let ours = thrust.density(tau);
        assert!((ours.value - exact).abs() <= ours.error, "{tau}: {ours:?}, {exact}");
        assert!(ours.error < 1e-4 * exact + 1e-6, "{tau}: {ours:?}");
    }
    // The C-parameter ends in a step (Catani and Webber, hep-ph/9801350).
    let step = first_order(&Builtin::CParameter).density(0.75 - 1e-9).value;
    assert!((step / (4.0 / 3.0 * 256.0 / 243.0 * PI * 3_f64.sqrt()) - 1.0).abs() < 1e-5, "{step}");
}

/// Definitions that are hard to integrate. The thrust axis is z.
#[derive(Clone, Copy, Debug)]
enum Awkward {
    /// Σ|p_x|, which vanishes at two azimuths.
    Projection,
    /// Thrust, with the particles at 1.1 < |η| < 1.5 counted three times.
    Steps,
    /// Thrust forwards, and the broadening backwards.
    TwoLegs,
    /// Thrust with a weight 2 + sin φ, of which the recoil has the opposite.
    Tilted,
    /// Thrust, held at 0.2.
    Plateau,
    /// Thrust as 1 − T, which cancels.
    Naive,
    /// |B − 4τ|, which has a line of zeros.
    Valley,
}

impl Observable for Awkward {
    fn value<T: Real>(&self, particles: &[FourVector<T>]) -> T {
        let sum = |term: &dyn Fn(&FourVector<T>) -> T| particles.iter().map(term).sum::<T>();
        let kt = |p: &FourVector<T>| p.x.hypot(p.y);
        let deficit = |p: &FourVector<T>| p.kt2() / (p.e + p.z.abs());
        match self {
            Self::Projection => sum(&|p| p.x.abs()),
            Self::Steps => sum(&|p| {
                let eta = (p.z / kt(p)).to_f64().abs().asinh();
                deficit(p) * if (1.1..1.5).contains(&eta) { 3.0 } else { 1.0 }
            }),
            Self::TwoLegs => sum(&|p| if p.z > 0.0 { deficit(p) } else { kt(p) }),
            Self::Tilted => sum(&|p| kt(p) * (2.0 * kt(p) + p.y) / (p.e + p.z.abs())),
            Self::Plateau => sum(&deficit).min(0.2.into()),
            Self::Naive => (1.0 - sum(&|p| p.z.abs()) / sum(&|p| p.e)).abs(),
            Self::Valley => (0.5 * sum(&kt) - 4.0 * sum(&deficit)).abs(),
        }
    }
}

/// A at each of `values`, from one random point in each cell of a grid in the invariants of the
/// labelled partons.
fn plain(observable: &impl Observable, process: Process, values: [f64; 3], seed: u64) -> [f64; 3] {
    const SIDE: u32 = 350;
    const POINTS: u32 = SIDE * SIDE;
    let mut random = Pcg64::seed_from_u64(seed);
    let mut unit = || (f64::from(random.next_u32()) + 0.5) / 2_f64.powi(32);
    let (mut sums, turn) = ([0.0; 3], unit());
    for i in 0..POINTS {
        let [a, b] = [i / SIDE, i % SIDE].map(|cell| (f64::from(cell) + unit()) / f64::from(SIDE));
        let c = (f64::from(i) * 2_f64.sqrt() + turn).fract();
        // Both maps crowd the points towards 0 and 1, where the matrix element has its poles.
        let crowded = |t: f64| ((0.5 * PI * t).sin().powi(2), 0.5 * PI * (PI * t).sin());
        let ((y13, da), (share, db)) = (crowded(a), crowded(b));
        let (y23, y12) = (share * (1.0 - y13), (1.0 - share) * (1.0 - y13));
        let mut x = [1.0 - y23, 1.0 - y13, 1.0 - y12];
        x.sort_by(f64::total_cmp);
        let [soft, middle, hard] = x;
        if 1.0 - hard < 1e-9 {
            continue;
        }
        let (kt, (sin, cos)) = ((y12 * y13 * y23).sqrt() / hard, (TAU * c).sin_cos());
        let along = |x: f64| 0.5 * x - (1.0 - (2.0 - hard - x)) / hard;
        for sign in [1.0, -1.0] {
            let event = [
                FourVector::new(0.5 * hard, 0.0, 0.0, 0.5 * sign * hard),
                FourVector::new(0.5 * middle, -kt * cos, -kt * sin, sign * along(middle)),
                FourVector::new(0.5 * soft, kt * cos, kt * sin, sign * along(soft)),
            ];
            let weight = process.three_partons(&qcd(), y12, y13, y23) * da * db * (1.0 - y13);
            let value = observable.value(&event);
            for (sum, _) in sums.iter_mut().zip(values).filter(|(_, v)| value > *v) {
                *sum -= 0.5 * weight / f64::from(POINTS);
            }
        }
    }
    sums
}

fn assert_plain(observable: &impl Observable, process: Process, values: [f64; 3]) -> FirstOrder {
    let exact = FirstOrder::new(observable, process, qcd()).unwrap();
    let runs: Vec<_> = (1..=10).map(|k| plain(observable, process, values, k)).collect();
    for (i, v) in values.into_iter().enumerate() {
        let mean = runs.iter().map(|run| run[i]).sum::<f64>() / 10.0;
        let error = (runs.iter().map(|run| (run[i] - mean).powi(2)).sum::<f64>() / 90.0).sqrt();
        let ours = exact.cumulant(v);
        let agrees = (ours.value - mean).abs() < 5.0 * error + ours.error;
        let sharp = ours.error < 1e-3 && error < 2e-3 * mean.abs().max(1.0);
        assert!(agrees && sharp, "at {v}: {ours:?} against {mean} +- {error}");
    }
    exact
}

#[test]
fn a_definition_that_falls_again_along_a_ray() {
    let exact = assert_plain(&Builtin::FractionalMoment(0.0), Process::ZQq, [0.1, 0.14, 0.1629]);
    // V = min(y1, y2 y3), so the limits of the integral are roots of quadratics. These are from them.
    for (v, closed) in [(0.05, -11.496_355), (0.12, -3.201_619), (0.1629, -0.195_632)] {
        let ours = exact.cumulant(v);
        assert!((ours.value - closed).abs() < ours.error + 1e-6 && ours.error < 2e-4, "{ours:?}");
    }
}

#[test]
fn an_azimuthal_weight_with_zeros() {
    let logs = assert_plain(&Awkward::Projection, Process::ZQq, [0.1, 0.3, 0.5]).logarithms();
    assert!((logs.g11.value - 8.0).abs() < 1e-4 && logs.g11.error < 1e-3, "{logs:?}");
    // The broadening's constant, with ⟨ln |2 cos φ|⟩ = 0 and ⟨ln² |2 cos φ|⟩ = π²/12.
    let c1 = 4.0 / 3.0 * (PI * PI - 8.5) - 16.0 / 3.0 * PI * PI / 12.0;
    assert!((logs.c1.value - c1).abs() < logs.c1.error && logs.c1.error < 3e-3, "{logs:?}");
}

#[test]
fn steps_plateaus_and_zeros() {
    assert_plain(&Awkward::Steps, Process::ZQq, [0.05, 0.15, 0.3]);
    assert_plain(&Awkward::Valley, Process::ZQq, [0.03, 0.2, 0.6]);
    let held = assert_plain(&Awkward::Plateau, Process::ZQq, [0.05, 0.1, 0.199_999]);
    assert_eq!((held.end(), held.cumulant(0.2).value), (0.2, 0.0));
}

#[test]
fn an_azimuthal_weight_that_does_not_factorise() {
    let logs = assert_plain(&Awkward::Tilted, Process::ZQq, [0.1, 0.3, 0.6]).logarithms();
    assert!((logs.g12.value + 8.0 / 3.0).abs() < logs.g12.error && logs.g12.error < 1e-3);
}

#[test]
fn two_different_legs_in_every_process() {
    for &process in Process::ALL {
        let logs = assert_plain(&Awkward::TwoLegs, process, [0.1, 0.25, 0.45]).logarithms();
        assert!((logs.g12.value + 3.0 * process.colour(&qcd())).abs() < 1e-5, "{logs:?}");
    }
}

#[test]
fn a_cancellation_gets_more_digits() {
    let logs = first_order(&Awkward::Naive).logarithms();
    let c1 = 4.0 / 3.0 * (PI * PI / 3.0 - 2.5);
    assert!((logs.c1.value - c1).abs() < logs.c1.error && logs.c1.error < 2e-3, "{logs:?}");
    let deep = FirstOrder::at_one_point(&Awkward::Naive, Process::ZQq, qcd(), 0.5_f64.powi(200));
    let log = 200.0 * LN_2;
    assert!((deep.unwrap().value - (c1 + log * (4.0 - 8.0 / 3.0 * log))).abs() < 1e-5);
}

#[test]
fn what_has_no_distribution_is_refused() {
    let refusal = |builtin| FirstOrder::new(&builtin, Process::ZQq, qcd()).unwrap_err();
    assert_eq!(refusal(Builtin::LightJetMass), FirstOrderError::Vanishes);
    assert_eq!(refusal(Builtin::Multiplicity), FirstOrderError::OutOfReach);
    let stopped = FirstOrder::stoppable(&Builtin::Thrust, Process::ZQq, qcd(), &true.into());
    assert_eq!(stopped, Err(FirstOrderError::Stopped));
    assert_eq!(three_parton_end(&Builtin::SingleJetMass), Ok(0.333_333_333_33));
}

#[test]
fn it_is_stored_whole_and_checked_when_read() {
    let thrust = first_order(&Awkward::Plateau);
    let text = serde_json::to_string(&thrust).unwrap();
    assert_eq!(serde_json::from_str::<FirstOrder>(&text).unwrap(), thrust);
    assert!(
        serde_json::from_str::<FirstOrder>(&text.replace("\"low\":1.0", "\"low\":1.5")).is_err()
    );
    assert!(thrust.mean(0.0, 0.1).is_err() && thrust.mean(0.2, 0.1).is_err());
}
