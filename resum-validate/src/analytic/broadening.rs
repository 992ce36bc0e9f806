//! The total and wide broadenings, by a Laplace transform in v and a Fourier transform in k⊥.
//!
//! One hemisphere adds ½ (Σ|k⊥| + |Σ k⊥|). With η = R′/2, the transforms leave one integral over
//! x in (0, 1) with the weight z₊^−η, where z₊ = (1 + 1/x)/4 (at NLL: hep-ph/9801324).

use super::error::{Error, require};
use super::leg::{Leg, Responses};
use super::pair::{self, ByColour};
use super::qcd::{Qcd, Splitting};
use super::quadrature::{Estimate, Grid, PerGrid};
use super::special::{dilogarithm, exp_excess, harmonic, harmonic2, ln_gamma_excess};
use super::transfer::Transfer;

/// Beyond this η the weight z₊^−η is too narrow for the grids.
const MAX_ETA: f64 = 100.0;

/// How the two hemispheres combine.
#[derive(Clone, Copy)]
pub(super) enum Hemispheres {
    Sum,
    Larger,
}

pub(super) fn transfer(qcd: Qcd, lambda: f64, combine: Hemispheres) -> Result<Transfer, Error> {
    let leg = Leg::new(qcd, 1.0, 0.0, lambda)?;
    let eta = leg.r_prime();
    require_eta(eta)?;
    let (t, inversions) = match combine {
        Hemispheres::Sum => (2.0 * eta, 1.0),
        Hemispheres::Larger => (eta, 2.0),
    };
    Ok(Transfer::new([&leg, &leg], |grid| {
        // ln z₊ and ½ ln² z₊ + Li2 both integrate to zero at η = 0. Leaving that zero out keeps
        // the digits at small η.
        let (mut excess, mut log, mut square, mut pairs) = (0.0, 0.0, 0.0, 0.0);
        for (node, pair) in grid.unit().iter().zip(pair_responses(grid)) {
            let ln_z = (0.25 * (1.0 + node.x) / node.x).ln();
            let tilt = node.weight * (-eta * ln_z).exp_m1();
            excess += node.weight * exp_excess(-eta * ln_z);
            log += tilt * ln_z;
            square += tilt * (0.5 * ln_z * ln_z + dilogarithm(-node.rest / (1.0 + node.x)));
            pairs += (node.weight + tilt) * pair.total(qcd);
        }
        let (norm, h) = (1.0 + excess, harmonic(t));
        let responses = Responses {
            constant: -h - log / norm,
            logarithmic: -0.5 * (h * h + harmonic2(t)) - (h * log + square) / norm,
            correlated_pair: pairs / norm,
            hard_collinear: recoil(grid, eta, qcd.splitting()),
            ..Responses::default()
        };
        (2.0 * excess.ln_1p() - inversions * ln_gamma_excess(grid, t), [responses; 2])
    }))
}

fn require_eta(eta: f64) -> Result<(), Error> {
    require("η = R′/2", eta, (0.0..=MAX_ETA).contains(&eta), "from 0 to 100")
}

/// −∫d\[pair\] M̂² ln\[(f + √(f² + Y² − 1))/(1 + Y)\] at each node x = 1/Y.
fn pair_responses(grid: Grid) -> &'static [ByColour] {
    static RESPONSES: PerGrid<Vec<ByColour>> = PerGrid::new();
    RESPONSES.get(grid, || {
        let measure = pair::by_scalar_sum(grid);
        let response = |x: f64| {
            let mut sum = ByColour::default();
            for &(f, weight) in &measure {
                let root = (1.0 + x * x * (f * f - 1.0)).sqrt();
                sum.add(weight, -((x * f + root) / (1.0 + x)).ln());
            }
            sum
        };
        grid.unit().iter().map(|node| response(node.x)).collect()
    })
}

/// N/D, the part of a quark leg's collinear term that comes from the recoil of the splitting jet.
///
/// ```text
/// N = ∫₀¹dy ρ ∫₀¹dz (1+(1−z)²)/z ∫d²k/(2πk²) [(1 + |k+zp| + |(1−z)p−k|)^−η − (1 + |k| + |p−k|)^−η]
/// D = ∫₀¹dy ρ (1+y)^−η,    ρ = y (1−y²)^(η−1),    |p| = y,    η = R′/2
/// ```
pub fn broadening_recoil(eta: f64) -> Result<Estimate, Error> {
    require_eta(eta)?;
    // A quark's splitting does not depend on n_f.
    let quark = Qcd::new(0)?.splitting();
    let [ratio] = Estimate::of(|grid| [recoil(grid, eta, quark)]);
    Ok(ratio)
}

/// In elliptic coordinates, with |k + zp| + |(1−z)p − k| = y/s, the integrals over the ellipse
/// and over z are elementary: N = ∫dy ρ ∫₀¹ds kernel(s) \[(1+y)^−η − (1 + y/s)^−η\].
fn recoil(grid: Grid, eta: f64, splitting: Splitting) -> f64 {
    let nodes = grid.unit();
    let kernels: Vec<f64> =
        nodes.iter().map(|s| s.weight * recoil_kernel(s.x, s.rest, splitting)).collect();
    // ρ (1+y)^−η = (1−y)^(η−1) y/(1+y). This is what multiplies (1−y)^(η−1) in N and in D.
    let integrands = |y: f64| {
        let share = y / (1.0 + y);
        let loss = nodes
            .iter()
            .zip(&kernels)
            .map(|(s, kernel)| -kernel * (-eta * (share * s.rest / s.x).ln_1p()).exp_m1());
        [share * loss.sum::<f64>(), share]
    };
    // η ∫dy (1−y)^(η−1) g(y) = g(1) + η ∫dy (1−y)^(η−1) [g(y) − g(1)] also holds at η = 0.
    let end = integrands(1.0);
    let mut sums = end;
    for y in nodes {
        let (weight, here) = (eta * y.weight * y.rest.powf(eta - 1.0), integrands(y.x));
        sums = [0, 1].map(|i| sums[i] + weight * (here[i] - end[i]));
    }
    sums[0] / sums[1]
}

/// s/(1−s²) ∫₀¹dz P(z)/C (1−c²)/(1−s²c²) with c = 1 − 2z, given s and 1 − s.
fn recoil_kernel(s: f64, rest: f64, splitting: Splitting) -> f64 {
    // The moments ∫₀¹dc cⁿ/(1−s²c²).
    let fourth = if s < 0.5 {
        (0..26).map(|n| s.powi(2 * n) / f64::from(2 * n + 5)).sum()
    } else {
        let artanh_over_s = 0.5 * ((1.0 + s) / rest).ln() / s;
        ((artanh_over_s - 1.0) / (s * s) - 1.0 / 3.0) / (s * s)
    };
    let second = 1.0 / 3.0 + s * s * fourth;
    let zeroth = 1.0 + s * s * second;
    let integral = 4.0 * zeroth
        + splitting.flat / 2.0 * (zeroth - second)
        + splitting.parabolic / 8.0 * (zeroth - 2.0 * second + fourth);
    s * integral / (rest * (1.0 + s))
}
