//! The leading effect of hadronisation, where it is a shift.
//!
//! The shift is that of Dokshitzer and Webber (hep-ph/9704298). Its dispersive form is from
//! Dokshitzer, Marchesini and Webber (hep-ph/9512336), with the Milan factor of Dokshitzer, Lucenti,
//! Marchesini and Salam (hep-ph/9802381).

use crate::{Error, quadrature};
use resum_kinematics::{Emission, Leg, SoftEmission};
use resum_observables::Limits;
use resum_scet::{Coupling, Process};
use std::f64::consts::{PI, TAU};

/// Σ_hadron(v) = Σ_parton(v − c_V Ω/Q).
///
/// Ω and α0 are always those of quarks. Gluons radiate C_A/C_F times as much, so in H → gg the same
/// Ω shifts v by that much more.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shift {
    /// c_V.
    pub coefficient: f64,
    /// Ω in GeV: the k⊥ that hadronisation adds per unit of rapidity. `alpha0` replaces it.
    pub omega: f64,
    /// α0, the mean of the coupling below μI = 2 GeV. If it is given, then with M = 1.49
    ///
    /// ```text
    /// Ω = (4 C_F/π²) M μI [α0 − αs(μR) − (β0/2π) (ln(μR/μI) + K/β0 + 1) αs(μR)²]
    /// ```
    pub alpha0: Option<f64>,
}

/// The Milan factor M.
const MILAN: f64 = 1.49;

/// μI in GeV.
const INFRARED_SCALE: f64 = 2.0;

/// The gluon's ζ relative to the perturbative emissions.
const GLUER: f64 = 1e-3;

impl Shift {
    /// Computes c_V = Σ_legs ∫dη ⟨δV⟩_φ/(k⊥/Q), where δV is what a much softer gluon adds to an
    /// event. The shift is refused unless that is finite and the same for all events.
    pub fn new(limits: &dyn Limits, omega: f64) -> Result<Self, Error> {
        let p = limits.properties();
        let refuse = |reason| Err(Error::NoShift { observable: p.name.clone(), reason });
        if (p.scaling.a() - 1.0).abs() > 1e-6 {
            return refuse("it is not linear in a soft gluon's momentum");
        }
        if Leg::BOTH.iter().any(|&leg| p.scaling.b(leg) <= 0.0) {
            return refuse(
                "gluons at all rapidities contribute (b <= 0), so the shift depends on v",
            );
        }
        let k = Emission::new;
        let events: [&[Emission]; 3] = [
            &[k(Leg::N, 1.0, 0.5, 0.3)],
            &[k(Leg::NBar, 1.0, 0.3, 2.0), k(Leg::N, 0.6, 0.7, 4.0)],
            &[k(Leg::N, 0.5, 0.2, 1.0), k(Leg::N, 1.0, 0.6, 3.7), k(Leg::NBar, 0.8, 0.4, 5.5)],
        ];
        let ranges = rapidity_ranges(limits, events[0])?;
        let first = response(limits, events[0], &ranges)?;
        for event in &events[1..] {
            if (response(limits, event, &ranges)? - first).abs() > 2e-3 * first.abs() {
                return refuse("a soft gluon's effect depends on the rest of the event");
            }
        }
        Ok(Self::with_coefficient(first, omega))
    }

    /// The same in terms of α0.
    pub fn dispersive(limits: &dyn Limits, alpha0: f64) -> Result<Self, Error> {
        Ok(Self::new(limits, 0.0)?.with_alpha0(alpha0))
    }

    /// A shift whose c_V is already known.
    pub fn with_coefficient(coefficient: f64, omega: f64) -> Self {
        Self { coefficient, omega, alpha0: None }
    }

    /// The same c_V, with this α0 in place of Ω.
    pub fn with_alpha0(self, alpha0: f64) -> Self {
        Self { omega: 0.0, alpha0: Some(alpha0), ..self }
    }

