//! Mistakes in a definition, and how they are shown.

use std::fmt;

/// What sort of mistake a [`FormulaError`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not Python.
    Syntax,
    /// It is Python, but outside the language.
    Unsupported,
    /// A name means nothing. It may be a parameter that was given no value.
    UnknownName,
    /// A parameter is unknown, unused, missing or not finite.
    Parameter,
    /// It is not clear which function is the observable.
    Function,
    /// Something is used as what it is not, such as a list as a number.
    Type,
    /// The definition is too large or too deep, or needs too many steps or too much memory.
    Limit,
    /// An operation has no result, such as a division by zero.
    Value,
}

/// A mistake at a byte of the text, before the text is at hand to show it.
#[derive(Clone, Debug)]
pub(crate) struct Mistake {
    pub kind: ErrorKind,
    pub message: String,
    pub at: Option<usize>,
}

pub(crate) type Checked<T> = Result<T, Box<Mistake>>;

pub(crate) fn mistake<T>(
    kind: ErrorKind,
    at: impl Into<Option<usize>>,
    message: impl Into<String>,
) -> Checked<T> {
    Err(Box::new(Mistake { kind, message: message.into(), at: at.into() }))
}

/// A mistake in a definition. It displays its line and column, and the line with a caret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormulaError {
    kind: ErrorKind,
    message: String,
    place: Option<Place>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    excerpt: String,
    caret: usize,
}

/// How many characters of a long line are shown on each side of the caret.
const CONTEXT: usize = 70;

impl Place {
    fn new(text: &str, at: usize) -> Self {
        let (before, after) =
            text.split_at(text.floor_char_boundary(at.min(text.trim_end().len())));
        let line = 1 + before.replace("\r\n", "\n").matches(['\n', '\r']).count();
        let left = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let right = after.split(['\n', '\r']).next().unwrap_or_default();
        let offset = left.chars().count();
        let skipped = offset.saturating_sub(CONTEXT);
        let shown = left.chars().skip(skipped).chain(right.chars().take(CONTEXT));
        // Someone else's text must not steer the terminal.
        let excerpt = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
        Self { line, column: offset + 1, excerpt, caret: offset - skipped }
    }
}

impl FormulaError {
    pub(crate) fn new(mistake: Mistake, text: &str) -> Self {
        let place = mistake.at.map(|at| Place::new(text, at));
        Self { kind: mistake.kind, message: mistake.message, place }
    }

    /// What sort of mistake it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause and the way out, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line and the column, both from 1, if the mistake has a place in the text.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.place.as_ref().map(|place| (place.line, place.column))
    }
}

impl fmt::Display for FormulaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(Place { line, column, excerpt, caret }) = &self.place else {
            return f.write_str(&self.message);
        };
        writeln!(f, "line {line}, column {column}: {}", self.message)?;
        write!(f, "    {}\n    {}^", excerpt.trim_end(), " ".repeat(*caret))
    }
}

impl std::error::Error for FormulaError {}

/// The first of the `known` names that is most like `name`, if any is like it.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |name: &str| name.to_lowercase().replace('_', "");
    let name = plain(name);
    let scored =
        known.into_iter().map(|k| (strsim::normalized_damerau_levenshtein(&name, &plain(k)), k));
    let best = scored.min_by(|a, b| b.0.total_cmp(&a.0));
    best.filter(|(similarity, _)| *similarity > 0.5).map(|(_, known)| known)
}

/// The names in backticks, with commas between them.
pub(crate) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    names.into_iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}
