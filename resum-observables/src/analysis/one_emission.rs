//! What one soft emission does.

use super::{Check, Condition, change};
use crate::LimitError;
use crate::numeric::black_box::{BlackBox, MAX_DIGITS, Outline};
use resum_kinematics::Leg;
use std::f64::consts::TAU;

const AZIMUTHS: usize = 16;

/// Two values of ln k⊥ and two rapidities. They are so extreme that even a correction such as
/// z^0.05 has died out.
const LN_KT: [f64; 2] = [-320.0, -400.0];
const ETA: [f64; 2] = [40.0, 60.0];

/// Enough for a difference of squares at these k⊥, with half as much to spare.
const DIGITS: f64 = 1200.0;

/// The largest deviation of an exponent that is put down to corrections.
const TOLERANCE: f64 = 1e-4;

pub(super) fn azimuth(i: usize) -> f64 {
    TAU * (i as f64 + 0.5) / AZIMUTHS as f64
}

fn event(leg: Leg, ln_kt: f64, eta: f64, phi: f64) -> [Outline; 3] {
    [Outline::quark(Leg::N), Outline::quark(Leg::NBar), Outline::gluon(leg, ln_kt, eta, phi)]
}

/// ln V for one emission, or `None` if V is zero or mere rounding, which moves with the precision.
fn ln_value(
    observable: &dyn BlackBox,
    leg: Leg,
    ln_kt: f64,
    eta: f64,
) -> Result<Option<f64>, LimitError> {
    let event = event(leg, ln_kt, eta, 1.0);
    let (rough, fine) =
        (observable.ln_value(&event, DIGITS)?, observable.ln_value(&event, MAX_DIGITS)?);
    Ok((fine.is_finite() && change(rough, fine) < 1e-9).then_some(fine))
}

/// The simple fraction or three-digit decimal that `x` is within `error` of, or else `x`.
fn snapped(x: f64, error: f64) -> f64 {
    let mut candidates = (1..=12).chain([1000]).map(f64::from).map(|n| (x * n).round() / n + 0.0);
    candidates.find(|candidate| (candidate - x).abs() <= error).unwrap_or(x)
}

/// V = d g(φ) k⊥^a e^(−bη) on one leg.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct PowerLaw {
    pub a: f64,
    pub b: f64,
    pub ln_dg: [f64; AZIMUTHS],
    /// How far the exponents move from one place to another.
    drift: f64,
}

impl PowerLaw {
    /// `None` if V is zero for one emission on this leg.
    pub fn measure(observable: &dyn BlackBox, leg: Leg) -> Result<Option<Self>, LimitError> {
        match Self::at_depth(observable, leg, 1.0)? {
            // A root of a cancellation may have drowned V in rounding.
            None => Self::at_depth(observable, leg, 0.35),
            law => Ok(law),
        }
    }

    fn at_depth(
        observable: &dyn BlackBox,
        leg: Leg,
        depth: f64,
    ) -> Result<Option<Self>, LimitError> {
        let (ln_kt, eta) = (LN_KT.map(|x| depth * x), ETA);
        // The last point is close to the collinear end, where a second power law may take over.
        let points = [
            (ln_kt[0], eta[0]),
            (ln_kt[1], eta[0]),
            (ln_kt[1], eta[1]),
            (0.9 * ln_kt[1], 50.0),
            (ln_kt[1], -0.75 * ln_kt[1]),
        ];
        let values = points.iter().map(|&(ln_kt, eta)| ln_value(observable, leg, ln_kt, eta));
        let Some(v) = values.collect::<Result<Option<Vec<f64>>, _>>()? else { return Ok(None) };
        let a = (v[0] - v[1]) / (ln_kt[0] - ln_kt[1]);
        let b = (v[1] - v[2]) / (eta[1] - eta[0]);
        let miss = |i: usize| {
            (v[i] - v[2] - a * (points[i].0 - ln_kt[1]) + b * (points[i].1 - eta[1])).abs()
        };
        let (near, far) = (miss(3) / (eta[1] - eta[0]), miss(4) / (points[4].1 - eta[1]));
        let ([a, b], drift) =
            ([a, b].map(|x| snapped(x, (10.0 * near).clamp(1e-10, TOLERANCE))), near.max(far));

        let mut ln_dg = [0.0; AZIMUTHS];
        for (i, ln_dg) in ln_dg.iter_mut().enumerate() {
            let ln_v = observable.ln_value(&event(leg, ln_kt[1], eta[0], azimuth(i)), DIGITS)?;
            *ln_dg = ln_v - a * ln_kt[1] + b * eta[0];
        }
        Ok(Some(Self { a, b, ln_dg, drift }))
    }
}

