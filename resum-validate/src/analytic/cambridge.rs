//! The Cambridge three-jet resolution.
//!
//! Angular ordering keeps emissions that are far apart in rapidity from clustering, so y3 is the
//! largest k⊥²/Q², F_NLL = 1, and no response depends on R′. A pair clusters when its opening angle
//! is smaller than either angle to the quark, which is e^|Δη| < 2 cos Δφ. It then gives
//! |k⊥a + k⊥b|², and otherwise the larger k⊥².

use super::error::Error;
use super::leg::{Leg, Responses};
use super::pair::{ByColour, REACH, amplitude, total_kt2};
use super::qcd::Qcd;
use super::quadrature::{Estimate, Grid, PerGrid};
use super::special::ZETA2;
use super::transfer::Transfer;
use std::f64::consts::{FRAC_PI_3, LN_2, PI};

/// −∫d\[pair\] M̂² ln(V₁/V₀) for the Cambridge resolution, by colour factor.
///
/// The sum is 4 CF² `independent` + 2 CF (CA `correlated_ca` + n_f `correlated_nf`).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CambridgePairs {
    /// From independent emissions that cluster.
    pub independent: Estimate,
    /// From two correlated gluons that do not cluster.
    pub correlated_ca: Estimate,
    /// From a quark and an antiquark that do not cluster.
    pub correlated_nf: Estimate,
}

/// The pair integrals behind the Cambridge resolution's `similar_rapidity` and `double_soft`.
pub fn cambridge_pairs() -> CambridgePairs {
    let [independent, correlated_ca, correlated_nf] = Estimate::of(|grid| {
        let correlated = unclustered(grid);
        [clustered(grid), 0.5 * correlated.ca, 0.25 * correlated.tf_nf]
    });
    CambridgePairs { independent, correlated_ca, correlated_nf }
}

pub(super) fn transfer(qcd: Qcd, lambda: f64) -> Result<Transfer, Error> {
    let splitting = qcd.splitting();
    let leg = Leg::new(qcd, 2.0, 0.0, lambda)?;
    Ok(Transfer::new([&leg, &leg], |grid| {
        let responses = Responses {
            correlated_pair: unclustered(grid).total(qcd),
            independent_pair: 4.0 * qcd.colour().powi(2) * clustered(grid),
            // −∫dη ln(1 + e^(−2η)).
            wide_angle: -0.25 * ZETA2,
            // ∫dz P(z)/C ln max(z, 1−z)².
            hard_collinear: -2.0 * ZETA2
                + splitting.flat * (LN_2 - 1.0)
                + splitting.parabolic * (LN_2 / 6.0 - 13.0 / 72.0),
            ..Responses::default()
        };
        (0.0, [responses; 2])
    }))
}

/// The independent pair over 4 CF². Δη gives ln(2 cos Δφ), and κ gives ζ2 − Δφ²/2.
fn clustered(grid: Grid) -> f64 {
    let integrand = |phi: f64| (2.0 * phi.cos()).ln() * (ZETA2 - 0.5 * phi * phi);
    -2.0 / 3.0 * grid.integrate(|x| integrand(FRAC_PI_3 * x))
}

/// ∫d\[pair\] M̂² ln(|k⊥a + k⊥b|²/k⊥a²) over the pairs that do not cluster.
fn unclustered(grid: Grid) -> ByColour {
    static INTEGRAL: PerGrid<ByColour> = PerGrid::new();
    *INTEGRAL.get(grid, || {
        let line = grid.half_line(REACH);
        let mut integral = ByColour::default();
        // The boundary in Δη has a kink at Δφ = π/3. Azimuths are in units of π.
        for (start, width) in [(0.0, 1.0 / 3.0), (1.0 / 3.0, 2.0 / 3.0)] {
            for node in grid.unit() {
                let phi = PI * (start + width * node.x);
                let (sin2_half, cos2_half) = ((0.5 * phi).sin().powi(2), (0.5 * phi).cos().powi(2));
                let least_gap = (2.0 * phi.cos()).max(1.0).ln();
                let gaps: Vec<(f64, f64)> = line
                    .iter()
                    .map(|&(gap, weight)| ((0.5 * (least_gap + gap)).sinh().powi(2), weight))
                    .collect();
                for &(depth, depth_weight) in &line {
                    let (kappa, mut sum) = ((-depth).exp(), ByColour::default());
                    for &(sinh2_half, weight) in &gaps {
                        sum.add(amplitude(kappa, sinh2_half, sin2_half), weight);
                    }
                    let log = total_kt2(depth, cos2_half).ln();
                    integral.add(sum, width * node.weight * depth_weight * log);
                }
            }
        }
        integral
    })
}
