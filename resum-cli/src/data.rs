//! Users' histograms, turned into bins of the observable.

use crate::bins::Request;
use crate::error::{Error, Result, usage};
use crate::options::one_of;
use crate::output::warn;
use resum_formats::{Bin, Defect, FixedOrderFile, Histogram, HistogramFile};
use resum_predict::{Axis, CoefficientBin, FixedOrder, Prediction};
use std::path::{Path, PathBuf};

/// The options that pick measured histograms. Each takes one value, or one for each histogram.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Data")]
pub struct DataOptions {
    /// The measured (1/sigma) dsigma/dx: YODA, HEPData, or a table of low, high, value and error
    #[arg(long, value_name = "FILE", required = true, num_args = 1..)]
    data: Vec<PathBuf>,
    /// Which histogram of the file, such as d54-x01-y01
    #[arg(long, value_name = "NAME", num_args = 1.., value_delimiter = ',')]
    histogram: Vec<String>,
    /// What x is: v, 1 - v, sqrt v, ln v or -ln v
    #[arg(long, default_value = "value", value_delimiter = ',', value_parser = one_of(Axis::ALL), ignore_case = true)]
    axis: Vec<Axis>,
    /// The data are Sigma itself at each x, as a two-jet rate is
    #[arg(long)]
    pub cumulative: bool,
    /// Hadronisation as a factor for each bin: a table of low, high and value on the data's axis
    #[arg(long, value_name = "FILE", conflicts_with = "omega")]
    pub hadronisation: Vec<PathBuf>,
}

/// One measured histogram.
pub struct Measured {
    /// The file's name, and the histogram's if it has one.
    pub label: String,
    pub histogram: Histogram,
    pub axis: Axis,
    /// From `--q`, or else from the file.
    pub q: Option<f64>,
    cumulative: bool,
    factors: Option<Histogram>,
}

fn select(path: &Path, name: Option<&str>) -> Result<Histogram> {
    let file = HistogramFile::read(path)?;
    file.select(name).cloned().map_err(|source| Error::Select { path: path.to_owned(), source })
}

impl DataOptions {
    pub fn read(&self, energies: &[f64]) -> Result<Vec<Measured>> {
        let count = self.data.len().max(self.histogram.len());
        let lengths = [
            ("--data", self.data.len()),
            ("--histogram", self.histogram.len()),
            ("--axis", self.axis.len()),
            ("--q", energies.len()),
            ("--hadronisation", self.hadronisation.len()),
        ];
        if let Some((option, length)) =
            lengths.iter().find(|(_, length)| *length > 1 && *length != count)
        {
            return Err(usage!(
                "{option} has {length} values for {count} histograms: give one, or one for each"
            ));
        }
        fn pick<T>(values: &[T], i: usize) -> Option<&T> {
            values.get(i).or(values.first())
        }
        let measured = |i: usize| {
            let path = &self.data[i.min(self.data.len() - 1)];
            let name = pick(&self.histogram, i).map(String::as_str);
            let histogram = select(path, name)?;
            let file = path.file_name().unwrap_or_default().to_string_lossy();
            Ok(Measured {
                label: name.map_or(file.to_string(), |name| format!("{file} {name}")),
                axis: pick(&self.axis, i).copied().unwrap_or_default(),
                q: pick(energies, i).copied().or(histogram.sqrt_s),
                histogram,
                cumulative: self.cumulative,
                factors: pick(&self.hadronisation, i).map(|path| select(path, None)).transpose()?,
            })
        };
        (0..count).map(measured).collect()
    }
}

impl Measured {
    /// What to predict for `bin`, or why nothing can be.
    pub fn request(&self, bin: &Bin) -> std::result::Result<Request, String> {
        let x = (bin.low, bin.high);
        let blocking = [Defect::InfiniteEdge, Defect::NoWidth];
        if let Some(defect) = bin
            .defects()
            .find(|defect| blocking[..2 - usize::from(self.cumulative)].contains(defect))
        {
            return Err(defect.to_string());
        }
        let (v, mut factor) = if self.cumulative {
            ((0.0, self.axis.v(bin.x.unwrap_or(bin.low.midpoint(bin.high)))), 1.0)
        } else {
            (self.axis.bin(bin.low, bin.high), (bin.high - bin.low).recip())
        };
        if !(v.0 >= 0.0 && v.1 > 0.0 && (v.1 + factor).is_finite()) {
            return Err("outside the observable's range".into());
        }
        if let Some(factors) = &self.factors {
            let tolerance = 1e-3 * (bin.high - bin.low) + 1e-6 * bin.high.abs();
            let same = factors
                .bins
                .iter()
                .find(|f| (f.low - bin.low).abs().max((f.high - bin.high).abs()) <= tolerance);
            factor *=
                same.and_then(|f| f.value).ok_or("no hadronisation factor with these edges")?;
        }
        Ok(Request { x, v, factor })
    }

