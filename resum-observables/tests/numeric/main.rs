//! The analysis, and numeric against hand-made limits.

mod agreement;
mod faults;
mod own_observables;
mod verdicts;
