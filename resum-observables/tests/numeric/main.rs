//! The analysis, and numeric against hand-made limits.

mod agreement;
mod own_observables;
mod verdicts;
