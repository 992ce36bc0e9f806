//! How a measurement's x axis relates to the observable.

use crate::{Error, Prediction};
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
    /// x = log₁₀ v.
    Log10,
    /// x = −log₁₀ v.
    MinusLog10,
}

/// An axis fits if it puts the data's median within this factor of the predicted one.
const MEDIAN_FACTOR: f64 = 2.5;

/// An axis fits a rate if that is, on average, this close to the predicted one.
const RATE_DISTANCE: f64 = 0.08;

impl Axis {
    /// Every axis.
    pub const ALL: &[Self] = &[
        Self::Value,
        Self::OneMinus,
        Self::Sqrt,
        Self::Log,
        Self::MinusLog,
        Self::Log10,
        Self::MinusLog10,
    ];

    /// The observable's value at `x`. It is negative where x is outside the axis.
    pub fn v(self, x: f64) -> f64 {
        match self {
            Self::Value => x,
            Self::OneMinus => 1.0 - x,
            Self::Sqrt => x * x.abs(),
            Self::Log => x.exp(),
            Self::MinusLog => (-x).exp(),
            Self::Log10 => 10_f64.powf(x),
            Self::MinusLog10 => 10_f64.powf(-x),
        }
    }

    /// The x of a positive `v`.
    pub fn x(self, v: f64) -> f64 {
        match self {
            Self::Value => v,
            Self::OneMinus => 1.0 - v,
            Self::Sqrt => v.sqrt(),
            Self::Log => v.ln(),
            Self::MinusLog => -v.ln(),
            Self::Log10 => v.log10(),
            Self::MinusLog10 => -v.log10(),
        }
    }

    /// |dv/dx| at `x`, which turns dΣ/dv into dΣ/dx.
    pub fn jacobian(self, x: f64) -> f64 {
        match self {
            Self::Value | Self::OneMinus => 1.0,
            Self::Sqrt => 2.0 * x.abs(),
            Self::Log | Self::MinusLog => self.v(x),
            Self::Log10 | Self::MinusLog10 => self.v(x) * std::f64::consts::LN_10,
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
        self.advice_on_density(bins, median, end).first().copied()
    }

    /// Every other axis that fits the data, from the best, if this one does not.
    ///
    /// The `bins` are (x_low, x_high, value), rising in x; a point has no width. They hold Σ if
    /// `cumulative`, and else dΣ/dx. `end` is the observable's three-parton end.
    pub fn advice(
        self,
        bins: &[(f64, f64, f64)],
        cumulative: bool,
        prediction: &Prediction,
        end: f64,
    ) -> Result<Vec<Self>, Error> {
        let finite = |(low, high, value): &(f64, f64, f64)| (low + high + value).is_finite();
        let bins: Vec<_> = bins.iter().copied().filter(finite).collect();
        if cumulative {
            self.advice_on_rate(&bins, prediction)
        } else {
            Ok(self.advice_on_density(&widened(bins), prediction.median()?, end))
        }
    }

    fn advice_on_density(self, bins: &[(f64, f64, f64)], median: f64, end: f64) -> Vec<Self> {
        let weights = || bins.iter().map(|(low, high, value)| ((high - low) * value).max(0.0));
        let total: f64 = weights().sum();
        let mut below = 0.0;
        let middle = weights().position(|weight| {
            below += weight;
            below >= 0.5 * total
        });
        let Some((low, high, _)) = middle.map(|i| bins[i]) else { return Vec::new() };
        let x = low.midpoint(high);
        let possible = |axis: Self| axis.v(x) > 0.0 && axis.v(x) < 1.5 * end;
        let misfit = |axis: Self| (axis.v(x) / median).ln().abs();
        // The median says something only if the histogram holds the whole distribution.
        let whole = (0.8..1.2).contains(&total);
        let close = |axis: Self| possible(axis) && whole && misfit(axis) < MEDIAN_FACTOR.ln();
        if close(self) {
            return Vec::new();
        }
        let others = ranked(close, misfit);
        if others.is_empty() && !possible(self) { ranked(possible, misfit) } else { others }
    }

    fn advice_on_rate(
        self,
        points: &[(f64, f64, f64)],
        prediction: &Prediction,
    ) -> Result<Vec<Self>, Error> {
        let smallest = prediction.smallest_v();
        let unknown_below = prediction.sigma(smallest)?;
        let sample: Vec<_> = points.iter().step_by(points.len() / 200 + 1).collect();
        let distance = |axis: Self| {
            let of_point = |&&(low, high, rate): &&(f64, f64, f64)| match axis.v(low.midpoint(high))
            {
                v if v < 0.0 => 1.0,
                v if v < smallest => (rate - unknown_below).max(0.0),
                v => prediction.sigma(v).map_or(1.0, |sigma| (rate - sigma.min(1.0)).abs()),
            };
            sample.iter().map(of_point).sum::<f64>() / sample.len() as f64
        };
        let own = distance(self);
        let fits =
            |axis: Self| own > RATE_DISTANCE && distance(axis) < RATE_DISTANCE.min(0.5 * own);
        Ok(ranked(fits, distance))
    }
}

/// The axes that `fit`, by rising `misfit`.
fn ranked(fit: impl Fn(Axis) -> bool, misfit: impl Fn(Axis) -> f64) -> Vec<Axis> {
    let mut axes: Vec<_> = Axis::ALL.iter().copied().filter(|&axis| fit(axis)).collect();
    axes.sort_by(|&a, &b| misfit(a).total_cmp(&misfit(b)));
    axes
}

/// The bins, with each point as wide as the distance to its neighbours.
fn widened(bins: Vec<(f64, f64, f64)>) -> Vec<(f64, f64, f64)> {
    let widen = |(i, &(low, high, value)): (usize, &(f64, f64, f64))| {
        if low < high {
            return (low, high, value);
        }
        let ((_, before, _), (after, ..)) =
            (bins[i.saturating_sub(1)], *bins.get(i + 1).unwrap_or(&bins[i]));
        (before.midpoint(low), high.midpoint(after), value)
    };
    bins.iter().enumerate().map(widen).collect()
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Value => "value",
            Self::OneMinus => "one-minus",
            Self::Sqrt => "sqrt",
            Self::Log => "log",
            Self::MinusLog => "minus-log",
            Self::Log10 => "log10",
            Self::MinusLog10 => "minus-log10",
        })
    }
}
