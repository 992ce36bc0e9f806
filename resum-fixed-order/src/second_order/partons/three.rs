//! Three partons: the tree, and the loop of Ellis, Ross and Terrano (Nucl. Phys. B178 (1981) 421)
//! with the integrated dipoles of Catani and Seymour (hep-ph/9605323, appendix D).

use super::damping::{Removed, ordering};
use super::dipoles::removed_part;
use super::kinematics::{Born, Channel};
use crate::second_order::terms::Terms;
use std::f64::consts::PI;

const ZETA2: f64 = PI * PI / 6.0;

/// An invariant y, with the functions of it that the loop needs.
#[derive(Clone, Copy)]
pub(super) struct Invariant {
    y: f64,
    ln: f64,
    /// Li2(1 − y).
    dilogarithm: f64,
}

impl Invariant {
    /// From y and 1 − y, each with all of its digits.
    pub fn new(y: f64, rest: f64) -> Self {
        if y < 0.5 {
            let (ln, ln_rest) = (y.ln(), (-y).ln_1p());
            Self { y, ln, dilogarithm: ZETA2 - ln * ln_rest - dilogarithm(-ln_rest) }
        } else {
            let ln = (-rest).ln_1p();
            Self { y, ln, dilogarithm: dilogarithm(-ln) }
        }
    }
}

/// Li2(1 − e^(−u)) = Σ B_n u^(n+1)/(n+1)!, to rounding for u ≤ ln 2.
fn dilogarithm(u: f64) -> f64 {
    const ODD: [f64; 7] = [
        1.0,
        1.0 / 36.0,
        -1.0 / 3600.0,
        1.0 / 211_680.0,
        -1.0 / 10_886_400.0,
        1.0 / 526_901_760.0,
        -691.0 / 16_999_766_784_000.0,
    ];
    u * (ODD.iter().rev().fold(0.0, |sum, term| sum * u * u + term) - 0.25 * u)
}

/// R(x, y) = ln x ln y − ln x ln(1 − x) − ln y ln(1 − y) + ζ2 − Li2(x) − Li2(y).
fn box_function(x: Invariant, y: Invariant) -> f64 {
    x.ln * y.ln - ZETA2 + x.dilogarithm + y.dilogarithm
}

/// C_F W for A and C_F (F + W D) for B, with parton 3 as the gluon. F is the finite part of the
/// loop, and D that of the integrated dipoles.
pub(super) fn with_gluon(s12: Invariant, s13: Invariant, s23: Invariant) -> Terms {
    let (y12, y13, y23) = (s12.y, s13.y, s23.y);
    let x3 = y13 + y23;
    let tree = y13 / y23 + y23 / y13 + 2.0 * y12 / (y13 * y23);

    // The coefficients of C_F, of 2 C_F − C_A and of C_A.
    let (mut cf, mut mixed, mut ca) = (0.0, 0.0, 0.0);
    for (near, far) in [(s13, s23), (s23, s13)] {
        let x = y12 + far.y;
        let numerator = y12 * (4.0 * y12 + 2.0 * near.y + 4.0 * far.y) + y13 * y23;
        cf += y12 / x + x / near.y + near.ln * numerator / (x * x);
        ca += near.ln * near.y / x;
        mixed -= (y12 * y12 + x * x) * box_function(s12, near) / (y13 * y23);
    }
    mixed -= (y13 / y23 + y23 / y13) / x3 - 2.0 * s12.ln * (y12 / x3) * (y12 / x3 + 2.0);
    ca -= tree * box_function(s13, s23);

    // D = −(3/2) [(2 C_F − C_A) ln y12 + (C_A/2) ln(y13 y23)] − (β0/4) ln(y13 y23)
    //     + 2 C_F + (50/9) C_A − (16/9) T_F n_f
    let logarithm = s13.ln + s23.ln;
    cf += 2.0 * tree;
    mixed -= 1.5 * tree * s12.ln;
    ca += tree * (50.0 / 9.0 - (0.75 + 11.0 / 12.0) * logarithm);
    Terms {
        first_order: tree,
        cf_cf: cf + 2.0 * mixed,
        cf_ca: ca - mixed,
        cf_tf_nf: tree * (logarithm / 3.0 - 16.0 / 9.0),
    }
}

/// The weights per dy13 dy23, summed over labels, and with only the damped dipoles integrated.
pub(crate) fn three_parton_weights(born: Born) -> Terms {
    let [y23, y13, y12] = born.opposite();
    let s12 = Invariant::new(y12, y13 + y23);
    let (s13, s23) = (Invariant::new(y13, y12 + y23), Invariant::new(y23, y12 + y13));
    let labellings =
        with_gluon(s12, s13, s23) + with_gluon(s13, s12, s23) + with_gluon(s23, s12, s13);
    // Exchanging the quark and the antiquark changes nothing.
    Channel::ALL.iter().fold(labellings * 2.0, |sum, channel| {
        let dipole = channel.invariants(born);
        sum - removed_part(dipole, Removed::at((dipole.ak / ordering(dipole)).ln()))
    })
}
