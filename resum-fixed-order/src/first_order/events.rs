//! A definition on three-parton events, with as many digits as it needs there.
//!
//! With y_i = 1 − 2E_i/Q, the hardest parton is 1 and the softest is 3. The phase space is covered
//! by rays y1 = r s, y2 = s of fixed r = e^(−2η), which end at s = 1/(2 + r).

use super::FirstOrderError;
use resum_kinematics::{DoubleDouble, FourVector, Leg, Real, Wide};
use resum_observables::{EventError, Observable};
use std::f64::consts::LN_2;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// The leg of the two softer partons, and the azimuth of the softest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Orientation {
    pub leg: Leg,
    pub phi: f64,
}

/// The end of the ray at `eta`.
pub(super) fn s_max(eta: f64) -> f64 {
    (2.0 + (-2.0 * eta).exp()).recip()
}

/// Three partons, at s = s_max e^(−`depth`) on the ray at `eta`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Event {
    pub eta: f64,
    pub depth: f64,
    pub orientation: Orientation,
}

/// e^(−`x`), also beyond the range of `f64`. Its last digits do not matter: it defines the event.
fn decayed<T: Real>(x: f64) -> T {
    const STRIDE: f64 = 512.0;
    if x < STRIDE {
        return (-x).exp().into();
    }
    T::from((-(x % STRIDE)).exp()) * T::from((-STRIDE).exp()).powi((x / STRIDE) as i32)
}

impl Event {
    /// The momenta, with parton 1 exactly on the z axis, which is then the thrust axis.
    fn momenta<T: Real>(&self) -> [FourVector<T>; 3] {
        let y2 = decayed::<T>(self.depth) * s_max(self.eta);
        // At η = 0 two partons tie for the thrust axis.
        let eta = self.eta.max((1e-13 / y2.to_f64()).min(1e-6));
        let y1 = y2 * decayed::<T>(2.0 * eta);
        let z = y2 / (1.0 - y1);
        let (sin, cos) = self.orientation.phi.sin_cos();
        let (sin, cos) = (T::from(sin), T::from(cos));
        let kt = (z * (1.0 - z) * y1 / (cos * cos + sin * sin)).sqrt();
        let half = if self.orientation.leg == Leg::N { 0.5 } else { -0.5 };
        let parton = |minus: T, plus: T, kt: T| {
            FourVector::new(0.5 * (minus + plus), kt * cos, kt * sin, half * (minus - plus))
        };
        [
            parton(T::zero(), 1.0 - y1, T::zero()),
            parton(1.0 - z, z * y1, -kt),
            parton(z, (1.0 - z) * y1, kt),
        ]
    }

    fn value<T: Real>(&self, observable: &impl Observable) -> Result<f64, EventError> {
        observable.evaluate_along_z(&self.momenta::<T>()).map(T::to_f64)
    }
}

/// The float types, from the narrowest.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Float {
    Double,
    DoubleDouble,
    Limbs3,
    Limbs8,
    Limbs32,
}

impl Float {
    const ALL: [Self; 5] =
        [Self::Double, Self::DoubleDouble, Self::Limbs3, Self::Limbs8, Self::Limbs32];

    /// −ln of the rounding error.
    fn reach(self) -> f64 {
        LN_2 * f64::from(match self {
            Self::Double => f64::MANTISSA_DIGITS,
            Self::DoubleDouble => DoubleDouble::BITS,
            Self::Limbs3 => Wide::<3>::BITS,
            Self::Limbs8 => Wide::<8>::BITS,
            Self::Limbs32 => Wide::<32>::BITS,
        })
    }

    /// Roughly the time that a definition takes, over that in `f64`.
    fn cost(self) -> u64 {
        match self {
            Self::Double => 1,
            Self::DoubleDouble => 10,
            Self::Limbs3 => 30,
            Self::Limbs8 => 100,
            Self::Limbs32 => 1000,
        }
    }
}

/// An [`Observable`] without its generic method, so that the integration is compiled once.
trait Erased: Sync {
    fn on(&self, event: &Event, float: Float) -> Result<f64, EventError>;
}

