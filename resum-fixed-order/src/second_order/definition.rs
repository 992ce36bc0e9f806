//! What is measured on an event, and with how many digits.

use super::partons::Event;
use resum_kinematics::{DoubleDouble, FourVector, Real, Wide};
use resum_observables::{EventError, Observable};
use serde::{Deserialize, Serialize};
use std::sync::{Mutex, PoisonError};

/// A distribution to which each event adds several weighted entries, as the energy-energy
/// correlation does with its pairs of particles.
///
/// The weights must make it infrared and collinear safe. Choose the variable v so that a two-jet
/// event has its entries at 0 or at infinity, as tan²(χ/2) does for an angle χ.
pub trait Correlator: Send + Sync {
    /// Calls `add(v, weight)` for each entry. The event has Q = 1, and its thrust axis along z.
    fn entries<T: Real>(&self, particles: &[FourVector<T>], add: &mut dyn FnMut(T, T));

    /// The smallest and the largest v at which a result is wanted.
    fn range(&self) -> (f64, f64);

    /// The name in messages and in stored files. The default is the name of the type.
    fn name(&self) -> String {
        std::any::type_name::<Self>().to_owned()
    }
}

/// A value of v and its weight. An entry at 0 or at infinity is never made.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub v: f64,
    pub weight: f64,
}

/// A bounded function of v that vanishes at 0 and at infinity, summed over entries.
pub(super) fn bounded_sum(entries: &[Entry]) -> f64 {
    entries.iter().map(|entry| entry.weight / (entry.v + 2.0 + 1.0 / entry.v)).sum()
}

/// The float type in which an event is built and measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Digits {
    Double,
    DoubleDouble,
    Bits184,
    Bits376,
    Bits696,
}

impl Digits {
    pub fn more(self) -> Option<Self> {
        match self {
            Self::Double => Some(Self::DoubleDouble),
            Self::DoubleDouble => Some(Self::Bits184),
            Self::Bits184 => Some(Self::Bits376),
            Self::Bits376 => Some(Self::Bits696),
            Self::Bits696 => None,
        }
    }
}

/// For each float type from `f64` up, the [`Event::smallest_scale`] below which it is not enough.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Ladder(pub Vec<f64>);

impl Ladder {
    pub fn digits(&self, event: &Event) -> Digits {
        let passed = self.0.iter().take_while(|&&scale| event.smallest_scale() < scale);
        passed.fold(Digits::Double, |digits, _| digits.more().unwrap_or(digits))
    }
}

/// An observable or a correlator, whatever its type.
pub(super) trait Definition: Sync + Send {
    /// Adds the event's entries to `entries`.
    fn read(
        &self,
        event: &Event,
        digits: Digits,
        entries: &mut Vec<Entry>,
    ) -> Result<(), EventError>;

    /// Replaces `entries` by those of the event. A failure may come from rounding, as in the root of
    /// a zero, so it counts only if more digits do not cure it.
    fn measure(
        &self,
        event: &Event,
        digits: Digits,
        entries: &mut Vec<Entry>,
    ) -> Result<(), EventError> {
        entries.clear();
        self.read(event, digits, entries).or_else(|error| match digits.more() {
            Some(more) => self.measure(event, more, entries).map_err(|_| error),
            None => Err(error),
        })
    }
}

fn evaluate(
    observable: &impl Observable,
    event: &Event,
    digits: Digits,
) -> Result<f64, EventError> {
    fn with<T: Real>(observable: &impl Observable, event: &Event) -> Result<f64, EventError> {
        event.with_momenta(|momenta| observable.evaluate_along_z::<T>(momenta).map(T::to_f64))
    }
    match digits {
        Digits::Double => with::<f64>(observable, event),
        Digits::DoubleDouble => with::<DoubleDouble>(observable, event),
        Digits::Bits184 => with::<Wide<3>>(observable, event),
        Digits::Bits376 => with::<Wide<6>>(observable, event),
        Digits::Bits696 => with::<Wide<11>>(observable, event),
    }
}

/// One entry of weight 1 for each event.
pub(super) struct Single<'a, O>(pub &'a O);

impl<O: Observable> Definition for Single<'_, O> {
    fn read(
        &self,
        event: &Event,
        digits: Digits,
        entries: &mut Vec<Entry>,
    ) -> Result<(), EventError> {
        let v = evaluate(self.0, event, digits)?;
        if v > 0.0 {
            entries.push(Entry { v, weight: 1.0 });
        }
        Ok(())
    }
}

pub(super) struct Several<'a, C>(pub &'a C);

impl<C: Correlator> Definition for Several<'_, C> {
    fn read(
        &self,
        event: &Event,
        digits: Digits,
        entries: &mut Vec<Entry>,
    ) -> Result<(), EventError> {
        evaluate(&Collector::new(self.0, entries), event, digits).map(drop)
    }
}

/// A correlator as an observable, which gives it a fingerprint and guards against its failures.
pub(super) struct Collector<'a, C> {
    correlator: &'a C,
    entries: Mutex<&'a mut Vec<Entry>>,
}

impl<'a, C: Correlator> Collector<'a, C> {
    pub fn new(correlator: &'a C, entries: &'a mut Vec<Entry>) -> Self {
        Self { correlator, entries: Mutex::new(entries) }
    }
}

impl<C: Correlator> Observable for Collector<'_, C> {
    fn value<T: Real>(&self, particles: &[FourVector<T>]) -> T {
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        entries.clear();
        let mut fault = None;
        self.correlator.entries(particles, &mut |v, weight| {
            let (v, weight) = (v.to_f64(), weight.to_f64());
            if !weight.is_finite() {
                fault = Some(weight);
            } else if v.is_nan() || v < -1024.0 * T::epsilon().to_f64() {
                fault = Some(v);
            } else if v > 0.0 && v.is_finite() {
                entries.push(Entry { v, weight });
            }
        });
        T::from(fault.unwrap_or_else(|| bounded_sum(&entries).abs()))
    }

    fn name(&self) -> String {
        self.correlator.name()
    }
}
