//! YODA, from the oldest syntax to V3.

use super::error::within;
use super::{ReadErrorKind, Result, energy, number, source};
use crate::label::{excerpt, one_line};
use crate::{Bin, Histogram, Uncertainty, limits};

/// The histograms of a file, and the path and type of each other object.
pub(super) type Objects = (Vec<Histogram>, Vec<(String, String)>);

type Reader = fn(&Block) -> Result<Vec<Bin>>;

/// What follows `BEGIN YODA_` or `END YODA_`, which the oldest syntax puts after a `#`.
fn marker<'a>(line: &'a str, word: &str) -> Option<&'a str> {
    line.trim()
        .trim_start_matches(['#', ' '])
        .strip_prefix(word)?
        .trim_start()
        .strip_prefix("YODA_")
}

pub(super) fn detect(text: &str) -> bool {
    text.lines().any(|line| marker(line, "BEGIN").is_some())
}

pub(super) fn parse(text: &str) -> Result<Objects> {
    let (mut histograms, mut others) = (Vec::new(), Vec::new());
    let mut lines = source::lines(text);
    while let Some((begin, line)) = lines.next() {
        let Some(opening) = marker(line, "BEGIN") else { continue };
        let (tag, path) = opening.split_once(char::is_whitespace).unwrap_or((opening, ""));
        let kind = tag.rsplit_once("_V").map_or(tag, |(kind, _)| kind);
        let reader: Option<Reader> = match kind {
            "SCATTER2D" => Some(scatter),
            "HISTO1D" if tag == kind || tag.ends_with("_V2") => Some(histo_with_edges_in_rows),
            "HISTO1D" => Some(histo),
            "ESTIMATE1D" => Some(estimate),
            "BINNEDESTIMATE<I>" => Some(discrete_estimate),
            _ => None,
        };
        let mut body = Vec::new();
        loop {
            match lines.next().filter(|(_, line)| marker(line, "BEGIN").is_none()) {
                None => return Err(ReadErrorKind::Unterminated(excerpt(path)).at(begin)),
                Some((_, line)) if marker(line, "END").is_some() => break,
                Some(line) if reader.is_some() => body.push(line),
                Some(_) => {}
            }
            within(body.len(), limits::LINES, "lines in a histogram").map_err(|k| k.at(begin))?;
        }
        let Some(reader) = reader else {
            others.push((one_line(path), excerpt(kind)));
            continue;
        };
        let block = Block::new(path, begin, &body);
        histograms.push(Histogram {
            title: block.text("Title"),
            x_label: block.text("XLabel"),
            sqrt_s: block.metadata.iter().find_map(|(_, key, value)| energy::sqrt_s(key, value)),
            ..Histogram::new(&block.path, reader(&block)?)
        });
    }
    Ok((histograms, others))
}

struct Block<'a> {
    path: String,
    begin: usize,
    metadata: Vec<(usize, &'a str, &'a str)>,
    rows: Vec<(usize, &'a str)>,
}

