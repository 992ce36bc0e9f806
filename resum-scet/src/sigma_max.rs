//! The simple observable's distribution as the strict functions g0, g1 and g2.

use crate::error::{Error, check};
use crate::{Order, Process, Qcd, quadrature};
use num_dual::{Dual3_64, DualNum};
use resum_kinematics::{Leg, Scaling};
use std::f64::consts::PI;

/// The functions in ln Σ = L g0 + g1 + αs g2 (BM, eq. (1.2), `SigmaGeneralForm`). Those beyond
/// the order are zero.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exponents<T = f64> {
    /// The leading logarithms.
    pub g0: T,
    /// The next-to-leading logarithms.
    pub g1: T,
    /// The next-to-next-to-leading logarithms.
    pub g2: T,
}

/// Σ_max = H Π J S, the distribution of the simple observable (BM, eq. (4.29),
/// `Sigmamax_fact`).
///
/// With μS = Q v^(1/a), μJ = Q v^(1/(a+b)), c = b/(a+b) and ln μχ = ln μS + χ ln(μJ/μS), a quark leg
/// gives
///
/// ```text
/// ln Σ_ℓ = ½ ln H(μJ) + A(μJ) C_F (1 + 12c − 8ζ2 c − ζ2)
///          − L/(a+b) ∫₀¹ dχ [2Γ(μχ) ln(μχ/μS) + ½ γ_R A(μχ)²]
/// ```
///
/// This is the solution of the RGEs of BM's appendix A at μ = μJ. The poles that J and S have at
/// b = 0 have cancelled, and nothing is divided by b or λ. A gluon leg has its own constant and
/// anomalous dimensions, which [`Process`] gives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SigmaMax {
    pub(crate) process: Process,
    pub(crate) qcd: Qcd,
    pub(crate) scaling: Scaling,
    pub(crate) order: Order,
}

/// Refuses a λ that is not finite, or not below the pole.
pub(crate) fn check_lambda(lambda: f64, scaling: &Scaling) -> Result<(), Error> {
    check("lambda", lambda, true, "a finite number")?;
    let pole = scaling.landau_pole();
    if lambda < pole { Ok(()) } else { Err(Error::LandauPole { lambda, pole }) }
}

impl SigmaMax {
    /// Σ_max of Z → qq̄ for these exponents, at this order.
    pub fn new(qcd: Qcd, scaling: Scaling, order: Order) -> Self {
        Self::for_process(Process::ZQq, qcd, scaling, order)
    }

    /// Σ_max of any process.
    pub fn for_process(process: Process, qcd: Qcd, scaling: Scaling, order: Order) -> Self {
        Self { process, qcd, scaling, order }
    }

    /// g0, g1 and g2 at λ.
    pub fn exponents(&self, lambda: f64) -> Result<Exponents, Error> {
        check_lambda(lambda, &self.scaling)?;
        let [g0, g1, g2] = self.both_legs(lambda);
        Ok(Exponents { g0, g1, g2 })
    }

    /// Each of g0, g1 and g2 with its first three derivatives in λ.
    pub fn derivatives(&self, lambda: f64) -> Result<Exponents<[f64; 4]>, Error> {
        check_lambda(lambda, &self.scaling)?;
        let g = self.both_legs(Dual3_64::from_re(lambda).derivative());
        let [g0, g1, g2] = g.map(|g| [g.re, g.v1, g.v2, g.v3]);
        Ok(Exponents { g0, g1, g2 })
    }

    fn both_legs<D: DualNum<Primitive = f64> + Copy>(&self, lambda: D) -> [D; 3] {
        let n = self.leg(Leg::N, lambda);
        let nbar = if self.scaling.is_symmetric() { n } else { self.leg(Leg::NBar, lambda) };
        [n[0] + nbar[0], n[1] + nbar[1], (n[2] + nbar[2]) / (4.0 * PI)]
    }

    /// The coefficients of L, 1 and A in ln Σ_ℓ, from expanding the coupling at fixed λ.
    fn leg<D: DualNum<Primitive = f64> + Copy>(&self, leg: Leg, lambda: D) -> [D; 3] {
        let Self { process, qcd, scaling, order } = self;
        let (a, b) = (scaling.a(), scaling.b(leg));
        let c = b / (a + b);
        let [beta0, beta1, beta2] = qcd.beta();
        let (b1, b2) = (beta1 / beta0, beta2 / beta0);
        let [cusp0, cusp1, cusp2] = process.cusp(qcd);
        let flat = (b1 * b1 - b2) * cusp0;
        let (one, zero) = (D::from(1.0), D::from(0.0));

        // ∫₀¹ ds along w = from + s (to − from): of s Γ at orders A, A², A³, and of A(μ) at orders
        // A, A², and of A(μ)² at order A².
        let integrals = |from: D, to: D| {
            let mut sums = [zero; 6];
            for (s, weight) in quadrature::nodes(from.re(), to.re()) {
                let w = from + (to - from) * s;
                let (log, r) = (w.ln(), w.recip());
                let r2 = r * r;
                let log_r2 = log * r2;
                // (ln²w − ln w) b1² Γ0 − 2 b1 Γ1 ln w + (w − 1)(b1² − b2) Γ0 + Γ2, over w³.
                let steep = log_r2 * (log * (b1 * b1 * cusp0) - b1 * (b1 * cusp0 + 2.0 * cusp1))
                    + r2 * (cusp2 - flat);
                let (cusp, next) = (r * steep + r2 * flat, log_r2 * -b1);
                let terms =
                    [r * (cusp0 * s), next * (cusp0 * s) + r2 * (cusp1 * s), cusp * s, r, next, r2];
                for (sum, term) in sums.iter_mut().zip(terms) {
                    *sum += term * weight;
                }
            }
            sums
        };
        let (w_soft, w_jet) = (one - lambda * (2.0 / a), one - lambda * (2.0 / (a + b)));
        let hard = integrals(one, w_jet);
        let soft = if b == 0.0 {
            [zero, zero, zero, zero, zero, w_soft.powi(-2)]
        } else {
            integrals(w_soft, w_jet)
        };

        // A L, which stays fixed.
        let al = lambda / beta0;
        let cusp = |n: usize| -(hard[n] / (a + b) + soft[n] * (c / a)) * (2.0 / (a + b));
        let [gamma0, gamma1] = process.gamma_hard(qcd);
        let two_loop = hard[4] * gamma0 + hard[5] * gamma1 + soft[5] * process.gamma_r(qcd);
        let noncusp = [hard[3] * gamma0, two_loop].map(|gamma| -gamma * al * (0.5 / (a + b)));
        let boundary =
            w_jet.recip() * process.leg_constant(qcd, c) + 0.5 * process.hard_constant(qcd);

        let needs = order.rge();
        let mut g = [zero; 3];
        for (n, g) in g.iter_mut().enumerate().take(needs.cusp_loops) {
            *g += if n == 0 { cusp(n) * al } else { cusp(n) * al * al };
        }
        for (g, gamma) in g[1..].iter_mut().zip(noncusp).take(needs.noncusp_loops) {
            *g += gamma;
        }
        if needs.boundary_loops >= 1 {
            g[2] += boundary;
        }
        g
    }
}