    /// Ω, given the coupling at μR.
    pub(crate) fn omega_with(&self, coupling: &Coupling) -> f64 {
        let Some(alpha0) = self.alpha0 else { return self.omega };
        let (qcd, alphas) = (coupling.qcd(), coupling.alphas());
        let [beta0, ..] = qcd.beta();
        let log = (coupling.scale() / INFRARED_SCALE).ln();
        let perturbative = alphas + (beta0 * (log + 1.0) + qcd.k()) / TAU * alphas * alphas;
        4.0 * qcd.cf() / (PI * PI) * MILAN * INFRARED_SCALE * (alpha0 - perturbative)
    }

    /// Q times the shift of v.
    pub(crate) fn in_gev(&self, process: Process, coupling: &Coupling) -> f64 {
        let qcd = coupling.qcd();
        self.coefficient * self.omega_with(coupling) * (process.colour(qcd) / qcd.cf())
    }
}

/// Beyond it the gluon is collinear, and the rest of the integral is e^(−bη)/b.
const ETA_MAX: f64 = 12.0;

/// ⟨δV⟩_φ/(k⊥/Q) for a gluon at `eta` on `leg`, in the presence of `event`.
fn slope(limits: &dyn Limits, event: &[Emission], leg: Leg, eta: f64) -> Result<f64, Error> {
    // An odd number, so that a weight such as |cos φ| is sampled at as many different values.
    const AZIMUTHS: u8 = 17;
    let before = limits.soft_collinear(event)?;
    let mut sum = 0.0;
    for step in 0..AZIMUTHS {
        let phi = TAU * (f64::from(step) + 0.125) / f64::from(AZIMUTHS);
        let change = |zeta: f64| {
            let k = SoftEmission { emission: Emission::new(leg, zeta, 0.0, phi), eta };
            limits.wide_angle(event, &k).map(|after| after - before)
        };
        // Richardson's step removes the term of second order.
        sum += (4.0 * change(GLUER)? - change(2.0 * GLUER)?) / (2.0 * GLUER);
    }
    Ok(sum / f64::from(AZIMUTHS) * (-limits.properties().scaling.b(leg) * eta).exp())
}

/// The part of c_V from the rapidities between `from` and `to`, on both legs.
fn between(limits: &dyn Limits, event: &[Emission], from: f64, to: f64) -> Result<f64, Error> {
    let mut sum = 0.0;
    for (eta, weight) in quadrature::nodes(from, to) {
        for leg in Leg::BOTH {
            sum += weight * slope(limits, event, leg, eta)?;
        }
    }
    Ok(sum)
}

/// Ranges of rapidity, halved wherever the observable has a step or a kink.
fn rapidity_ranges(limits: &dyn Limits, event: &[Emission]) -> Result<Vec<(f64, f64)>, Error> {
    let part = |from: f64, to: f64| Ok::<_, Error>((from, to, between(limits, event, from, to)?));
    let mut open = vec![part(0.0, 1.0)?, part(1.0, 2.5)?, part(2.5, 5.0)?, part(5.0, ETA_MAX)?];
    let tolerance = 2e-5 * open.iter().map(|(.., value)| value.abs()).sum::<f64>();
    let mut settled = Vec::new();
    while let Some((from, to, whole)) = open.pop() {
        // Off centre, since two symmetric rules agree on a step near the middle.
        let cut = from + 0.4 * (to - from);
        let (left, right) = (part(from, cut)?, part(cut, to)?);
        if (left.2 + right.2 - whole).abs() <= tolerance || open.len() + settled.len() > 60 {
            settled.push((from, to));
        } else {
            open.extend([left, right]);
        }
    }
    Ok(settled)
}

/// c_V in the presence of `event`.
fn response(limits: &dyn Limits, event: &[Emission], ranges: &[(f64, f64)]) -> Result<f64, Error> {
    let mut sum = 0.0;
    for &(from, to) in ranges {
        sum += between(limits, event, from, to)?;
    }
    for leg in Leg::BOTH {
        sum += slope(limits, event, leg, ETA_MAX)? / limits.properties().scaling.b(leg);
    }
    Ok(sum)
}