impl<O: Observable> Erased for O {
    fn on(&self, event: &Event, float: Float) -> Result<f64, EventError> {
        match float {
            Float::Double => event.value::<f64>(self),
            Float::DoubleDouble => event.value::<DoubleDouble>(self),
            Float::Limbs3 => event.value::<Wide<3>>(self),
            Float::Limbs8 => event.value::<Wide<8>>(self),
            Float::Limbs32 => event.value::<Wide<32>>(self),
        }
    }
}

/// The plane of the depth and 2η is cut into cells at these values. Their sum is about −ln y1.
const CUTS: [f64; 16] = [
    0.0, 4.0, 7.0, 11.0, 16.0, 23.0, 33.0, 48.0, 70.0, 100.0, 145.0, 220.0, 320.0, 500.0, 800.0,
    1300.0,
];

/// A definition, with the narrowest float that keeps ten of its digits in each cell.
pub(super) struct Definition<'a> {
    observable: &'a dyn Erased,
    floats: Vec<OnceLock<Option<Float>>>,
    work: AtomicU64,
    stop: Option<&'a AtomicBool>,
}

impl<'a> Definition<'a> {
    pub fn new(observable: &'a impl Observable) -> Self {
        let floats = vec![OnceLock::new(); CUTS.len() * CUTS.len()];
        Self { observable, floats, work: AtomicU64::new(0), stop: None }
    }

    /// The same, which fails once `stop` is set.
    pub fn with_stop(self, stop: &'a AtomicBool) -> Self {
        Self { stop: Some(stop), ..self }
    }

    /// V, and the work that it took.
    pub fn measure(&self, event: Event) -> Result<(f64, u64), FirstOrderError> {
        if self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed)) {
            return Err(FirstOrderError::Stopped);
        }
        let cell = |x: f64| CUTS[1..].partition_point(|&cut| cut < x);
        let (soft, collinear) = (cell(event.depth), cell(2.0 * event.eta));
        let float = self.floats[soft * CUTS.len() + collinear]
            .get_or_init(|| self.calibrate(soft, collinear))
            .ok_or(FirstOrderError::OutOfReach)?;
        Ok((self.observable.on(&event, float)?, float.cost()))
    }

    /// Counts `work`, which is summed first so that threads seldom meet here.
    pub fn add_work(&self, work: u64) {
        self.work.fetch_add(work, Ordering::Relaxed);
    }

    /// The work so far, in evaluations in `f64`. Unlike a time it is the same in every run.
    pub fn work(&self) -> u64 {
        self.work.load(Ordering::Relaxed)
    }

    /// Compares each float with a far wider one, in the corners of a cell where rounding is worst.
    fn calibrate(&self, soft: usize, collinear: usize) -> Option<Float> {
        let (depth, widest_eta) = (*CUTS.get(soft + 1)?, 0.5 * CUTS.get(collinear + 1)?);
        let smallness = depth + 2.0 * widest_eta;
        if smallness + 30.0 > Float::Limbs32.reach() {
            return None;
        }
        let enough = Float::ALL.into_iter().find(|float| float.reach() > 2.0 * smallness + 30.0);
        let reference = enough.unwrap_or(Float::Limbs32);
        let mut probes = Vec::new();
        for eta in [0.5 * CUTS[collinear], widest_eta] {
            let shallowest = CUTS[soft] + 0.1;
            for (depth, leg, phi) in
                [(depth, Leg::N, 0.7), (depth - 0.3, Leg::NBar, 2.1), (shallowest, Leg::N, 4.4)]
            {
                let event = Event { eta, depth, orientation: Orientation { leg, phi } };
                // Where the definition fails, the integration itself reports it.
                probes.extend(self.observable.on(&event, reference).map(|exact| (event, exact)));
            }
        }
        let agrees = |float: Float| {
            probes.iter().all(|(event, exact)| {
                let close = |value: f64| (value - exact).abs() <= 1e-10 * exact + 1e-100;
                self.observable.on(event, float).is_ok_and(close)
            })
        };
        Float::ALL.into_iter().find(|&float| float == reference || agrees(float))
    }
}
