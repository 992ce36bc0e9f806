//! The comparisons of resum with analytic results, reference tables and other programs.

mod analytic;
mod definitions;
mod real_events;

/// The repository's `data` folder.
const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../data");
