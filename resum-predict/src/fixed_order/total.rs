//! The total rate, which turns a distribution over σ_Born into one over σ_tot.

use resum_scet::{Process, Qcd};
use std::f64::consts::PI;

const ZETA2: f64 = PI * PI / 6.0;
const ZETA3: f64 = 1.202_056_903_159_594_3;

/// K2 in σ_tot/σ_Born = 1 + K1 ᾱ + K2 ᾱ², with ᾱ = αs(Q)/2π. For the Higgs it is that of SU(3),
/// and `None` for other colour factors.
///
/// Z → qq̄ is from Chetyrkin, Kataev and Tkachov, Phys. Lett. B85 (1979) 277; H → bb̄ from Gorishny,
/// Kataev, Larin and Surguladze, Mod. Phys. Lett. A5 (1990) 2703; and H → gg, without the top
/// loop's own corrections, from Chetyrkin, Kniehl and Steinhauser, hep-ph/9705240.
pub(crate) fn second_coefficient(process: Process, qcd: &Qcd) -> Option<f64> {
    let (cf, ca, nf) = (qcd.cf(), qcd.ca(), f64::from(qcd.nf()));
    let su3 = (cf - 4.0 / 3.0).abs() + (ca - 3.0).abs() + (qcd.tf_nf() - 0.5 * nf).abs() < 1e-9;
    // The coefficient of (αs/π)².
    let coefficient = match process {
        Process::ZQq => {
            let flavours = qcd.tf_nf() * (16.0 * ZETA3 - 22.0);
            cf / 16.0 * (-1.5 * cf + ca * (61.5 - 44.0 * ZETA3) + flavours)
        }
        Process::HBb if su3 => {
            10801.0 / 144.0 - 9.5 * ZETA2 - 19.5 * ZETA3
                + nf * (ZETA2 / 3.0 + 2.0 / 3.0 * ZETA3 - 65.0 / 24.0)
        }
        Process::HGg if su3 => {
            37631.0 / 96.0 - 363.0 / 8.0 * ZETA2 - 495.0 / 8.0 * ZETA3
                + nf * (5.5 * ZETA2 + 1.25 * ZETA3 - 7189.0 / 144.0)
                + nf * nf * (127.0 / 108.0 - ZETA2 / 6.0)
        }
        _ => return None,
    };
    Some(4.0 * coefficient)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn five_flavours_give_the_published_numbers() {
        let of = |process| second_coefficient(process, &Qcd::new(5).unwrap()).unwrap() / 4.0;
        assert!(
            (of(Process::ZQq) - 1.409).abs() < 1e-3 && (of(Process::HBb) - 29.147).abs() < 1e-3
        );
        // Equation 11 of hep-ph/9705240 includes the top loop, 1 + (11/4) a + (1772/288) a².
        let (first, second) = (11.0 / 4.0, 1772.0 / 288.0);
        let with_top = of(Process::HGg) + first * (2.0 * 149.0 / 12.0 + first) + 2.0 * second;
        assert!((with_top - 156.808).abs() < 1e-3);
    }
}
