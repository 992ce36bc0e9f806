//! The leading effect of hadronisation, where it is a shift.

use crate::Error;
use crate::fixed_order::gauss;
use resum_kinematics::{Emission, Leg, SoftEmission};
use resum_observables::Limits;
use std::f64::consts::TAU;

/// Σ_hadron(v) = Σ_parton(v − c_V Ω/Q).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shift {
    /// c_V.
    pub coefficient: f64,
    /// Ω in GeV: the k⊥ that hadronisation adds per unit of rapidity.
    pub omega: f64,
}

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
        let first = response(limits, events[0])?;
        for event in &events[1..] {
            if (response(limits, event)? - first).abs() > 2e-3 * first.abs() {
                return refuse("a soft gluon's effect depends on the rest of the event");
            }
        }
        Ok(Self { coefficient: first, omega })
    }
}

/// c_V in the presence of `event`.
fn response(limits: &dyn Limits, event: &[Emission]) -> Result<f64, Error> {
    const AZIMUTHS: u8 = 12;
    /// Beyond it the gluon is collinear, and the rest of the integral is e^(−bη)/b.
    const ETA_MAX: f64 = 12.0;
    let scaling = limits.properties().scaling;
    let before = limits.soft_collinear(event)?;
    let mut sum = 0.0;
    for (leg, step) in
        Leg::BOTH.into_iter().flat_map(|leg| (0..AZIMUTHS).map(move |step| (leg, step)))
    {
        let phi = TAU * (f64::from(step) + 0.5) / f64::from(AZIMUTHS);
        let slope = |eta: f64| {
            let change = |zeta: f64| {
                let k = SoftEmission { emission: Emission::new(leg, zeta, 0.0, phi), eta };
                limits.wide_angle(event, &k).map(|after| after - before)
            };
            // Richardson's step removes the term of second order.
            let linear = (4.0 * change(GLUER)? - change(2.0 * GLUER)?) / (2.0 * GLUER);
            Ok::<_, Error>(linear * (-scaling.b(leg) * eta).exp())
        };
        for range in [0.0, 1.0, 2.5, 5.0, ETA_MAX].windows(2) {
            sum += gauss(range[0], range[1], slope)?;
        }
        sum += slope(ETA_MAX)? / scaling.b(leg);
    }
    Ok(sum / f64::from(AZIMUTHS))
}
