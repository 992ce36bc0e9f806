//! Options that several commands share.

mod data;
mod observable;
mod physics;
mod plot;
mod sampling;
mod storing;
mod theory;

pub use data::DataOptions;
pub use observable::{Observable, Source};
pub use physics::Physics;
pub use plot::{PlotOptions, plot_path};
pub use sampling::{Effort, Sampling};
pub use storing::StoringOptions;
pub use theory::Theory;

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

/// A whole number, also as `1e6`.
pub fn count(text: &str) -> Result<u64, String> {
    let whole =
        || text.parse::<f64>().ok().filter(|n| *n >= 0.0 && n.fract() == 0.0).map(|n| n as u64);
    text.parse()
        .ok()
        .or_else(whole)
        .ok_or_else(|| "give a whole number, such as 100000 or 1e5".into())
}
