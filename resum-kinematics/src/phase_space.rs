//! The three phase-space maps of arXiv:1906.11258, appendix B, in units of Q.
//!
//! \[dk\] = d³k/((2π)³ 2E) is the measure of one massless particle.

use crate::{FourVector, Leg, PairShape, Scaling};
use std::f64::consts::PI;

const EIGHT_PI_SQUARED: f64 = 8.0 * PI * PI;

/// A point outside the domain of a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("outside the phase space: need {0}")]
pub struct OutsidePhaseSpace(&'static str);

fn require(condition: bool, need: &'static str) -> Result<(), OutsidePhaseSpace> {
    condition.then_some(()).ok_or(OutsidePhaseSpace(need))
}

fn momentum(leg: Leg, kt: f64, eta: f64, phi: f64) -> FourVector {
    FourVector::new(kt * eta.cosh(), kt * phi.cos(), kt * phi.sin(), leg.sign() * kt * eta.sinh())
}

/// The rapidity towards +z of a massless momentum. E − k_z would cancel in the collinear limit.
fn rapidity(k: FourVector) -> Result<f64, OutsidePhaseSpace> {
    require(k.is_finite() && k.kt() > 0.0, "a finite momentum with k⊥ > 0")?;
    Ok((k.z / k.kt()).asinh())
}

fn leg_of(k: FourVector) -> Leg {
    if k.z >= 0.0 { Leg::N } else { Leg::NBar }
}

/// One soft emission as (v, χ, φ) (`PhaseSpace1Def`).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SoftPoint {
    /// The leg that is closer in rapidity.
    pub leg: Leg,
    /// Ṽ_s = k⊥^a e^(−bη), between 0 and 1.
    pub v: f64,
    /// η/η_max, between 0 and 1.
    pub chi: f64,
    /// The azimuth.
    pub phi: f64,
}

impl SoftPoint {
    /// η_max = ln(1/v)/(a + b), where the large light-cone component reaches Q.
    fn eta_max(&self, scaling: &Scaling) -> f64 {
        -self.v.ln() / (scaling.a() + scaling.b(self.leg))
    }

    /// k⊥ (`ktsoft_def`) and η.
    fn kt_eta(&self, scaling: &Scaling) -> Result<(f64, f64), OutsidePhaseSpace> {
        require(self.v > 0.0 && self.v < 1.0, "0 < v < 1")?;
        require((0.0..=1.0).contains(&self.chi) && self.phi.is_finite(), "0 ≤ χ ≤ 1, φ finite")?;
        let eta = self.chi * self.eta_max(scaling);
        Ok((((self.v.ln() + scaling.b(self.leg) * eta) / scaling.a()).exp(), eta))
    }

    /// The momentum.
    pub fn momentum(&self, scaling: &Scaling) -> Result<FourVector, OutsidePhaseSpace> {
        let (kt, eta) = self.kt_eta(scaling)?;
        Ok(momentum(self.leg, kt, eta, self.phi))
    }

    /// The inverse of [`SoftPoint::momentum`].
    pub fn from_momentum(k: FourVector, scaling: &Scaling) -> Result<Self, OutsidePhaseSpace> {
        let (leg, eta) = (leg_of(k), rapidity(k)?.abs());
        let v = k.kt().powf(scaling.a()) * (-scaling.b(leg) * eta).exp();
        let mut point = Self { leg, v, chi: 0.0, phi: k.azimuth() };
        point.chi = eta / point.eta_max(scaling);
        point.kt_eta(scaling).map(|_| point)
    }

    /// J in \[dk\] = J (dv/v) dχ dφ/2π.
    pub fn jacobian(&self, scaling: &Scaling) -> Result<f64, OutsidePhaseSpace> {
        let (kt, _) = self.kt_eta(scaling)?;
        Ok(self.eta_max(scaling) * kt * kt / (EIGHT_PI_SQUARED * scaling.a()))
    }
}

/// One collinear emission as (v, z, φ) (`Vtilde_n`).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CollinearPoint {
    /// The emitting leg.
    pub leg: Leg,
    /// Ṽ_n = k⊥^(a+b) [z(1−z)]^(−b).
    pub v: f64,
    /// The light-cone component along the leg, between 0 and 1.
    pub z: f64,
    /// The azimuth.
    pub phi: f64,
}

