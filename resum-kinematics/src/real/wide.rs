//! Binary floating point on a fixed number of 64-bit limbs.
//!
//! The arbitrary-precision crates keep their digits on the heap, so their numbers are not `Copy`,
//! and an observable written with them would need a `clone` at every use of a variable.

use super::Real;
use super::extended::{self, Extended};
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::LazyLock;

/// A [`Real`] of nearly 64 `N` bits, for `N` from 2 to 64, with a practically unlimited range.
/// Operations truncate, so they are good to a few units in the last place.
#[derive(Clone, Copy, Debug)]
pub struct Wide<const N: usize> {
    /// The mantissa in [½, 1), most significant limb first.
    limbs: [u64; N],
    exponent: i64,
    negative: bool,
}

const MAX_LIMBS: usize = 64;

/// Exponents that stand for no mantissa, and the largest ordinary one.
const ZERO: i64 = i64::MIN;
const INFINITE: i64 = i64::MAX - 1;
const NAN: i64 = i64::MAX;
const RANGE: i64 = 1 << 60;

static PI: LazyLock<Wide<MAX_LIMBS>> = LazyLock::new(|| {
    let atan = |n| extended::inverse_tangent::<Wide<MAX_LIMBS>>(n, -1.0);
    16.0 * atan(5.0) - 4.0 * atan(239.0)
});
static LN_2: LazyLock<Wide<MAX_LIMBS>> =
    LazyLock::new(|| 2.0 * extended::inverse_tangent::<Wide<MAX_LIMBS>>(3.0, 1.0));

impl<const N: usize> Wide<N> {
    #[inline]
    fn special(exponent: i64, negative: bool) -> Self {
        const { assert!(2 <= N && N <= MAX_LIMBS) };
        Self { limbs: [0; N], exponent, negative }
    }

    #[inline]
    fn is_ordinary(&self) -> bool {
        self.limbs[0] != 0
    }

    /// 0, ±1, ±∞ or NaN: enough to settle an operation with a special number as `f64` would.
    fn class(&self) -> f64 {
        let size = match self.exponent {
            ZERO => 0.0,
            INFINITE => f64::INFINITY,
            NAN => f64::NAN,
            _ => 1.0,
        };
        if self.negative { -size } else { size }
    }

    fn truncated(wide: &Wide<MAX_LIMBS>) -> Self {
        Self {
            limbs: std::array::from_fn(|i| wide.limbs[i]),
            exponent: wide.exponent,
            negative: wide.negative,
        }
    }

    /// Shifts the leading one to the top.
    #[inline]
    fn normalised(limbs: &[u64; N], exponent: i64, negative: bool) -> Self {
        let Some(skip) = limbs.iter().position(|&limb| limb != 0) else {
            return Self::special(ZERO, false);
        };
        let shift = limbs[skip].leading_zeros();
        let exponent = exponent - 64 * skip as i64 - i64::from(shift);
        if exponent.abs() > RANGE {
            return Self::special(if exponent > 0 { INFINITE } else { ZERO }, negative);
        }
        if skip == 0 && shift == 0 {
            return Self { limbs: *limbs, exponent, negative };
        }
        let at = |i: usize| limbs.get(i + skip).copied().unwrap_or(0);
        let limbs = std::array::from_fn(|i| at(i) << shift | at(i + 1) >> 1 >> (63 - shift));
        Self { limbs, exponent, negative }
    }

    /// The limbs shifted right by `bits`.
    #[inline]
    fn shifted(&self, bits: usize) -> [u64; N] {
        let (skip, shift) = (bits / 64, bits % 64);
        let at = |i: usize| self.limbs.get(i.wrapping_sub(skip)).copied().unwrap_or(0);
        std::array::from_fn(|i| at(i) >> shift | at(i.wrapping_sub(1)) << 1 << (63 - shift))
    }

    #[inline]
    fn compare_size(&self, other: &Self) -> Ordering {
        self.exponent.cmp(&other.exponent).then_with(|| self.limbs.cmp(&other.limbs))
    }

    /// Division by a number whose mantissa fits one limb, as a literal's does.
    fn short_division(self, divisor: Self) -> Self {
        let (by, mut rest) = (u128::from(divisor.limbs[0]), 0);
        let limbs = self.shifted(1);
        rest += u128::from(limbs[0]);
        let quotient = std::array::from_fn(|i| {
            let part = rest << 64 | u128::from(limbs.get(i + 1).copied().unwrap_or(0));
            rest = part % by;
            (part / by) as u64
        });
        Self::normalised(
            &quotient,
            self.exponent - divisor.exponent + 1,
            self.negative != divisor.negative,
        )
    }
}

impl<const N: usize> From<f64> for Wide<N> {
    #[inline]
    fn from(value: f64) -> Self {
        let negative = value.is_sign_negative();
        if !value.is_finite() {
            return Self::special(if value.is_nan() { NAN } else { INFINITE }, negative);
        }
        let (biased, fraction) =
            ((value.to_bits() >> 52 & 0x7ff) as i64, value.to_bits() << 12 >> 1);
        let mut limbs = [0; N];
        limbs[0] = fraction | u64::from(biased > 0) << 63;
        Self::normalised(&limbs, biased.max(1) - 1022, negative)
    }
}

impl<const N: usize> Neg for Wide<N> {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { negative: !self.negative, ..self }
    }
}

