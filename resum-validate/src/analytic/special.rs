//! ln Γ, ψ and ψ′ measured from their values at 1, so that a small argument keeps its digits; Li2.

use super::quadrature::Grid;
use num_dual::DualNum;
use std::f64::consts::PI;

pub(super) const PI2: f64 = PI * PI;
pub(super) const ZETA2: f64 = PI2 / 6.0;
pub(super) const ZETA3: f64 = 1.202_056_903_159_594_2;

/// `f64`, or a dual number that carries derivatives in λ.
pub(super) trait Number: DualNum<Primitive = f64> + Copy {}
impl<T: DualNum<Primitive = f64> + Copy> Number for T {}

/// Where the recurrences hand over to the asymptotic series (DLMF 5.11.2 and 5.15.8).
const SHIFT: u8 = 20;

/// Σ c [M^−k − (M+x)^−k] over the pairs (k, c), with M = [`SHIFT`].
fn tail<T: Number>(x: T, series: &[(i32, f64)]) -> T {
    let shift = f64::from(SHIFT);
    let log = (x / shift).ln_1p();
    series.iter().map(|&(k, c)| (log * -f64::from(k)).exp_m1() * (-c * shift.powi(-k))).sum()
}

/// γE + ψ(1+x) = Σ [1/n − 1/(n+x)], for x ≥ 0.
pub(super) fn harmonic<T: Number>(x: T) -> T {
    let head: T = (1..SHIFT).map(f64::from).map(|n| x / ((x + n) * n)).sum();
    let series = [(1, 0.5), (2, 1. / 12.), (4, -1. / 120.), (6, 1. / 252.), (8, -1. / 240.)];
    head + (x / f64::from(SHIFT)).ln_1p() + tail(x, &series)
}

/// ζ2 − ψ′(1+x) = Σ [1/n² − 1/(n+x)²], for x ≥ 0.
pub(super) fn harmonic2<T: Number>(x: T) -> T {
    let term = |n: f64| x * (x + 2.0 * n) / ((x + n) * n).powi(2);
    let head: T = (1..SHIFT).map(f64::from).map(term).sum();
    head + tail(
        x,
        &[(1, 1.), (2, 0.5), (3, 1. / 6.), (5, -1. / 30.), (7, 1. / 42.), (9, -1. / 30.)],
    )
}

/// γE x + ln Γ(1+x), as the integral of [`harmonic`], for x ≥ 0.
pub(super) fn ln_gamma_excess<T: Number>(grid: Grid, x: T) -> T {
    x * grid.unit().iter().map(|node| harmonic(x * node.x) * node.weight).sum::<T>()
}

/// Li2(x) for −1 ≤ x ≤ ½, by the Bernoulli series in −ln(1−x).
pub(super) fn dilogarithm(x: f64) -> f64 {
    const BERNOULLI: [f64; 8] =
        [1. / 6., -1. / 30., 1. / 42., -1. / 30., 5. / 66., -691. / 2730., 7. / 6., -3617. / 510.];
    let u = -(-x).ln_1p();
    let (mut sum, mut power) = (u - 0.25 * u * u, u);
    for (n, bernoulli) in (1..).map(|k| f64::from(2 * k)).zip(BERNOULLI) {
        power *= u * u / (n * (n + 1.0));
        sum += bernoulli * power;
    }
    sum
}

/// e^x − 1 − x.
pub(super) fn exp_excess(x: f64) -> f64 {
    if x.abs() > 0.1 {
        return x.exp_m1() - x;
    }
    0.5 * x * x * (3..=12).rev().fold(1.0, |rest, n| 1.0 + rest * x / f64::from(n))
}

#[cfg(test)]
mod tests {
    use super::*;
    use statrs::consts::EULER_MASCHERONI;
    use statrs::function::gamma::{digamma, ln_gamma};
    use std::f64::consts::LN_2;

    #[test]
    fn gamma_functions_agree_with_statrs() {
        for x in [0.03, 0.5, 1.0, 2.7, 5.0, 40.0] {
            assert!((harmonic(x) - EULER_MASCHERONI - digamma(1.0 + x)).abs() < 1e-12, "{x}");
            let expected = EULER_MASCHERONI * x + ln_gamma(1.0 + x);
            assert!((ln_gamma_excess(Grid::Coarse, x) - expected).abs() < 1e-12, "{x}");
        }
    }

    #[test]
    fn trigamma_has_its_known_values() {
        for (x, exact) in [(0.5, 4.0 - 2.0 * ZETA2), (1.0, 1.0), (3.0, 49.0 / 36.0)] {
            assert!((harmonic2(x) - exact).abs() < 1e-14, "{x}");
        }
        assert!((harmonic2(1e-20) / 2e-20 - ZETA3).abs() < 1e-14);
    }

    #[test]
    fn dilogarithm_is_its_integral() {
        for x in [-1.0, -0.4, -1e-9, 0.3, 0.5] {
            let integral = Grid::Fine.integrate(|t| -(-x * t).ln_1p() / t);
            assert!((dilogarithm(x) / integral - 1.0).abs() < 1e-14, "{x}");
        }
        assert!((dilogarithm(0.5) - 0.5 * (ZETA2 - LN_2 * LN_2)).abs() < 1e-15);
    }
}