impl CollinearPoint {
    /// k⊥ (`kperp_coll`).
    fn kt(&self, scaling: &Scaling) -> Result<f64, OutsidePhaseSpace> {
        require(self.z > 0.0 && self.z < 1.0, "0 < z < 1")?;
        require(self.v > 0.0 && (self.v + self.phi).is_finite(), "v > 0, v and φ finite")?;
        let b = scaling.b(self.leg);
        Ok((self.v * (self.z * (1.0 - self.z)).powf(b)).powf((scaling.a() + b).recip()))
    }

    /// The momentum.
    pub fn momentum(&self, scaling: &Scaling) -> Result<FourVector, OutsidePhaseSpace> {
        let kt = self.kt(scaling)?;
        Ok(momentum(self.leg, kt, (self.z / kt).ln(), self.phi))
    }

    /// The inverse of [`CollinearPoint::momentum`] in the sector of `leg`.
    pub fn from_momentum(
        k: FourVector,
        leg: Leg,
        scaling: &Scaling,
    ) -> Result<Self, OutsidePhaseSpace> {
        let z = k.kt() * (leg.sign() * rapidity(k)?).exp();
        let b = scaling.b(leg);
        let v = k.kt().powf(scaling.a() + b) * (z * (1.0 - z)).powf(-b);
        let point = Self { leg, v, z, phi: k.azimuth() };
        point.kt(scaling).map(|_| point)
    }

    /// J in \[dk\] = J (dv/v) (dz/z) dφ/2π.
    pub fn jacobian(&self, scaling: &Scaling) -> Result<f64, OutsidePhaseSpace> {
        Ok(self.kt(scaling)?.powi(2) / (EIGHT_PI_SQUARED * (scaling.a() + scaling.b(self.leg))))
    }
}

/// Two correlated soft emissions: k_a, and k_b relative to it (`corr-PS-1`).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PairPoint {
    /// k_a.
    pub a: SoftPoint,
    /// κ, Δη and Δφ.
    pub shape: PairShape,
}

impl PairPoint {
    fn check_shape(&self) -> Result<(), OutsidePhaseSpace> {
        let PairShape { kappa, delta_eta, delta_phi } = self.shape;
        require(kappa > 0.0 && (kappa + delta_eta + delta_phi).is_finite(), "κ > 0, a finite shape")
    }

    /// k_a and k_b.
    pub fn momenta(&self, scaling: &Scaling) -> Result<[FourVector; 2], OutsidePhaseSpace> {
        self.check_shape()?;
        let (kt, eta) = self.a.kt_eta(scaling)?;
        let Self { a, shape } = self;
        Ok([
            momentum(a.leg, kt, eta, a.phi),
            momentum(a.leg, kt * shape.kappa, eta + shape.delta_eta, a.phi + shape.delta_phi),
        ])
    }

    /// The inverse of [`PairPoint::momenta`], with Δφ in [−π, π].
    pub fn from_momenta(
        [ka, kb]: [FourVector; 2],
        scaling: &Scaling,
    ) -> Result<Self, OutsidePhaseSpace> {
        let a = SoftPoint::from_momentum(ka, scaling)?;
        let shape = PairShape {
            kappa: kb.kt() / ka.kt(),
            delta_eta: a.leg.sign() * (rapidity(kb)? - rapidity(ka)?),
            delta_phi: (ka.x * kb.y - ka.y * kb.x).atan2(ka.x * kb.x + ka.y * kb.y),
        };
        Ok(Self { a, shape })
    }

    /// J in \[dk_a\]\[dk_b\] = J (dv/v) dχ (dφ/2π) (dκ/κ) dΔη dΔφ/2π.
    pub fn jacobian(&self, scaling: &Scaling) -> Result<f64, OutsidePhaseSpace> {
        self.check_shape()?;
        let kt_b = self.a.kt_eta(scaling)?.0 * self.shape.kappa;
        Ok(self.a.jacobian(scaling)? * kt_b * kt_b / EIGHT_PI_SQUARED)
    }
}