pub(super) fn is_seen(legs: &[Option<PowerLaw>; 2]) -> Check {
    let seen = legs.iter().flatten().count();
    let evidence =
        format!("one soft-collinear gluon gives a value above rounding on {seen} of the 2 legs");
    Check::new(Condition::OneEmission, seen > 0, evidence)
}

pub(super) fn is_power_law(legs: &[Option<PowerLaw>; 2]) -> Check {
    let laws = || legs.iter().flatten();
    if let Some(law) = laws().find(|law| law.a <= TOLERANCE || law.a + law.b <= TOLERANCE) {
        let evidence = format!(
            "a = {:.4} and b = {:.4}, but V vanishes only if a > 0 and b > -a",
            law.a, law.b
        );
        return Check::new(Condition::PowerLaw, false, evidence);
    }
    let drift = laws().fold(0.0, |drift, law| law.drift.max(drift));
    let mut evidence =
        format!("a and b drift by {drift:.0e} over five very soft and collinear gluons");
    if (TOLERANCE..0.01).contains(&drift) {
        evidence += ", as they do with a logarithmic factor or with two nearly equal powers";
    }
    Check::new(Condition::PowerLaw, drift < TOLERANCE, evidence)
}

pub(super) fn is_global(
    observable: &dyn BlackBox,
    legs: &[Option<PowerLaw>; 2],
) -> Result<Check, LimitError> {
    let verdict = |passed, evidence| Ok(Check::new(Condition::Globalness, passed, evidence));
    let [Some(n), Some(nbar)] = legs else {
        return verdict(false, "a gluon in one of the two hemispheres leaves it at zero".into());
    };
    if (n.a - nbar.a).abs() > TOLERANCE {
        return verdict(
            false,
            format!("a is {:.4} on one leg and {:.4} on the other", n.a, nbar.a),
        );
    }
    if n.ln_dg
        .iter()
        .chain(&nbar.ln_dg)
        .any(|ln_dg| !ln_dg.is_finite() || change(*ln_dg, n.ln_dg[0]) > 50.0)
    {
        return verdict(false, "a gluon at some azimuths leaves it at zero".into());
    }
    let mut worst = 0.0_f64;
    for (leg, eta) in
        Leg::BOTH.into_iter().flat_map(|leg| [0.05, 0.4, 1.0, 2.0, 4.0, 9.0].map(|eta| (leg, eta)))
    {
        let at = |ln_kt| observable.ln_value(&event(leg, ln_kt, eta, 1.0), MAX_DIGITS);
        let a = (at(LN_KT[0])? - at(LN_KT[1])?) / (LN_KT[0] - LN_KT[1]);
        if !a.is_finite() || a.abs() < TOLERANCE {
            return verdict(false, format!("a gluon at rapidity {eta} leaves it at zero"));
        }
        if (a - n.a).abs() > TOLERANCE {
            return verdict(
                false,
                format!("a is {a:.4} at rapidity {eta}, but {:.4} near the legs", n.a),
            );
        }
        worst = worst.max((a - n.a).abs());
    }
    verdict(true, format!("a is the same on both legs and at wide angles, to {worst:.0e}"))
}
