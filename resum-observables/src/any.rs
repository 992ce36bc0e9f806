//! An observable whose type is known only at run time.

use crate::{Builtin, Observable, Source};
use resum_kinematics::{DoubleDouble, FourVector, Real, Wide};
use std::any::Any;
use std::fmt;
use std::sync::Arc;

/// Any [`Observable`] behind one type, which is cheap to clone.
///
/// `Observable` has a generic method, so there is no `dyn Observable`. This stands in for it.
#[derive(Clone)]
pub struct AnyObservable(Arc<dyn Erased>);

impl AnyObservable {
    /// Hides the type of `observable`.
    pub fn new(observable: impl Observable + 'static) -> Self {
        match (&observable as &dyn Any).downcast_ref::<Self>() {
            Some(already) => already.clone(),
            None => Self(Arc::new(observable)),
        }
    }

    /// The observable itself, if it is an `O`.
    pub fn downcast_ref<O: Observable + 'static>(&self) -> Option<&O> {
        (&*self.0 as &dyn Any).downcast_ref()
    }

    fn measure<T: Real>(&self, particles: &[FourVector<T>], along_z: bool) -> T {
        let mut request = Request { particles: particles.to_vec(), along_z, value: None };
        self.0.answer(&mut request);
        request.value.unwrap_or_else(|| {
            // A width that resum itself never uses goes through the widest that it does.
            let widest: Vec<_> = particles.iter().map(|p| p.map(convert::<T, Wide<64>>)).collect();
            convert(self.measure_widest(widest, along_z))
        })
    }

    fn measure_widest(&self, particles: Vec<FourVector<Wide<64>>>, along_z: bool) -> Wide<64> {
        let mut request = Request { particles, along_z, value: None };
        self.0.answer(&mut request);
        request.value.unwrap_or(f64::NAN.into())
    }
}

/// Unlike [`AnyObservable::new`], this is compiled here and not again in every crate that calls it.
impl From<Builtin> for AnyObservable {
    #[inline(never)]
    fn from(builtin: Builtin) -> Self {
        Self::new(builtin)
    }
}

/// `x` in another type, 48 bits at a time.
fn convert<T: Real, U: Real>(mut x: T) -> U {
    const STEP: f64 = (1_u64 << 48) as f64;
    let (mut sum, mut unit) = (U::zero(), U::one());
    for _ in 0..=T::BITS.min(U::BITS) / 48 {
        let piece = x.to_f64();
        sum += unit * piece;
        (x, unit) = ((x - piece) * STEP, unit / STEP);
    }
    sum
}

/// An event on its way to the hidden observable, and the value on its way back.
struct Request<T> {
    particles: Vec<FourVector<T>>,
    along_z: bool,
    value: Option<T>,
}

/// The same for [`Observable::failure`].
struct Inquiry<T> {
    particles: Vec<FourVector<T>>,
    failure: Option<String>,
}

trait Erased: Any + Send + Sync {
    fn label(&self) -> String;
    fn text(&self) -> Option<Source>;
    /// Fills in the value of a [`Request`] in one of the types that resum uses.
    fn answer(&self, request: &mut dyn Any);
}

impl<O: Observable + 'static> Erased for O {
    fn label(&self) -> String {
        self.name()
    }

    fn text(&self) -> Option<Source> {
        self.source()
    }

    fn answer(&self, request: &mut dyn Any) {
        macro_rules! whichever_it_is {
            ($($float:ty),*) => {$(
                if let Some(Request::<$float> { particles, along_z, value }) = request.downcast_mut() {
                    *value = Some(match along_z {
                        true => self.value_along_z(particles),
                        false => self.value(particles),
                    });
                    return;
                }
            )* $(
                if let Some(Inquiry::<$float> { particles, failure }) = request.downcast_mut() {
                    *failure = self.failure(particles);
                }
            )*};
        }
        whichever_it_is!(f64, DoubleDouble, Wide<3>, Wide<6>, Wide<8>, Wide<11>);
        whichever_it_is!(Wide<16>, Wide<32>, Wide<64>);
    }
}

impl Observable for AnyObservable {
    fn value<T: Real>(&self, particles: &[FourVector<T>]) -> T {
        self.measure(particles, false)
    }

    fn value_along_z<T: Real>(&self, particles: &[FourVector<T>]) -> T {
        self.measure(particles, true)
    }

    fn failure<T: Real>(&self, particles: &[FourVector<T>]) -> Option<String> {
        let mut inquiry = Inquiry { particles: particles.to_vec(), failure: None };
        self.0.answer(&mut inquiry);
        inquiry.failure
    }

    fn source(&self) -> Option<Source> {
        self.0.text()
    }

    fn name(&self) -> String {
        self.0.label()
    }
}

impl fmt::Debug for AnyObservable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("AnyObservable").field(&self.name()).finish()
    }
}
