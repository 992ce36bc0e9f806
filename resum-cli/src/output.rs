//! Results to standard output, and warnings to standard error.

use crate::error::{Error, Result, usage};
use crate::progress;
use resum_formats::{Cell, Table};
use resum_predict::Warning;
use resum_predict::mc::Reliability;
use std::io::{ErrorKind, Write};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Csv,
    Json,
    /// For predict and compare only
    Yoda,
}

impl Format {
    pub fn print(self, table: &Table) -> Result {
        to_stdout(&match self {
            Self::Text => table.to_text()?,
            Self::Csv => table.to_csv()?,
            Self::Json => table.to_json()?,
            Self::Yoda => return Err(no_yoda()),
        })
    }
}

pub fn no_yoda() -> Error {
    usage!("only predict and compare write YODA: use --format text, csv or json")
}

/// A reader that has gone, as `head` does, is not an error.
pub fn to_stdout(text: &str) -> Result {
    progress::clear();
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Error::Stdout(error)),
        _ => Ok(()),
    }
}

pub fn to_stderr(line: &str) {
    // If standard error is closed there is nowhere to say so.
    _ = progress::around(|| writeln!(std::io::stderr(), "{line}"));
}

pub fn warn(message: &str) {
    to_stderr(&format!("warning: {message}"));
}

/// An empty table whose first setting is the program's version.
pub fn table(columns: impl IntoIterator<Item = impl Into<String>>) -> Table {
    let mut table = Table::new(columns);
    table.setting("program", concat!("resum ", env!("CARGO_PKG_VERSION")));
    table
}

/// A reason to doubt a row: its word in the `warnings` column, and what that means.
#[derive(Clone, Debug, PartialEq)]
pub struct Doubt(pub String, pub String);

impl Doubt {
    pub fn of_value(warning: Warning) -> Self {
        let meaning = match warning {
            Warning::NearLandauPole => {
                "close to the Landau pole, where perturbation theory means little"
            }
            Warning::Negative => {
                "Sigma or its derivative is negative. At small v use --scheme exponentiated, and at large v --match"
            }
            Warning::Saturated => {
                "at or above the kinematic end, so Sigma is held at its value there"
            }
            Warning::OutsideFixedOrder => {
                "outside the fixed-order range, so matched to O(alpha_s) only"
            }
            _ => "doubtful",
        };
        Self(warning.to_string(), meaning.into())
    }

    pub fn of_error(reliability: Reliability) -> Option<Self> {
        let cause = match reliability {
            Reliability::Trusted => return None,
            Reliability::HeavyTail => {
                "the weights have a heavy tail, with a variance that is infinite or nearly so"
            }
            _ => "too few events carry the variance",
        };
        Some(Self(
            reliability.to_string(),
            format!("the Monte Carlo error cannot be trusted, because {cause}"),
        ))
    }

    pub fn of_precision(error: f64, asked: Option<f64>) -> Option<Self> {
        let meaning =
            |asked| format!("the error is above the --precision of {asked:e}: try --events");
        asked.filter(|&asked| error > asked).map(|asked| Self("imprecise".into(), meaning(asked)))
    }
}

/// Collects the doubts of all rows, to warn once of each kind.
#[derive(Default)]
pub struct Doubts(Vec<(Doubt, Vec<String>)>);

impl Doubts {
    /// Notes the doubts of the row at `place`, and gives its `warnings` cell.
    pub fn note(&mut self, place: &str, doubts: impl IntoIterator<Item = Doubt>) -> Cell {
        let mut words = Vec::new();
        for doubt in doubts {
            words.push(doubt.0.clone());
            match self.0.iter_mut().find(|(known, _)| *known == doubt) {
                Some((_, places)) => places.push(place.to_owned()),
                None => self.0.push((doubt, vec![place.to_owned()])),
            }
        }
        (!words.is_empty()).then(|| words.join(";")).into()
    }

    /// `shown` places of each kind are named.
    pub fn report(self, shown: usize) {
        for (Doubt(_, meaning), places) in self.0 {
            let more = places.len().checked_sub(shown).filter(|&more| more > 0);
            let more = more.map_or(String::new(), |more| format!(" and {more} more"));
            warn(&format!("{}{more}: {meaning}", places[..shown.min(places.len())].join(", ")));
        }
    }
}
