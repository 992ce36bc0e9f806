//! About 32 digits, as the sum of two `f64`.

use super::Real;
use super::extended::{self, Extended};
use qd::Quad;
use std::cmp::Ordering;
use std::f64::consts::{LN_2, PI};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A [`Real`] of 104 bits, with the range of `f64`.
#[derive(Clone, Copy, Debug)]
pub struct DoubleDouble(Quad);

impl DoubleDouble {
    /// `exact`, unless it is not finite: then the low part is NaN, and `rough` says what is meant.
    #[inline]
    fn or(exact: Quad, rough: impl FnOnce() -> f64) -> Self {
        if exact.0.is_finite() { Self(exact) } else { rough().into() }
    }
}

impl From<f64> for DoubleDouble {
    #[inline]
    fn from(value: f64) -> Self {
        Self(Quad(value, 0.0))
    }
}

macro_rules! operator {
    ($($op:ident $method:ident $exact:ident;)*) => {$(
        impl $op for DoubleDouble {
            type Output = Self;
            #[inline]
            fn $method(self, other: Self) -> Self {
                Self::or(Quad::$exact(self.0, other.0), || $op::$method(self.0.0, other.0.0))
            }
        }
    )*};
}

operator! {
    Add add add_accurate;
    Sub sub sub_accurate;
    Mul mul mul;
    Div div div;
}

impl Neg for DoubleDouble {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl PartialEq for DoubleDouble {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for DoubleDouble {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.0.0, self.0.1).partial_cmp(&(other.0.0, other.0.1))
    }
}

extended::mixed_operators!([] DoubleDouble);

impl Extended for DoubleDouble {
    fn times_power_of_two(self, n: i64) -> Self {
        let factor = (n as f64).exp2();
        Self::or(Quad(self.0.0 * factor, self.0.1 * factor), || self.0.0 * factor)
    }

    fn split(self) -> (f64, i64) {
        (self.0.0, 0)
    }

    fn ln_2() -> Self {
        Self(Quad(LN_2, 2.319_046_813_846_299_6e-17))
    }
}

impl Real for DoubleDouble {
    const BITS: u32 = 104;

    #[inline]
    fn to_f64(self) -> f64 {
        self.0.0
    }

    #[inline]
    fn is_finite(self) -> bool {
        self.0.0.is_finite()
    }

    fn pi() -> Self {
        Self(Quad(PI, 1.224_646_799_147_353_2e-16))
    }

    #[inline]
    fn sqrt(self) -> Self {
        Self::or(self.0.sqrt(), || self.0.0.sqrt())
    }

    extended::functions!();
}
