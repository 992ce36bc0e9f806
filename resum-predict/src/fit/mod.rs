//! A least-squares fit of αs(M_Z), and of Ω or α0 if asked.

mod minimum;
mod problem;

use crate::error::Error;
use crate::prediction::check_bin;
use crate::{Prediction, Setup, Variation};
use minimum::{Free, Search};
use nalgebra::DVector;
use problem::Problem;
use resum_mc::Table;
use statrs::distribution::{ChiSquared, ContinuousCDF};
use std::sync::{Mutex, PoisonError};

/// One measured bin. The prediction for it is `factor` × (Σ(`high`) − Σ(`low`)).
///
/// A bin of no width is a point, for which the prediction is `factor` × dΣ/dv.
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

impl Measurement {
    /// A measurement of `factor` × dΣ/dv at `v`.
    pub fn at_point(v: f64, factor: f64, value: f64, error: f64) -> Self {
        Self { low: v, high: v, factor, value, error }
    }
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
    /// Whether the shift is free too: Ω, or α0 if it is dispersive. The setup then needs a shift.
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
    /// From the transfer function's Monte Carlo and the errors of the fixed order.
    pub monte_carlo: f64,
    /// How far the value moves when the fit is repeated with each of [`Setup::variations`].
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
    /// α0, if it was free.
    pub alpha0: Option<FittedParameter>,
    /// The correlation of their experimental errors.
    pub correlation: Option<f64>,
    /// χ² at the minimum.
    pub chi2: f64,
    /// The number of bins less the number of parameters.
    pub ndf: usize,
    /// The probability of a larger χ², if `ndf` is not zero.
    pub p_value: Option<f64>,
}

impl FitResult {
    /// `setup` with the fitted values.
    pub fn apply_to(&self, setup: &Setup) -> Setup {
        let mut fitted = setup.clone();
        fitted.alphas = self.alphas.value;
        if let Some(shift) = &mut fitted.shift {
            shift.omega = self.omega.as_ref().map_or(shift.omega, |omega| omega.value);
            shift.alpha0 = self.alpha0.as_ref().map(|alpha0| alpha0.value).or(shift.alpha0);
        }
        fitted
    }
}

/// Which bins a fit can use, whatever its parameters turn out to be.
///
/// A bin is usable if the table covers it, and each scale variation of it, for αs(M_Z) from 0.10
/// to 0.13, and for a free Ω up to 0.8 GeV or a free α0 up to 0.7.
#[derive(Debug)]
pub struct Usable<'a> {
    table: &'a Table,
    corners: Vec<Setup>,
    /// The smallest v at each energy that was asked for.
    known: Mutex<Vec<(f64, f64)>>,
}

impl Usable<'_> {
    /// The smallest usable v at the energy `q`.
    pub fn smallest_v(&self, q: f64) -> Result<f64, Error> {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&(_, smallest)) = known.iter().find(|(energy, _)| *energy == q) {
            return Ok(smallest);
        }
        let mut smallest = 0.0;
        for corner in &self.corners {
            let setup = Setup { q, ..corner.clone() };
            smallest = Prediction::new(self.table, &setup)?.smallest_v().max(smallest);
        }
        known.push((q, smallest));
        Ok(smallest)
    }

    /// Whether the bin or the point from `low` to `high` at the energy `q` is usable.
    pub fn holds(&self, q: f64, low: f64, high: f64) -> Result<bool, Error> {
        let lowest_edge = if low > 0.0 { low } else { high };
        let proper = check_bin(low, high).is_ok() && high.is_finite();
        Ok(lowest_edge >= self.smallest_v(q)? && proper)
    }
}

impl Fit {
    /// A fit of αs alone, with independent errors.
    pub fn new(datasets: Vec<Dataset>) -> Self {
        Self { datasets, covariance: None, free_omega: false }
    }

    /// The way to choose bins that does not depend on the free parameters of `setup`. It does not
    /// look at the datasets.
    pub fn usable<'a>(&self, table: &'a Table, setup: &Setup) -> Result<Usable<'a>, Error> {
        let mut corners = Vec::new();
        for parameters in Free::new(self, setup)?.corners() {
            let corner = parameters.applied_to(setup);
            corners.extend(setup.variations().iter().map(|&variation| corner.varied(variation)));
            corners.push(corner);
        }
        Ok(Usable { table, corners, known: Mutex::default() })
    }

    /// Minimises χ². Each dataset's energy replaces the Q of `setup`.
    ///
    /// The search starts from the best point of a fixed grid, so the values that `setup` has for
    /// the free parameters do not matter.
    pub fn run(&self, table: &Table, setup: &Setup) -> Result<FitResult, Error> {
        let free = Free::new(self, setup)?;
        let problem = Problem::new(self, table)?;
        let ndf = problem.len().checked_sub(free.count());
        let ndf = ndf.ok_or(Error::Fit("there are fewer usable bins than parameters"))?;
        let best = Search { problem: &problem, setup, free, variation: None }.minimum(None)?;

        let mut shifts = Vec::new();
        for &variation in setup.variations() {
            let setup = &setup.varied(variation);
            let search = Search { problem: &problem, setup, free, variation: Some(variation) };
            let varied = search.minimum(Some(&best.parameters))?;
            shifts.push((variation, varied.parameters.values - &best.parameters.values));
        }
        // To first order, a change δt of the prediction moves the minimum by −(JᵀJ)⁻¹ Jᵀ δt.
        let (c, at_best) = (&best.covariance, best.parameters.applied_to(setup));
        let responses = &best.jacobian * c;
        let responses: Vec<DVector<f64>> =
            responses.column_iter().map(|r| r.into_owned()).collect();
        let monte_carlo = problem.errors_of(&at_best, &responses)?;

        let parameter = |i: usize| FittedParameter {
            value: best.parameters.values[i],
            experimental: c[(i, i)].sqrt(),
            monte_carlo: monte_carlo[i],
            scale_shifts: shifts.iter().map(|(variation, shift)| (*variation, shift[i])).collect(),
        };
        Ok(FitResult {
            alphas: parameter(0),
            omega: (free == Free::WithOmega).then(|| parameter(1)),
            alpha0: (free == Free::WithAlpha0).then(|| parameter(1)),
            correlation: self.free_omega.then(|| c[(0, 1)] / (c[(0, 0)] * c[(1, 1)]).sqrt()),
            chi2: best.chi2,
            ndf,
            p_value: ChiSquared::new(ndf as f64).ok().map(|chi2| chi2.sf(best.chi2)),
        })
    }
}
