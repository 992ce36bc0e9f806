//! What the columns of a plain table mean, and the bins that they hold.

use super::grid::{Grid, Row};
use super::{ReadErrorKind, Result, number};
use crate::label::excerpt;
use crate::{Bin, Histogram, Uncertainty};

/// A name in lower case, without units in brackets and without punctuation. A final sign is kept
/// as a word, and `%` too.
pub(super) fn normalise(name: &str) -> String {
    let name = name.to_lowercase();
    let bare = name.split(['[', '(']).next().unwrap_or("").trim();
    let sign = match bare.chars().last() {
        Some('+') => "up",
        Some('-' | '−') => "down",
        _ => "",
    };
    bare.replace(|c: char| !c.is_alphanumeric(), "") + sign
}

pub(super) struct Names<'a> {
    cells: &'a [String],
    normal: Vec<String>,
}

impl<'a> Names<'a> {
    pub fn new(cells: &'a [String]) -> Self {
        Self { cells, normal: cells.iter().map(|cell| normalise(cell)).collect() }
    }

    pub fn all(&self, matches: impl Fn(&str) -> bool) -> Vec<usize> {
        (0..self.normal.len()).filter(|&column| matches(&self.normal[column])).collect()
    }

    fn only(&self, matches: impl Fn(&str) -> bool) -> Result<Option<usize>, ReadErrorKind> {
        match self.all(matches)[..] {
            [] => Ok(None),
            [column] => Ok(Some(column)),
            [a, b, ..] => {
                Err(ReadErrorKind::RepeatedColumn(excerpt(&self.cells[a]), excerpt(&self.cells[b])))
            }
        }
    }

    /// The column with the first of these blank-separated names that occurs.
    pub fn find(&self, aliases: &str) -> Result<Option<usize>, ReadErrorKind> {
        aliases.split(' ').find_map(|alias| self.only(|name| name == alias).transpose()).transpose()
    }

    pub fn low(&self) -> Result<Option<usize>, ReadErrorKind> {
        self.edge("low lo xlow vlow lowedge loweredge lower left from", ["low", "lo", "min"])
    }

    pub fn high(&self) -> Result<Option<usize>, ReadErrorKind> {
        self.edge("high hi xhigh vhigh highedge upperedge upper right to", ["high", "hi", "max"])
    }

    fn edge(&self, aliases: &str, endings: [&str; 3]) -> Result<Option<usize>, ReadErrorKind> {
        let ends = |name: &str| {
            !name.contains("err")
                && !["nlo", "nnlo", "phi", "chi"].contains(&name)
                && endings.iter().any(|ending| name.ends_with(ending))
        };
        self.find(aliases)?.map_or_else(|| self.only(ends), |column| Ok(Some(column)))
    }

    /// Whether both edges are named, even if twice.
    pub fn has_edges(&self) -> bool {
        !matches!(self.low(), Ok(None)) && !matches!(self.high(), Ok(None))
    }
}

/// The columns of one source of error.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Symmetric(usize),
    DownUp(usize, usize),
}

/// The columns of one histogram.
pub(super) struct Layout {
    pub low: usize,
    pub high: usize,
    pub value: usize,
    pub errors: Vec<Source>,
}

impl Layout {
    pub fn columns(&self) -> Vec<usize> {
        let errors = self.errors.iter().flat_map(|source| match *source {
            Source::Symmetric(column) => [column, column],
            Source::DownUp(down, up) => [down, up],
        });
        [self.low, self.high, self.value].into_iter().chain(errors).collect()
    }

    pub fn histogram(&self, grid: &Grid, name: &str) -> Result<Histogram> {
        let bins = grid.rows.iter().map(|row| self.bin(grid, row).map_err(|k| k.at(row.line)));
        let histogram = Histogram::new(name, bins.collect::<Result<_>>()?);
        for (a, b) in histogram.bins.iter().zip(histogram.bins.iter().skip(1)) {
            // Edges that were rounded apart may overlap a little.
            let slack = 1e-3 * (a.high - a.low).min(b.high - b.low);
            if a.high - b.low > if slack.is_finite() { slack } else { 0.0 } {
                let (a, b) = (grid.rows[a.row].line, grid.rows[b.row].line);
                return Err(ReadErrorKind::Overlap(a.min(b)).at(a.max(b)));
            }
        }
        Ok(histogram)
    }

    fn bin(&self, grid: &Grid, row: &Row) -> Result<Bin, ReadErrorKind> {
        let parse = number::parse_either_mark;
        let (low, high) = number::edges(parse(row.cell(self.low))?, parse(row.cell(self.high))?)?;
        let value = parse(row.cell(self.value))?;
        let shift = |column| {
            let cell = row.cell(column).trim_start_matches('±');
            if grid.header.as_ref().is_some_and(|header| header.cell(column).contains('%')) {
                return number::shift(&format!("{}%", cell.trim_end_matches('%')), value, parse);
            }
            number::shift(cell, value, parse)
        };
        let mut sources = Vec::new();
        for source in &self.errors {
            let (down, up) = match *source {
                Source::Symmetric(column) => match shift(column)? {
                    Some(size) if size < 0.0 => return Err(ReadErrorKind::NegativeError(size)),
                    size => (size, size),
                },
                Source::DownUp(down, up) => (shift(down)?, shift(up)?),
            };
            sources.push([down.map(|size| -size.abs()), up.map(f64::abs)]);
        }
        Ok(Bin::new(low, high, value, Uncertainty::total(sources)))
    }
}