impl<const N: usize> Add for Wide<N> {
    type Output = Self;
    #[inline(never)]
    fn add(self, other: Self) -> Self {
        let (big, small) =
            if self.compare_size(&other).is_lt() { (&other, &self) } else { (&self, &other) };
        if big.exponent >= INFINITE {
            return (big.class() + small.class()).into();
        }
        if !small.is_ordinary() || big.exponent - small.exponent >= 64 * N as i64 {
            return *big;
        }
        let mut limbs = small.shifted((big.exponent - small.exponent) as usize);
        let mut carry = false;
        if big.negative != small.negative {
            for (limb, big) in limbs.iter_mut().zip(&big.limbs).rev() {
                (*limb, carry) = big.borrowing_sub(*limb, carry);
            }
            return Self::normalised(&limbs, big.exponent, big.negative);
        }
        for (limb, big) in limbs.iter_mut().zip(&big.limbs).rev() {
            (*limb, carry) = big.carrying_add(*limb, carry);
        }
        let mut sum = Self { limbs, ..*big };
        if carry {
            (sum.limbs, sum.exponent) = (sum.shifted(1), sum.exponent + 1);
            sum.limbs[0] |= 1 << 63;
        }
        sum
    }
}

impl<const N: usize> Sub for Wide<N> {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<const N: usize> Mul for Wide<N> {
    type Output = Self;
    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        if !(self.is_ordinary() && other.is_ordinary()) {
            return (self.class() * other.class()).into();
        }
        // Only the upper half of the product, with one guard limb. Empty limbs are skipped, which
        // makes a product with a literal cheap.
        let (short, long) = if other.limbs[1] == 0 { (&other, &self) } else { (&self, &other) };
        let (mut limbs, mut guard) = ([0; N], 0);
        for i in (0..N).rev().filter(|&i| short.limbs[i] != 0) {
            let factor = short.limbs[i];
            let mut carry;
            (guard, carry) = factor.carrying_mul_add(long.limbs[N - 1 - i], guard, 0);
            for (limb, &digit) in limbs[i + 1..].iter_mut().zip(&long.limbs[..N - 1 - i]).rev() {
                (*limb, carry) = factor.carrying_mul_add(digit, *limb, carry);
            }
            limbs[i] = carry;
        }
        let mut product = Self::normalised(
            &limbs,
            self.exponent + other.exponent,
            self.negative != other.negative,
        );
        if limbs[0] >> 63 == 0 && product.is_ordinary() {
            product.limbs[N - 1] |= guard >> 63;
        }
        product
    }
}

impl<const N: usize> Div for Wide<N> {
    type Output = Self;
    #[inline(never)]
    fn div(self, other: Self) -> Self {
        if !(self.is_ordinary() && other.is_ordinary()) {
            return (self.class() / other.class()).into();
        }
        if other.limbs[1..].iter().all(|&limb| limb == 0) {
            return self.short_division(other);
        }
        let (mantissa, n) = other.split();
        let guess = Self::from(mantissa.recip()).times_power_of_two(-n);
        let inverse =
            (1..extended::newton_steps::<Self>()).fold(guess, |x, _| x + x * (1.0 - other * x));
        // The last step is taken on the quotient itself.
        let quotient = self * inverse;
        quotient + inverse * (self - quotient * other)
    }
}

impl<const N: usize> PartialEq for Wide<N> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl<const N: usize> PartialOrd for Wide<N> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if !(self.is_ordinary() && other.is_ordinary()) || self.negative != other.negative {
            return self.class().partial_cmp(&other.class());
        }
        Some(if self.negative { other.compare_size(self) } else { self.compare_size(other) })
    }
}

extended::mixed_operators!([const N: usize] Wide<N>);

impl<const N: usize> Extended for Wide<N> {
    fn times_power_of_two(self, n: i64) -> Self {
        if self.is_ordinary() {
            Self::normalised(&self.limbs, self.exponent + n, self.negative)
        } else {
            self
        }
    }

    fn split(self) -> (f64, i64) {
        if self.is_ordinary() {
            (self.class() * self.limbs[0] as f64 / 2_f64.powi(64), self.exponent)
        } else {
            (self.class(), 0)
        }
    }

    fn ln_2() -> Self {
        Self::truncated(&LN_2)
    }
}

impl<const N: usize> Real for Wide<N> {
    const BITS: u32 = 64 * N as u32 - 8;

    fn to_f64(self) -> f64 {
        let (mantissa, n) = self.split();
        // In two steps, so that neither factor leaves the range of `f64` before the result does.
        let power = |n: i64| f64::from_bits(((n + 1023) as u64) << 52);
        let n = n.clamp(-2000, 2000);
        mantissa * power(n / 2) * power(n - n / 2)
    }

    #[inline]
    fn is_finite(self) -> bool {
        self.exponent < INFINITE
    }

    fn pi() -> Self {
        Self::truncated(&PI)
    }

    #[inline(never)]
    fn sqrt(self) -> Self {
        if !self.is_ordinary() || self.negative {
            return self.class().sqrt().into();
        }
        let (mantissa, n) = self.split();
        let guess = Self::from((mantissa * (1 + (n & 1)) as f64).sqrt().recip())
            .times_power_of_two(-(n >> 1));
        let half = |x: Self| x.times_power_of_two(-1);
        let inverse = (1..extended::newton_steps::<Self>())
            .fold(guess, |x, _| x + half(x * (1.0 - self * (x * x))));
        let root = self * inverse;
        root + half(inverse * (self - root * root))
    }

    extended::functions!();
}
