//! From the text of a plain table to rows of cells: separators, comments, titles and the header.

use super::error::within;
use super::number::{self, is_number};
use super::{ReadErrorKind, Result, source};
use crate::label::excerpt;
use crate::limits;

/// A space stands for any run of blanks. Of two that do equally well, the earlier is taken.
const SEPARATORS: [u8; 5] = *b"\t;,| ";
/// The lines that are searched for the header and sampled for the separator.
const HEAD: usize = 200;

#[derive(Clone)]
pub(super) struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn number(&self, column: usize) -> Result<Option<f64>> {
        number::parse_either_mark(self.cell(column)).map_err(|kind| kind.at(self.line))
    }

    pub fn finite(&self, column: usize, what: &'static str) -> Result<f64> {
        let number = self.number(column)?.filter(|number| number.is_finite());
        number.ok_or_else(|| ReadErrorKind::Missing(what).at(self.line))
    }

    pub fn check_length(&self, found: usize, expected: usize) -> Result<()> {
        if found == expected {
            return Ok(());
        }
        Err(ReadErrorKind::RowLength { found, expected }.at(self.line))
    }

    /// The length without empty cells at the end.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| is_number(cell)).count()
    }

    /// Whether this is data rather than a title. A damaged first row must count as data, so that
    /// it is refused instead of skipped.
    fn is_data(&self, last: &Row) -> bool {
        let (numbers, filled) = (self.numbers(), self.filled());
        let leads = self.cells.iter().find(|cell| !cell.is_empty()).is_some_and(|c| is_number(c));
        numbers == filled
            || (leads && numbers >= 2)
            || (filled >= last.filled() && 2 * numbers >= last.numbers().max(2))
    }
}

/// A table whose rows, of which there is at least one, all fit into `width` columns.
pub(super) struct Grid {
    /// The line of names that the caller recognised, or else a line of words as wide as the data.
    pub header: Option<Row>,
    pub rows: Vec<Row>,
    pub width: usize,
}

impl Grid {
    pub fn new(text: &str, is_header: impl Fn(&[String]) -> bool) -> Result<Self> {
        source::check_table_size(text)?;
        let (comments, lines): (Vec<_>, Vec<_>) = source::lines(text)
            .filter(|(_, line)| !is_decoration(line))
            .partition(|(_, line)| comment(line).is_some());
        let separator = separator(&lines);
        let mut rows = Vec::new();
        for &(line, text) in &lines {
            let row = Row { line, cells: split(without_remark(text), separator) };
            within(row.cells.len(), limits::COLUMNS, "columns").map_err(|kind| kind.at(line))?;
            if row.filled() > 0 {
                rows.push(row);
            }
        }

        // A header may be typed with other separators than the rows below it.
        let named = |&(line, text): &(usize, &str)| {
            let separators = std::iter::once(separator).chain(SEPARATORS);
            let cells = separators.map(|s| names(text, s)).find(|cells| is_header(cells))?;
            // `from 0 to 0.3` is prose.
            Some(Row { line, cells }).filter(|header| header.numbers() == 0)
        };
        let no_data = || ReadErrorKind::NoData("rows of numbers");
        let last = rows.iter().rfind(|row| row.numbers() > 0).ok_or_else(no_data)?;
        let all_numbers = rows.iter().find(|row| row.numbers() >= 3.max(last.numbers()));
        let end = all_numbers.unwrap_or(last).line;
        let mut header = lines.iter().take(HEAD).rev().filter(|l| l.0 < end).find_map(named);
        let start = match &header {
            // A row of units may follow the header.
            Some(header) => rows
                .iter()
                .position(|row| row.line > header.line)
                .map(|next| next + usize::from(rows[next].numbers() == 0)),
            None => rows.iter().take(HEAD).position(|row| row.is_data(last)),
        };
        let data = rows.split_off(start.ok_or_else(no_data)?);
        let first = data.first().ok_or_else(no_data)?;
        if header.is_none() {
            // NumPy and gnuplot keep the names in a comment.
            let above = comments.iter().rev().filter(|(line, _)| *line < first.line).take(HEAD);
            header = above
                .filter_map(|&(line, text)| named(&(line, comment(text)?)))
                .find(|header| header.filled() == first.filled() || header.width() == first.width())
                .or_else(|| {
                    rows.pop().filter(|row| separator != b' ' && row.width() == first.width())
                });
        }
        Self::align(header, data, separator)
    }

