//! Draws figures of made-up numbers in all three formats, and prints the time that each takes.
//!
//! `cargo run -p resum-plot --example gallery -- FOLDER`

use std::path::PathBuf;
use std::time::Instant;

use resum_plot::{Axis, Figure, Panel, PlotError, Point, Series, Style, markup};

fn shape(v: f64) -> f64 {
    (-2.5 * (v / 0.07).ln().powi(2)).exp() / v
}

/// A prediction with a band, over scattered data.
fn comparison(title: &str, bins: u32) -> Figure {
    let edge = |index: u32| 0.02 + 0.28 * f64::from(index) / f64::from(bins);
    let panel = |y: Axis, height: fn(f64) -> f64| {
        let series = |label: &str, style, factor: fn(f64) -> f64, error: f64| {
            let point = |index: u32| {
                let value = height(edge(index).midpoint(edge(index + 1))) * factor(index.into());
                Point::bin(edge(index), edge(index + 1), value)
                    .with_error(error * value, error * value)
            };
            Series::new(label, style, (0..bins).map(point))
        };
        let all = [
            series("NNLL + O(α_s^2)", Style::Steps, |_| 1.0, 0.08),
            series("NLL, with F_{NLL}", Style::Steps, |_| 0.8, 0.15),
            series(
                &markup::escape("my_data.csv"),
                Style::Markers,
                |i| 1.0 + 0.1 * (i * i).sin(),
                0.06,
            ),
        ];
        Panel::new(y, all)
    };
    Figure::new(title, Axis::linear("B_T"), panel(Axis::log("(1/σ) dσ/dB_T"), shape))
        .with_ratio(panel(Axis::linear("ratio to NNLL"), |_| 1.0))
}

/// A curve and data for each of eight energies.
fn energies(title: &str) -> Figure {
    let mut series = Vec::new();
    for q in [91.2, 133.0, 161.0, 172.0, 183.0, 189.0, 200.0, 206.0] {
        let point = |step: i32| {
            let v = 10f64.powf(-0.1 * f64::from(step));
            Point::at(v, 1e-5 * (-3.0 / f64::sqrt(q) * v.ln().powi(2) / 4.0).exp())
        };
        series.push(Series::new(format!("{q} GeV"), Style::Line, (5..50).map(point)));
        series.push(Series::new(format!("{q} GeV"), Style::Markers, (6..50).step_by(6).map(point)));
    }
    Figure::new(title, Axis::log("y_3"), Panel::new(Axis::linear("Σ(y_3)"), series))
}

fn main() -> Result<(), PlotError> {
    let folder = PathBuf::from(std::env::args().nth(1).unwrap_or_default());
    let formula = "sum(s.kt * exp(-beta * abs(s.eta)) for jet in event.hemispheres for s in lund(jet) \
                   if s.z > z_cut) / event.Q + max(mass2(h) for h in event.hemispheres) / event.Q**2";
    let figures = [
        ("comparison", comparison("e^+e^- at Q = 91.2 GeV, α_s(M_Z) = 0.118", 20)),
        ("crowded", comparison("100,000 bins", 100_000)),
        ("energies", energies(&markup::escape(formula))),
    ];
    for (name, figure) in figures {
        for extension in ["svg", "pdf", "png"] {
            let (path, start) = (folder.join(name).with_extension(extension), Instant::now());
            figure.save(&path)?;
            println!("{}: {:.2?}", path.display(), start.elapsed());
        }
    }
    Ok(())
}
