//! Plain tables of low edge, high edge, value and error.

use super::columns::{Layout, Names, Source};
use super::grid::{self, Grid};
use super::{ReadErrorKind, Result, energy};
use crate::Histogram;

const EXPECTED: &str = "name the columns low, high, value and error (or error_down and error_up), \
                        or give them in that order with no header";
const VALUE: &str = "value val y data factor correction";
const ERROR: &str = "error err totalerror total valueerr valueerror yerr yerror dy dataerr \
                     factorerr uncertainty unc errors";
const DOWN: &str =
    "errordown errdown errdn errorminus errminus errorlow errlow yerrdown down minus";
const UP: &str = "errorup errup errorplus errplus errorhigh errhigh yerrup up plus";
const NOT_AN_EDGE: &str = "x centre center bincentre bincenter mid width binwidth";

pub(super) fn parse(text: &str) -> Result<Histogram> {
    let grid = Grid::new(text, is_header)?;
    let layout = match &grid.header {
        Some(header) => {
            by_name(&Names::new(&header.cells), grid.width).map_err(|kind| kind.at(header.line))?
        }
        None => by_position(grid.width),
    };
    let layout = layout.ok_or_else(|| grid.unknown_columns(EXPECTED))?;
    grid::check_decimal_marks(&grid.rows, &layout.columns())?;
    let mut settings = text.lines().filter_map(|line| grid::comment(line)?.split_once([':', '=']));
    let sqrt_s = settings.find_map(|(key, value)| energy::sqrt_s(key, value));
    Ok(Histogram { sqrt_s, ..layout.histogram(&grid, "table")? })
}

/// One known word may be chance in a title; two make a header.
fn is_header(cells: &[String]) -> bool {
    let names = Names::new(cells);
    let known = [VALUE, ERROR, NOT_AN_EDGE].map(|aliases| names.find(aliases));
    names.has_edges() || known.iter().filter(|found| !matches!(found, Ok(None))).count() >= 2
}

fn by_position(width: usize) -> Option<Layout> {
    let errors = match width {
        3 => vec![],
        4 => vec![Source::Symmetric(3)],
        5 => vec![Source::DownUp(3, 4)],
        _ => return None,
    };
    Some(Layout { low: 0, high: 1, value: 2, errors })
}

fn by_name(names: &Names, width: usize) -> Result<Option<Layout>, ReadErrorKind> {
    let errors = errors(names)?;
    let found = [names.low()?, names.high()?, names.find(VALUE)?];
    if let [Some(low), Some(high), Some(value)] = found {
        return Ok(Some(Layout { low, high, value, errors }));
    }
    // Unknown names are read by position, if the known ones stand where they would be expected.
    let in_place = (0..).zip(found).all(|(place, column)| column.is_none_or(|c| c == place));
    if !in_place || (found[0].is_none() && names.find(NOT_AN_EDGE)?.is_some()) {
        return Ok(None);
    }
    if errors.is_empty() {
        // Two errors with unknown names could be down and up, or statistical and systematic.
        return Ok(by_position(width).filter(|_| width < 5));
    }
    let layout = Layout { low: 0, high: 1, value: 2, errors };
    let mut columns = layout.columns();
    let errors_follow = columns[3..].iter().all(|&column| column >= 3);
    columns.sort_unstable();
    columns.dedup();
    Ok((errors_follow && columns.len() == width).then_some(layout))
}

fn errors(names: &Names) -> Result<Vec<Source>, ReadErrorKind> {
    if let Some((down, up)) = names.find(DOWN)?.zip(names.find(UP)?) {
        return Ok(vec![Source::DownUp(down, up)]);
    }
    if let Some(total) = names.find(ERROR)? {
        return Ok(vec![Source::Symmetric(total)]);
    }
    let is_part = |name: &str| {
        let name = name.trim_start_matches("error").trim_start_matches("err");
        name.starts_with("sys")
            || (name.starts_with("stat") && !["status", "state"].contains(&name))
    };
    let side = |ends: [&str; 2]| names.all(|n| is_part(n) && ends.iter().any(|e| n.ends_with(e)));
    let (down, up) = (side(["down", "minus"]), side(["up", "plus"]));
    let pairs: Vec<_> = down.into_iter().zip(up).collect();
    let mut alone = names.all(is_part);
    alone.retain(|&column| pairs.iter().all(|&(down, up)| column != down && column != up));
    let pairs = pairs.into_iter().map(|(down, up)| Source::DownUp(down, up));
    Ok(pairs.chain(alone.into_iter().map(Source::Symmetric)).collect())
}
