//! Moments of a distribution over a range of v.

use crate::error::{Error, check};
use crate::prediction::Site;
use crate::spread::Spread;
use crate::{Prediction, Warning, quadrature};
use num_dual::{Dual64, DualNum};
use resum_mc::{Estimate, Reliability};

/// ⟨vᵃ lnᵇ v⟩.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Moment {
    /// a.
    pub power: f64,
    /// b.
    pub log_power: u32,
}

impl Moment {
    /// The moment with a = `power` and b = `log_power`.
    pub fn new(power: f64, log_power: u32) -> Self {
        Self { power, log_power }
    }

    /// vᵃ lnᵇ v and its derivative in ln v.
    fn weight(&self, ln_v: f64) -> Dual64 {
        let x = Dual64::new(ln_v, 1.0);
        (0..self.log_power).fold((x * self.power).exp(), |weight, _| weight * x)
    }
}

/// The integrals of vᵃ lnᵇ v dΣ/dv over a range. They are not divided by the rate within it, which
/// is the moment with a = b = 0.
///
/// There is no prediction below [`Prediction::smallest_v`]. If the range begins below that, the
/// events there are counted as if they lay at it, and all that they then give enters the errors.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Moments {
    /// In the order in which they were asked for.
    pub values: Vec<Estimate>,
    /// Their covariance.
    pub covariance: Vec<Vec<f64>>,
    /// The v from which the distribution is integrated.
    pub from: f64,
    /// Σ at `from` if the range begins below it, and else zero.
    pub left_out: f64,
    /// The worst of the parts of the range that matter.
    pub reliability: Reliability,
    /// Those of the parts of the range that matter.
    pub warnings: Vec<Warning>,
}

/// Σ at one v, and its weight in each moment.
struct Term {
    site: Site,
    weights: Vec<f64>,
}

impl Prediction<'_> {
    /// The `moments` over the v from `low` to `high`, which may be 0 and infinite.
    pub fn moments(&self, moments: &[Moment], low: f64, high: f64) -> Result<Moments, Error> {
        check(
            "the lower end of the range",
            low,
            0.0 <= low && low < high,
            "from 0 to below the upper",
        )?;
        for moment in moments {
            check(
                "a moment's power of v",
                moment.power,
                moment.power.abs() <= 50.0,
                "from -50 to 50",
            )?;
            let log_power = moment.log_power.into();
            check("a moment's power of ln v", log_power, log_power <= 20.0, "at most 20")?;
        }
        let from = low.max(self.smallest_v());
        // This refuses a range that lies wholly below the smallest v.
        self.site(high.min(self.end()), None)?;
        let to = high.min(self.end()).max(from);
        let at_start = self.site(from, None)?;
        let left_out = if from > low { at_start.sigma.re } else { 0.0 };

        // By parts, ∫ f dΣ = [f Σ] − ∫ Σ df, which needs no derivative of a Monte Carlo.
        let weights = |ln_v: f64, part: &dyn Fn(Dual64) -> f64| {
            moments.iter().map(|moment| part(moment.weight(ln_v))).collect::<Vec<_>>()
        };
        let mut terms =
            vec![Term { site: self.site(to, None)?, weights: weights(to.ln(), &|f| f.re) }];
        if from == low {
            terms.push(Term { site: at_start, weights: weights(from.ln(), &|f| -f.re) });
        }
        let ends = terms.len();
        for (ln_v, width) in self.nodes(from, to) {
            let site = self.site(ln_v.exp().max(from), None)?;
            terms.push(Term { site, weights: weights(ln_v, &|f| -width * f.eps) });
        }

        let mut values = vec![0.0; moments.len()];
        let mut spreads = vec![Spread::default(); moments.len()];
        for Term { site, weights } in &terms {
            let spread = self.spreads(site)?.sigma;
            for (i, &weight) in weights.iter().enumerate() {
                values[i] += weight * site.sigma.re;
                spreads[i].add(&spread, weight);
            }
        }
        let unknown = weights(from.ln(), &|f| f.re * left_out);
        let entry = |i: usize, j: usize| {
            spreads[i].covariance(&spreads[j], self.fixed_order()) + unknown[i] * unknown[j]
        };
        let indices = || 0..moments.len();
        let covariance: Vec<Vec<f64>> =
            indices().map(|i| indices().map(|j| entry(i, j)).collect()).collect();
        if !values.iter().chain(covariance.iter().flatten()).all(|x| x.is_finite()) {
            return Err(Error::Unsupported(
                "a moment overflows: use a smaller power, or a larger v",
            ));
        }

        let (mut reliability, mut warnings) = (Reliability::Trusted, Vec::new());
        for Term { site, .. } in &terms[ends..] {
            // It matters if the events below it give more than about 1% of some moment.
            let ln_v = (site.v + self.logarithm.shift).ln();
            let below = weights(ln_v, &|f| (f.re * site.sigma.re).abs());
            if below.iter().zip(&values).any(|(below, value)| *below > 0.01 * value.abs()) {
                reliability = reliability.max(self.reliability(site)?);
                warnings.extend(self.warnings(site));
            }
        }
        if from == to {
            warnings.extend(self.warnings(&at_start));
        }
        warnings.sort();
        warnings.dedup();
        let estimate = |i: usize| Estimate { value: values[i], error: covariance[i][i].sqrt() };
        let values = indices().map(estimate).collect();
        Ok(Moments { values, covariance, from, left_out, reliability, warnings })
    }

    /// Nodes in ln v and their weights, in short ranges that end at the fixed order's kinks.
    fn nodes(&self, from: f64, to: f64) -> Vec<(f64, f64)> {
        let kinks = self.fixed_order().map(|fixed_order| fixed_order.first_order().kinks());
        let kinks = kinks.into_iter().flatten().map(|v| v + self.logarithm.shift);
        let inside = kinks.filter(|&v| from < v && v < to);
        let edges: Vec<_> = [from].into_iter().chain(inside).chain([to]).map(f64::ln).collect();
        let mut nodes = Vec::new();
        for range in edges.windows(2) {
            let count = ((range[1] - range[0]) / 0.2).ceil();
            let edge = |i: u32| range[0] + (range[1] - range[0]) * f64::from(i) / count;
            nodes.extend((0..count as u32).flat_map(|i| quadrature::nodes(edge(i), edge(i + 1))));
        }
        nodes
    }
}
