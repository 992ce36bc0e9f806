//! Observables that can vanish with hard emissions present.

use crate::error_bars::{assert_unit_normal, pull};
use crate::support::*;
use crate::toys::MassDifference;
use resum_mc::{Boundary, Curve, Estimate, MonteCarlo, Reliability, Settings, TableRange};
use resum_observables::Builtin;
use resum_predict::{FixedOrder, Matching, MatchingScheme, Prediction, Setup};
use resum_validate::Comparison;
use resum_validate::analytic::mass_difference;

fn exact_exponent(lambda: f64) -> f64 {
    let exact = mass_difference(5, lambda).unwrap();
    exact.ln_f_nll.value + 0.118 * exact.total.value
}

/// The largest λ that is not flagged.
fn last_trusted() -> f64 {
    let domain = MonteCarlo::new(&MassDifference, qcd(5), events(6)).unwrap().domain();
    let Boundary::Divergence { r_prime, .. } = domain.boundary else { panic!("no divergence") };
    assert!((0.85..=1.0).contains(&r_prime), "{r_prime}");
    0.999 * domain.heavy_tail_from.unwrap()
}

/// At R′ = 0.6 the plain weights have an infinite variance, so this tests the splitting.
#[test]
fn every_term_of_the_mass_difference_is_the_analytic_one() {
    for (r_prime, largest_error) in [(0.1, 5e-3), (0.35, 0.05), (0.6, 0.5)] {
        let lambda = lambda_at(&MassDifference, r_prime);
        let point = transfer(&MassDifference, 5, lambda, events(16));
        let comparisons = Comparison::term_by_term(&point, &mass_difference(5, lambda).unwrap());
        assert_agree(&format!("R' = {r_prime}"), comparisons, largest_error);
    }
}

/// The flag's factor 2.4 was chosen on the oblateness, whose tail has another index.
#[test]
#[ignore = "200 runs"]
fn ci_errors_are_honest_up_to_the_heavy_tail_flag_for_the_mass_difference() {
    let lambda = last_trusted();
    let exact = (mass_difference(5, lambda).unwrap().ln_f_nll.value, exact_exponent(lambda));
    let (mut nll, mut nnll) = (Vec::new(), Vec::new());
    for seed in 1..=200 {
        let point = transfer(&MassDifference, 5, lambda, events(14).seed(seed));
        assert!(point.reliability() < Reliability::HeavyTail && point.exponent(0.118).error < 0.1);
        nll.push(pull(point.ln_f_nll(), exact.0));
        nnll.push(pull(point.exponent(0.118), exact.1));
    }
    assert_unit_normal("ln F_NLL", &nll);
    assert_unit_normal("the exponent", &nnll);
    let beyond = transfer(&MassDifference, 5, 1.01 * lambda, events(6));
    assert_eq!(beyond.reliability(), Reliability::HeavyTail);
}

/// A table that reaches to the divergence, where its nodes are pure noise.
#[test]
#[ignore = "60 tables"]
fn ci_a_fitted_table_has_honest_values_and_slopes_wherever_it_is_trusted() {
    let lambdas = [0.3, 0.7, 1.0].map(|fraction| fraction * last_trusted());
    let mut pulls = vec![Vec::new(); 2 * lambdas.len()];
    for seed in 1..=60 {
        let table = table(&MassDifference, events(13).seed(seed), TableRange::Wide);
        for (&lambda, pulls) in lambdas.iter().zip(pulls.chunks_mut(2)) {
            let slope = |curve: &Curve| {
                let at = curve.at(lambda).unwrap();
                at.ln_f_nll[1] + 0.118 * at.correction[1]
            };
            let slope = Estimate::from_variations(
                slope(table.central()),
                table.variations().iter().map(slope),
            );
            let value = table.transfer(lambda).unwrap().exponent(0.118);
            assert!(value.error < 0.05 && slope.error < 2.0, "{lambda}: {value:?}, {slope:?}");
            pulls[0].push(pull(value, exact_exponent(lambda)));
            pulls[1].push(pull(
                slope,
                (exact_exponent(lambda + 1e-5) - exact_exponent(lambda - 1e-5)) / 2e-5,
            ));
        }
    }
    pulls
        .iter()
        .enumerate()
        .for_each(|(i, pulls)| assert_unit_normal(&format!("quantity {i}"), pulls));
}

#[test]
#[ignore = "a table at the default effort"]
fn ci_the_oblateness_has_a_distribution_good_to_three_percent() {
    let oblateness = limits("oblateness");
    let table = table(&*oblateness, Settings::default(), TableRange::Wide);
    let scaling = oblateness.properties().scaling;
    let fixed_order = FixedOrder::new(&Builtin::Oblateness, &scaling, qcd(5)).unwrap();
    let mut matched = Setup::default();
    matched.matching = Some(Matching::new(MatchingScheme::LogR, fixed_order));
    for setup in [Setup::default(), matched] {
        let prediction = Prediction::new(&table, &setup).unwrap();
        for v in [0.16, 0.17, 0.18, 0.2, 0.22, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5] {
            let density = prediction.at(v).unwrap().dsigma_dv;
            println!("{}, O = {v}: {density:?}", setup.accuracy());
            assert!(density.error < 0.03 * density.value, "O = {v}: {density:?}");
        }
    }
    // Single runs, which share neither events nor a fit with the table.
    for lambda in [0.06, 0.14] {
        let single = transfer(&*oblateness, 5, lambda, events(17).seed(2));
        assert_agree("oblateness", side_by_side(&table.transfer(lambda).unwrap(), &single), 0.03);
    }
}
