//! Results to standard output, and warnings to standard error.

use crate::error::{Error, Result};
use crate::progress;
use resum::{Report, Warning, Yoda};
use std::io::{ErrorKind, Write};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Csv,
    Json,
    /// Estimate1D, for predict and compare only
    Yoda,
    /// The same as Scatter2D, which Rivet 3 reads
    YodaScatter,
}

pub const NO_YODA: Error =
    Error::Usage("only predict and compare write YODA: use --format text, csv or json");

impl Format {
    pub fn yoda(self) -> Option<Yoda> {
        match self {
            Self::Yoda => Some(Yoda::Estimate),
            Self::YodaScatter => Some(Yoda::Scatter),
            Self::Text | Self::Csv | Self::Json => None,
        }
    }

    pub fn print(self, report: &Report, warnings: &[Warning]) -> Result {
        let text = match self {
            Self::Text => report.to_text()?,
            Self::Csv => report.to_csv()?,
            Self::Json => report.to_json()?,
            Self::Yoda | Self::YodaScatter => return Err(NO_YODA),
        };
        print(&text, warnings)
    }
}

/// A reader that has gone, as `head` does, is not an error.
pub fn print(text: &str, warnings: &[Warning]) -> Result {
    progress::clear();
    for warning in warnings {
        to_stderr(&format!(
            "{}: {warning}",
            if warning.doubt.is_note() { "note" } else { "warning" }
        ));
    }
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
