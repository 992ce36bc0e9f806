//! A least-squares fit of αs(M_Z), and of Ω if asked.

use crate::error::{Error, check};
use crate::{Prediction, Setup, Variation};
use nalgebra::{Cholesky, DMatrix, DVector};
use resum_mc::Table;
use statrs::distribution::{ChiSquared, ContinuousCDF};

/// One measured bin. The prediction for it is `factor` × (Σ(`high`) − Σ(`low`)).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measurement {
    /// The lower edge in v. It may be 0.
    pub low: f64,
    /// The upper edge in v.
    pub high: f64,
    /// One over the bin's width for a density, times any hadronisation factor.
    pub factor: f64,
    /// The measured value.
    pub value: f64,
    /// Its standard error, unless a covariance matrix replaces it.
    pub error: f64,
}

/// The measurements at one energy.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Dataset {
    /// The centre-of-mass energy in GeV.
    pub q: f64,
    /// The bins to fit.
    pub bins: Vec<Measurement>,
}

impl Dataset {
    /// These bins, measured at `q` GeV.
    pub fn new(q: f64, bins: Vec<Measurement>) -> Self {
        Self { q, bins }
    }
}

/// What to fit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The data.
    pub datasets: Vec<Dataset>,
    /// The covariance matrix of all bins, in the order of `datasets`.
    pub covariance: Option<Vec<Vec<f64>>>,
    /// Whether Ω is free too. The setup then needs a shift.
    pub free_omega: bool,
}

/// A fitted parameter, with its errors apart.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FittedParameter {
    /// The value at the minimum.
    pub value: f64,
    /// From the data's errors.
    pub experimental: f64,
    /// From the transfer function's Monte Carlo and the fixed-order histograms.
    pub monte_carlo: f64,
    /// How far the value moves when the fit is repeated with each scale variation.
    pub scale_shifts: Vec<(Variation, f64)>,
}

impl FittedParameter {
    /// The largest of the scale shifts.
    pub fn scale(&self) -> f64 {
        self.scale_shifts.iter().fold(0.0, |largest, (_, shift)| shift.abs().max(largest))
    }
}

/// The result of a fit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FitResult {
    /// αs(M_Z).
    pub alphas: FittedParameter,
    /// Ω in GeV, if it was free.
    pub omega: Option<FittedParameter>,
    /// The correlation of their experimental errors.
    pub correlation: Option<f64>,
    /// χ² at the minimum.
    pub chi2: f64,
    /// The number of bins less the number of parameters.
    pub ndf: usize,
    /// The probability of a larger χ², if `ndf` is not zero.
    pub p_value: Option<f64>,
}

/// The steps in αs and in Ω of the numerical derivatives.
const STEPS: [f64; 2] = [1e-6, 1e-4];

/// A fit with its errors turned into weights.
struct Problem<'a> {
    fit: &'a Fit,
    table: &'a Table,
    /// L⁻¹ for the covariance L Lᵀ, which makes the residuals independent and of unit variance.
    whitening: DMatrix<f64>,
    data: DVector<f64>,
}

/// The minimum, with (JᵀJ)⁻¹ and J of the whitened prediction there.
struct Minimum {
    parameters: DVector<f64>,
    chi2: f64,
    covariance: DMatrix<f64>,
    jacobian: DMatrix<f64>,
}

impl Fit {
    /// A fit of αs alone, with independent errors.
    pub fn new(datasets: Vec<Dataset>) -> Self {
        Self { datasets, covariance: None, free_omega: false }
    }

    /// Minimises χ², starting from the αs and Ω of `setup`. Each dataset's energy replaces its Q.
    pub fn run(&self, table: &Table, setup: &Setup) -> Result<FitResult, Error> {
        let mut start = vec![setup.alphas];
        if self.free_omega {
            start.push(setup.shift.ok_or(Error::Fit("Omega can be free only with a shift"))?.omega);
        }
        let problem = self.problem(table)?;
        let ndf = problem.data.len().checked_sub(start.len());
        let ndf = ndf.ok_or(Error::Fit("there are fewer usable bins than parameters"))?;
        let best = problem.minimise(setup, DVector::from_vec(start))?;

        let shift = |&variation: &Variation| {
            let varied = problem.minimise(&setup.varied(variation), best.parameters.clone())?;
            Ok((variation, varied.parameters - &best.parameters))
        };
        let shifts = Variation::ALL.iter().map(shift).collect::<Result<Vec<_>, Error>>()?;
        // To first order, a change δt of the prediction moves the minimum by −(JᵀJ)⁻¹ Jᵀ δt.
        let theory = problem.predictions(setup, &best.parameters, true)?;
        let changes = DMatrix::from_fn(theory.nrows(), theory.ncols(), |i, k| {
            theory[(i, k)] - theory[(i, 0)]
        });
        let moves = &best.covariance * best.jacobian.transpose() * changes;

        let parameter = |i: usize| FittedParameter {
            value: best.parameters[i],
            experimental: best.covariance[(i, i)].sqrt(),
            monte_carlo: moves.row(i).norm(),
            scale_shifts: shifts.iter().map(|(variation, shift)| (*variation, shift[i])).collect(),
        };
        let c = &best.covariance;
        Ok(FitResult {
            alphas: parameter(0),
            omega: self.free_omega.then(|| parameter(1)),
            correlation: self.free_omega.then(|| c[(0, 1)] / (c[(0, 0)] * c[(1, 1)]).sqrt()),
            chi2: best.chi2,
            ndf,
            p_value: ChiSquared::new(ndf as f64).ok().map(|chi2| chi2.sf(best.chi2)),
        })
    }

