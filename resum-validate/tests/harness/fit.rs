//! Fits of pseudo-data, whose αs and Ω are known.

use crate::prediction::{LEADING, matched};
use crate::support::*;
use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};
use resum_predict::*;
use statrs::distribution::{Binomial, ContinuousCDF, DiscreteCDF, Normal};

const TRUTH: [f64; 2] = [0.1145, 0.45];
const BINS: usize = 8;

fn setup([alphas, omega]: [f64; 2]) -> Setup {
    let mut setup = matched(MatchingScheme::LogR, LEADING.clone());
    (setup.alphas, setup.shift) = (alphas, Some(Shift::new(&*limits("tau"), omega).unwrap()));
    setup
}

/// The true distribution at two energies, with errors of 1%.
fn exact_data() -> Vec<Dataset> {
    let dataset = |q: f64| {
        let mut setup = setup(TRUTH);
        setup.q = q;
        let prediction = Prediction::new(&THRUST, &setup).unwrap();
        let bin = |i: usize| {
            let (low, high) = (0.08 + 0.025 * i as f64, 0.105 + 0.025 * i as f64);
            let value = 40.0 * prediction.bin(low, high).unwrap().value;
            Measurement { low, high, factor: 40.0, value, error: 0.01 * value }
        };
        Dataset::new(q, (0..BINS).map(bin).collect())
    };
    vec![dataset(35.0), dataset(189.0)]
}

#[test]
fn exact_data_give_back_their_parameters() {
    let mut fit = Fit::new(exact_data());
    fit.free_omega = true;
    let result = fit.run(&THRUST, &setup([0.13, 0.1])).unwrap();
    let (alphas, omega) = (result.alphas, result.omega.unwrap());
    assert!(
        (alphas.value - TRUTH[0]).abs() < 1e-7
            && (omega.value - TRUTH[1]).abs() < 1e-5
            && result.chi2 < 1e-6
    );
    assert_eq!(result.ndf, 2 * BINS - 2);
    assert!(0.0 < alphas.monte_carlo && alphas.monte_carlo < 1e-4 && alphas.scale() > 1e-3);
}

#[test]
fn the_error_covers_the_truth_as_often_as_it_should() {
    const TRIALS: u64 = 200;
    let mut random = Pcg64::seed_from_u64(11258);
    let mut normal =
        || Normal::standard().inverse_cdf((f64::from(random.next_u32()) + 0.5) / 2_f64.powi(32));
    let (exact, start) = (exact_data(), setup([0.118, 0.3]));
    // Each bin has its own error, and all share a normalisation error of the same size.
    let errors: Vec<f64> = exact.iter().flat_map(|d| &d.bins).map(|bin| bin.error).collect();
    let entry = |i: usize, j: usize| errors[i] * errors[j] * (1.0 + f64::from(i == j));
    let covariance: Vec<Vec<f64>> =
        (0..2 * BINS).map(|i| (0..2 * BINS).map(|j| entry(i, j)).collect()).collect();

    let (mut covered, mut chi2) = ([0, 0], 0.0);
    for _ in 0..TRIALS {
        let (mut fit, common) = (Fit::new(exact.clone()), normal());
        fit.datasets
            .iter_mut()
            .flat_map(|d| &mut d.bins)
            .for_each(|bin| bin.value += bin.error * (normal() + common));
        (fit.covariance, fit.free_omega) = (Some(covariance.clone()), true);
        let result = fit.run(&THRUST, &start).unwrap();
        assert!(result.alphas.experimental < 2e-3);
        for (i, parameter) in [result.alphas, result.omega.unwrap()].iter().enumerate() {
            covered[i] += u64::from((parameter.value - TRUTH[i]).abs() < parameter.experimental);
        }
        chi2 += result.chi2 / (result.ndf as u64 * TRIALS) as f64;
    }
    for count in covered {
        assert!(
            (1e-3..0.999).contains(&Binomial::new(0.6827, TRIALS).unwrap().cdf(count)),
            "{count} of {TRIALS}"
        );
    }
    assert!((chi2 - 1.0).abs() < 4.0 * (2.0 / (14.0 * TRIALS as f64)).sqrt(), "{chi2}");
}

#[test]
fn a_fit_without_a_solution_says_so() {
    let run = |fit: Fit| fit.run(&THRUST, &setup(TRUTH));
    assert!(matches!(run(Fit::new(Vec::new())), Err(Error::Fit(_))));
    let mut singular = Fit::new(exact_data());
    singular.covariance = Some(vec![vec![1.0; 2 * BINS]; 2 * BINS]);
    assert!(matches!(run(singular), Err(Error::Fit(_))));
}
