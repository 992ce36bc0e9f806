//! How a measurement's x axis relates to the observable.

use std::fmt;

/// The quantity on a histogram's x axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axis {
    /// x = v.
    #[default]
    Value,
    /// x = 1 − v, as T is for τ.
    OneMinus,
    /// x = √v, as M_H/Q is for ρ.
    Sqrt,
    /// x = ln v.
    Log,
    /// x = −ln v.
    MinusLog,
}

impl Axis {
    /// Every axis.
    pub const ALL: &[Self] = &[Self::Value, Self::OneMinus, Self::Sqrt, Self::Log, Self::MinusLog];

    /// The observable's value at `x`. It is negative where x is outside the axis.
    pub fn v(self, x: f64) -> f64 {
        match self {
            Self::Value => x,
            Self::OneMinus => 1.0 - x,
            Self::Sqrt => x * x.abs(),
            Self::Log => x.exp(),
            Self::MinusLog => (-x).exp(),
        }
    }

    /// The range of v, from low to high, of the bin from `x_low` to `x_high`.
    pub fn bin(self, x_low: f64, x_high: f64) -> (f64, f64) {
        let (a, b) = (self.v(x_low), self.v(x_high));
        // An edge that should be 0 may be off by the rounding of the file's numbers.
        let clean = |v: f64| {
            if matches!(self, Self::Value | Self::OneMinus)
                && v.abs() < 1e-6 * (a - b).abs().min(1.0)
            {
                0.0
            } else {
                v
            }
        };
        (clean(a.min(b)), clean(a.max(b)))
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["value", "one-minus", "sqrt", "log", "minus-log"][*self as usize])
    }
}
