//! The search for the minimum of χ²: a fixed grid, then the steps of Levenberg and Marquardt.

use super::Fit;
use super::problem::Problem;
use crate::{Error, Setup, Variation};
use nalgebra::{Cholesky, DMatrix, DVector};

/// Which parameters are free beside αs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Free {
    Alone,
    WithOmega,
    WithAlpha0,
}

/// αs(M_Z), and then Ω or α0 if it is free.
#[derive(Clone, Debug)]
pub(super) struct Parameters {
    free: Free,
    pub values: DVector<f64>,
}

impl Free {
    pub fn new(fit: &Fit, setup: &Setup) -> Result<Self, Error> {
        match setup.shift {
            _ if !fit.free_omega => Ok(Self::Alone),
            None => Err(Error::Fit("Omega can be free only with a shift")),
            Some(shift) if shift.alpha0.is_some() => Ok(Self::WithAlpha0),
            Some(_) => Ok(Self::WithOmega),
        }
    }

    pub fn count(self) -> usize {
        if self == Self::Alone { 1 } else { 2 }
    }

    /// Each of the `couplings` with each of the `omegas` or `alpha0s`, as far as those are free.
    fn grid(self, couplings: &[f64], omegas: &[f64], alpha0s: &[f64]) -> Vec<Parameters> {
        let shifts = match self {
            Self::Alone => &[0.0],
            Self::WithOmega => omegas,
            Self::WithAlpha0 => alpha0s,
        };
        let point = |alphas: f64, shift: f64| Parameters {
            free: self,
            values: DVector::from_row_slice(&[alphas, shift][..self.count()]),
        };
        couplings.iter().flat_map(|&alphas| shifts.iter().map(move |&x| point(alphas, x))).collect()
    }

    /// Where the smallest v that works is largest, among plausible values.
    pub fn corners(self) -> Vec<Parameters> {
        self.grid(&[0.10, 0.13], &[0.8], &[0.7])
    }

    /// The first is the most plausible.
    fn starts(self) -> Vec<Parameters> {
        self.grid(
            &[0.118, 0.13, 0.105, 0.09, 0.06, 0.16, 0.22],
            &[0.3, 0.0, 0.6],
            &[0.5, 0.3, 0.65],
        )
    }
}

impl Parameters {
    /// The steps of the numerical derivatives.
    const STEP_IN_ALPHAS: f64 = 1e-6;
    const STEP_IN_SHIFT: f64 = 1e-4;

    fn alphas(&self) -> f64 {
        self.values[0]
    }

    /// Ω or α0, if `free` is what is free.
    fn shift_if(&self, free: Free) -> Option<f64> {
        (self.free == free).then(|| self.values[1])
    }

    pub fn applied_to(&self, setup: &Setup) -> Setup {
        let mut setup = Setup { alphas: self.alphas(), ..setup.clone() };
        if let Some(shift) = &mut setup.shift {
            shift.omega = self.shift_if(Free::WithOmega).unwrap_or(shift.omega);
            shift.alpha0 = self.shift_if(Free::WithAlpha0).or(shift.alpha0);
        }
        setup
    }

    /// Beyond this, a fit has run away.
    fn is_physical(&self) -> bool {
        (0.001..=0.5).contains(&self.alphas()) && self.values.amax() <= 10.0
    }

    fn moved(&self, by: &DVector<f64>) -> Self {
        Self { free: self.free, values: &self.values + by }
    }

    /// A small step in each parameter.
    fn steps(&self) -> impl Iterator<Item = DVector<f64>> {
        let count = self.values.len();
        let sizes = [Self::STEP_IN_ALPHAS, Self::STEP_IN_SHIFT].into_iter().take(count).enumerate();
        sizes.map(move |(i, size)| {
            DVector::from_fn(count, |row, _| if row == i { size } else { 0.0 })
        })
    }
}

/// The minimum, with (JᵀJ)⁻¹ and J of the whitened prediction there.
pub(super) struct Minimum {
    pub parameters: Parameters,
    pub chi2: f64,
    pub covariance: DMatrix<f64>,
    pub jacobian: DMatrix<f64>,
}

/// A point at which there is a prediction.
struct Trial {
    parameters: Parameters,
    residuals: DVector<f64>,
    chi2: f64,
}

/// One minimisation.
#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub problem: &'a Problem<'a>,
    pub setup: &'a Setup,
    pub free: Free,
    pub variation: Option<Variation>,
}