    fn align(mut header: Option<Row>, mut rows: Vec<Row>, separator: u8) -> Result<Self> {
        // Runs of tabs line columns up, unless they stand for missing cells.
        let filled = rows[0].filled();
        if separator == b'\t' && header.iter().chain(&rows).all(|row| row.filled() == filled) {
            for row in header.iter_mut().chain(&mut rows) {
                row.cells.retain(|cell| !cell.is_empty());
            }
        }
        let indent = |row: &Row| row.cells.iter().take_while(|cell| cell.is_empty()).count();
        let margin = header.iter().chain(&rows).map(indent).min().unwrap_or(0);
        for row in header.iter_mut().chain(&mut rows) {
            row.cells.drain(..margin);
        }
        let widest = rows.iter().map(Row::width).max().unwrap_or(0);
        let width = header.as_ref().map_or(widest.min(rows[0].cells.len()), Row::width);
        for row in &rows {
            row.check_length(width.clamp(row.width(), row.cells.len()), width)?;
        }
        Ok(Self { header, rows, width })
    }

    /// The error for a table whose columns cannot be identified.
    pub fn unknown_columns(&self, expected: &'static str) -> super::ReadError {
        let row = self.header.as_ref().unwrap_or(&self.rows[0]);
        let found = excerpt(&row.cells.join(", "));
        ReadErrorKind::UnknownColumns { found, expected }.at(row.line)
    }
}

/// Checks that a comma in these columns can only be a decimal mark.
pub(super) fn check_decimal_marks(rows: &[Row], columns: &[usize]) -> Result<()> {
    let marked = |mark: char| {
        rows.iter()
            .flat_map(|row| columns.iter().map(move |&column| (row.line, row.cell(column))))
            .filter(move |(_, cell)| cell.contains(mark) && is_number(cell))
    };
    let Some((line, comma)) = marked(',').next() else { return Ok(()) };
    if let Some((point_line, point)) = marked('.').next() {
        let (comma, point) = (excerpt(comma), excerpt(point));
        return Err(ReadErrorKind::MixedDecimalMarks { comma, point, point_line }.at(line));
    }
    if marked(',').all(|(_, cell)| could_be_thousands(cell)) {
        return Err(ReadErrorKind::AmbiguousComma(excerpt(comma)).at(line));
    }
    Ok(())
}

fn could_be_thousands(cell: &str) -> bool {
    cell.trim_start_matches(['+', '-', '−']).split_once(',').is_some_and(|(whole, part)| {
        (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && part.len() == 3
            && part.bytes().all(|b| b.is_ascii_digit())
    })
}

/// The text of a comment line. A spreadsheet's `#N/A` or `#DIV/0!` is a cell.
pub(super) fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let faults = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];
    if faults.iter().any(|fault| line.starts_with(fault)) {
        return None;
    }
    // A spreadsheet quotes a comment that has a separator in it.
    ["#", "\"# ", "%", "!", "//"].iter().find_map(|mark| line.strip_prefix(mark))
}

fn without_remark(line: &str) -> &str {
    match line.split_once(" # ").or_else(|| line.split_once("\t# ")) {
        Some((data, _)) if !data.contains('"') => data,
        _ => line,
    }
}

/// Empty lines, rules, code fences and Excel's `sep=;`.
fn is_decoration(line: &str) -> bool {
    let line = line.trim();
    line.starts_with("```")
        || line.starts_with("sep=")
        || line.chars().all(|c| "-=+|:_,;".contains(c) || c.is_whitespace())
}

/// The separator that yields the most numbers.
fn separator(lines: &[(usize, &str)]) -> u8 {
    let numbers = |separator: &u8| -> usize {
        // Blanks would also split a thousands group or a note inside a cell.
        let delimited = |line: &str| *separator == b' ' && line.contains([';', '|']);
        let sample = lines.iter().rev().take(HEAD).map(|(_, line)| without_remark(line));
        let cells = sample.filter(|line| !delimited(line)).flat_map(|line| split(line, *separator));
        cells.filter(|cell| is_number(cell)).count()
    };
    SEPARATORS.into_iter().rev().max_by_key(numbers).unwrap_or(b' ')
}

/// The cells of a header. Between blanks, `low edge` and `value [pb]` are one name each.
fn names(line: &str, separator: u8) -> Vec<String> {
    let mut cells = split(line, separator);
    if separator == b' ' {
        cells.retain(|word| {
            !word.starts_with(['[', '(']) && !["edge", "bin"].contains(&&*word.to_lowercase())
        });
    }
    cells
}

/// The cells of a line, trimmed and unquoted. It stops one past the limit on columns.
pub(super) fn split(line: &str, separator: u8) -> Vec<String> {
    fn collect<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<String> {
        let cells = cells.take(limits::COLUMNS + 1);
        cells.map(|cell| cell.trim().trim_matches('"').trim().to_owned()).collect()
    }
    if separator == b' ' {
        // A no-break space groups digits.
        return collect(line.split([' ', '\t']).filter(|cell| !cell.trim().is_empty()));
    }
    if line.contains('"') {
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(separator)
            .has_headers(false)
            .from_reader(line.as_bytes());
        if let Some(Ok(record)) = reader.records().next() {
            return collect(record.iter());
        }
    }
    collect(line.split(char::from(separator)))
}
