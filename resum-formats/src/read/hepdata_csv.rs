//! HEPData tables in CSV.

use super::error::within;
use super::grid::{Row, check_decimal_marks, split};
use super::{ReadErrorKind, Result, energy, number, source};
use crate::label::{excerpt, one_line};
use crate::{Bin, Histogram, Uncertainty, limits};

/// The text after `#:`, which a spreadsheet may have put in quotes.
fn metadata(line: &str) -> Option<&str> {
    line.trim_start().trim_start_matches('"').strip_prefix("#:")
}

pub(super) fn detect(text: &str) -> bool {
    text.lines().any(|line| metadata(line).is_some())
}

/// A header, with the qualifiers above it and the rows below.
struct Block {
    qualifiers: Vec<Row>,
    header: Row,
    rows: Vec<Row>,
}

pub(super) fn parse(text: &str) -> Result<Vec<Histogram>> {
    source::check_table_size(text)?;
    let energy = text.lines().filter_map(metadata).find_map(|line| {
        let (key, value) = line.split_once(':')?;
        energy::sqrt_s(key, value.trim_end_matches([',', ';', '"', '\t', ' ']))
    });
    let mut histograms = Vec::new();
    for block in blocks(text)? {
        block.read(energy, &mut histograms)?;
    }
    Ok(histograms)
}

fn blocks(text: &str) -> Result<Vec<Block>> {
    // A spreadsheet may have saved the file with another separator.
    let numbers = |separator: &u8| {
        let cells = text.lines().rev().take(200).flat_map(|line| split(line, *separator));
        cells.filter(|cell| number::is_number(cell)).count()
    };
    let separator = b";\t,".iter().copied().max_by_key(numbers).unwrap_or(b',');
    let mut rows = Vec::new();
    for (line, text) in source::lines(text).filter(|(_, text)| !text.starts_with("```")) {
        let row = Row { line, cells: split(text, separator) };
        within(row.cells.len(), limits::COLUMNS, "columns").map_err(|kind| kind.at(line))?;
        if row.width() > 0 {
            rows.push(row);
        }
    }

    let is_metadata = |row: &Row| row.cell(0).starts_with("#:");
    let is_data = |row: &Row| !is_metadata(row) && row.cells.iter().any(|c| number::is_number(c));
    let (mut blocks, mut qualifiers) = (Vec::<Block>::new(), Vec::new());
    let mut in_block = false;
    let mut rows = rows.into_iter().peekable();
    while let Some(row) = rows.next() {
        let heads_data = !number::is_number(row.cell(0)) && rows.peek().is_some_and(is_data);
        let names_edges = row.cells.iter().any(|cell| cell.ends_with(" LOW"));
        if is_metadata(&row) {
            in_block = false;
            qualifiers.push(row);
        } else if names_edges || (heads_data && row.width() > 1 && !(in_block && is_data(&row))) {
            // A row of units may follow the header.
            rows.next_if(|next| !is_data(next) && !is_metadata(next));
            in_block = true;
            let qualifiers = std::mem::take(&mut qualifiers);
            blocks.push(Block { qualifiers, header: row, rows: Vec::new() });
        } else if let Some(block) = blocks.last_mut().filter(|_| in_block) {
            block.rows.push(row);
        } else if row.cells.iter().filter(|cell| number::is_number(cell)).count() > 1
            && number::is_number(row.cell(0))
        {
            return Err(ReadErrorKind::Missing("the header above this row").at(row.line));
        }
        // Any other line continues the description.
    }
    Ok(blocks)
}

impl Block {
    fn read(&self, energy: Option<f64>, histograms: &mut Vec<Histogram>) -> Result<()> {
        let header = &self.header;
        let width = header.width();
        for row in &self.rows {
            row.check_length(width.clamp(row.width(), row.cells.len()), width)?;
        }
        let ends = |column, end: &str| header.cell(column).to_uppercase().ends_with(end);
        let has_edges = |column| ends(column, " LOW") && ends(column + 1, " HIGH");
        let (edges, first) = if has_edges(1) { ((1, 2), 3) } else { ((0, 0), 1) };
        // Qualifiers are written above the dependent variables only.
        let is_qualifier = |row: &&Row| !row.cell(0)[2..].contains(':') && row.width() > 1;
        let qualifiers: Vec<_> = self.qualifiers.iter().filter(is_qualifier).take(100).collect();
        let is_axis = !qualifiers.is_empty() && qualifiers.iter().all(|q| q.cell(first).is_empty());
        if first == 1 && (1..width).any(|column| ends(column, " LOW")) && !(2..width).any(has_edges)
        {
            let expected = "keep HEPData's order: X, X LOW, X HIGH, then each value and its errors";
            let found = excerpt(&header.cells.join(", "));
            return Err(ReadErrorKind::UnknownColumns { found, expected }.at(header.line));
        }
        if is_axis || (first..width).any(has_edges) {
            return Err(ReadErrorKind::Dimensions(2).at(header.line));
        }

        check_decimal_marks(&self.rows, &Vec::from_iter(0..width))?;

        let mut column = first;
        while column < width {
            let is_remark = |row: &Row| row.number(column).is_err();
            if column > first && self.rows.iter().all(is_remark) {
                column += 1;
                continue;
            }
            let signs = |c| [ends(c, "+") && ends(c + 1, "-"), ends(c, "-") && ends(c + 1, "+")];
            let pairs = (column + 1..width).step_by(2).take_while(|&c| signs(c).contains(&true));
            let pairs: Vec<_> = pairs.collect();
            if ends(column, " +") || ends(column, " -") {
                let expected =
                    "each error needs a `label +` and a `label -` column after its value";
                let found = excerpt(header.cell(column));
                return Err(ReadErrorKind::UnknownColumns { found, expected }.at(header.line));
            }
            let bin = |row: &Row| bin(row, edges, column, &pairs).map_err(|k| k.at(row.line));
            let bins = self.rows.iter().map(bin).collect::<Result<_>>()?;
            let stated = qualifiers.iter().find_map(|q| energy::sqrt_s(q.cell(0), q.cell(column)));
            histograms.push(Histogram {
                title: one_line(header.cell(column)),
                x_label: excerpt(header.cell(0)),
                sqrt_s: stated.or(energy),
                ..Histogram::new(&format!("y{:02}", histograms.len() + 1), bins)
            });
            column += 1 + 2 * pairs.len();
        }
        Ok(())
    }
}

fn bin(
    row: &Row,
    (low, high): (usize, usize),
    value: usize,
    pairs: &[usize],
) -> Result<Bin, ReadErrorKind> {
    let parse = |column| number::parse_either_mark(row.cell(column));
    let (low, high) = number::hepdata_edges(parse(low)?, parse(high)?)?;
    let value = parse(value)?;
    let shift = |column| number::shift(row.cell(column), value, number::parse_either_mark);
    let sources = pairs.iter().map(|&column| Ok([shift(column)?, shift(column + 1)?]));
    let error = Uncertainty::total(sources.collect::<Result<Vec<_>, ReadErrorKind>>()?);
    Ok(Bin::new(low, high, value, error).at(parse(0).ok().flatten()))
}
