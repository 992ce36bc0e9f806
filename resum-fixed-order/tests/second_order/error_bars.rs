//! The errors mean what they say.

use crate::support::*;
use resum_fixed_order::second_order::{Distribution, Part, Settings};
use resum_mc::Effort;
use resum_observables::Builtin;

fn pulls_against_the_reference(seeds: u64, tolerance: f64) {
    for observable in [Builtin::Thrust, Builtin::CParameter] {
        let (name, mut pulls) = (observable.to_string(), Vec::new());
        for seed in 0..seeds {
            let b = distribution(&observable, events(15).seed(seed));
            for [low, high, _, _, mean, error, ..] in rows::<8>(BINS, &name) {
                let ours = b.mean(low, high).unwrap();
                pulls.push((ours.value - mean) / ours.error.hypot(error));
            }
        }
        let (mean, width) = mean_and_width(&pulls);
        println!("{name}: {} pulls, mean {mean:.3}, width {width:.3}", pulls.len());
        assert!(mean.abs() < tolerance && (width - 1.0).abs() < tolerance, "{mean} and {width}");
    }
}

#[test]
fn pulls_are_a_unit_normal() {
    pulls_against_the_reference(8, 0.3);
}

#[test]
#[ignore = "15 CPU seconds"]
fn ci_pulls_are_a_unit_normal() {
    pulls_against_the_reference(40, 0.15);
}

/// Short runs smooth the most, so a bias would show against a run 128 times as long.
#[test]
#[ignore = "3 CPU minutes"]
fn long_narrow_bins_at_the_shoulders_are_unbiased() {
    for observable in [Builtin::Thrust, Builtin::CParameter, Builtin::FractionalMoment(0.0)] {
        let truth = distribution(&observable, events(24).seed(1000));
        let runs: Vec<_> =
            (0..32).map(|seed| distribution(&observable, events(17).seed(seed))).collect();
        let end = truth.three_parton_end();
        let edges = [0.1, 0.11, 0.3, 0.33, 0.6, 0.63, 0.8, 0.9, 0.96, 0.99, 1.0, 1.01, 1.04, 1.1];
        for bin in edges.map(|factor| factor * end).windows(2) {
            let truth = truth.mean(bin[0], bin[1]).unwrap();
            let pull = |run: &Distribution| {
                let ours = run.mean(bin[0], bin[1]).unwrap();
                (ours.value - truth.value) / ours.error.hypot(truth.error)
            };
            let (mean, width) = mean_and_width(&runs.iter().map(pull).collect::<Vec<_>>());
            println!("{observable} {bin:.4?}: {truth:.3?}, mean {mean:.2}, width {width:.2}");
            assert!(mean.abs() < 0.8 && (0.5..1.5).contains(&width), "{observable} {bin:?}");
        }
    }
}

#[test]
fn a_precision_is_reached_without_much_waste() {
    let target = 0.01;
    let b = distribution(&Builtin::Thrust, Settings::default().effort(Effort::Precision(target)));
    let (a, coupling) = (b.part(Part::FirstOrder), 0.118 / std::f64::consts::TAU);
    let edge = |number: i32| b.three_parton_end() * (-0.25 * f64::from(number)).exp();
    let relative_error = |number: i32| {
        let [a, b] = [&a, &b].map(|order| order.mean(edge(number + 1), edge(number)).unwrap());
        coupling * b.error / (a.value + coupling * b.value.abs())
    };
    let worst = (0..12).map(relative_error).fold(0.0, f64::max);
    assert!((0.3 * target..1.3 * target).contains(&worst), "{worst}");
}

#[test]
fn the_density_is_the_slope_of_the_integral_on_every_curve() {
    let b = distribution(&Builtin::CParameter, events(12));
    for v in [1e-3, 0.2, 0.7499, 0.7501, 0.9] {
        let curves = [b.central()].into_iter().chain(b.variations());
        for (curve, tail) in curves.zip(b.all_at(v).unwrap()) {
            let [below, above] = [1.0 - 1e-8, 1.0 + 1e-8].map(|x| curve.at(x * v).unwrap().above);
            let slope = (below - above) / (2e-8 * v);
            assert!((slope - tail.density).abs() < 1e-4 * (1.0 + slope.abs()), "{slope} {tail:?}");
        }
    }
}
