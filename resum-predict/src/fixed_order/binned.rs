//! A higher-order coefficient from another program's histogram.

use crate::Error;
use num_dual::{Dual64, DualNum};

/// One bin of a coefficient of (αs/2π)ⁿ in the distribution over σ_Born, at μ = Q.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CoefficientBin {
    /// The lower edge in v.
    pub low: f64,
    /// The upper edge in v.
    pub high: f64,
    /// The integral over the bin.
    pub content: f64,
    /// Its statistical error.
    pub error: f64,
}

/// The integral of a histogram from v up to its end, as a cubic Hermite spline in ln v.
#[derive(Clone, Debug)]
pub(super) struct Binned {
    /// ln v at the edges, rising.
    edges: Vec<f64>,
    /// The integral above each edge, and its slope in ln v.
    above: Vec<f64>,
    slopes: Vec<f64>,
    pub errors: Vec<f64>,
}

impl Binned {
    pub fn new(power: usize, bins: &[CoefficientBin]) -> Result<Self, Error> {
        let refuse = |reason: String| Err(Error::Coefficients { power, reason });
        let mut bins = bins.to_vec();
        bins.sort_by(|a, b| a.low.total_cmp(&b.low));
        let valid = |b: &CoefficientBin| {
            0.0 <= b.low && b.low < b.high && (b.high + b.content + b.error).is_finite()
        };
        if let Some(bin) = bins.iter().find(|bin| !valid(bin)) {
            return refuse(format!(
                "the bin from v = {} to {} is not a finite bin at v >= 0",
                bin.low, bin.high
            ));
        }
        // The integral of a bin that reaches 0 diverges, whatever number a cut-off has left there.
        let filled = |bin: &CoefficientBin| bin.low > 0.0 && bin.content != 0.0;
        let (Some(first), Some(last)) =
            (bins.iter().position(filled), bins.iter().rposition(filled))
        else {
            return refuse("all bins are empty".into());
        };
        let bins = &bins[first..=last];
        if let Some(pair) =
            bins.windows(2).find(|pair| (pair[1].low / pair[0].high - 1.0).abs() > 1e-4)
        {
            return refuse(format!(
                "one bin ends at v = {} and the next starts at {}",
                pair[0].high, pair[1].low
            ));
        }

        let edges: Vec<f64> = bins
            .iter()
            .map(|bin| bin.low)
            .chain([bins[bins.len() - 1].high])
            .map(f64::ln)
            .collect();
        if edges.windows(2).any(|pair| pair[1] <= pair[0]) {
            return refuse("a bin is given twice".into());
        }
        let mut above = vec![0.0; edges.len()];
        (0..bins.len()).rev().for_each(|i| above[i] = above[i + 1] + bins[i].content);
        let width = |i: usize| edges[i + 1] - edges[i];
        let secant = |i: usize| -bins[i].content / width(i);
        let slope = |i: usize| match i {
            _ if i == bins.len() => 0.0,
            0 => secant(0),
            _ => (secant(i - 1) * width(i) + secant(i) * width(i - 1)) / (width(i - 1) + width(i)),
        };
        let slopes = (0..edges.len()).map(slope).collect();
        Ok(Self { edges, above, slopes, errors: bins.iter().map(|bin| bin.error).collect() })
    }

    /// The range of v of the filled bins.
    pub fn range(&self) -> (f64, f64) {
        (self.edges[0].exp(), self.edges[self.edges.len() - 1].exp())
    }

    /// The integral above `v`, with the bin `bumped` raised by its error.
    pub fn above(&self, v: Dual64, bumped: Option<usize>) -> Dual64 {
        let x = v.ln();
        // How far x is through bin i.
        let fraction = |i: usize| {
            let t = (x - self.edges[i]) / (self.edges[i + 1] - self.edges[i]);
            if (0.0..1.0).contains(&t.re) { t } else { t.re.clamp(0.0, 1.0).into() }
        };
        let i = self.edges.partition_point(|&edge| edge <= x.re).clamp(1, self.errors.len()) - 1;
        let (t, width) = (fraction(i), self.edges[i + 1] - self.edges[i]);
        let (rise, rest) = (self.above[i + 1] - self.above[i], -t + 1.0);
        let bend = rest * (width * self.slopes[i] - rise) - t * (width * self.slopes[i + 1] - rise);
        let bump = bumped.map_or(0.0.into(), |j| (-fraction(j) + 1.0) * self.errors[j]);
        t * rise + t * rest * bend + self.above[i] + bump
    }
}
