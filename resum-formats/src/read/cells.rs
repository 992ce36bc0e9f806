//! From a line to its cells.

use crate::limits;

/// The cells of a line, trimmed and unquoted. It stops one past the limit on columns.
pub(super) fn split(line: &str, separator: u8) -> Vec<String> {
    let tidy = |cell: &str| cell.trim().trim_matches('"').trim().to_owned();
    if separator == b' ' {
        // A no-break space groups digits.
        let cells = line.split([' ', '\t']).filter(|cell| !cell.trim().is_empty());
        return cells.take(limits::COLUMNS + 1).map(tidy).collect();
    }
    let separator = char::from(separator);
    let (mut cells, mut rest) = (Vec::new(), Some(line));
    while let Some(text) = rest.filter(|_| cells.len() <= limits::COLUMNS) {
        let quoted = quoted_length(text).unwrap_or(text.len());
        let end = text[quoted..].find(separator).map(|end| quoted + end);
        let cell = tidy(&text[..end.unwrap_or(text.len())]);
        cells.push(if quoted > 0 && cell.contains('"') {
            cell.replace("\"\"", "\"")
        } else {
            cell
        });
        rest = end.map(|end| &text[end + 1..]);
    }
    cells
}

/// The length of the quotation that opens the text: 0 if there is none, and `None` if it stays open.
fn quoted_length(text: &str) -> Option<usize> {
    let Some(mut rest) = text.trim_start_matches(' ').strip_prefix('"') else { return Some(0) };
    loop {
        (_, rest) = rest.split_once('"')?;
        match rest.strip_prefix('"') {
            Some(after_doubled) => rest = after_doubled,
            None => return Some(text.len() - rest.len()),
        }
    }
}

/// Whether the line ends inside a quoted cell.
pub(super) fn is_open(mut line: &str, separator: u8) -> bool {
    loop {
        let Some(quoted) = quoted_length(line) else { return true };
        let Some((_, rest)) = line[quoted..].split_once(char::from(separator)) else {
            return false;
        };
        line = rest;
    }
}

/// The cells of a header above `width` columns. Between blanks, `low edge` and `error [in %]` are
/// one name each, and so is `stat error` if there would be too many names otherwise.
pub(super) fn names(line: &str, separator: u8, width: usize) -> Vec<String> {
    let words = split(line, separator);
    if separator != b' ' {
        return words;
    }
    let is_open = |name: &str| name.matches(['[', '(']).count() > name.matches([']', ')']).count();
    let mut names = joined(words, |name, word| {
        let is_remark =
            word.starts_with(['[', '(']) && (is_open(word) || word.ends_with([']', ')']));
        is_open(name) || is_remark || word == "%" || name.ends_with(" in") || word == "in"
    });
    names
        .retain(|name| !name.starts_with('[') && !["edge", "bin"].contains(&&*name.to_lowercase()));
    if names.len() <= width {
        return names;
    }
    let starts =
        |word: &str, starts: &[&str]| starts.iter().any(|s| word.to_lowercase().starts_with(s));
    let is_kind = |word: &str| starts(word, &["stat", "sys", "tot", "rel", "up", "down", "+", "-"]);
    let is_error = |word: &str| starts(word, &["err", "unc"]);
    let kind_first = joined(names.clone(), |name, word| is_kind(name) && is_error(word));
    let error_first = joined(names.clone(), |name, word| is_error(name) && is_kind(word));
    [kind_first, error_first].into_iter().find(|joined| joined.len() == width).unwrap_or(names)
}

/// The words, with each that `continues` the name before it added to that.
fn joined(words: Vec<String>, continues: impl Fn(&str, &str) -> bool) -> Vec<String> {
    let mut names = Vec::<String>::new();
    for word in words {
        match names.last_mut().filter(|name| continues(name, &word)) {
            Some(name) => *name = format!("{name} {word}"),
            None => names.push(word),
        }
    }
    names
}
