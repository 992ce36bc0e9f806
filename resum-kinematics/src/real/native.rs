//! [`Real`] for `f64`.

use super::{Real, sealed};

impl sealed::Literal for f64 {
    type Is = f64;
}

macro_rules! forward {
    ($($name:ident($($argument:ident: $type:ty)?) -> $result:ty;)*) => {$(
        #[inline]
        fn $name(self $(, $argument: $type)?) -> $result {
            f64::$name(self $(, $argument)?)
        }
    )*};
}

impl Real for f64 {
    const BITS: u32 = f64::MANTISSA_DIGITS;

    #[inline]
    fn to_f64(self) -> f64 {
        self
    }

    #[inline]
    fn epsilon() -> Self {
        f64::EPSILON
    }

    fn pi() -> Self {
        std::f64::consts::PI
    }

    forward! {
        is_finite() -> bool;
        sqrt() -> f64;
        exp() -> f64;
        ln() -> f64;
        powi(n: i32) -> f64;
        powf(exponent: f64) -> f64;
        sin_cos() -> (f64, f64);
        atan2(x: f64) -> f64;
        abs() -> f64;
        sinh() -> f64;
        tanh() -> f64;
    }
}
