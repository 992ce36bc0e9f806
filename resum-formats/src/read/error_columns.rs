//! Which columns of a plain table make the error.

use super::columns::{Names, Source};
use super::error_names::{ErrorName, Role, Side};
use super::grid::Grid;
use super::{ReadErrorKind, Result};
use crate::label::excerpt;
use crate::{Note, Uncertainty};

/// `error` with one of these is the error of the value, whatever its column is called.
const OF_THE_VALUE: [&str; 7] = ["", "y", "dy", "value", "val", "data", "factor"];

/// Whether a column of this name holds an error of anything.
pub(super) fn is_error(name: &ErrorName, normal: &str) -> bool {
    name.says_error
        || name.role != Role::Other
        || name.source == "dy"
        || ["down", "up", "minus", "plus"].contains(&normal)
}

/// The sources of error of the column `value`, and what had to be assumed about them.
pub(super) fn sources(
    names: &Names,
    value: usize,
    grid: &Grid,
) -> Result<(Vec<Source>, Vec<Note>)> {
    let (mut plain, mut parts, mut unknown) = (Vec::new(), Vec::new(), Vec::new());
    for source in paired(names, value).map_err(|kind| kind.at(names.line))? {
        let name = &names.errors[source.down];
        let is_own = name.source == names.normal[value];
        let is_foreign =
            name.source == "x" || (!name.source.is_empty() && names.normal.contains(&name.source));
        if name.role != Role::Other {
            parts.push(source);
        } else if is_own
            || (OF_THE_VALUE.contains(&name.source.as_str())
                && (name.source == "dy" || !is_foreign))
        {
            plain.push(source);
        } else if !is_foreign {
            unknown.push(source);
        }
    }
    // In `error (exp)` beside `error (had)` the brackets name sources, and not a unit.
    let remark = |source: &Source| &names.errors[source.down].remark;
    let absolute = || plain.iter().filter(|source| source.relative.is_none());
    let candidates: Vec<_> =
        if absolute().count() > 0 { absolute().collect() } else { plain.iter().collect() };
    if candidates.iter().any(|source| remark(source) != remark(candidates[0])) {
        let is_named = |source: &mut Source| !remark(source).is_empty();
        parts.extend(plain.extract_if(.., is_named));
    }

    // Of two spellings of one error, that with two sides says more, and the absolute one is exact.
    let best = plain
        .into_iter()
        .min_by_key(|source| (source.down == source.up, source.relative.is_some()));
    let Some(error) = best else { return Ok(([parts, unknown].concat(), Vec::new())) };
    if parts.iter().any(|part| part.role == Role::Total) {
        return Ok(([parts, vec![error]].concat(), Vec::new()));
    }
    if parts.is_empty() {
        return Ok((vec![error], Vec::new()));
    }
    Ok(beside_parts(error, parts, names, value, grid))
}

/// A column that is only called `error` may be the total of the others, or one more part.
fn beside_parts(
    error: Source,
    mut parts: Vec<Source>,
    names: &Names,
    value: usize,
    grid: &Grid,
) -> (Vec<Source>, Vec<Note>) {
    let sizes = grid.rows.iter().filter_map(|row| {
        let value = row.number(value).ok()?;
        let size =
            |sources: &[Source]| Source::combined(sources, row, value).ok()?.map(Uncertainty::mean);
        size(&[error]).zip(size(&parts))
    });
    let sizes: Vec<_> = sizes.collect();
    // Each was rounded on its own.
    let could_hold_them = sizes.iter().all(|(error, parts)| *error >= 0.8 * parts);
    let is_their_sum = could_hold_them && sizes.iter().all(|(error, parts)| *error <= 1.25 * parts);
    let has_statistical = parts.iter().any(|part| part.role == Role::Statistical);
    if is_their_sum && parts.len() > 1 {
        parts.push(Source { role: Role::Total, ..error });
        return (parts, Vec::new());
    }
    if could_hold_them && has_statistical {
        let unused = |part: &Source| Note::ErrorReadAsTotal {
            name: excerpt(&names.cells[error.down]),
            part: excerpt(&names.cells[part.down]),
        };
        let notes = parts.iter().map(unused).collect();
        parts.push(Source { role: Role::Total, ..error });
        return (parts, notes);
    }
    let note =
        could_hold_them.then(|| Note::ErrorReadAsPart { name: excerpt(&names.cells[error.down]) });
    parts.push(error);
    (parts, note.into_iter().collect())
}

/// Every error of the table, with the two sides of one source joined.
fn paired(names: &Names, value: usize) -> Result<Vec<Source>, ReadErrorKind> {
    let columns: Vec<_> = names.error_columns().filter(|&column| column != value).collect();
    let key = |column: usize| {
        let name = &names.errors[column];
        (&name.source, &name.remark, name.relative)
    };
    let mut sources = Vec::new();
    for &column in &columns {
        let name = &names.errors[column];
        let with_side = |side| {
            columns.iter().copied().find(|&c| key(c) == key(column) && names.errors[c].side == side)
        };
        // Two columns called `sys` are two sources.
        if let Some(first) = with_side(name.side).filter(|&first| first != column)
            && name.role != Role::Systematic
            && names.cells[first].eq_ignore_ascii_case(&names.cells[column])
        {
            let [first, second] = [first, column].map(|column| excerpt(&names.cells[column]));
            return Err(ReadErrorKind::RepeatedColumn(first, second));
        }
        let is_twin = |source: &&mut Source| {
            let other = &names.errors[source.down];
            source.down == source.up
                && key(source.down) == key(column)
                && other.side.is_some()
                && other.side != name.side
        };
        match (sources.iter_mut().find(is_twin), name.side) {
            (Some(twin), Some(Side::Down)) => twin.down = column,
            (Some(twin), Some(Side::Up)) => twin.up = column,
            _ => sources.push(names.source(column, value)),
        }
    }
    // One source may be given both outright and relative to the value.
    let given = sources.clone();
    sources.retain(|source| {
        let (name, is_relative) = (&names.errors[source.down], source.relative.is_some());
        let is_outright = |other: &Source| {
            other.relative.is_none() && names.errors[other.down].source == name.source
        };
        !(is_relative && name.remark.is_empty() && given.iter().any(is_outright))
    });
    Ok(sources)
}
