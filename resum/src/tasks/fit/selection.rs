//! Which bins enter a fit, and with what errors.

use super::{Covariance, Fitting};
use crate::band::{Quantity, Target};
use crate::data::Measured;
use crate::error::{Result, bad_options};
use crate::warning::bin_label;
use crate::{Model, Omission};
use resum_formats::{Bin, Defect, Matrix};
use resum_predict::Measurement;

impl Fitting {
    fn holds(&self, measured: &Measured, bin: &Bin) -> bool {
        let v = measured.axis.v(measured.position(bin));
        let (low, high) = match measured.cumulative {
            true => (v, v),
            false => measured.axis.bin(bin.low, bin.high),
        };
        if (bin.high - bin.low).is_infinite() {
            // An open bin can never lie within the range, and is named if it overlaps it.
            let (low, high) = measured.axis.bin(bin.low, bin.high);
            return low < self.range.1 && high > self.range.0;
        }
        // The edges of real files carry rounding.
        low >= self.range.0 * (1.0 - 1e-5) && high <= self.range.1 * (1.0 + 1e-5)
    }

    fn blocking_defect(&self, bin: &Bin) -> Option<Defect> {
        bin.defects().find(|defect| match defect {
            Defect::MissingError | Defect::ZeroError => self.covariance.is_none(),
            other => *other != Defect::NoWidth,
        })
    }
}

/// A bin that enters the fit.
pub(super) struct Chosen {
    pub place: String,
    data: Bin,
    pub target: Target,
    /// Its row in the covariance matrix.
    row: usize,
}

impl Chosen {
    /// What the error of its hadronisation factor adds to its error.
    fn factor_error(&self) -> f64 {
        self.data.value.unwrap_or_default() * self.target.factor_error
    }

    pub fn measurement(&self) -> Measurement {
        let (factor, value) = (self.target.factor, self.data.value.unwrap_or_default());
        let error = self.data.error.map_or(0.0, |error| error.mean()).hypot(self.factor_error());
        match self.target.quantity {
            Quantity::Content { low, high } => Measurement { low, high, factor, value, error },
            Quantity::Density(v) => Measurement::at_point(v, factor, value, error),
        }
    }
}

/// The bins that enter the fit, for each histogram, and those that cannot.
#[derive(Default)]
pub(super) struct Selection {
    pub chosen: Vec<Vec<Chosen>>,
    pub left_out: Vec<(String, Omission)>,
    /// The number of rows in the files.
    total: usize,
}

impl Selection {
    /// No choice here depends on where the fit starts.
    pub fn new(
        fitting: &Fitting,
        all: &[Measured],
        model: &Model,
        fit: &resum_predict::Fit,
    ) -> Result<Self> {
        let usable = fit.usable(&model.table, &model.setup)?;
        let mut selection = Self::default();
        for measured in all {
            let (q, mut chosen) = (measured.q.unwrap_or(model.setup.q), Vec::new());
            for bin in measured.histogram.bins.iter().filter(|bin| fitting.holds(measured, bin)) {
                let place = format!("{} {}", measured.label, bin_label(bin.low, bin.high));
                let omission = match (measured.target(bin), fitting.blocking_defect(bin)) {
                    (Err(omission), _) => omission,
                    (_, Some(defect)) => Omission::Defect(defect),
                    (Ok(target), None) => {
                        let (low, high) = target.quantity.span();
                        if usable.holds(q, low, high)? {
                            chosen.push(Chosen {
                                place,
                                data: *bin,
                                target,
                                row: selection.total + bin.row,
                            });
                            continue;
                        }
                        Omission::BelowRange
                    }
                };
                selection.left_out.push((place, omission));
            }
            selection.total += measured.histogram.rows_in_file();
            selection.chosen.push(chosen);
        }
        Ok(selection)
    }

    pub fn bins(&self) -> impl Iterator<Item = &Chosen> {
        self.chosen.iter().flatten()
    }

    pub fn left_out(&self) -> Vec<String> {
        self.left_out.iter().map(|(place, omission)| format!("{place} ({omission})")).collect()
    }

    /// The rows and columns of the chosen bins.
    pub fn covariance(&self, covariance: &Covariance) -> Result<Vec<Vec<f64>>> {
        let read;
        let (label, rows) = match covariance {
            Covariance::File(path) => {
                read = Matrix::read(path)?;
                (path.display().to_string(), read.rows())
            }
            Covariance::Given(rows) => ("the covariance matrix".to_owned(), &rows[..]),
        };
        if rows.len() != self.total || rows.iter().any(|row| row.len() != self.total) {
            return Err(bad_options!(
                "{label} has {} rows, but needs a row and a column for each of the {} bins, fitted or not",
                rows.len(),
                self.total
            ));
        }
        let entry = |i: &Chosen, j: &Chosen| {
            rows[i.row][j.row] + if i.row == j.row { i.factor_error().powi(2) } else { 0.0 }
        };
        Ok(self.bins().map(|i| self.bins().map(|j| entry(i, j)).collect()).collect())
    }
}
