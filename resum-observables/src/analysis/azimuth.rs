//! d, the geometric mean of d g(φ), for a g that may have steps and zeros.

use super::gaps::Scanner;
use super::one_emission::{PowerLaw, azimuth};
use super::probes::Gluon;
use crate::LimitError;
use resum_kinematics::rounded;
use std::f64::consts::TAU;

/// The panels that the circle starts with.
const PANELS: u32 = 48;

/// The error that a panel may have.
const TOLERANCE: f64 = 2e-10;

/// After this many values no panel is halved any more.
const BUDGET: usize = 10_000;

/// The mean of a function of φ.
struct Mean {
    value: f64,
    /// The sum of the panels' estimated errors.
    error: f64,
}

/// Simpson's rule, on panels that are halved where it has not settled. It has nodes at a panel's
/// ends, so unlike a Gauss rule it cannot overlook a step.
fn mean(f: impl Fn(f64) -> Result<f64, LimitError>) -> Result<Mean, LimitError> {
    let width = TAU / f64::from(PANELS);
    let mut panels = Vec::new();
    for i in 0..PANELS {
        // No node falls on a round angle, where g may be zero.
        let start = 0.0123 + width * f64::from(i);
        panels.push((start, width, [f(start)?, f(start + 0.5 * width)?, f(start + width)?]));
    }
    let (mut integral, mut error, mut used) = (0.0, 0.0, 0);
    while !panels.is_empty() {
        for (start, width, [left, middle, right]) in std::mem::take(&mut panels) {
            let (first, second) = (f(start + 0.25 * width)?, f(start + 0.75 * width)?);
            used += 2;
            let coarse = width * (left + 4.0 * middle + right) / 6.0;
            let fine = width * (left + 4.0 * (first + second) + 2.0 * middle + right) / 12.0;
            if (fine - coarse).abs() < 15.0 * TOLERANCE || used > BUDGET {
                integral += fine + (fine - coarse) / 15.0;
                error += (fine - coarse).abs();
            } else {
                panels.push((start, 0.5 * width, [left, first, middle]));
                panels.push((start + 0.5 * width, 0.5 * width, [middle, second, right]));
            }
        }
    }
    Ok(Mean { value: integral / TAU, error: error / TAU })
}

/// d, to the digits that are known.
pub(super) fn d(scanner: &Scanner, [n, nbar]: &[PowerLaw; 2]) -> Result<f64, LimitError> {
    let (n, nbar) = (ln_d(scanner, n)?, ln_d(scanner, nbar)?);
    let is_smooth = n.error + nbar.error < 1e-9;
    Ok(rounded(n.value.midpoint(nbar.value).exp(), if is_smooth { 9 } else { 6 }))
}

/// The mean of ln(d g) over φ on the leg of `law`.
fn ln_d(scanner: &Scanner, law: &PowerLaw) -> Result<Mean, LimitError> {
    let deepest = law.gluon(0.0);
    // The first of these that gives the law's own d g(φ) costs least.
    let mut gluon = deepest;
    for (ln_z, eta) in [(-48.0, 24.0), (-120.0, deepest.eta)] {
        let candidate = Gluon { ln_z, eta, ..deepest };
        let mut miss = 0.0_f64;
        for (i, ln_dg) in law.ln_dg.iter().enumerate() {
            let found = scanner.ln_weight(Gluon { phi: azimuth(i), ..candidate })?;
            miss = miss.max((found.exp() - ln_dg.exp()).abs() / law.ln_dg_at_phi.exp());
        }
        if miss < 1e-10 {
            gluon = candidate;
            break;
        }
    }
    let floor = law.ln_dg_at_phi - 100.0;
    mean(|phi| Ok(scanner.ln_weight(Gluon { phi, ..gluon })?.max(floor)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mean_is_right_with_zeros_and_steps() {
        let zeros = mean(|phi| Ok((2.0 * phi.cos().abs()).ln())).unwrap();
        assert!(zeros.value.abs() < 1e-8 && zeros.error < 1e-6, "{}", zeros.value);
        let step = mean(|phi| Ok(if (1.0..1.04).contains(&phi) { 1.0 } else { 0.0 })).unwrap();
        assert!((step.value - 0.04 / TAU).abs() < 1e-8, "{}", step.value);
    }
}