impl Search<'_> {
    /// From `near` if there is a prediction there, and else from the best point of the grid.
    pub fn minimum(&self, near: Option<&Parameters>) -> Result<Minimum, Error> {
        let thinned = self.problem.thinned();
        let rough = thinned.as_ref().map(|problem| Search { problem, ..*self }.minimum(near));
        let rough = rough.transpose()?.map(|minimum| minimum.parameters);
        let start = match rough.as_ref().or(near).and_then(|near| self.trial(near.clone())) {
            Some(start) => start,
            None => self.best_start()?,
        };
        self.descend(start)
    }

    fn evaluate(&self, parameters: Parameters) -> Result<Trial, Error> {
        let residuals = self.problem.residuals(&parameters.applied_to(self.setup))?;
        let chi2 = residuals.norm_squared();
        if !chi2.is_finite() {
            return Err(Error::Fit("chi^2 overflows: check the measured values and their errors"));
        }
        Ok(Trial { parameters, residuals, chi2 })
    }

    fn trial(&self, parameters: Parameters) -> Option<Trial> {
        parameters.is_physical().then(|| self.evaluate(parameters).ok()).flatten()
    }

    /// If no point of the grid works, the error is that of the most plausible.
    fn best_start(&self) -> Result<Trial, Error> {
        let trials = self.free.starts().into_iter().map(|start| self.evaluate(start));
        let best = trials.reduce(|best, next| match (best, next) {
            (Ok(best), Ok(next)) if next.chi2 < best.chi2 => Ok(next),
            (Err(_), Ok(next)) => Ok(next),
            (best, _) => best,
        });
        best.unwrap_or(Err(Error::Fit("there is no point to start from")))
    }

    fn runaway(&self, at: &Parameters) -> Error {
        Error::Runaway {
            alphas: at.alphas(),
            omega: at.shift_if(Free::WithOmega),
            alpha0: at.shift_if(Free::WithAlpha0),
            variation: self.variation,
        }
    }

    /// J, unless a step leaves the range in which there is a prediction.
    fn jacobian(&self, at: &Parameters) -> Option<DMatrix<f64>> {
        let column = |step: DVector<f64>| {
            let (below, above) = (self.trial(at.moved(&-&step))?, self.trial(at.moved(&step))?);
            Some((below.residuals - above.residuals) / (2.0 * step.sum()))
        };
        Some(DMatrix::from_columns(&at.steps().map(column).collect::<Option<Vec<_>>>()?))
    }

    fn descend(&self, mut here: Trial) -> Result<Minimum, Error> {
        for iteration in 0..200 {
            let jacobian = self.jacobian(&here.parameters).ok_or(self.runaway(&here.parameters))?;
            let (normal, gradient) = (jacobian.tr_mul(&jacobian), jacobian.tr_mul(&here.residuals));
            let Some(covariance) = inverse(&normal, 0.0) else {
                return Err(match iteration {
                    0 => Error::Fit("the bins do not constrain the parameters"),
                    _ => self.runaway(&here.parameters),
                });
            };
            let step = &covariance * &gradient;
            // The step would lower χ² by this much.
            let gain = step.dot(&gradient);
            let settled =
                gain < 1e-7 * (1.0 + here.chi2 / (self.problem.len() as f64 / 100.0).max(1.0));
            if settled && here.parameters.moved(&step).is_physical() {
                let parameters = here.parameters.moved(&step);
                return Ok(Minimum { parameters, chi2: here.chi2, covariance, jacobian });
            }
            let dampings = [0.0].into_iter().chain((-4..12).map(|power| 4_f64.powi(power)));
            let mut trials = dampings.filter_map(|damping| {
                self.trial(here.parameters.moved(&(inverse(&normal, damping)? * &gradient)))
            });
            match trials.find(|trial| trial.chi2 < here.chi2) {
                Some(better) => here = better,
                None if self.is_near_the_edge(&here.parameters) => break,
                // The minimum is a kink, where an edge of a bin crosses one of the distribution.
                None => {
                    let Trial { parameters, chi2, .. } = here;
                    return Ok(Minimum { parameters, chi2, covariance, jacobian });
                }
            }
        }
        Err(self.runaway(&here.parameters))
    }

    fn is_near_the_edge(&self, at: &Parameters) -> bool {
        let fails = |step: DVector<f64>| self.trial(at.moved(&step)).is_none();
        at.steps().any(|step| fails(&step * 100.0) || fails(&step * -100.0))
    }
}

/// The inverse of the normal matrix, with its diagonal raised by the fraction `damping`.
fn inverse(normal: &DMatrix<f64>, damping: f64) -> Option<DMatrix<f64>> {
    let mut damped = normal.clone();
    damped.set_diagonal(&(normal.diagonal() * (1.0 + damping)));
    // Two parameters that the bins cannot tell apart leave only rounding in the determinant.
    let distinct = normal.nrows() < 2
        || damped[(0, 1)].powi(2) < (1.0 - 1e-10) * damped[(0, 0)] * damped[(1, 1)];
    Cholesky::new(damped).filter(|_| distinct).map(|factors| factors.inverse())
}
