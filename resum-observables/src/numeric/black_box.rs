//! An observable on events that are described by logarithms, at whatever precision they need.

use crate::observable::guarded;
use crate::{LimitError, Observable};
use resum_kinematics::{DoubleDouble, FourVector, JetParton, Leg, Real, Wide, conserve_momentum};
use std::f64::consts::LN_2;

/// A parton before recoil, as in [`JetParton`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outline {
    pub leg: Leg,
    pub ln_fraction: f64,
    /// −η, and −∞ on the axis.
    pub ln_angle: f64,
    /// cos φ and sin φ.
    pub azimuth: [f64; 2],
}

impl Outline {
    /// A quark that has not emitted anything hard.
    pub fn quark(leg: Leg) -> Self {
        Self { leg, ln_fraction: 0.0, ln_angle: f64::NEG_INFINITY, azimuth: [1.0, 0.0] }
    }

    /// A gluon at the rapidity `eta` from its jet.
    pub fn gluon(leg: Leg, ln_kt: f64, eta: f64, phi: f64) -> Self {
        Self { leg, ln_fraction: ln_kt + eta, ln_angle: -eta, azimuth: [phi.cos(), phi.sin()] }
    }
}

/// The precision of a float type in e-folds: its rounding errors are e to minus this.
pub(crate) const fn e_folds_of<T: Real>() -> f64 {
    T::BITS as f64 * LN_2
}

/// The most precision there is.
pub(crate) const MAX_E_FOLDS: f64 = e_folds_of::<Wide<64>>();

/// An [`Observable`] without its generic methods, so that the analysis is compiled once.
pub(crate) trait BlackBox: Send + Sync {
    fn label(&self) -> String;

    /// ln V, which is −∞ if V is zero, in the cheapest type whose rounding errors are
    /// e^(−`e_folds`) or less. The thrust axis of `partons` must be z.
    fn evaluate(&self, partons: &[Outline], e_folds: f64, axis: Axis) -> Result<f64, LimitError>;

    /// The same in double-double at least, with the definition told of the axis.
    fn ln_value(&self, partons: &[Outline], e_folds: f64) -> Result<f64, LimitError> {
        self.evaluate(partons, e_folds.max(e_folds_of::<DoubleDouble>()), Axis::Given)
    }
}

/// How the definition comes by the thrust axis.
#[derive(Clone, Copy)]
pub(crate) enum Axis {
    /// It looks for it, in [`Observable::value`].
    Sought,
    /// It knows it, in [`Observable::value_along_z`].
    Given,
}

impl<O: Observable> BlackBox for O {
    fn label(&self) -> String {
        self.name()
    }

    fn evaluate(&self, partons: &[Outline], e_folds: f64, axis: Axis) -> Result<f64, LimitError> {
        macro_rules! first_that_holds {
            ($($float:ty),*) => {$(
                if e_folds <= e_folds_of::<$float>() {
                    return ln_value::<$float>(self, partons, axis);
                }
            )*};
        }
        first_that_holds!(f64, DoubleDouble, Wide<3>, Wide<6>, Wide<8>, Wide<11>);
        first_that_holds!(Wide<16>, Wide<32>, Wide<64>);
        Err(LimitError::OutOfPrecision { observable: self.name() })
    }
}

/// The logarithms that `f64` can exponentiate.
const STRIDE: f64 = 512.0;

/// e^`log`, good to `f64`'s precision. That is enough, because it defines the event.
fn from_log<T: Real>(log: f64) -> T {
    if log > -STRIDE || log == f64::NEG_INFINITY {
        return log.exp().into();
    }
    T::from((log % STRIDE).exp()) * T::from((-STRIDE).exp()).powi((-log / STRIDE) as i32)
}

/// ln `x`, good to `f64`'s precision.
fn to_log<T: Real>(mut x: T) -> f64 {
    for strides in 0..64 {
        if x > 1e-250 {
            return x.to_f64().ln() - STRIDE * f64::from(strides);
        }
        x *= STRIDE.exp();
    }
    f64::NEG_INFINITY
}

/// The event that conserves momentum.
#[inline(never)]
fn event<T: Real>(partons: &[Outline]) -> Vec<FourVector<T>> {
    // Neighbours in the list often share their angle.
    let (mut ln_angle, mut angle) = (f64::NEG_INFINITY, T::zero());
    let parton = |outline: &Outline| {
        if outline.ln_angle != ln_angle {
            (ln_angle, angle) = (outline.ln_angle, from_log(outline.ln_angle));
        }
        let [cos, sin] = outline.azimuth;
        let fraction = from_log(outline.ln_fraction);
        JetParton { leg: outline.leg, fraction, angle: [angle * cos, angle * sin] }
    };
    conserve_momentum(&partons.iter().map(parton).collect::<Vec<_>>())
}

#[inline(never)]
fn ln_value<T: Real>(
    observable: &impl Observable,
    partons: &[Outline],
    axis: Axis,
) -> Result<f64, LimitError> {
    let event = event::<T>(partons);
    let value = guarded(observable, &event, || match axis {
        Axis::Sought => observable.value(&event),
        Axis::Given => observable.value_along_z(&event),
    });
    Ok(to_log(value?))
}
