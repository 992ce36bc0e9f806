//! The difference of the hemisphere masses, which can vanish with hard emissions present.
//!
//! It is |Σ ±ζ|, with the sign of the leg. The sum has the characteristic function
//! (ν e^γE)^(−R′), so F_NLL = e^(−γE R′)/[Γ(1+R′) cos(π R′/2)], which diverges at R′ = 1.

use super::error::{Error, require};
use super::leg::{Leg, Responses};
use super::pair;
use super::qcd::Qcd;
use super::special::{PI2, ZETA2, harmonic, harmonic2, ln_gamma_excess};
use super::transfer::Transfer;
use std::f64::consts::FRAC_PI_2;

/// The transfer function of |M₁² − M₂²|/Q² in Z → qq̄, for R′ < 1.
pub fn mass_difference(nf: u32, lambda: f64) -> Result<Transfer, Error> {
    let qcd = Qcd::new(nf)?;
    let leg = Leg::new(qcd, 1.0, 1.0, lambda)?;
    let r_prime = 2.0 * leg.r_prime();
    require("R′", r_prime, r_prime < 1.0, "below 1, where F diverges")?;
    let angle = FRAC_PI_2 * r_prime;
    // The first two derivatives of ln F_NLL in R′.
    let slope = FRAC_PI_2 * angle.tan() - harmonic(r_prime);
    let curvature = 0.25 * PI2 / angle.cos().powi(2) + harmonic2(r_prime) - ZETA2;
    Ok(Transfer::new([&leg, &leg], |grid| {
        let responses = Responses {
            constant: slope,
            // ∫dζ/ζ ln(1/ζ) [cos νζ − Θ(ζ < 1)] = π²/24 − ½ ln²(ν e^γE).
            logarithmic: PI2 / 24.0 - 0.5 * (slope * slope + curvature),
            correlated_pair: pair::additive(grid, 1.0).total(qcd),
            ..Responses::default()
        };
        (-ln_gamma_excess(grid, r_prime) - angle.cos().ln(), [responses; 2])
    }))
}
