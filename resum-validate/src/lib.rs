//! Analytic results for e+e- resummation, and the comparisons of resum with them.

pub mod analytic;
pub mod reference;
