//! Matching to fixed order.
//!
//! The resummed Σ_r is first brought to 1, with zero slope, at the kinematic end, by a power
//! correction. With ρ the expansion of ln(Σ_FO/Σ_r) to the order of Σ_FO, the matched result is
//! Σ_r e^ρ in the log-R scheme, and Σ_r times the same expansion of e^ρ in the modified R scheme.

use crate::FixedOrder;
use crate::fixed_order::Bump;
use crate::resummed::{Local, Number, Recipe};
use crate::setup::Logarithm;
use num_dual::{Dual3, Dual64, DualNum};
use std::f64::consts::TAU;
use std::fmt;
use std::sync::Arc;

/// How resummation and fixed order are combined. The two differ beyond both accuracies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatchingScheme {
    /// The logarithms of the two are added.
    LogR,
    /// The resummation multiplies a fixed-order factor.
    ModR,
}

impl fmt::Display for MatchingScheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["log-r", "mod-r"][*self as usize])
    }
}

/// A scheme and the fixed order to match to.
#[derive(Clone, Debug)]
pub struct Matching {
    pub(crate) scheme: MatchingScheme,
    pub(crate) fixed_order: Arc<FixedOrder>,
}

/// A series in ᾱ = αs(μR)/2π whose coefficients carry their derivative in v.
type Series = Dual3<Dual64>;

/// e^(−L) (E + (E′ + E) L), which has the value E and the slope E′ at L = 0 and falls as v.
pub(crate) fn end_correction<D: Number>(value: D, slope: D, log: D) -> D {
    (-log).exp() * (value + (slope + value) * log)
}

impl Matching {
    /// Matching in this scheme.
    pub fn new(scheme: MatchingScheme, fixed_order: FixedOrder) -> Self {
        Self { scheme, fixed_order: Arc::new(fixed_order) }
    }

    /// The scheme.
    pub fn scheme(&self) -> MatchingScheme {
        self.scheme
    }

    /// The fixed order.
    pub fn fixed_order(&self) -> &FixedOrder {
        &self.fixed_order
    }
}

/// The matching factor of one prediction.
pub(crate) struct Matcher<'a> {
    pub matching: &'a Matching,
    pub recipe: &'a Recipe,
    pub logarithm: &'a Logarithm,
    /// The functions at λ = 0.
    pub origin: Local<'a>,
    pub bump: Option<Bump>,
}

impl Matcher<'_> {
    /// The coefficients of ᾱ, ᾱ² and ᾱ³ in ln(Σ_FO/Σ_r).
    fn remainder(&self, v: Dual64) -> [Dual64; 3] {
        let abar = Series::from_re(Dual64::from_re(0.0)).derivative();
        let ln_sigma = |log: Dual64| {
            self.recipe.resum(&self.origin, abar * TAU, Series::from_re(log)).ln_sigma()
        };
        let end = ln_sigma(Dual64::new(0.0, 1.0));
        let part = |of: fn(Dual64) -> f64| {
            let [c0, c1, c2, c3] = [end.re, end.v1, end.v2, end.v3].map(|c| Dual64::from_re(of(c)));
            Series::new(c0, c1, c2, c3)
        };
        let log = self.logarithm.at(v);
        let resummed =
            ln_sigma(log) - end_correction(part(|c| c.re), part(|c| c.eps), Series::from_re(log));

        let [beta0, beta1, _] = self.recipe.qcd.beta();
        let ell = self.recipe.ln_mu2;
        let at_q = abar
            * (abar * (abar * (0.25 * ell * (beta0 * beta0 * ell + beta1)) + 0.5 * beta0 * ell)
                + 1.0);
        let coefficients = self.matching.fixed_order.coefficients(v, self.bump);
        let fixed = coefficients
            .iter()
            .rev()
            .fold(Series::from(0.0), |sum, c| (sum + Series::from_re(*c)) * at_q);
        let rho = fixed.ln_1p() - resummed;
        [rho.v1, rho.v2 / 2.0, rho.v3 / 6.0]
    }

    /// The factor on Σ_r at the parton-level `v`.
    pub fn factor(&self, v: Dual64) -> Dual64 {
        let fixed_order = &self.matching.fixed_order;
        let power = fixed_order.power();
        let mut rho = self.remainder(v);
        // Outside their range, the higher orders leave the shape of the distribution alone.
        let (low, high) = fixed_order.range();
        if power > 1 && (v.re < low || high < fixed_order.end()) {
            let inside = if (low..=high).contains(&v.re) {
                rho
            } else {
                self.remainder(v.re.clamp(low, high).into())
            };
            let top = self.remainder(high.into());
            (rho[1], rho[2]) = (inside[1] - top[1], inside[2] - top[2]);
        }
        let [r1, r2, r3] = rho;
        let abar = self.logarithm.coupling.alphas() / TAU;
        let sum = |c: [Dual64; 3]| {
            c[..power].iter().rev().fold(Dual64::from(0.0), |sum, c| (sum + c) * abar)
        };
        match self.matching.scheme {
            MatchingScheme::LogR => sum(rho).exp(),
            MatchingScheme::ModR => {
                sum([r1, r2 + r1 * r1 / 2.0, r3 + r1 * r2 + r1.powi(3) / 6.0]) + 1.0
            }
        }
    }
}
