//! Exact first- and second-order distributions of any e+e- observable.

mod first_order;
pub mod second_order;

pub use first_order::{FirstOrder, FirstOrderError, Logarithms, three_parton_end};
