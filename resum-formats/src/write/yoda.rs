//! YODA's `Estimate1D`, version 3.

use super::{Cell, WriteError, check_unique};
use crate::Uncertainty;
use crate::label::one_line;

/// A histogram to be written as a YODA `Estimate1D`.
///
/// ```
/// use resum_formats::{Estimate, EstimateBin, Uncertainty, to_yoda};
///
/// let mut thrust = Estimate::new("/resum/thrust", "Thrust", ["scale"]);
/// thrust.annotate("SQRT(S) [GEV]", 91.2);
/// thrust.bin(EstimateBin::new(0.1, 0.2, 1.5, [Uncertainty { down: 0.1, up: 0.2 }]));
/// assert!(to_yoda(&[thrust])?.starts_with("BEGIN YODA_ESTIMATE1D_V3 /resum/thrust\n"));
/// # Ok::<(), resum_formats::WriteError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Estimate {
    path: String,
    annotations: Vec<(String, Cell)>,
    labels: Vec<String>,
    bins: Vec<EstimateBin>,
}

/// A bin of an [`Estimate`].
#[derive(Debug, Clone, PartialEq)]
pub struct EstimateBin {
    low: f64,
    high: f64,
    value: f64,
    errors: Vec<Uncertainty>,
}

impl EstimateBin {
    /// A bin with an error for each label of its histogram.
    pub fn new(low: f64, high: f64, value: f64, errors: impl Into<Vec<Uncertainty>>) -> Self {
        Self { low, high, value, errors: errors.into() }
    }
}

impl Estimate {
    /// An empty histogram whose errors have these labels. The path gets a leading `/` if it has
    /// none, and `_` in place of blanks.
    pub fn new(path: &str, title: &str, labels: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let path = one_line(path).replace(char::is_whitespace, "_");
        let path = format!("/{}", path.trim_start_matches('/'));
        let annotations = [("Path", path.as_str()), ("Title", title), ("Type", "Estimate1D")]
            .map(|(key, value)| (key.to_owned(), value.into()))
            .into();
        let labels = labels.into_iter().map(|label| one_line(label.as_ref())).collect();
        Self { path, annotations, labels, bins: Vec::new() }
    }

    /// Adds a line of metadata. Punctuation that YAML would act on becomes `_` in the key.
    pub fn annotate(&mut self, key: &str, value: impl Into<Cell>) -> &mut Self {
        let key =
            one_line(key).replace(|c: char| !c.is_alphanumeric() && !" ()[]-".contains(c), "_");
        let prefix = if key.starts_with(char::is_alphanumeric) { "" } else { "_" };
        self.annotations.push((format!("{prefix}{key}"), value.into()));
        self
    }

    /// Adds a bin. Bins may come in any order and may leave gaps.
    pub fn bin(&mut self, bin: EstimateBin) -> &mut Self {
        self.bins.push(bin);
        self
    }

    fn check(&self) -> Result<(), WriteError> {
        check_unique(&self.labels)?;
        check_unique(self.annotations.iter().map(|(key, _)| key))?;
        if let Some((key, _)) = self.annotations.iter().find(|(_, value)| !value.is_finite()) {
            return Err(WriteError::NotFinite(format!("`{key}` of `{}`", self.path)));
        }
        for (row, bin) in (1..).zip(&self.bins) {
            let (found, expected) = (bin.errors.len(), self.labels.len());
            if found != expected {
                return Err(WriteError::RowLength { row, found, expected });
            }
            let errors = bin.errors.iter().flat_map(|error| [error.down, error.up]);
            if !errors.chain([bin.low, bin.high, bin.value]).all(f64::is_finite) {
                return Err(WriteError::NotFinite(format!("bin {row} of `{}`", self.path)));
            }
        }
        Ok(())
    }

    /// The edges, and what lies between each and the next: a bin or a gap.
    fn axis(&self) -> Result<(Vec<f64>, Vec<Option<&EstimateBin>>), WriteError> {
        let mut bins: Vec<_> = self.bins.iter().collect();
        bins.sort_by(|a, b| a.low.total_cmp(&b.low));
        let mut end = bins.first().ok_or_else(|| WriteError::NoBins(self.path.clone()))?.low;
        let (mut edges, mut slots) = (vec![end], Vec::new());
        for bin in bins {
            // Edges that differ by rounding are one edge.
            let slack = 1e-6 * (bin.high - bin.low);
            if bin.high <= bin.low || bin.low < end - slack {
                return Err(WriteError::BadBin(bin.low, bin.high));
            }
            if bin.low > end + slack {
                edges.push(bin.low);
                slots.push(None);
            }
            end = bin.high;
            edges.push(end);
            slots.push(Some(bin));
        }
        Ok((edges, slots))
    }

    fn lines(&self) -> Result<Vec<String>, WriteError> {
        self.check()?;
        let (edges, slots) = self.axis()?;
        let list = |items: Vec<String>| format!("[{}]", items.join(", "));
        let mut lines = vec![format!("BEGIN YODA_ESTIMATE1D_V3 {}", self.path)];
        lines.extend(self.annotations.iter().map(|(key, value)| format!("{key}: {}", yaml(value))));
        lines.push("---".to_owned());
        lines.push(format!("Edges(A1): {}", list(edges.into_iter().map(number).collect())));
        if !self.labels.is_empty() {
            let labels = self.labels.iter().map(|label| Cell::from(label.as_str()).json());
            lines.push(format!("ErrorLabels: {}", list(labels.map(|l| l.to_string()).collect())));
        }
        let names = (1..=self.labels.len()).map(|n| format!("\terrDn({n})\terrUp({n})"));
        lines.push(format!("# value{}", String::from_iter(names)));
        // `nan` is YODA's own spelling of an empty underflow or overflow. A gap is written the same
        // way, because not every reader knows `MaskedBins`.
        let empty = format!("nan{}", "\t---\t---".repeat(self.labels.len()));
        let rows = [None].into_iter().chain(slots).chain([None]);
        lines.extend(rows.map(|slot| slot.map_or_else(|| empty.clone(), row)));
        lines.push("END YODA_ESTIMATE1D_V3".to_owned());
        Ok(lines)
    }
}

fn row(bin: &EstimateBin) -> String {
    let shifts = bin.errors.iter().flat_map(|error| [-error.down, error.up]);
    std::iter::once(bin.value).chain(shifts).map(number).collect::<Vec<_>>().join("\t")
}

fn number(number: f64) -> String {
    format!("{number:?}")
}

/// A YAML scalar, quoted unless it is plainly harmless.
fn yaml(cell: &Cell) -> String {
    // Some readers look for the markers of a block anywhere in a line.
    let text = cell.exact().replace("BEGIN ", "begin ").replace("END ", "end ");
    let is_plain = text.starts_with(|c: char| c.is_alphanumeric() || c == '/')
        && text.chars().all(|c| c.is_alphanumeric() || " /_-+.()=".contains(c));
    match cell {
        Cell::Missing => "~".to_owned(),
        Cell::Text(_) if !is_plain => format!("'{}'", text.replace('\'', "''")),
        _ => text,
    }
}

/// The text of a YODA file with these histograms.
pub fn to_yoda(estimates: &[Estimate]) -> Result<String, WriteError> {
    check_unique(estimates.iter().map(|estimate| &estimate.path))?;
    estimates.iter().map(|estimate| Ok(estimate.lines()?.join("\n") + "\n\n")).collect()
}
