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

    /// Another axis, if this one does not fit a measured density and that one does.
    ///
    /// The `bins` are (x_low, x_high, value), rising in x. `median` is the predicted median of v, and
    /// `end` the observable's three-parton end.
    pub fn better(self, bins: &[(f64, f64, f64)], median: f64, end: f64) -> Option<Self> {
        let weights = || bins.iter().map(|(low, high, value)| ((high - low) * value).max(0.0));
        let total: f64 = weights().sum();
        let mut below = 0.0;
        let middle = weights().position(|weight| {
            below += weight;
            below >= 0.5 * total
        });
        let x = middle.map(|i| bins[i].0.midpoint(bins[i].1))?;
        let misfit = |axis: &Self| {
            if axis.v(x) > 0.0 { (axis.v(x) / median).ln().abs() } else { f64::INFINITY }
        };
        let best = Self::ALL.iter().copied().min_by(|a, b| misfit(a).total_cmp(&misfit(b)))?;
        let possible = |axis: Self| axis.v(x) > 0.0 && axis.v(x) < 1.5 * end;
        // The median says something only if the histogram holds the whole distribution.
        let whole = (0.8..1.2).contains(&total);
        let far = 2.5_f64.ln();
        let wrong = !possible(self) || (whole && misfit(&self) > far && misfit(&best) < far);
        (wrong && best != self && possible(best)).then_some(best)
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["value", "one-minus", "sqrt", "log", "minus-log"][*self as usize])
    }
}
