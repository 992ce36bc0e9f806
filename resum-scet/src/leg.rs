//! What a process's legs bring to the resummation: anomalous dimensions, constants and splittings.

use crate::qcd::{PI2, ZETA2, ZETA3};
use crate::{Process, Qcd, amplitudes};
use resum_kinematics::PairShape;

impl Process {
    /// The leg's colour over a quark's. Everything soft scales with it, up to three loops.
    fn casimir_ratio(self, qcd: &Qcd) -> f64 {
        self.colour(qcd) / qcd.cf()
    }

    /// Γ0, Γ1, Γ2 of the legs' cusp anomalous dimension; see [`Qcd::cusp`].
    pub fn cusp(self, qcd: &Qcd) -> [f64; 3] {
        qcd.cusp().map(|quark| quark * self.casimir_ratio(qcd))
    }

    /// The legs' γ_R; see [`Qcd::gamma_r`].
    pub fn gamma_r(self, qcd: &Qcd) -> f64 {
        qcd.gamma_r() * self.casimir_ratio(qcd)
    }

    /// γ_H0, γ_H1 in d ln H/d ln μ = −4Γ ln(μ/Q) + γ_H0 A + γ_H1 A². H includes the Born's
    /// couplings, so they depend on the legs alone: for gluons they are 4γ^g (BN09, appendix).
    pub fn gamma_hard(self, qcd: &Qcd) -> [f64; 2] {
        match self {
            Self::ZQq | Self::HBb => qcd.gamma_hard(),
            Self::HGg => {
                let (cf, ca, t) = (qcd.cf(), qcd.ca(), qcd.tf_nf());
                let two_loop = ca * ca * (-692.0 / 27.0 + 11.0 / 18.0 * PI2 + 2.0 * ZETA3)
                    + ca * t * (256.0 / 27.0 - 2.0 / 9.0 * PI2)
                    + 4.0 * cf * t;
                [-4.0 * qcd.beta()[0], 4.0 * two_loop]
            }
        }
    }

    /// h in H(Q) = 1 + h A: twice the real part of the one-loop form factor at time-like Q².
    pub fn hard_constant(self, qcd: &Qcd) -> f64 {
        let rational = match self {
            Self::ZQq => -16.0,
            Self::HBb => -4.0,
            Self::HGg => 0.0,
        };
        self.colour(qcd) * (7.0 / 3.0 * PI2 + rational)
    }

    /// The one-loop constant of one leg's jet and soft functions together, with c = b/(a + b).
    /// Each alone has a pole at b = 0.
    pub(crate) fn leg_constant(self, qcd: &Qcd, c: f64) -> f64 {
        match self {
            Self::ZQq | Self::HBb => qcd.cf() * (1.0 + (12.0 - 8.0 * ZETA2) * c - ZETA2),
            Self::HGg => {
                qcd.ca() * ((134.0 / 9.0 - 8.0 * ZETA2) * c - ZETA2)
                    + qcd.tf_nf() * (2.0 / 3.0 - 52.0 / 9.0 * c)
            }
        }
    }

    /// The leg's splitting function over its colour, which tends to 2/z as z → 0.
    ///
    /// A gluon's is that of g → gg and g → qq̄ together. Its pole at z = 1 is folded onto z = 0,
    /// which is allowed because an observable of momenta cannot tell the two partons apart.
    #[inline]
    pub fn splitting(self, qcd: &Qcd, z: f64) -> f64 {
        match self {
            Self::ZQq | Self::HBb => amplitudes::splitting(z),
            Self::HGg => {
                let gluons = 2.0 * (1.0 - z) / z + z * (1.0 - z);
                let quarks = z * z + (1.0 - z) * (1.0 - z);
                gluons + qcd.tf_nf() / qcd.ca() * quarks
            }
        }
    }

    /// ∫₀¹ dz of [`Process::splitting`] less its zero bin 2/z.
    pub fn subtracted_splitting_integral(self, qcd: &Qcd) -> f64 {
        match self {
            Self::ZQq | Self::HBb => amplitudes::SUBTRACTED_SPLITTING_INTEGRAL,
            Self::HGg => -0.5 * qcd.beta()[0] / qcd.ca(),
        }
    }

    /// [`amplitudes::independent_pair`] for these legs.
    #[inline]
    pub fn independent_pair(self, qcd: &Qcd) -> f64 {
        amplitudes::independent_pair(qcd) * self.casimir_ratio(qcd).powi(2)
    }

    /// [`amplitudes::correlated_pair`] for these legs.
    #[inline]
    pub fn correlated_pair(self, qcd: &Qcd, shape: &PairShape) -> f64 {
        amplitudes::correlated_pair(qcd, shape) * self.casimir_ratio(qcd)
    }
}
