//! Polynomials through the Chebyshev-Lobatto nodes of [−1, 1].

use num_dual::Dual3_64;
use std::f64::consts::PI;

/// `count` nodes, rising from −1 to 1.
pub(crate) fn nodes(count: usize) -> impl Iterator<Item = f64> {
    let n = (count - 1) as f64;
    (0..count).map(move |j| (PI * (j as f64 / n - 0.5)).sin())
}

/// A polynomial as a sum of Chebyshev polynomials.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Series(Vec<f64>);

impl Series {
    /// The polynomial with these values at the nodes.
    pub fn through(values: &[f64]) -> Self {
        let n = values.len() - 1;
        let end = |j: usize| if j == 0 || j == n { 0.5 } else { 1.0 };
        let cosines: Vec<f64> = (0..2 * n).map(|m| (PI * m as f64 / n as f64).cos()).collect();
        let coefficient = |k: usize| {
            let term = |(j, f): (usize, &f64)| end(j) * f * cosines[k * (n - j) % (2 * n)];
            end(k) * 2.0 / n as f64 * values.iter().enumerate().map(term).sum::<f64>()
        };
        Self((0..=n).map(coefficient).collect())
    }

    /// The least-squares polynomial of this `degree` to all values but the first, plus the straight
    /// line that makes it exact at both ends.
    ///
    /// It is for a first value whose noise is not that of the rest. A polynomial through all would
    /// magnify that step forty times more in its slope.
    pub fn joined(values: &[f64], degree: usize) -> Self {
        let n = values.len() - 1;
        let cut = |values: &[f64]| Self(Self::through(values).0[..=degree].to_vec());
        let value = |series: &Self, x: f64| series.at(Dual3_64::from_re(x)).re;
        // The first value drops out of the fit once it is what the others predict.
        let leverage = (degree as f64 + 0.5) / n as f64;
        let mut own = values.to_vec();
        own[0] -= (values[0] - value(&cut(values), -1.0)) / (1.0 - leverage);
        let mut fit = cut(&own);
        let (first, last) = (values[0] - value(&fit, -1.0), values[n] - value(&fit, 1.0));
        fit.0[0] += 0.5 * (last + first);
        fit.0[1] += 0.5 * (last - first);
        fit
    }

    /// This polynomial plus an estimate of what interpolation misses.
    ///
    /// That is c_(n+1) (T_(n+1) − T_(n−1)), which vanishes at the nodes. The coefficients fall by
    /// a factor of five or more each; c_(n+1) is taken as if they fell by two.
    pub fn with_truncation_error(&self) -> Self {
        let mut c = self.0.clone();
        let n = c.len() - 1;
        let next = 0.5 * (c[n].abs() + 0.25 * c[n - 1].abs());
        c[n - 1] -= next;
        c.push(next);
        Self(c)
    }

    /// This fit, moved by an estimate of what it misses: the next coefficient is taken to change it a
    /// third as much as the last one did. `coarser` is the fit without that last one.
    pub fn with_error_of_fit(&self, coarser: &Self) -> Self {
        const SHARE: f64 = 1.0 / 3.0;
        let theirs = coarser.0.iter().copied().chain(std::iter::repeat(0.0));
        Self(self.0.iter().zip(theirs).map(|(c, theirs)| c + SHARE * (theirs - c)).collect())
    }

    /// The value, by Clenshaw's recurrence.
    #[inline]
    pub fn at(&self, x: Dual3_64) -> Dual3_64 {
        let zero = Dual3_64::from_re(0.0);
        let twice = x * 2.0;
        let (b1, b2) =
            self.0[1..].iter().rev().fold((zero, zero), |(b1, b2), &c| (twice * b1 - b2 + c, b1));
        x * b1 - b2 + self.0[0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_at_the_first_node_does_not_spike_the_slope() {
        let f = |x: f64| x.powi(3) - x;
        let at = |series: &Series, x| series.at(Dual3_64::from_re(x).derivative());
        let mut values: Vec<f64> = nodes(9).map(f).collect();
        values[0] += 0.01;
        assert!((at(&Series::through(&values), -1.0).v1 - 2.0).abs() > 0.2);
        for degree in 3..8 {
            let joined = Series::joined(&values, degree);
            assert!((at(&joined, -1.0).v1 - 1.995).abs() < 1e-10, "degree {degree}");
            assert!(
                (at(&joined, -1.0).re - 0.01).abs() < 1e-13 && at(&joined, 1.0).re.abs() < 1e-13
            );
        }
    }

    #[test]
    fn the_truncation_estimate_covers_the_true_error() {
        let f = |x: f64| (x + 2.5).ln();
        let series = Series::through(&nodes(9).map(f).collect::<Vec<_>>());
        for x in [-0.98, -0.5, 0.2, 0.85] {
            let at = |series: &Series| series.at(Dual3_64::from_re(x).derivative());
            let (error, estimate) =
                (at(&series).re - f(x), at(&series.with_truncation_error()).re - f(x));
            assert!(error.abs() < (estimate - error).abs() && estimate.abs() < 3e-6);
            assert!((at(&series).v1 - 1.0 / (x + 2.5)).abs() < 1e-5);
        }
    }
}
