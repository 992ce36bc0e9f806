//! Options that several commands share.

mod physics;
mod sampling;

pub use physics::{Physics, Theory};
pub use sampling::Sampling;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::fmt::Display;

/// A parser for one of `all`, by its printed name.
pub fn one_of<T: Display + Copy + Send + Sync + 'static>(
    all: &'static [T],
) -> impl TypedValueParser<Value = T> {
    let find =
        move |name: String| all.iter().copied().find(|x| x.to_string().eq_ignore_ascii_case(&name));
    PossibleValuesParser::new(all.iter().map(|x| &*x.to_string().leak()))
        .try_map(move |name| find(name).ok_or("unknown"))
}

/// `LO:HI`, where a missing end is no limit.
pub fn range(text: &str) -> Result<(f64, f64), String> {
    let end = |text: &str, open: f64| {
        if text.trim().is_empty() { Some(open) } else { text.trim().parse().ok() }
    };
    let ends = text
        .split_once(':')
        .and_then(|(low, high)| Some((end(low, 0.0)?, end(high, f64::INFINITY)?)));
    let valid = ends.filter(|&(low, high)| 0.0 <= low && low < high);
    valid.ok_or_else(|| "give LO:HI in the observable's own value, with 0 <= LO < HI".into())
}

/// The name of an SVG file to write. No other ending, so that a slip cannot overwrite data.
pub fn svg_path(text: &str) -> Result<std::path::PathBuf, String> {
    if text.to_lowercase().ends_with(".svg") {
        Ok(text.into())
    } else {
        Err("plots are SVG: end the name with .svg".into())
    }
}
