//! The residuals of a fit, made independent and of unit variance.

use super::{Dataset, Fit, Measurement};
use crate::error::{Error, check};
use crate::prediction::{Site, check_bin};
use crate::spread::Spread;
use crate::{Matching, Prediction, Setup};
use nalgebra::{Cholesky, DMatrix, DVector};
use rayon::prelude::*;
use resum_mc::Table;

/// The number of bins that one thread takes at a time. A longer fit is first done on about as many.
const BATCH: usize = 1024;

/// The data and their errors.
pub(super) struct Problem<'a> {
    table: &'a Table,
    datasets: Vec<Dataset>,
    /// L for the covariance L Lᵀ. Without it, each bin has its own error.
    cholesky: Option<DMatrix<f64>>,
}

/// What a measurement reads of the distribution.
enum Reading<'a> {
    /// dΣ/dv.
    Point(&'a Site),
    /// Σ(high) − Σ(low). The lower edge may be 0, or the upper edge of the bin before.
    Bin { low: Option<&'a Site>, high: &'a Site },
}

/// Calls `visit` for each of the `bins` in turn. An edge that two share is computed once.
fn read(
    prediction: &Prediction,
    bins: &[Measurement],
    mut visit: impl FnMut(&Measurement, Reading) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut known: Vec<(f64, Site)> = Vec::new();
    for bin in bins {
        let site = |v: f64| match known.iter().find(|(edge, _)| *edge == v) {
            Some(&(_, site)) => Ok(site),
            None => prediction.site(v, known.last().map(|(_, site)| site)),
        };
        let high = site(bin.high)?;
        let low = (0.0 < bin.low && bin.low < bin.high).then(|| site(bin.low)).transpose()?;
        if bin.low == bin.high {
            visit(bin, Reading::Point(&high))?;
        } else {
            visit(bin, Reading::Bin { low: low.as_ref(), high: &high })?;
        }
        known.clear();
        known.extend(low.map(|site| (bin.low, site)).into_iter().chain([(bin.high, high)]));
    }
    Ok(())
}

fn cholesky(rows: &[Vec<f64>], n: usize) -> Result<DMatrix<f64>, Error> {
    if rows.len() != n || rows.iter().any(|row| row.len() != n) {
        return Err(Error::Fit("the covariance matrix needs one row and column for each bin"));
    }
    let symmetric = |i: usize, j: usize| {
        (rows[i][j] - rows[j][i]).abs() <= 1e-4 * (rows[i][i] * rows[j][j]).abs().sqrt()
    };
    let all_symmetric = (0..n).all(|i| (0..=i).all(|j| symmetric(i, j)));
    let factors = all_symmetric.then(|| Cholesky::new(DMatrix::from_fn(n, n, |i, j| rows[i][j])));
    let lower = factors.flatten().map(Cholesky::unpack);
    lower.ok_or(Error::Fit("the covariance matrix is not symmetric and positive definite"))
}

impl<'a> Problem<'a> {
    pub fn new(fit: &Fit, table: &'a Table) -> Result<Self, Error> {
        let mut problem = Self { table, datasets: fit.datasets.clone(), cholesky: None };
        for bin in problem.bins() {
            check_bin(bin.low, bin.high)?;
            check("a measured value", bin.value, true, "finite")?;
            check("a bin's factor", bin.factor, true, "finite")?;
            let has_error = bin.error > 0.0 || fit.covariance.is_some();
            check("a measured error", bin.error, has_error, "positive")?;
        }
        let n = problem.len();
        problem.cholesky = fit.covariance.as_ref().map(|rows| cholesky(rows, n)).transpose()?;
        Ok(problem)
    }

    fn bins(&self) -> impl Iterator<Item = &Measurement> {
        self.datasets.iter().flat_map(|dataset| &dataset.bins)
    }

    pub fn len(&self) -> usize {
        self.datasets.iter().map(|dataset| dataset.bins.len()).sum()
    }

