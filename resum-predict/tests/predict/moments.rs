//! Moments against sums over bins and against fixed order.

use crate::support::*;
use resum_predict::*;
use std::f64::consts::TAU;

#[test]
fn moments_are_sums_over_narrow_bins() {
    let mut setup = matched(&THRUST_NLO);
    setup.shift = Some(Shift::with_coefficient(2.0, 0.4));
    let (prediction, wanted) =
        (thrust(&setup), [(0.0, 0), (1.0, 0), (0.5, 2), (0.0, 1), (-1.0, 0)]);
    let result = prediction.moments(&wanted.map(|(a, b)| Moment::new(a, b)), 0.05, 0.4).unwrap();
    assert_eq!((result.from, result.left_out, &result.warnings[..]), (0.05, 0.0, &[][..]));
    let edge = |i: f64| 0.05 * 8_f64.powf(i / 2000.0);
    let sigma = |i: f64| prediction.sigma(edge(i)).unwrap();
    for ((a, b), moment) in wanted.into_iter().zip(&result.values) {
        let weight = |v: f64| v.powf(a) * v.ln().powi(b as i32);
        let sum: f64 = (0..2000)
            .map(f64::from)
            .map(|i| weight(edge(i + 0.5)) * (sigma(i + 1.0) - sigma(i)))
            .sum();
        assert!((moment.value / sum - 1.0).abs() < 1e-5, "{a}, {b}: {moment:?}, {sum}");
    }
    let bin = prediction.bin(0.05, 0.4).unwrap();
    assert!((result.values[0].error / bin.error - 1.0).abs() < 1e-9);
}

#[test]
fn the_covariance_gives_the_error_of_a_combination() {
    let imported = THRUST_LO.clone().with_next_order(&histogram(&THRUST_B, 40, 0.1)).unwrap();
    for fixed_order in [&imported, &THRUST_NLO] {
        // The derivative of vᵃ in a is vᵃ ln v.
        let wanted = [Moment::new(1.01, 0), Moment::new(0.99, 0), Moment::new(1.0, 1)];
        let result = thrust(&matched(fixed_order)).moments(&wanted, 0.02, 0.3).unwrap();
        let c = &result.covariance;
        let error = (c[0][0] + c[1][1] - 2.0 * c[0][1]).sqrt() / 0.02;
        assert!((error / result.values[2].error - 1.0).abs() < 1e-3);
    }
}

#[test]
fn the_whole_range_gives_one_and_the_mean_of_fixed_order() {
    let mut setup = matched(&THRUST_LO);
    let wanted = [Moment::new(0.0, 0), Moment::new(1.0, 0)];
    let whole = thrust(&setup).moments(&wanted, 0.0, f64::INFINITY).unwrap();
    assert_eq!(whole.from, thrust(&setup).smallest_v());
    assert!(whole.values[0].value == 1.0 && whole.values[0].error >= whole.left_out.abs());
    setup.alphas = 0.001;
    let mean = thrust(&setup).moments(&wanted, 0.0, 1.0).unwrap().values[1].value;
    assert!((mean / (setup.alphas / TAU * 2.10347) - 1.0).abs() < 0.005, "{mean}");
    for (low, high) in [(0.2, 0.1), (-1.0, 0.1), (f64::NAN, 0.1), (0.0, 1e-4)] {
        assert!(thrust(&matched(&THRUST_LO)).moments(&wanted, low, high).is_err());
    }
}
