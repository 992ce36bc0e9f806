//! The built-in formulas against other ways to compute them, and their soft-collinear limits.

use crate::*;
use resum_formula::catalogue::{ENTRIES, lookup};
use resum_kinematics::{Emission, Leg, ThreeVector};
use resum_mc::{Effort, MonteCarlo, Settings};
use resum_observables::tools::{hemispheres, lund, thrust_axis};
use resum_observables::{Limits, NumericLimits, Observable};
use resum_scet::{Order, Qcd};
use statrs::{consts::EULER_MASCHERONI, function::gamma::ln_gamma};
use std::f64::consts::PI;

fn built_in(name: &str) -> Formula {
    lookup(name).unwrap().unwrap()
}

#[test]
fn names_are_tolerant_and_parameters_are_checked() {
    assert_eq!(built_in(" LUND_sum: -0").name(), "lund-sum:0");
    assert_eq!(built_in("B_WTA").name(), "wta-broadening");
    for name in ["lund-max", "lund-max:", "lund-max:nan", "lund-sum:x", "spherocity:1"] {
        assert!(lookup(name).unwrap().is_err(), "{name}");
    }
    assert!(lookup("thrust").is_none() && lookup("lambda e: e.tau").is_none());
}

#[test]
fn the_lund_observables_are_those_of_the_rust_declusterings() {
    let (largest, sum) = (built_in("lund-max:0.5"), built_in("lund-sum:0.5"));
    for event in real_events(3) {
        let q: f64 = event.iter().map(|p| p.e).sum();
        let halves = hemispheres(&event, thrust_axis(&event));
        let splittings = halves.iter().flat_map(|half| lund(half));
        let terms: Vec<_> = splittings.map(|s| s.kt * (-0.5 * s.eta().abs()).exp() / q).collect();
        assert_close(sum.value(&event), terms.iter().sum(), 1e-12, "sum");
        assert_close(largest.value(&event), terms.into_iter().fold(0.0, f64::max), 1e-12, "max");
    }
}

