//! Thrust and its relatives from their own factorisation theorem, with no use of Σ_max or of F.
//!
//! In Laplace space Σ̃ = H j̃² s̃ (arXiv:0803.0342). Each factor is taken at its own scale, where it
//! has no logarithms, and evolved to Q. The inverse transform is expanded to NNLL.

use super::error::{Error, require_below_pole};
use super::qcd::Qcd;
use super::quadrature::{Estimate, Grid};
use super::special::{PI2, ZETA2, harmonic, harmonic2, ln_gamma_excess};
use num_dual::{Dual3_64, DualNum};
use resum_scet::Process;
use std::f64::consts::PI;

/// A function of λ with its first three derivatives.
type Jet = Dual3_64;

/// An observable that factorises into the hard, inclusive jet and soft functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Factorised {
    /// τ = 1 − T.
    Thrust,
    /// ρ = M_H²/Q².
    HeavyJetMass,
    /// C, with L = ln(1/C).
    CParameter,
    /// C/6, with L = ln(6/C) as in most of the literature.
    CParameterOverSix,
}

/// ln Σ = L g0 + g1 + αs g2, over the Born cross section. NLL is the same without g2.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exponents {
    /// The LL function.
    pub g0: Estimate,
    /// The NLL function.
    pub g1: Estimate,
    /// The NNLL function.
    pub g2: Estimate,
}

/// Σ/σ_tot = (1 + C1 ᾱ) exp(Σ G_ij ᾱ^i L^j), with ᾱ = αs/2π.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coefficients {
    /// C1. In Z → qq̄, add 3 CF/2 for Σ over the Born cross section.
    pub c1: Estimate,
    /// G12, an LL term.
    pub g12: Estimate,
    /// G11, an NLL term.
    pub g11: Estimate,
    /// G23, an LL term.
    pub g23: Estimate,
    /// G22, an NLL term.
    pub g22: Estimate,
    /// G21, an NNLL term.
    pub g21: Estimate,
    /// G34, an LL term.
    pub g34: Estimate,
    /// G33, an NLL term.
    pub g33: Estimate,
    /// G32, an NNLL term.
    pub g32: Estimate,
}

impl Coefficients {
    /// All nine, with the names that they have in tables.
    pub fn named(&self) -> [(&'static str, Estimate); 9] {
        [
            ("G12", self.g12),
            ("G11", self.g11),
            ("C1", self.c1),
            ("G23", self.g23),
            ("G22", self.g22),
            ("G21", self.g21),
            ("G34", self.g34),
            ("G33", self.g33),
            ("G32", self.g32),
        ]
    }
}

impl Factorised {
    /// g0, g1 and g2 in Z → qq̄ for `nf` flavours, for 0 ≤ λ < ½.
    pub fn exponents(self, nf: u32, lambda: f64) -> Result<Exponents, Error> {
        self.exponents_for(Process::ZQq, nf, lambda)
    }

    /// The same in any process.
    pub fn exponents_for(self, process: Process, nf: u32, lambda: f64) -> Result<Exponents, Error> {
        let qcd = Qcd::of(process, nf)?;
        require_below_pole(lambda, 0.5)?;
        let [g0, g1, g2] = Estimate::of(|grid| self.jets(qcd, grid, lambda).map(|g| g.re));
        Ok(Exponents { g0, g1, g2 })
    }

    /// The expansion in αs in Z → qq̄, for `nf` flavours.
    pub fn coefficients(self, nf: u32) -> Result<Coefficients, Error> {
        self.coefficients_for(Process::ZQq, nf)
    }

    /// The same in any process.
    pub fn coefficients_for(self, process: Process, nf: u32) -> Result<Coefficients, Error> {
        let qcd = Qcd::of(process, nf)?;
        // λ = s ᾱ L.
        let s = 0.5 * qcd.beta()[0];
        let taylor = |g: Jet| [g.re, g.v1 * s, g.v2 * s * s / 2.0, g.v3 * s * s * s / 6.0];
        let [g12, g23, g34, g11, g22, g33, c1, g21, g32] = Estimate::of(|grid| {
            let [g0, g1, g2] = self.jets(qcd, grid, 0.0).map(taylor);
            let ([_, g12, g23, g34], [_, g11, g22, g33]) = (g0, g1);
            let [constant, g21, g32, _] = g2.map(|c| 2.0 * PI * c);
            [g12, g23, g34, g11, g22, g33, constant - qcd.total_rate(), g21, g32]
        });
        Ok(Coefficients { c1, g12, g11, g23, g22, g21, g34, g33, g32 })
    }

