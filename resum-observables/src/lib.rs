//! Event shapes and jet resolutions: definitions, soft and collinear limits, safety analysis.

mod catalogue;
mod limits;
mod observable;

pub use catalogue::{Builtin, NameError};
pub use limits::{LimitError, Limits, Properties};
pub use observable::{EventError, Observable};
