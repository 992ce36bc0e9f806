//! What the commands' plots have in common.

use crate::bins::Banded;
use crate::error::{Error, Result};
use crate::plot::{Axis, Figure, Panel, Point, Series};
use resum_predict::{Builtin, Order, Setup};
use std::path::{Path, PathBuf};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Plot")]
pub struct PlotOptions {
    /// Draw the result, with its band, into this SVG file
    #[arg(long, value_name = "FILE", value_parser = crate::options::svg_path)]
    pub plot: Option<PathBuf>,
    /// Draw the lower logarithmic orders too
    #[arg(long, requires = "plot")]
    all_orders: bool,
}

impl PlotOptions {
    /// The setups to draw, the highest order first.
    pub fn setups(&self, setup: &Setup) -> Vec<Setup> {
        let orders = Order::ALL
            .iter()
            .rev()
            .filter(|&&order| order == setup.order || (self.all_orders && order < setup.order));
        let at = |&order| {
            let mut setup = setup.clone();
            setup.order = order;
            setup
        };
        orders.map(at).collect()
    }
}

pub fn symbol(builtin: Builtin) -> String {
    match builtin {
        Builtin::Thrust => "τ",
        Builtin::HeavyJetMass => "ρ",
        Builtin::CParameter => "C",
        Builtin::TotalBroadening => "BT",
        Builtin::WideBroadening => "BW",
        Builtin::ThrustMajor => "TM",
        Builtin::Oblateness => "O",
        Builtin::Y3Durham | Builtin::Y3Cambridge => "y₃",
        _ => "v",
    }
    .into()
}

pub fn title(builtin: Builtin, setup: &Setup, hadron_level: bool) -> String {
    let level = if hadron_level { "hadron" } else { "parton" };
    format!("{builtin}, Q = {:.1} GeV, αs(MZ) = {}, {level} level", setup.q, setup.alphas)
}

/// The accuracy without its footnote.
pub fn legend(setup: &Setup) -> String {
    let accuracy = setup.accuracy();
    let short = accuracy.split(' ').next().unwrap_or_default();
    short.replace("alpha_s", "αs").replace("^2", "²").replace("^3", "³").replace('+', " + ")
}

/// `banded` over `unit`.
pub fn point(x: (f64, f64), banded: &Banded, unit: f64) -> Point {
    Point {
        x,
        y: banded.central.value / unit,
        y_range: banded.band().map(|(low, high)| (low / unit, high / unit)),
    }
}

/// Whether positive numbers span enough for a logarithmic axis.
pub fn spans_decades(values: impl Iterator<Item = f64> + Clone, ratio: f64) -> bool {
    let positive = values.filter(|&x| x > 0.0);
    positive.clone().fold(0.0, f64::max) > ratio * positive.fold(f64::INFINITY, f64::min)
}

/// A panel with a logarithmic axis where that helps.
pub fn panel(label: String, series: Vec<Series>) -> Panel {
    let log =
        spans_decades(series.iter().flat_map(|series| &series.points).map(|point| point.y), 100.0);
    Panel { y: Axis { label, log }, series }
}

pub fn save(figure: &Figure, path: &Path) -> Result {
    std::fs::write(path, figure.to_svg())
        .map_err(|source| Error::File { path: path.to_owned(), source })
}
