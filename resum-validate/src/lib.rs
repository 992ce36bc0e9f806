//! Analytic results for e+e- resummation, and the comparisons of resum with them.
//!
//! The checks themselves are this crate's tests: `cargo test -p resum-validate`.
//!
//! ```
//! use resum_predict::{Builtin, Effort, MonteCarlo, Qcd, Settings};
//! use resum_validate::{Comparison, analytic::Solvable};
//!
//! let limits = Builtin::Thrust.limits()?;
//! let settings = Settings::default().effort(Effort::Events(32_768));
//! let ours = MonteCarlo::new(&*limits, Qcd::new(5)?, settings)?.transfer(0.2)?;
//! for comparison in Comparison::term_by_term(&ours, &Solvable::Thrust.transfer(5, 0.2)?) {
//!     assert!(comparison.agrees(1e-2), "{comparison}");
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod analytic;
mod comparison;
pub mod reference;

pub use comparison::{Comparison, PULL_LIMIT};
