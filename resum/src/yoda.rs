//! A prediction as a YODA histogram.

use crate::{Report, Result};
use resum_formats::{Estimate, EstimateBin};

/// The YODA object to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Yoda {
    /// `Estimate1D`, for YODA 2 and Rivet 4. Points are written as a scatter.
    Estimate,
    /// `Scatter2D`, which Rivet 3 reads too.
    Scatter,
}

impl Yoda {
    /// The `bins` under `path`, with the settings of `report` as metadata.
    pub(crate) fn write(
        self,
        path: &str,
        report: &Report,
        band: bool,
        bins: impl Iterator<Item = EstimateBin>,
    ) -> Result<String> {
        let labels: &[&str] = if band { &["mc", "scale"] } else { &["mc"] };
        let mut histogram = Estimate::new(path, "resum", labels);
        for (key, value) in report.settings() {
            histogram.annotate(key, value.clone());
        }
        for bin in bins {
            histogram.bin(bin);
        }
        Ok(match self {
            Self::Estimate => resum_formats::to_yoda(&[histogram])?,
            Self::Scatter => resum_formats::to_yoda_scatter(&[histogram])?,
        })
    }
}

/// `name` as the last part of a YODA path. A formula has no place there.
pub(crate) fn path_of(name: &str) -> String {
    let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || "-_:.".contains(c));
    format!("/resum/{}", if is_plain { name } else { "observable" })
}
