//! Files of histograms: detecting the format, and choosing a histogram.

use std::path::Path;

use super::{ReadError, ReadErrorKind, hepdata_csv, hepdata_yaml, plain, source, yoda};
use crate::Histogram;
use crate::label::excerpt;

/// The format of a [`HistogramFile`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// YODA of any generation.
    Yoda,
    /// A HEPData table in YAML.
    HepDataYaml,
    /// A HEPData table in CSV.
    HepDataCsv,
    /// A plain table of edges, values and errors.
    Plain,
}

/// The histograms of one file. There is at least one.
#[derive(Debug, Clone, PartialEq)]
pub struct HistogramFile {
    format: Format,
    histograms: Vec<Histogram>,
    /// The path and type of each YODA object that is not a one-dimensional histogram.
    others: Vec<(String, String)>,
}

impl HistogramFile {
    /// Reads a file. Its name plays no part in finding the format.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        source::read(path.as_ref(), Self::parse)
    }

    /// Reads the contents of a file, gzipped or not.
    pub fn parse(bytes: &[u8]) -> Result<Self, ReadError> {
        let text = source::text(bytes)?;
        let (format, (mut histograms, others)) = if yoda::detect(&text) {
            (Format::Yoda, yoda::parse(&text)?)
        } else if hepdata_yaml::detect(&text) {
            (Format::HepDataYaml, (hepdata_yaml::parse(&text)?, vec![]))
        } else if hepdata_csv::detect(&text) {
            (Format::HepDataCsv, (hepdata_csv::parse(&text)?, vec![]))
        } else {
            (Format::Plain, (vec![plain::parse(&text)?], vec![]))
        };
        if histograms.iter().all(|histogram| histogram.bins.is_empty()) {
            return Err(ReadErrorKind::NoData("one-dimensional histogram with bins").into());
        }
        histograms.sort_by_cached_key(|histogram| natural_order(&histogram.name));
        Ok(Self { format, histograms, others })
    }

    /// The format that was detected.
    pub fn format(&self) -> Format {
        self.format
    }

    /// All histograms in the order of their names, with `d54` before `d100`.
    pub fn histograms(&self) -> &[Histogram] {
        &self.histograms
    }

    /// The histogram with this name, or the only one if no name is given.
    ///
    /// A name is a full path, its last components (`d54-x01-y01`) or a title; all but the full
    /// path may be in any letter case. Of several matches, `/REF/` comes first and `/RAW/` last.
    pub fn select(&self, name: Option<&str>) -> Result<&Histogram, SelectError> {
        let all = || self.histograms.iter();
        let Some(name) = name.map(str::trim) else {
            return only(without_copies(all().collect())).map_err(SelectError::NameNeeded);
        };
        let ending = format!("/{}", name.trim_start_matches('/').to_lowercase());
        let ends = |path: &str| format!("/{}", path.to_lowercase()).ends_with(&ending);
        let mut found: Vec<_> = all().filter(|histogram| histogram.name == name).collect();
        if found.is_empty() {
            found = without_copies(all().filter(|histogram| ends(&histogram.name)).collect());
            if found.iter().any(|histogram| histogram.name.starts_with("/REF/")) {
                found.retain(|histogram| histogram.name.starts_with("/REF/"));
            }
        }
        if found.is_empty() && !name.is_empty() {
            found = all().filter(|histogram| histogram.title.eq_ignore_ascii_case(name)).collect();
        }
        let name = excerpt(name);
        if !found.is_empty() {
            return only(found).map_err(|matches| SelectError::Ambiguous { name, matches });
        }
        Err(match self.others.iter().find(|(path, _)| ends(path)) {
            Some((_, kind)) => SelectError::Unsupported { name, kind: kind.clone() },
            None => {
                SelectError::Unknown { name, available: list(&without_copies(all().collect())) }
            }
        })
    }
}

/// Drops Rivet's unscaled copies, unless nothing else is there.
fn without_copies(mut histograms: Vec<&Histogram>) -> Vec<&Histogram> {
    if histograms.iter().any(|histogram| !histogram.name.starts_with("/RAW/")) {
        histograms.retain(|histogram| !histogram.name.starts_with("/RAW/"));
    }
    histograms
}

fn only(histograms: Vec<&Histogram>) -> Result<&Histogram, Vec<String>> {
    match histograms[..] {
        [histogram] => Ok(histogram),
        _ => Err(list(&histograms)),
    }
}

fn list(histograms: &[&Histogram]) -> Vec<String> {
    let entry = |histogram: &&Histogram| {
        let energy = histogram.sqrt_s.map_or(String::new(), |energy| format!("  {energy} GeV"));
        format!("{}{energy}  {}", histogram.name, excerpt(&histogram.title)).trim_end().to_owned()
    };
    histograms.iter().map(entry).collect()
}

/// A key that sorts runs of digits by their value.
fn natural_order(name: &str) -> Vec<u8> {
    let mut key = Vec::new();
    for run in name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            key.extend(std::iter::repeat_n(b'0', 6usize.saturating_sub(run.len())));
        }
        key.extend(run);
    }
    key
}

/// Why no histogram could be chosen. A list has an entry for each histogram: its name, then its
/// energy and title if it has them.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SelectError {
    /// The file has several histograms, and no name was given.
    #[error("the file has {} histograms; name one of:\n  {}", .0.len(), .0.join("\n  "))]
    NameNeeded(Vec<String>),
    /// No histogram has the name.
    #[error("the file has no histogram `{name}`; name one of:\n  {}", .available.join("\n  "))]
    Unknown {
        /// The name asked for.
        name: String,
        /// The histograms of the file.
        available: Vec<String>,
    },
    /// Several histograms have the name.
    #[error("`{name}` fits several histograms; name one in full:\n  {}", .matches.join("\n  "))]
    Ambiguous {
        /// The name asked for.
        name: String,
        /// The histograms that it fits.
        matches: Vec<String>,
    },
    /// The name is that of another kind of YODA object.
    #[error("`{name}` is a YODA {kind}; name a Scatter2D, Histo1D or Estimate1D")]
    Unsupported {
        /// The name asked for.
        name: String,
        /// The type of the object.
        kind: String,
    },
}
