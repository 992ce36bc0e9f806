//! Event shapes and jet resolutions: definitions, soft and collinear limits, safety analysis.

mod catalogue;
mod hand_made;
mod limits;
mod observable;
pub mod tools;

pub use catalogue::{Builtin, NameError};
pub use hand_made::OutsideClass;
pub use limits::{LimitError, Limits, Properties};
pub use observable::{EventError, Observable};
