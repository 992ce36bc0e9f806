//! The comparisons of resum with analytic results, reference tables and other programs.

mod analytic;

/// The repository's `data` folder.
const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../data");
