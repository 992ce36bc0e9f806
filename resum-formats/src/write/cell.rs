//! One entry of a table, and its spelling in each format.

use serde_json::Value;

use crate::label::one_line;

/// An entry of a [`Table`](crate::Table), or the value of a setting. Make one with `into()`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Cell {
    /// A number, which must be finite.
    Number(f64),
    /// An integer.
    Integer(i128),
    /// Text.
    Text(String),
    /// `true` or `false`.
    Boolean(bool),
    /// Nothing: `-` in text, an empty cell in CSV and `null` in JSON.
    Missing,
}

macro_rules! cell_from {
    ($($source:ty: $convert:expr,)*) => {$(
        impl From<$source> for Cell {
            fn from(value: $source) -> Self {
                $convert(value)
            }
        }
    )*};
}

cell_from! {
    f64: Cell::Number,
    bool: Cell::Boolean,
    String: Cell::Text,
    &str: |text: &str| Cell::Text(text.to_owned()),
    u8: |n: u8| Cell::Integer(n.into()),
    i32: |n: i32| Cell::Integer(n.into()),
    u32: |n: u32| Cell::Integer(n.into()),
    i64: |n: i64| Cell::Integer(n.into()),
    u64: |n: u64| Cell::Integer(n.into()),
    usize: |n: usize| Cell::Integer(n as i128),
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Missing, Into::into)
    }
}

impl Cell {
    pub(super) fn is_finite(&self) -> bool {
        !matches!(self, Self::Number(number) if !number.is_finite())
    }

    /// On one line, with the digits that give a number back exactly.
    pub(super) fn exact(&self) -> String {
        match self {
            Self::Number(number) => format!("{number:?}"),
            Self::Integer(integer) => integer.to_string(),
            Self::Text(text) => one_line(text),
            Self::Boolean(boolean) => boolean.to_string(),
            Self::Missing => String::new(),
        }
    }

    /// For people: six significant digits.
    pub(super) fn readable(&self) -> String {
        match self {
            Self::Number(number) => {
                let scientific = format!("{number:.5e}");
                let rounded: f64 = scientific.parse().unwrap_or(*number);
                if rounded == 0.0 {
                    "0".to_owned()
                } else if (1e-4..1e6).contains(&rounded.abs()) {
                    rounded.to_string()
                } else {
                    format!("{rounded:e}")
                }
            }
            Self::Missing => "-".to_owned(),
            _ => self.exact(),
        }
    }

    pub(super) fn json(&self) -> Value {
        match self {
            Self::Number(number) => Value::from(*number),
            Self::Integer(integer) => serde_json::Number::from_i128(*integer)
                .map_or_else(|| integer.to_string().into(), Value::Number),
            Self::Text(text) => text.as_str().into(),
            Self::Boolean(boolean) => Value::Bool(*boolean),
            Self::Missing => Value::Null,
        }
    }
}

/// Puts `'` before whatever a spreadsheet would run as a formula. It may split a line at commas
/// or at semicolons, so the text after each counts as a cell.
pub(super) fn defuse(text: &str) -> String {
    let mut safe = String::new();
    for piece in text.split_inclusive([',', ';']) {
        let cell = piece.trim_end_matches([',', ';']).trim().trim_start_matches(['"', ' ']);
        let is_number = cell.parse::<f64>().is_ok_and(f64::is_finite);
        if cell.starts_with(['=', '+', '-', '@']) && !is_number {
            safe.push('\'');
        }
        safe.push_str(piece);
    }
    safe
}
