//! The simple observable's distribution as the solution of its RGEs, with free scales.

use crate::error::{Error, check};
use crate::{Coupling, SigmaMax, quadrature};
use resum_kinematics::Leg;

/// The scales at which the boundary conditions are set, as factors on μH = Q, μJ = Q v^(1/(a+b))
/// and μS = Q v^(1/a).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FreeScales {
    hard: f64,
    jet: f64,
    soft: f64,
}

impl FreeScales {
    /// The scales at which the boundary conditions have no logarithms.
    pub const CANONICAL: Self = Self { hard: 1.0, jet: 1.0, soft: 1.0 };

    /// The three factors.
    pub fn new(hard: f64, jet: f64, soft: f64) -> Result<Self, Error> {
        for factor in [hard, jet, soft] {
            check("a scale factor", factor, factor > 0.0, "positive")?;
        }
        Ok(Self { hard, jet, soft })
    }

    /// The hard, jet and soft factors.
    pub fn factors(&self) -> [f64; 3] {
        [self.hard, self.jet, self.soft]
    }
}

impl SigmaMax {
    /// ln Σ_max at L = `log` from the RGEs (BM, appendix A), with `alphas` the coupling at Q.
    ///
    /// The running of the coupling is not expanded. The soft factor applies to every μχ, as the
    /// boundary scale of a rapidity anomalous dimension does. Scales varied in J and S separately
    /// would leave a higher-order remainder with a pole at b = 0; this way there is none.
    pub fn ln_rge(&self, at_q: &Coupling, log: f64, scales: FreeScales) -> Result<f64, Error> {
        check("L", log, true, "finite")?;
        let nf = at_q.qcd().nf();
        check("the coupling's n_f", nf.into(), nf == self.qcd.nf(), "that of Sigma_max")?;
        Leg::BOTH.iter().map(|&leg| self.leg_rge(leg, at_q, log, scales)).sum()
    }

    fn leg_rge(&self, leg: Leg, at_q: &Coupling, log: f64, x: FreeScales) -> Result<f64, Error> {
        let (process, qcd, needs) = (self.process, &self.qcd, self.order.rge());
        let (a, b) = (self.scaling.a(), self.scaling.b(leg));
        let [x_hard, x_jet, x_soft] = x.factors().map(f64::ln);
        // Scales are ln(μ/Q) from here on.
        let (jet, soft) = (-log / (a + b), -log / a);
        let mu = jet + x_jet;

        let coupling = |t: f64| at_q.running(t, needs.cusp_loops);
        let series = |c: &[f64], a: f64| c.iter().rev().fold(0.0, |sum, c| (sum + c) * a);
        let (cusp, gamma) = (process.cusp(qcd), process.gamma_hard(qcd));
        let cusp_at = |a: f64| series(&cusp[..needs.cusp_loops], a);
        // ∫₀¹ ds f(s, t, A(t)) along t = from + s (to − from).
        let average = |from: f64, to: f64, f: &dyn Fn(f64, f64, f64) -> f64| {
            let term = |(s, weight): (f64, f64)| {
                let t = from + s * (to - from);
                Ok(weight * f(s, t, coupling(t)?))
            };
            coupling(from.min(to))?;
            quadrature::plain().map(term).sum::<Result<f64, Error>>()
        };

        let hard_slope = |_, t, a| -4.0 * cusp_at(a) * t + series(&gamma[..needs.noncusp_loops], a);
        let hard = 0.5 * (mu - x_hard) * average(x_hard, mu, &hard_slope)?;

        let kernel = [
            2.0 * cusp[0] * x_soft,
            2.0 * x_soft * (cusp[1] + qcd.beta()[0] * cusp[0] * x_soft)
                + 0.5 * process.gamma_r(qcd),
        ];
        let per_rapidity = |chi, _, a| {
            2.0 * chi * (jet - soft) * cusp_at(a) + series(&kernel[..needs.noncusp_loops], a)
        };
        let rapidity = average(soft + x_soft, jet + x_soft, &per_rapidity)?
            + 2.0 * (x_jet - x_soft) * average(jet + x_soft, mu, &|_, _, a| cusp_at(a))?;

        let mut boundary = 0.0;
        if needs.boundary_loops >= 1 {
            let logs = |x: f64| cusp[0] * x * x - 0.5 * gamma[0] * x;
            boundary += coupling(x_hard)? * (0.5 * process.hard_constant(qcd) - logs(x_hard));
            boundary += coupling(mu)? * (process.leg_constant(qcd, b / (a + b)) + logs(x_jet));
        }
        Ok(hard + boundary + jet * rapidity)
    }
}
