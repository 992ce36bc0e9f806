//! A number with its error.

/// A value and its standard error.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Estimate {
    /// The value.
    pub value: f64,
    /// The standard error.
    pub error: f64,
}

impl Estimate {
    /// `value`, with the error that independent one-σ variations of it add up to.
    pub fn from_variations(value: f64, varied: impl IntoIterator<Item = f64>) -> Self {
        // `hypot`, because the square of a tiny Σ would underflow.
        Self { value, error: varied.into_iter().fold(0.0, |sum, x| (x - value).hypot(sum)) }
    }

    /// The same estimate, moved by an exact number.
    pub fn shifted(self, by: f64) -> Self {
        Self { value: self.value + by, ..self }
    }
}
