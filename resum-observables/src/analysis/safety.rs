//! Infrared and collinear safety, plain and recursive.

use super::many_emissions::Deep;
use super::{Check, Condition, change, digits};
use crate::LimitError;
use crate::numeric::black_box::{BlackBox, Outline};
use crate::numeric::calibration::ensembles;
use resum_kinematics::{Leg, Scaling};

/// Whether an effect that is `coarse` and then, much nearer the limit, `fine` is on its way to zero.
fn vanishes([coarse, fine]: [f64; 2]) -> bool {
    fine < 1e-9 || (fine < 0.7 * coarse && fine < 0.5)
}

fn larger(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0].max(b[0]), a[1].max(b[1])]
}

/// The effect on ln V of splitting the last parton into two, 1e-6 and 1e-12 apart in rapidity.
fn splitting(
    observable: &dyn BlackBox,
    event: &[Outline],
    digits: f64,
) -> Result<[f64; 2], LimitError> {
    let before = observable.ln_value(event, digits)?;
    let effect = |distance: f64| {
        let mut split = event.to_vec();
        split.extend(event.last().copied());
        for (parton, (share, side)) in split.iter_mut().rev().zip([(0.3_f64, 0.7), (0.7, -0.3)]) {
            parton.ln_fraction += share.ln();
            parton.azimuth = parton.azimuth.map(|c| c * (1.0 + side * distance));
        }
        Ok::<_, LimitError>(change(observable.ln_value(&split, digits + 60.0)?, before))
    };
    Ok([effect(1e-6)?, effect(1e-12)?])
}

/// On hard events of four and five partons, which also shows up a definition that gives NaN.
pub(super) fn infrared_and_collinear(observable: &dyn BlackBox) -> Result<Check, LimitError> {
    const DIGITS: f64 = 450.0;
    let gluons = [(Leg::N, -2.0, 0.7, 0.3), (Leg::NBar, -2.6, 1.1, 2.1), (Leg::N, -3.1, 1.9, 4.4)];
    let gluons = gluons.map(|(leg, ln_kt, eta, phi)| Outline::gluon(leg, ln_kt, eta, phi));
    let (mut soft, mut collinear) = ([0.0; 2], [0.0; 2]);
    for count in [2, 3] {
        let event = [&Leg::BOTH.map(Outline::quark), &gluons[..count]].concat();
        let before = observable.ln_value(&event, DIGITS)?;
        for leg in Leg::BOTH {
            let effect = |ln_kt| {
                let event = [&event[..], &[Outline::gluon(leg, ln_kt, 0.9, 5.0)]].concat();
                Ok::<_, LimitError>(change(observable.ln_value(&event, DIGITS)?, before))
            };
            soft = larger(soft, [effect(-50.0)?, effect(-200.0)?]);
        }
        collinear = larger(collinear, splitting(observable, &event, DIGITS)?);
    }
    let evidence = format!(
        "ln V moves by {:.0e} for a gluon with kt = e^-200, and by {:.0e} for a splitting at an angle of 1e-12",
        soft[1], collinear[1]
    );
    Ok(Check::new(Condition::InfraredSafety, vanishes(soft) && vanishes(collinear), evidence))
}

/// The two conditions of hep-ph/0407286, and the power h with which a soft emission's effect falls.
pub(super) fn recursive(
    observable: &dyn BlackBox,
    scaling: Scaling,
) -> Result<(Check, f64), LimitError> {
    let (deep, half) = (Deep::new(observable, scaling, 1.0), Deep::new(observable, scaling, 0.5));
    let step = 8.0 * scaling.a().max(1.0);
    let (mut drift, mut soft, mut collinear) = (0.0_f64, [0.0; 2], [0.0; 2]);
    for all in ensembles() {
        drift = drift.max(change(deep.ln_ratio(&all)?, half.ln_ratio(&all)?));
        let (event, digits) = deep.event(&all);
        collinear = larger(collinear, splitting(observable, &event, digits)?);
        // Each of the first two emissions in turn fades, beside the others.
        for fading in 0..2 {
            let mut rest = all.clone();
            let k = rest.remove(fading);
            let before = deep.ln_ratio(&rest)?;
            let effect = |log: f64| {
                let after = deep.ln_ratio(&[&rest[..], &[k.scaled((-log).exp())]].concat())?;
                Ok::<_, LimitError>(change(after, before))
            };
            soft = larger(soft, [effect(step)?, effect(2.0 * step)?]);
        }
    }
    let usual = scaling.a().recip().min(1.0);
    let measured = (soft[0] / soft[1]).ln() / step;
    let power = if soft[1] > 1e-9 && measured < 0.9 * usual { digits(measured, 2) } else { usual };
    let evidence = format!(
        "as v -> 0, ln(V/v) of several emissions drifts by {drift:.0e}; it moves by {:.0e} for one more \
         that is e^{} times softer, and by {:.0e} for a collinear splitting",
        soft[1],
        2.0 * step,
        collinear[1]
    );
    Ok((
        Check::new(
            Condition::RecursiveSafety,
            drift < 0.05 && vanishes(soft) && vanishes(collinear),
            evidence,
        ),
        power,
    ))
}
