//! The writers. Each returns the whole text or an error, so no file is left half written.

mod cell;
mod table;
mod yoda;

pub use cell::Cell;
pub use table::Table;
pub use yoda::{Estimate, EstimateBin, to_yoda, to_yoda_scatter};

/// Why a result cannot be written.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// A number is NaN or infinite. The field says where it stands.
    #[error("{0} is not a finite number, so nothing was written")]
    NotFinite(String),
    /// A row does not have one cell for each column, or a bin one error for each label.
    #[error("row {row} has {found} entries where {expected} are expected")]
    RowLength {
        /// The row or bin, counted from 1.
        row: usize,
        /// The entries that it has.
        found: usize,
        /// The entries that it should have.
        expected: usize,
    },
    /// Two columns, settings, error labels or paths are the same.
    #[error("the name `{0}` is used twice")]
    RepeatedName(String),
    /// A histogram has no bins.
    #[error("`{0}` has no bins, so it cannot be written as YODA")]
    NoBins(String),
    /// A bin has its edges in the wrong order, or overlaps another.
    #[error(
        "the bin from {0} to {1} is reversed or overlaps another, which a YODA Estimate1D cannot hold"
    )]
    BadBin(f64, f64),
}

fn check_unique<'a>(names: impl IntoIterator<Item = &'a String>) -> Result<(), WriteError> {
    let mut seen = std::collections::HashSet::new();
    match names.into_iter().find(|name| !seen.insert(*name)) {
        Some(name) => Err(WriteError::RepeatedName(name.clone())),
        None => Ok(()),
    }
}
