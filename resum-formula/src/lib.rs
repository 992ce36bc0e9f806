//! Observables written as Python formulas, compiled and run at any precision.
