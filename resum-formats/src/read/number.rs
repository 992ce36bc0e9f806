//! Numbers as people and programs write them.

use super::ReadErrorKind;
use crate::label::excerpt;
use crate::rounding::significant;

const MISSING: [&str; 13] =
    ["", "-", "--", "---", "–", "—", "nan", "-nan", ".nan", "na", "n/a", "#n/a", "null"];

fn is_missing(cell: &str) -> bool {
    // Fortran fills a field with stars when the number does not fit.
    MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word)) || cell.bytes().all(|b| b == b'*')
}

/// A number with a decimal point, or `None` for a missing one. Never NaN.
pub(super) fn parse(cell: &str) -> Result<Option<f64>, ReadErrorKind> {
    let cell = cell.trim();
    let number: f64 = match cell.parse() {
        Ok(number) => number,
        Err(_) if is_missing(cell) => return Ok(None),
        Err(_) => respell(cell).parse().map_err(|_| ReadErrorKind::NotANumber(excerpt(cell)))?,
    };
    Ok(Some(number).filter(|number| !number.is_nan()))
}

/// Rewrites Fortran's, YAML's and typesetters' spellings as Rust's.
fn respell(cell: &str) -> String {
    let mut text = cell
        .to_ascii_lowercase()
        .replace(['−', '–'], "-")
        .replace('d', "e")
        .replace(".inf", "inf")
        .replace("inf.", "inf")
        .replace("\\infty", "inf")
        .replace('∞', "inf");
    if let Some(inner) = text.strip_prefix('$').and_then(|rest| rest.strip_suffix('$')) {
        text = inner.to_owned();
    }
    // Fortran drops the letter from an exponent of three digits: 0.123456-100.
    if let Some(sign) = text.rfind(['+', '-'])
        && text.len() - sign == 4
        && text[..sign].split_once('.').is_some_and(|(_, digits)| {
            digits.len() >= 4 && digits.bytes().all(|b| b.is_ascii_digit())
        })
    {
        text.insert(sign, 'e');
    }
    text
}

/// As [`parse`], and a comma before a digit is a decimal mark.
pub(super) fn parse_either_mark(cell: &str) -> Result<Option<f64>, ReadErrorKind> {
    match cell.split_once(',') {
        Some((whole, part)) if part.starts_with(|c: char| c.is_ascii_digit()) => {
            parse(&format!("{whole}.{part}")).map_err(|_| ReadErrorKind::NotANumber(excerpt(cell)))
        }
        _ => parse(cell),
    }
}

pub(super) fn is_number(cell: &str) -> bool {
    matches!(parse_either_mark(cell.trim_end_matches('%')), Ok(Some(_)))
}

/// A signed shift of `value`, given outright or in percent.
pub(super) fn shift(
    cell: &str,
    value: Option<f64>,
    parse: fn(&str) -> Result<Option<f64>, ReadErrorKind>,
) -> Result<Option<f64>, ReadErrorKind> {
    let Some(percent) = cell.trim().strip_suffix('%') else { return parse(cell) };
    let shift = parse(percent)?.zip(value).map(|(percent, value)| percent * value.abs() / 100.0);
    Ok(shift.filter(|shift| !shift.is_nan()))
}

/// Checks the edges of a bin.
pub(super) fn edges(low: Option<f64>, high: Option<f64>) -> Result<(f64, f64), ReadErrorKind> {
    match low.zip(high) {
        Some((low, high)) if low <= high => Ok((low, high)),
        Some((low, high)) if low > high => Err(ReadErrorKind::ReversedEdges(low, high)),
        _ => Err(ReadErrorKind::Missing("an edge of the bin")),
    }
}

/// Rounds to 12 digits, so that an edge computed as 0.585 − 0.005 equals 0.58.
pub(super) fn tidy(x: f64) -> f64 {
    significant(x, 12)
}
