//! Plain tables of bins or points, with a value and errors.

use super::columns::{self, Layout, Names, Place, Source};
use super::energy::Energies;
use super::error_names::Side;
use super::grid::{self, Grid, Row};
use super::{Result, error_columns};
use crate::{Histogram, Note};

const EXPECTED: &str = "name the columns low, high, value and error (or error_down and error_up), \
                        or give them in that order with no header; for points, name them x, value \
                        and error";
const VALUE: &str = "value val y data factor correction";
const X: &str = "x centre center bincentre bincenter mid midpoint v ycut";
const WIDTH: &str = "width binwidth halfwidth dx xerr xerror";
/// A line with one of these is a title.
const PROSE: [&str; 10] = ["with", "and", "of", "the", "at", "in", "for", "are", "only", "without"];
const FIRST_TWO: Place = Place::Edges { low: 0, high: 1, x: None };

pub(super) fn parse(text: &str) -> Result<Histogram> {
    let grid = Grid::new(text, is_header)?;
    let layout = match &grid.header {
        Some(header) => by_name(&Names::new(header), &grid)?,
        None => by_position(&grid),
    };
    let layout = layout.ok_or_else(|| grid.unknown_columns(EXPECTED))?;
    grid::check_decimal_marks(&grid.rows, &layout.columns())?;
    let mut histogram = layout.histogram(&grid, "table")?;
    histogram.notes.extend(columns::unused(&grid, &layout.columns()));
    if has_percent_only_in_comment(&grid, &layout) {
        histogram.notes.push(Note::PercentOnlyInComment);
    }
    Ok(Energies::of(&grid.remarks).apply(histogram))
}

/// One known word may be chance in a title. Two make a header, and so does the name of an error in
/// a line with a word for each column.
fn is_header(row: &Row, width: usize) -> bool {
    let names = Names::new(row);
    let is_prose = names.normal.iter().any(|word| PROSE.contains(&word.as_str()));
    let has_error = names.error_columns().any(|column| {
        let error = &names.errors[column];
        !is_prose || (error.says_error && error.source.is_empty())
    });
    let [has_value, has_x] = [VALUE, X].map(|aliases| !matches!(names.find(aliases), Ok(None)));
    let has_width = matches!(names.find("width binwidth"), Ok(Some(_)));
    let known = [has_value, has_error, has_x || has_width].into_iter().filter(|&has| has).count();
    let fits = row.width() == width && !is_prose;
    names.has_edges()
        || known >= 2
        || (fits && (has_x || names.error_columns().any(|column| column >= 2)))
}

fn has_percent_only_in_comment(grid: &Grid, layout: &Layout) -> bool {
    let says_so = |remark: &String| {
        let remark = remark.to_lowercase();
        ["err", "uncert"].iter().any(|word| remark.contains(word))
            && ["in %", "in percent", "in per cent", "[%]", "(%)"]
                .iter()
                .any(|words| remark.contains(words))
    };
    let has_sign = |row: &Row| row.cells.iter().any(|cell| cell.contains('%'));
    grid.remarks.iter().any(says_so)
        && !layout.errors.is_empty()
        && layout.errors.iter().all(|source| source.relative.is_none())
        && !grid.header.iter().chain(&grid.rows).any(has_sign)
}

fn by_position(grid: &Grid) -> Option<Layout> {
    let bins = |errors, notes| Layout { place: FIRST_TWO, value: 2, errors, notes };
    let points = |errors| Layout {
        place: Place::Point(0),
        value: 1,
        errors,
        notes: vec![Note::ReadAsPoints],
    };
    let has_negative =
        |column| grid.rows.iter().any(|row| matches!(row.number(column), Ok(Some(..0.0))));
    Some(match grid.width {
        2 if !FIRST_TWO.adjoins(grid) => points(vec![]),
        3 => {
            let as_bins = bins(vec![], vec![]);
            let are_edges = FIRST_TWO.adjoins(grid) || as_bins.histogram(grid, "").is_ok();
            if are_edges || grid.rows.len() < 2 {
                as_bins
            } else {
                points(vec![Source::unnamed(2, 2)])
            }
        }
        4 => bins(vec![Source::unnamed(3, 3)], vec![]),
        5 if has_negative(3) => bins(vec![Source::unnamed(3, 4)], vec![]),
        5 if has_negative(4) => bins(vec![Source::unnamed(4, 3)], vec![]),
        5 => bins(vec![Source::unnamed(3, 4)], vec![Note::ErrorsReadAsDownAndUp]),
        _ => return None,
    })
}

fn by_name(names: &Names, grid: &Grid) -> Result<Option<Layout>> {
    let layout = |place, value| -> Result<Layout> {
        let (errors, notes) = error_columns::sources(names, value, grid)?;
        Ok(Layout { place, value, errors, notes })
    };
    let (low, high, value) = (names.low()?, names.high()?, names.find(VALUE)?);
    let x = names.find(X).unwrap_or(None);
    if let (Some(low), Some(high), Some(value)) = (low, high, value) {
        return layout(Place::Edges { low, high, x }, value).map(Some);
    }
    if low.is_none() && high.is_none() && !FIRST_TWO.adjoins(grid) {
        let first_error = names.error_columns().next();
        let point = match (x, value) {
            (Some(x), Some(value)) => Some((x, value)),
            _ if first_error == Some(2) => Some((0, 1)),
            (Some(0), None)
                if grid.width > 1 && !names.is_error(1) && names.find(WIDTH)?.is_none() =>
            {
                Some((0, 1))
            }
            _ => None,
        };
        if let Some((x, value)) = point {
            return layout(around(x, names, grid)?, value).map(Some);
        }
    }

    // Unknown names are read by position, if the known ones stand where they would be expected.
    let in_place = [(low, 0), (high, 1), (value, 2)]
        .iter()
        .all(|&(found, place)| found.is_none_or(|c| c == place));
    let has_other_x = low.is_none() && (x.is_some() || names.find(WIDTH)?.is_some());
    if !in_place || has_other_x || grid.width < 3 || names.error_columns().any(|column| column < 2)
    {
        return Ok(None);
    }
    let mut layout = layout(FIRST_TWO, 2)?;
    if layout.errors.is_empty() && grid.width == 4 {
        layout.errors.push(names.source(3, 2));
    }
    // A further column of unknown name could be the value, or either side of its error.
    Ok((layout.columns().len() == grid.width).then_some(layout))
}

/// Bins around x if other columns give their size, and else points.
fn around(x: usize, names: &Names, grid: &Grid) -> Result<Place> {
    let side = |side| {
        names
            .error_columns()
            .find(|&c| names.errors[c].source == "x" && names.errors[c].side == Some(side))
    };
    if let Some((down, up)) = side(Side::Down).zip(side(Side::Up)) {
        return Ok(Place::Around { x, down, up, factor: 1.0 });
    }
    let Some(size) = names.find(WIDTH)? else { return Ok(Place::Point(x)) };
    // The neighbours show whether it is the width or half of it.
    let places = [1.0, 0.5].map(|factor| Place::Around { x, down: size, up: size, factor });
    Ok(places.into_iter().find(|place| place.adjoins(grid)).unwrap_or(Place::Point(x)))
}