    fn problem<'a>(&'a self, table: &'a Table) -> Result<Problem<'a>, Error> {
        let bins: Vec<_> = self.datasets.iter().flat_map(|dataset| &dataset.bins).collect();
        let n = bins.len();
        for bin in &bins {
            check("a measured value", bin.value, true, "finite")?;
            check("a bin's factor", bin.factor, true, "finite")?;
            check(
                "a measured error",
                bin.error,
                bin.error > 0.0 || self.covariance.is_some(),
                "positive",
            )?;
        }
        let covariance = match &self.covariance {
            None => DMatrix::from_fn(n, n, |i, j| if i == j { bins[i].error.powi(2) } else { 0.0 }),
            Some(rows) if rows.len() == n && rows.iter().all(|row| row.len() == n) => {
                DMatrix::from_fn(n, n, |i, j| rows[i][j])
            }
            Some(_) => {
                return Err(Error::Fit(
                    "the covariance matrix needs one row and column for each bin",
                ));
            }
        };
        let symmetric = |i: usize, j: usize| {
            (covariance[(i, j)] - covariance[(j, i)]).abs()
                <= 1e-4 * (covariance[(i, i)] * covariance[(j, j)]).abs().sqrt()
        };
        let whitening = (0..n * n)
            .all(|k| symmetric(k / n, k % n))
            .then(|| {
                Cholesky::new(covariance)?.l().solve_lower_triangular(&DMatrix::identity(n, n))
            })
            .flatten()
            .ok_or(Error::Fit("the covariance matrix is not symmetric and positive definite"))?;
        let data = &whitening * DVector::from_iterator(n, bins.iter().map(|bin| bin.value));
        Ok(Problem { fit: self, table, whitening, data })
    }
}

impl Problem<'_> {
    /// The whitened prediction as the first column, then, if `varied`, its one-σ variations.
    fn predictions(
        &self,
        setup: &Setup,
        parameters: &DVector<f64>,
        varied: bool,
    ) -> Result<DMatrix<f64>, Error> {
        let mut setup = setup.clone();
        setup.alphas = parameters[0];
        if let (Some(shift), Some(&omega)) = (&mut setup.shift, parameters.get(1)) {
            shift.omega = omega;
        }
        let mut entries = Vec::new();
        for dataset in &self.fit.datasets {
            setup.q = dataset.q;
            let prediction = Prediction::new(self.table, &setup)?;
            for bin in &dataset.bins {
                let edges = prediction.edges(bin.low, bin.high)?;
                let variations = varied.then(|| prediction.variations()).into_iter().flatten();
                for inputs in [prediction.central()].into_iter().chain(variations) {
                    entries.push(bin.factor * prediction.content(&edges, inputs)?);
                }
            }
        }
        let rows = self.data.len();
        Ok(&self.whitening * DMatrix::from_row_slice(rows, entries.len() / rows, &entries))
    }

    /// Gauss-Newton steps, halved until χ² falls.
    fn minimise(&self, setup: &Setup, mut parameters: DVector<f64>) -> Result<Minimum, Error> {
        let residuals = |p: &DVector<f64>| {
            Ok::<_, Error>(&self.data - self.predictions(setup, p, false)?.column(0))
        };
        let mut here = residuals(&parameters)?;
        for _ in 0..200 {
            let mut jacobian = DMatrix::zeros(here.len(), parameters.len());
            for (i, mut column) in jacobian.column_iter_mut().enumerate() {
                let moved = |step: f64| {
                    let mut moved = parameters.clone();
                    moved[i] += step;
                    residuals(&moved)
                };
                column.copy_from(&((moved(-STEPS[i])? - moved(STEPS[i])?) / (2.0 * STEPS[i])));
            }
            let normal = Cholesky::new(jacobian.transpose() * &jacobian);
            let covariance =
                normal.ok_or(Error::Fit("the bins do not constrain the parameters"))?.inverse();
            let step = &covariance * jacobian.transpose() * &here;
            let chi2 = here.norm_squared();
            // The step would lower χ² by this much.
            if (&jacobian * &step).norm_squared() < 1e-7 * (1.0 + chi2) {
                return Ok(Minimum { parameters: parameters + step, chi2, covariance, jacobian });
            }
            let mut trials = (0..30).map(|halvings| &parameters + &step * 0.5_f64.powi(halvings));
            let better = trials.find_map(|p| {
                residuals(&p).ok().filter(|r| r.norm_squared() < chi2).map(|r| (p, r))
            });
            let Some(better) = better else { break };
            (parameters, here) = better;
        }
        Err(Error::Fit("it found no minimum. Check the axis, or keep the range away from small v"))
    }
}
