//! An observable on events that are described by logarithms, at whatever precision they need.

use crate::{LimitError, Observable};
use resum_kinematics::{DoubleDouble, JetParton, Leg, Real, Wide, conserve_momentum};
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

/// The most precision there is, as −ln of the rounding error.
pub(crate) const MAX_DIGITS: f64 = Wide::<64>::BITS as f64 * LN_2;

/// An [`Observable`] without its generic method, so that the analysis is compiled once.
pub(crate) trait BlackBox: Send + Sync {
    fn label(&self) -> String;

    /// ln V, which is −∞ if V is zero, with rounding errors of e^(−`digits`) or less.
    fn ln_value(&self, partons: &[Outline], digits: f64) -> Result<f64, LimitError>;
}

impl<O: Observable> BlackBox for O {
    fn label(&self) -> String {
        self.name()
    }

    fn ln_value(&self, partons: &[Outline], digits: f64) -> Result<f64, LimitError> {
        macro_rules! first_that_holds {
            ($($float:ty),*) => {$(
                if digits <= f64::from(<$float>::BITS) * LN_2 {
                    return ln_value::<$float>(self, partons);
                }
            )*};
        }
        first_that_holds!(
            DoubleDouble,
            Wide<3>,
            Wide<6>,
            Wide<8>,
            Wide<11>,
            Wide<16>,
            Wide<32>,
            Wide<64>
        );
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

fn ln_value<T: Real>(observable: &impl Observable, partons: &[Outline]) -> Result<f64, LimitError> {
    let parton = |outline: &Outline| {
        let angle = from_log::<T>(outline.ln_angle);
        JetParton {
            leg: outline.leg,
            fraction: from_log(outline.ln_fraction),
            angle: outline.azimuth.map(|c| angle * c),
        }
    };
    let event = conserve_momentum(&partons.iter().map(parton).collect::<Vec<_>>());
    Ok(to_log(observable.evaluate_along_z(&event)?))
}