    /// The advice to use another axis, if this one does not fit the observable.
    pub fn axis_advice(&self, prediction: &Prediction, end: f64) -> Result<Option<String>> {
        let finite = self.histogram.bins.iter().filter(|bin| (bin.high - bin.low).is_finite());
        // A cumulative histogram has no median to compare, so only its range is looked at.
        let weight = |bin: &Bin| if self.cumulative { Some(1e-9) } else { bin.value };
        let bins: Vec<_> =
            finite.filter_map(|bin| Some((bin.low, bin.high, weight(bin)?))).collect();
        let advice = |better| {
            format!(
                "with --axis {} the data of {} do not fit this observable: try --axis {better}",
                self.axis, self.label
            )
        };
        Ok(self.axis.better(&bins, prediction.median()?, end).map(advice))
    }
}

fn coefficient_bins(path: &Path, histogram: &Histogram, axis: Axis) -> Result<Vec<CoefficientBin>> {
    let bin = |bin: &Bin| {
        let missing =
            || usage!("{}: the bin from {} to {} has no value", path.display(), bin.low, bin.high);
        let ((low, high), width) = (axis.bin(bin.low, bin.high), bin.high - bin.low);
        let error = bin.error.map_or(0.0, |error| width * error.mean());
        Ok(CoefficientBin { low, high, content: width * bin.value.ok_or_else(missing)?, error })
    };
    histogram.bins.iter().map(bin).collect()
}

/// Adds the O(αs²) and O(αs³) coefficients of `paths` to the O(αs) one.
pub fn add_higher_orders(
    mut fixed_order: FixedOrder,
    paths: &[PathBuf],
    axis: Option<Axis>,
) -> Result<FixedOrder> {
    // A, B and C.
    let mut orders: [Option<Vec<CoefficientBin>>; 3] = Default::default();
    for path in paths {
        let (found, default) = match FixedOrderFile::read(path)? {
            FixedOrderFile::Table(table) => ([table.a, table.b, table.c], Axis::Value),
            FixedOrderFile::Eerad3(histogram) => {
                // The file does not state its order: its name does, or else its place in the list.
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                let named =
                    ["histA", "histB", "histC"].iter().position(|order| name.contains(order));
                let order = named.unwrap_or(if orders[1].is_none() { 1 } else { 2 });
                (std::array::from_fn(|i| (i == order).then(|| histogram.clone())), Axis::MinusLog)
            }
            _ => return Err(usage!("{}: not a file of fixed-order coefficients", path.display())),
        };
        for ((order, histogram), letter) in orders.iter_mut().zip(found).zip(['A', 'B', 'C']) {
            if let Some(histogram) = histogram
                && order
                    .replace(coefficient_bins(path, &histogram, axis.unwrap_or(default))?)
                    .is_some()
            {
                return Err(usage!("{}: the coefficient {letter} is given twice", path.display()));
            }
        }
    }
    let [a, b, c] = orders;
    if let Some(ratio) = a
        .map(|a| fixed_order.ratio_to_leading(&a))
        .transpose()?
        .filter(|ratio| (ratio - 1.0).abs() > 0.02)
    {
        warn(&format!(
            "the file's A is {ratio:.3} times resum's own: check the observable, the axis and the normalisation"
        ));
    }
    if b.is_none() && !paths.is_empty() {
        return Err(usage!(
            "--fixed-order needs the O(alpha_s^2) coefficient B; resum computes A itself"
        ));
    }
    for bins in [b, c].iter().flatten() {
        fixed_order = fixed_order.with_next_order(bins)?;
    }
    Ok(fixed_order)
}