    /// An even sample of a long problem, with nearly the same minimum.
    pub fn thinned(&self) -> Option<Self> {
        let stride = self.len() / BATCH;
        let thin = |dataset: &Dataset| {
            Dataset::new(dataset.q, dataset.bins.iter().copied().step_by(stride).collect())
        };
        (stride > 1 && self.cholesky.is_none()).then(|| Self {
            table: self.table,
            datasets: self.datasets.iter().map(thin).collect(),
            cholesky: None,
        })
    }

    /// `work` on each batch of bins, given the position of its first among all.
    fn in_batches<T: Send>(
        &self,
        setup: &Setup,
        work: impl Fn(&Prediction, usize, &[Measurement]) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let (mut results, mut first) = (Vec::new(), 0);
        for Dataset { q, bins } in &self.datasets {
            let prediction = Prediction::new(self.table, &Setup { q: *q, ..setup.clone() })?;
            if bins.len() <= BATCH {
                results.push(work(&prediction, first, bins));
            } else {
                let batches = bins.par_chunks(BATCH).enumerate();
                results.par_extend(
                    batches.map(|(i, bins)| work(&prediction, first + i * BATCH, bins)),
                );
            }
            first += bins.len();
        }
        results.into_iter().collect()
    }

    /// The data less the prediction, whitened.
    pub fn residuals(&self, setup: &Setup) -> Result<DVector<f64>, Error> {
        let batches = self.in_batches(setup, |prediction, _, bins| {
            let mut residuals = Vec::with_capacity(bins.len());
            read(prediction, bins, |bin, reading| {
                let predicted = match reading {
                    Reading::Point(site) => site.sigma.eps,
                    Reading::Bin { low, high } => {
                        high.sigma.re - low.map_or(0.0, |low| low.sigma.re)
                    }
                };
                residuals.push(bin.value - bin.factor * predicted);
                Ok(())
            })?;
            Ok(residuals)
        })?;
        let mut residuals = DVector::from_vec(batches.concat());
        match &self.cholesky {
            Some(lower) => lower.solve_lower_triangular_unchecked_mut(&mut residuals),
            None => self.divide_by_errors(&mut residuals),
        }
        Ok(residuals)
    }

    fn divide_by_errors(&self, values: &mut DVector<f64>) {
        values.iter_mut().zip(self.bins()).for_each(|(value, bin)| *value /= bin.error);
    }

    /// The error that the table and the fixed order give to each of these `sums` over the whitened
    /// prediction.
    pub fn errors_of(&self, setup: &Setup, sums: &[DVector<f64>]) -> Result<Vec<f64>, Error> {
        let mut weights = sums.to_vec();
        for weights in &mut weights {
            match &self.cholesky {
                Some(lower) => lower.tr_solve_lower_triangular_unchecked_mut(weights),
                None => self.divide_by_errors(weights),
            }
        }
        let batches = self.in_batches(setup, |prediction, mut row, bins| {
            let mut totals = vec![Spread::default(); sums.len()];
            // The edges of the bin before.
            let mut known: Vec<(f64, Spread)> = Vec::new();
            read(prediction, bins, |bin, reading| {
                let mut parts = Vec::new();
                match reading {
                    Reading::Point(site) => {
                        parts.push((1.0, f64::NAN, prediction.spreads(site)?.slope))
                    }
                    Reading::Bin { low, high } => {
                        for (sign, site) in
                            low.map(|low| (-1.0, low)).into_iter().chain([(1.0, high)])
                        {
                            let spread = match known.iter().position(|(v, _)| *v == site.v) {
                                Some(index) => known.swap_remove(index).1,
                                None => prediction.spreads(site)?.sigma,
                            };
                            parts.push((sign, site.v, spread));
                        }
                    }
                }
                for (total, weights) in totals.iter_mut().zip(&weights) {
                    for (sign, _, spread) in &parts {
                        total.add(spread, sign * bin.factor * weights[row]);
                    }
                }
                known = parts.into_iter().map(|(_, v, spread)| (v, spread)).collect();
                row += 1;
                Ok(())
            })?;
            Ok(totals)
        })?;
        let error = |i: usize| {
            let mut total = Spread::default();
            batches.iter().for_each(|batch| total.add(&batch[i], 1.0));
            total.error(setup.matching.as_ref().map(Matching::fixed_order))
        };
        Ok((0..sums.len()).map(error).collect())
    }
}
