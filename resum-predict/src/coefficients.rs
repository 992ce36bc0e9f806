//! The expansion of the resummed distribution in αs.

use crate::Error;
use resum_kinematics::Scaling;
use resum_mc::{Derivatives, Estimate, Expansion};
use resum_scet::{Order, Qcd, SigmaMax};
use std::f64::consts::TAU;

/// A coefficient in Σ/σ_tot = (1 + C1 ᾱ) exp(Σ G_ij ᾱ^i L^j), with ᾱ = αs/2π and L = ln(1/v).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coefficient {
    /// `C1`, or `G` with i and j.
    pub name: &'static str,
    /// Its value and Monte Carlo error.
    pub estimate: Estimate,
}

/// Each coefficient, the function g_k that holds it, and its power of λ there.
const PLACES: [(&str, usize, usize); 9] = [
    ("G12", 0, 1),
    ("G11", 1, 1),
    ("C1", 2, 0),
    ("G23", 0, 2),
    ("G22", 1, 2),
    ("G21", 2, 1),
    ("G34", 0, 3),
    ("G33", 1, 3),
    ("G32", 2, 2),
];

/// All that NNLL predicts up to αs³: G12, G11, C1, G23, G22, G21, G34, G33 and G32. The
/// `expansion` must be one at NNLL.
pub fn coefficients(
    qcd: &Qcd,
    scaling: &Scaling,
    expansion: &Expansion,
) -> Result<Vec<Coefficient>, Error> {
    let g = SigmaMax::new(*qcd, *scaling, Order::Nnll).derivatives(0.0)?;
    let coefficient = |(name, k, n): (&'static str, usize, usize)| {
        // λ = ᾱ L β0/2.
        let taylor = (0.5 * qcd.beta()[0]).powi(n as i32) / [1.0, 1.0, 2.0, 6.0][n];
        let value = |f: &Derivatives| {
            taylor * [g.g0[n], g.g1[n] + f.ln_f_nll[n], TAU * (g.g2[n] + f.correction[n])][k]
        };
        let born = Estimate::from_variations(
            value(expansion.central()),
            expansion.variations().iter().map(value),
        );
        let to_total = if n == 0 { -crate::fixed_order::total_cross_section(qcd)[0] } else { 0.0 };
        Coefficient { name, estimate: born.shifted(to_total) }
    };
    Ok(PLACES.map(coefficient).to_vec())
}
