//! The estimator without step functions.

use super::ensemble::{Ensemble, axis};
use super::insertion::{Changes, Sampler, Weights};
use super::{Estimator, Subject, add_moments, add_row};
use crate::Error;
use crate::points::Point;
use resum_kinematics::Emission;

/// F_NLL = ⟨V^(−R′)⟩, and every NNLL term on the same ensemble.
///
/// An inserted object is either the hardest, with the chain starting at u^(1/R′) below it, or lies
/// anywhere below the chain's first emission. Each event takes both.
pub(crate) struct Fast<'a> {
    subject: Subject<'a>,
    ensemble: Ensemble,
    sampler: Sampler,
    weights: Weights,
    soft: Vec<Emission>,
}

impl<'a> Fast<'a> {
    pub fn new(subject: Subject<'a>, lambda: f64, cutoff: f64) -> Result<Self, Error> {
        // At λ = 0 the legs' shares of R′ are 0/0; this gives their limit.
        let weights = Weights::new(&subject, lambda.max(1e-200))?;
        let ensemble = Ensemble::new(weights.legs, cutoff, subject.properties.depends_on_rapidity);
        let ensemble = if subject.parts.insertions() { ensemble } else { ensemble.alone() };
        Ok(Self { subject, ensemble, sampler: Sampler::new(&subject), weights, soft: Vec::new() })
    }

    /// The relative error of the collinear term that comes from continuing it below the smallest z.
    pub fn z_floor_error(b: f64, numeric: bool) -> f64 {
        Sampler::z_floor(numeric).powf(2.0 * Sampler::z_power(b))
    }
}

impl Estimator for Fast<'_> {
    fn add(&mut self, point: &mut Point, sums: &mut [f64]) -> Result<(), Error> {
        let Self { subject, ensemble, sampler, weights, soft } = self;
        let r_prime = ensemble.r_prime;
        ensemble.draw(point, soft);
        let v_soft = subject.v_sc(soft)?;
        let f = (-r_prime * (v_soft / subject.properties.d).ln()).exp();
        add_moments(sums, f);
        if !subject.parts.insertions() {
            sums[0] += weights.d_factor * f;
            return Ok(());
        }

        let objects = sampler.draw(subject, point)?;
        let u = point.sobol[axis::ZETA];
        let mut changes = Changes::default();

        let (ln_zeta, jacobian) = sampler.zeta.sample(u);
        changes.add(&objects.measure(subject, soft, v_soft, ln_zeta)?, r_prime, r_prime * jacobian);

        let ln_zeta = -u.ln() / r_prime;
        let values = if ln_zeta + ensemble.ln_cutoff < 0.0 {
            let resolved = (ln_zeta + ensemble.ln_cutoff).exp();
            soft.truncate(soft.partition_point(|k| k.zeta > resolved));
            objects.measure(subject, soft, v_soft, ln_zeta)?
        } else {
            soft.clear();
            objects.measure(subject, soft, 0.0, 0.0)?
        };
        changes.add(&values, r_prime, 1.0);

        add_row(sums, objects.row(subject, changes, f, weights));
        Ok(())
    }
}