impl<'a> Block<'a> {
    fn new(path: &str, begin: usize, body: &[(usize, &'a str)]) -> Self {
        let mut block = Self { path: one_line(path), begin, metadata: vec![], rows: vec![] };
        // Above `---` a line without a key continues a YAML value.
        let rule = body.iter().find(|(_, text)| text.trim() == "---").map_or(0, |(line, _)| *line);
        for &(line, text) in body {
            let text = text.trim();
            if text.is_empty() || text.starts_with('#') {
                continue;
            }
            match text.split_once(if rule > 0 { &[':'][..] } else { &[':', '='] }) {
                Some((key, value)) => block.metadata.push((line, key.trim(), value.trim())),
                None if line > rule => block.rows.push((line, text)),
                None => {}
            }
        }
        if block.path.is_empty() {
            block.path = block.text("Path");
        }
        block
    }

    fn get(&self, key: &str) -> Option<(usize, &'a str)> {
        self.metadata.iter().find(|entry| entry.1 == key).map(|&(line, _, value)| (line, value))
    }

    fn text(&self, key: &str) -> String {
        match self.get(key) {
            None | Some((_, "~")) => String::new(),
            Some((_, text)) => one_line(&unquote(text)),
        }
    }

    fn list(&self, key: &str) -> Result<Vec<f64>> {
        let Some((line, list)) = self.get(key) else { return Ok(Vec::new()) };
        let items = list.trim_matches(['[', ']']).split(',').filter(|item| !item.trim().is_empty());
        items
            .take(limits::LINES)
            .map(|item| number::parse(item)?.ok_or(ReadErrorKind::Missing("an edge")))
            .collect::<Result<_, _>>()
            .map_err(|kind| kind.at(line))
    }

    /// Makes a bin of each row of a V3 block, given the edges of all rows. Masked bins are gaps.
    fn binned(
        &self,
        edges: &[(f64, f64)],
        width: usize,
        bin: impl Fn(f64, f64, &[Option<f64>]) -> Bin,
    ) -> Result<Vec<Bin>> {
        let (found, expected) = (self.rows.len(), edges.len());
        if found != expected {
            let name = excerpt(&self.path);
            return Err(ReadErrorKind::RowCount { name, found, expected }.at(self.begin));
        }
        let mut masked = self.list("MaskedBins")?;
        masked.sort_by(f64::total_cmp);
        let mut bins = Vec::new();
        for (index, (&row, &(low, high))) in self.rows.iter().zip(edges).enumerate() {
            let (low, high) = number::edges(Some(low), Some(high)).map_err(|k| k.at(self.begin))?;
            let bin = bin(low, high, &numbers(row, width)?);
            let outer = index == 0 || (index + 1 == expected && high.is_infinite());
            let is_masked = masked.binary_search_by(|m| m.total_cmp(&(index as f64))).is_ok();
            if !is_masked && (!outer || bin.value.is_some()) {
                bins.push(bin);
            }
        }
        Ok(bins)
    }

    /// The edges of the underflow, the bins and the overflow.
    fn continuous_axis(&self) -> Result<Vec<(f64, f64)>> {
        let mut edges = self.list("Edges(A1)")?;
        edges.retain(|edge| edge.is_finite());
        if edges.is_empty() && self.get("Edges(A1)").is_none() {
            return Err(ReadErrorKind::Missing("the line `Edges(A1)`").at(self.begin));
        }
        let lows = std::iter::once(f64::NEG_INFINITY).chain(edges.iter().copied());
        Ok(lows.zip(edges.iter().copied().chain([f64::INFINITY])).collect())
    }

    /// A value and a pair of shifts for each label. The first row shows how many there are.
    fn estimate_width(&self) -> usize {
        self.rows.first().map_or(1, |(_, row)| row.split_whitespace().count() | 1)
    }
}

fn unquote(text: &str) -> String {
    match text.strip_prefix('\'').and_then(|text| text.strip_suffix('\'')) {
        Some(inner) => inner.replace("''", "'"),
        None => serde_json::from_str(text).unwrap_or_else(|_| text.to_owned()),
    }
}

fn numbers((line, text): (usize, &str), expected: usize) -> Result<Vec<Option<f64>>> {
    let found = text.split_whitespace().count();
    within(found, limits::COLUMNS, "columns").map_err(|kind| kind.at(line))?;
    if found != expected {
        return Err(ReadErrorKind::RowLength { found, expected }.at(line));
    }
    text.split_whitespace().map(|cell| number::parse(cell).map_err(|kind| kind.at(line))).collect()
}

fn scatter(block: &Block) -> Result<Vec<Bin>> {
    // Some YODA 1 files add a pair of columns for each variation after the total.
    let width = block.rows.first().map_or(6, |row| row.1.split_whitespace().count().max(6) & !1);
    let mut bins = Vec::<Bin>::new();
    for &row in &block.rows {
        let n = numbers(row, width)?;
        let edge = |distance: Option<f64>, sign: f64| {
            Some(number::tidy(n[0]? + sign * distance.unwrap_or(0.0).abs()))
        };
        let (low, high) =
            number::edges(edge(n[1], -1.0), edge(n[2], 1.0)).map_err(|k| k.at(row.0))?;
        let error = Uncertainty::total([[n[4].map(|down| -down.abs()), n[5].map(f64::abs)]]);
        let mut bin = Bin::new(low, high, n[3], error).at(n[0]);
        if let Some(last) = bins.last() {
            join(&mut bin, last);
        }
        bins.push(bin);
    }
    Ok(bins)
}

/// Closes the gap or overlap that seven printed digits leave between neighbours.
fn join(bin: &mut Bin, last: &Bin) {
    let scale = bin.low.abs().max(bin.high.abs()).max(last.low.abs()).max(last.high.abs());
    let tolerance = (2e-6 * scale).min(1e-2 * (bin.high - bin.low).min(last.high - last.low));
    if tolerance.is_finite() && (bin.low - last.high).abs() < tolerance {
        bin.low = last.high;
    } else if tolerance.is_finite() && (bin.high - last.low).abs() < tolerance {
        bin.high = last.low;
    }
}

fn density(low: f64, high: f64, sum_w: Option<f64>, sum_w2: Option<f64>) -> Bin {
    let width = Some(high - low).filter(|width| width.is_finite());
    let error = sum_w2.zip(width).map(|(sum, width)| Uncertainty::symmetric(sum.sqrt() / width));
    Bin::new(low, high, sum_w.zip(width).map(|(sum, width)| sum / width), error)
}

fn histo_with_edges_in_rows(block: &Block) -> Result<Vec<Bin>> {
    let is_summary =
        |row: &str| ["Total", "Underflow", "Overflow"].iter().any(|l| row.starts_with(l));
    let bin = |&row: &(usize, &str)| {
        let n = numbers(row, 7)?;
        let (low, high) = number::edges(n[0], n[1]).map_err(|kind| kind.at(row.0))?;
        Ok(density(low, high, n[2], n[3]))
    };
    block.rows.iter().filter(|row| !is_summary(row.1)).map(bin).collect()
}

fn histo(block: &Block) -> Result<Vec<Bin>> {
    block.binned(&block.continuous_axis()?, 5, |low, high, n| density(low, high, n[0], n[1]))
}

fn estimate_bin(low: f64, high: f64, n: &[Option<f64>]) -> Bin {
    let sources = n[1..].chunks_exact(2).map(|pair| [pair[0], pair[1]]);
    Bin::new(low, high, n[0], Uncertainty::total(sources))
}

fn estimate(block: &Block) -> Result<Vec<Bin>> {
    let total = total_label(block);
    block.binned(&block.continuous_axis()?, block.estimate_width(), |low, high, n| {
        // A source with an empty label is the total, and the others are its parts.
        match total.and_then(|index| n.get(2 * index + 1..2 * index + 3)) {
            Some(&[down, up]) if down.or(up).is_some() => {
                estimate_bin(low, high, &[n[0], down, up])
            }
            _ => estimate_bin(low, high, n),
        }
    })
}

fn total_label(block: &Block) -> Option<usize> {
    let labels: Vec<String> = serde_json::from_str(block.get("ErrorLabels")?.1).ok()?;
    labels.iter().position(String::is_empty)
}

fn discrete_estimate(block: &Block) -> Result<Vec<Bin>> {
    // The first row collects whatever is not on the axis.
    let points = block.list("Edges(A1)")?.into_iter().map(|x| (x, x));
    let edges: Vec<_> = std::iter::once((f64::NEG_INFINITY, f64::INFINITY)).chain(points).collect();
    block.binned(&edges, block.estimate_width(), |low, high, n| {
        estimate_bin(low, high, n).at(Some(low))
    })
}
