//! Writes or reads 100,000 bins, to be run under `time`.
//!
//! `speed txt|csv|json|yoda|scatter FILE` writes, and `speed read FILE` reads.

use std::error::Error;

use resum_formats::{
    Estimate, EstimateBin, HistogramFile, Table, Uncertainty, to_yoda, to_yoda_scatter,
};

fn bins() -> impl Iterator<Item = [f64; 4]> {
    let edge = |index: u32| f64::from(index) / 3e5;
    (0..100_000).map(move |i| [edge(i), edge(i + 1), (-edge(i)).exp(), 0.01 * edge(i).cos()])
}

fn table() -> Table {
    let mut table = Table::new(["low", "high", "value", "error", "flags"]);
    table.setting("q", 91.2);
    for bin in bins() {
        table.row(bin.map(Into::into).into_iter().chain(["a,b".into()]));
    }
    table
}

fn estimate() -> Estimate {
    let mut estimate = Estimate::new("/speed", "", ["mc"]);
    for [low, high, value, error] in bins() {
        estimate.bin(EstimateBin::new(low, high, value, [Uncertainty::symmetric(error)]));
    }
    estimate
}

fn main() -> Result<(), Box<dyn Error>> {
    let usage = "usage: speed txt|csv|json|yoda|scatter|read FILE";
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [task, path] = &arguments[..] else { return Err(usage.into()) };
    let text = match task.as_str() {
        "txt" => table().to_text()?,
        "csv" => table().to_csv()?,
        "json" => table().to_json()?,
        "yoda" => to_yoda(&[estimate()])?,
        "scatter" => to_yoda_scatter(&[estimate()])?,
        "read" => {
            println!("{} bins", HistogramFile::read(path)?.select(None)?.bins.len());
            return Ok(());
        }
        _ => return Err(usage.into()),
    };
    Ok(std::fs::write(path, text)?)
}
