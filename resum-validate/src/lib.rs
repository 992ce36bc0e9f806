//! Analytic results for e+e- resummation, and the comparisons of resum with them.

pub mod analytic;
mod comparison;
pub mod reference;

pub use comparison::{Comparison, PULL_LIMIT};
