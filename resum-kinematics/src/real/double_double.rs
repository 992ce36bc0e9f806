//! About 32 digits, as the sum of two `f64` (Dekker, Numer. Math. 18 (1971) 224).
//!
//! The libraries for this use fused multiply-adds. In a build that runs on any x86-64 each of
//! those is a function call, so the exact product is taken from halves here.

use super::Real;
use super::extended::{self, Extended, scale_by_power_of_two};
use std::cmp::Ordering;
use std::f64::consts::{LN_2, PI};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A [`Real`] of 104 bits, with the range of `f64`.
#[derive(Clone, Copy, Debug)]
pub struct DoubleDouble {
    high: f64,
    low: f64,
}

/// `a + b`, and what rounding took from it.
#[inline]
fn exact_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part_of_b = sum - a;
    (sum, (a - (sum - part_of_b)) + (b - part_of_b))
}

/// Two numbers of 26 bits that add up to `x`.
#[inline]
fn halves(x: f64) -> (f64, f64) {
    const LOWER_BITS: u64 = (1 << 27) - 1;
    let upper = f64::from_bits(x.to_bits().wrapping_add(1 << 26) & !LOWER_BITS);
    (upper, x - upper)
}

/// `a * b`, and what rounding took from it.
#[inline]
fn exact_product(a: f64, b: f64) -> (f64, f64) {
    let product = a * b;
    let ((a_upper, a_lower), (b_upper, b_lower)) = (halves(a), halves(b));
    let error = (a_upper * b_upper - product) + a_upper * b_lower + a_lower * b_upper;
    (product, error + a_lower * b_lower)
}

impl DoubleDouble {
    /// The result `rough` of an operation in `f64`, with its small `correction`. That is NaN if
    /// `rough` is an infinity or the root of zero, which need none.
    #[inline]
    fn corrected(rough: f64, correction: f64) -> Self {
        let high = rough + correction;
        if high.is_finite() {
            Self { high, low: correction - (high - rough) }
        } else {
            std::hint::cold_path();
            rough.into()
        }
    }
}

impl From<f64> for DoubleDouble {
    #[inline]
    fn from(value: f64) -> Self {
        Self { high: value, low: 0.0 }
    }
}

/// The error is relative to the larger term, as that of the terms themselves is.
impl Add for DoubleDouble {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let (sum, error) = exact_sum(self.high, other.high);
        Self::corrected(sum, error + (self.low + other.low))
    }
}

impl Sub for DoubleDouble {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for DoubleDouble {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let (product, error) = exact_product(self.high, other.high);
        Self::corrected(product, error + (self.high * other.low + self.low * other.high))
    }
}

impl Div for DoubleDouble {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        let quotient = self.high / other.high;
        let (product, error) = exact_product(quotient, other.high);
        let remainder = (self.high - product - error) + (self.low - quotient * other.low);
        Self::corrected(quotient, remainder / other.high)
    }
}

impl Neg for DoubleDouble {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl PartialEq for DoubleDouble {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.high == other.high && self.low == other.low
    }
}

impl PartialOrd for DoubleDouble {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.high, self.low).partial_cmp(&(other.high, other.low))
    }
}

extended::mixed_operators!([] DoubleDouble);

impl Extended for DoubleDouble {
    #[inline]
    fn times_power_of_two(self, n: i64) -> Self {
        Self::corrected(scale_by_power_of_two(self.high, n), scale_by_power_of_two(self.low, n))
    }

    fn split(self) -> (f64, i64) {
        (self.high, 0)
    }

    fn ln_2() -> Self {
        Self { high: LN_2, low: 2.319_046_813_846_299_6e-17 }
    }
}

impl Real for DoubleDouble {
    const BITS: u32 = 104;

    #[inline]
    fn to_f64(self) -> f64 {
        self.high
    }

    #[inline]
    fn is_finite(self) -> bool {
        self.high.is_finite()
    }

    fn pi() -> Self {
        Self { high: PI, low: 1.224_646_799_147_353_2e-16 }
    }

    #[inline]
    fn sqrt(self) -> Self {
        let root = self.high.sqrt();
        let (square, error) = exact_product(root, root);
        Self::corrected(root, (self.high - square - error + self.low) / (2.0 * root))
    }

    extended::functions!();
}

#[cfg(test)]
mod tests {
    use super::*;
    use qd::Quad;

    #[test]
    fn the_arithmetic_is_that_of_the_qd_library() {
        let number = |i: u32| DoubleDouble::from((f64::from(i) * 0.731).tan().powi(5)) / 7.0;
        let quad = |x: DoubleDouble| Quad(x.high, x.low);
        for (a, b) in (1..20_000).map(|i| (number(i), number(i * i % 9973 + 1))) {
            let (x, y) = (quad(a), quad(b));
            let larger = x.0.abs().max(y.0.abs());
            for (ours, theirs, size) in [
                (a + b, x.add_accurate(y), larger),
                (a - b, x.sub_accurate(y), larger),
                (a * b, x * y, x.0 * y.0),
                (a / b, x / y, x.0 / y.0),
                (a.abs().sqrt(), x.abs().sqrt(), x.0.abs().sqrt()),
            ] {
                let error = quad(ours).sub_accurate(theirs).0 / size;
                assert!(error.abs() < 2.0 * DoubleDouble::epsilon().high, "{a:?}, {b:?}");
            }
        }
    }
}