    /// g0, g1 and g2. If ln Σ̃ = E(L) and R′ = −E_LL′, then to NNLL
    /// ln Σ = E − (γE + ln d) R′ − ln Γ(1+R′) + h E_NLL′ + ½ (h² − ψ′(1+R′)) E_LL″,
    /// with h = γE + ln d + ψ(1+R′).
    fn jets(self, qcd: Qcd, grid: Grid, lambda: f64) -> [Jet; 3] {
        // The heavy jet mass has one transform for each hemisphere, with half of E in each.
        let (soft_constant, d, transforms) = match self {
            Self::Thrust => (-PI2, 1.0, 1.0),
            Self::HeavyJetMass => (-PI2, 1.0, 2.0),
            Self::CParameter => (-PI2 / 3.0, 6.0, 1.0),
            Self::CParameterOverSix => (-PI2 / 3.0, 1.0, 1.0_f64),
        };
        let (hard, jet) = (qcd.gamma_hard(), qcd.gamma_jet());
        let both_jets = Factor {
            depth: 0.5,
            cusp: 8.0,
            gamma: jet.map(|gamma| 2.0 * gamma),
            constant: 2.0 * qcd.jet_constant(),
        };
        let soft = Factor {
            depth: 1.0,
            cusp: -4.0,
            gamma: [0, 1].map(|n| -hard[n] - 2.0 * jet[n]),
            constant: qcd.colour() * soft_constant,
        };
        let lambda = Jet::from_re(lambda).derivative();
        let [j, s] = [both_jets, soft].map(|factor| factor.evolve(qcd, grid, lambda));
        let [e0, e1, e2, ll_slope, nll_slope, curvature] = std::array::from_fn(|i| j[i] + s[i]);

        let (r, ln_d) = (-ll_slope / transforms, f64::ln(d));
        let h = harmonic(r) + ln_d;
        let g1 = e1 - (r * ln_d + ln_gamma_excess(grid, r)) * transforms;
        let inversion = h * nll_slope + (h * h + harmonic2(r) - ZETA2) * curvature * 0.5;
        [e0, g1, (e2 + inversion + qcd.hard_constant()) / (4.0 * PI)]
    }
}

/// A factor f with d ln f/d ln μ = `cusp` Γ ln(μ/μ_f) + γ, and f(μ_f) = 1 + `constant` A.
struct Factor {
    /// ln(Q/μ_f)/L.
    depth: f64,
    cusp: f64,
    gamma: [f64; 2],
    constant: f64,
}

impl Factor {
    /// With ln f(Q) = E = L e0 + e1 + A e2, gives e0, e1, e2, E_LL′, E_NLL′/A and E_LL″/A.
    fn evolve(&self, qcd: Qcd, grid: Grid, lambda: Jet) -> [Jet; 6] {
        let (x, cusp) = (self.depth, qcd.cusp());
        let gamma = [self.gamma[0], self.gamma[1], 0.0];
        // Means over ln(Q/μ) = u x L of Γ, (1−u) Γ and γ.
        let [mut mean_cusp, mut tapered_cusp, mut mean_gamma] = [[Jet::from_re(0.0); 3]; 3];
        for u in grid.unit() {
            let w = -lambda * (2.0 * x * u.x) + 1.0;
            let (cusp, gamma) = (in_powers_of_a(qcd, cusp, w), in_powers_of_a(qcd, gamma, w));
            for n in 0..3 {
                mean_cusp[n] += cusp[n] * u.weight;
                tapered_cusp[n] += cusp[n] * (u.weight * u.rest);
                mean_gamma[n] += gamma[n] * u.weight;
            }
        }
        let (a_log, k) = (lambda / qcd.beta()[0], self.cusp * x * x);
        let coupling = (-lambda * (2.0 * x) + 1.0).recip();
        let subleading = |n: usize| a_log * (a_log * tapered_cusp[n] * k + mean_gamma[n - 1] * x);
        [
            a_log * tapered_cusp[0] * k,
            subleading(1),
            subleading(2) + coupling * self.constant,
            a_log * mean_cusp[0] * k,
            a_log * mean_cusp[1] * k + coupling * (x * gamma[0]),
            coupling * (k * cusp[0]),
        ]
    }
}

/// Re-expands c0 A(μ) + c1 A(μ)² + c2 A(μ)³ in A(Q), at fixed w = 1 + 2 A β0 ln(μ/Q).
fn in_powers_of_a(qcd: Qcd, c: [f64; 3], w: Jet) -> [Jet; 3] {
    let [beta0, beta1, beta2] = qcd.beta();
    let (b1, b2, log) = (beta1 / beta0, beta2 / beta0, w.ln());
    // A(μ) = (A/w) [1 + first A/w + second (A/w)²].
    let first = -log * b1;
    let second = (log * log - log) * (b1 * b1) + (w - 1.0) * (b1 * b1 - b2);
    [
        w.recip() * c[0],
        (first * c[0] + c[1]) / (w * w),
        (second * c[0] + first * (2.0 * c[1]) + c[2]) / (w * w * w),
    ]
}
