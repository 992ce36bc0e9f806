use crate::error::Result;
use crate::options::{DataOptions, Physics, Source, range};
use crate::output::Format;
use resum::{Covariance, Fitting, Free};
use std::path::PathBuf;

/// Fit alpha_s(M_Z), and the hadronisation shift if asked, to one or several histograms
///
/// From a file of ALEPH, OPAL or L3, with neither --histogram nor --q, it takes all energies at once.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  resum fit thrust --data ALEPH_2004_S5765862.yoda --q 91.2 --range 0.08:0.25 --nlo
  resum fit thrust --data ALEPH_2004_S5765862.yoda --range 0.08:0.25 --nlo --fit-alpha0
  resum fit c-parameter --data z.csv lep2.csv --q 91.2,189 --range 0.25:0.6 --fit-omega")]
pub struct Args {
    /// Fit the bins that lie within this range of the observable's own value, whatever the axis
    #[arg(long, value_name = "LO:HI", value_parser = range, allow_hyphen_values = true)]
    range: (f64, f64),
    /// Fit Omega too
    #[arg(long, conflicts_with = "hadronisation")]
    fit_omega: bool,
    /// Fit the dispersive model's alpha_0 too
    #[arg(long, conflicts_with_all = ["hadronisation", "fit_omega"])]
    fit_alpha0: bool,
    /// A square table that replaces the errors: a row for every bin of the histograms, in their files' order
    #[arg(long, value_name = "FILE")]
    covariance: Option<PathBuf>,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    data: DataOptions,
    #[command(flatten)]
    physics: Physics,
}

impl Args {
    pub fn run(self, format: Format) -> Result {
        let (low, high) = self.range;
        let mut fitting = Fitting::new(self.data.zip(&self.source.theory.q)?, low, high);
        fitting.covariance = self.covariance.map(Covariance::File);
        fitting.free = match (self.fit_omega, self.fit_alpha0) {
            (true, _) => Free::Omega,
            (_, true) => Free::Alpha0,
            _ => Free::Nothing,
        };
        let fitted = self.physics.apply(self.source.study_without_energy()?).fit(&fitting)?;
        format.print(&fitted.report(), &fitted.warnings)
    }
}
