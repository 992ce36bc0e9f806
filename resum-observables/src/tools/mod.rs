//! Axes, hemispheres and clustering, for the built-in observables and for your own.
//!
//! All are exact, work at any precision, and accept any list of finite momenta.

mod clustering;
mod major;
mod thrust;

pub use clustering::{Algorithm, Clustering, Recombination};
pub use major::major_axis;
pub use thrust::{hemispheres, thrust_axis};