/// The winner-take-all axis, by trying every pair at every step.
fn winning_direction(particles: &[FourVector]) -> ThreeVector {
    let mut jets: Vec<_> = particles.iter().map(|p| (p.e, p.spatial().unit().unwrap())).collect();
    while jets.len() > 1 {
        jets.sort_by(|a, b| b.0.total_cmp(&a.0));
        let y = |&(i, j): &(usize, usize)| jets[j].0.powi(2) * (1.0 - jets[i].1.dot(jets[j].1));
        let pairs = (0..jets.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        let (harder, softer) = pairs.min_by(|a, b| y(a).total_cmp(&y(b))).unwrap();
        jets[harder].0 += jets.remove(softer).0;
    }
    jets[0].1
}

fn transverse_sum(particles: &[FourVector], axis: ThreeVector) -> f64 {
    particles.iter().map(|p| p.spatial().cross(axis).norm()).sum()
}

#[test]
fn the_wta_broadening_is_that_of_a_plain_clustering() {
    let broadening = built_in("wta-broadening");
    for event in real_events(3) {
        let halves = hemispheres(&event, thrust_axis(&event));
        let filled = halves.iter().filter(|half| !half.is_empty());
        let sum: f64 = filled.map(|half| transverse_sum(half, winning_direction(half))).sum();
        let q: f64 = event.iter().map(|p| p.e).sum();
        assert_close(broadening.value(&event), sum / q, 1e-12, "B_WTA");
    }
}

/// Spherocity from the particles' directions and 2000 others, of which the best 30 are refined by
/// trying neighbours at ever smaller distances.
fn spherocity_by_search(event: &[FourVector], random: &mut Pcg64Mcg) -> f64 {
    let trial = |axis: ThreeVector| axis.unit().map(|n| (transverse_sum(event, n), n)).unwrap();
    let others = random_event(2000, random);
    let mut trials: Vec<_> = event.iter().chain(&others).map(|p| trial(p.spatial())).collect();
    trials.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut smallest = f64::INFINITY;
    for mut best in trials.into_iter().take(30) {
        for (i, shift) in others.iter().take(600).enumerate() {
            let moved = trial(best.1 + shift.spatial() * (0.2 * 0.98_f64.powi(i as i32)));
            best = if moved.0 < best.0 { moved } else { best };
        }
        smallest = smallest.min(best.0);
    }
    (4.0 / PI * smallest / event.iter().map(|p| p.spatial().norm()).sum::<f64>()).powi(2)
}

#[test]
fn no_search_finds_a_smaller_spherocity() {
    let (spherocity, mut random) = (built_in("spherocity"), Pcg64Mcg::new(7));
    let mut events = real_events(6);
    events.extend((0..200).map(|i| random_event(3 + i % 10, &mut random)));
    for event in events {
        let (found, searched) =
            (spherocity.value(&event), spherocity_by_search(&event, &mut random));
        assert!(found <= searched * (1.0 + 1e-10), "{found} > {searched} on {event:?}");
        assert_close(found, searched, 1e-3, "spherocity");
    }
}

#[test]
fn the_spherocity_of_three_partons_is_the_known_function_of_their_energies() {
    // 64 (1 − x₁)(1 − x₂)(1 − x₃)/(π x_max)², with x = 5/9, 5/9 and 8/9.
    let expected = 64.0 * (4.0 * 4.0 / 729.0) / (PI * 8.0 / 9.0).powi(2);
    assert_close(built_in("spherocity").value(&three_partons()), expected, 1e-14, "spherocity");
}

#[test]
fn the_soft_collinear_limits_are_a_maximum_and_two_sums() {
    let emission = |i: u8| {
        let (x, leg) = (f64::from(i), Leg::BOTH[usize::from(i.is_multiple_of(3))]);
        Emission::new(leg, 0.9 - 0.15 * x, (0.3 + 0.618 * x).fract(), 0.4 * x)
    };
    let soft: Vec<_> = (0..5).map(emission).collect();
    // Along a quark, spherocity sees every k⊥ and the other quark's recoil against all of them.
    let (x, y, size) = soft.iter().fold((0.0, 0.0, 0.0), |(x, y, size), k| {
        let kt = k.zeta.sqrt();
        (x + kt * k.cos_phi, y + kt * k.sin_phi, size + kt)
    });
    let expected = [0.9, 3.0, 3.0, 0.25 * (size + f64::hypot(x, y)).powi(2)];
    for (entry, expected) in ENTRIES.iter().zip(expected) {
        let limits = NumericLimits::new(built_in(&entry.usage().replace(":B", ":0.5"))).unwrap();
        let properties = limits.properties();
        assert_eq!((properties.scaling.a(), properties.scaling.b(Leg::N)), (entry.a, entry.b(0.5)));
        assert_close(properties.d, entry.d, 1e-5, entry.name);
        let ratio =
            limits.soft_collinear(&soft).unwrap() / limits.soft_collinear(&soft[..1]).unwrap();
        assert_close(ratio * 0.9, expected, 1e-4, entry.name);
    }
}

#[test]
fn f_nll_is_one_for_the_maximum_and_additive_for_the_sums() {
    for (name, additive) in [
        ("lund-max:0", false),
        ("lund-max:1", false),
        ("lund-sum:0.5", true),
        ("wta-broadening", true),
    ] {
        let limits = NumericLimits::new(built_in(name)).unwrap();
        let settings = Settings::default().order(Order::Nll).effort(Effort::Events(20_000));
        let point = MonteCarlo::new(&limits, Qcd::new(5).unwrap(), settings)
            .unwrap()
            .transfer(0.2)
            .unwrap();
        let (r, found) = (point.r_prime(), point.ln_f_nll());
        let expected = if additive { -EULER_MASCHERONI * r - ln_gamma(1.0 + r) } else { 0.0 };
        assert!(r > 0.4 && found.error < 0.01, "{name}: {found:?} at R′ = {r}");
        assert!(
            (found.value - expected).abs() < 4.0 * found.error + 1e-4,
            "{name}: {found:?}, not {expected}"
        );
    }
}
