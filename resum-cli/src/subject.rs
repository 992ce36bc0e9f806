//! The observable that a command is about, and its transfer function.

use crate::error::{Result, usage};
use crate::options::Sampling;
use crate::progress;
use resum_predict::mc::Domain;
use resum_predict::observables::Properties;
use resum_predict::{
    Builtin, Limits, MonteCarlo, NumericLimits, Settings, Setup, Table, TableRange,
};
use std::path::{Path, PathBuf};

/// The arguments that say what to resum, and where its transfer function comes from.
#[derive(Debug, clap::Args)]
pub struct Source {
    /// The observable: a name from `resum list`
    #[arg(value_name = "OBS")]
    observable: String,
    /// Use this table from `resum table` instead of running the Monte Carlo
    #[arg(long, value_name = "FILE")]
    table: Option<PathBuf>,
    #[command(flatten)]
    pub sampling: Sampling,
}

impl Source {
    pub fn open(&self, setup: &Setup) -> Result<Subject> {
        Subject::new(&self.observable, &self.sampling, self.table.as_deref(), setup)
    }
}

pub struct Subject {
    pub builtin: Builtin,
    pub properties: Properties,
    limits: Box<dyn Limits>,
    qcd: resum_predict::Qcd,
    settings: Settings,
    stored: Option<(PathBuf, Table)>,
}

impl Subject {
    pub fn new(
        name: &str,
        sampling: &Sampling,
        table: Option<&Path>,
        setup: &Setup,
    ) -> Result<Self> {
        let builtin: Builtin = name.parse()?;
        let stored = table.map(Table::load).transpose()?;
        let numeric =
            stored.as_ref().map_or(sampling.is_numeric(), |table| table.observable().numeric);
        if let Some((path, table)) = table.zip(stored.as_ref()) {
            if table.observable().name != builtin.to_string() {
                return Err(usage!(
                    "{} is a table of {:?}, not of {builtin}",
                    path.display(),
                    table.observable().name
                ));
            }
            setup.check_table(table).map_err(|error| {
                usage!(
                    "{}: {error}; set --nf or --order to fit it, or make another",
                    path.display()
                )
            })?;
            sampling.require_same_as(table)?;
        }
        let limits =
            if numeric { Box::new(NumericLimits::new(builtin)?) } else { builtin.limits()? };
        let settings =
            stored.as_ref().map_or(sampling.settings(setup.order), |table| *table.settings());
        let (qcd, stored) = (*setup.coupling()?.qcd(), table.map(Path::to_owned).zip(stored));
        Ok(Self { builtin, properties: limits.properties(), limits, qcd, settings, stored })
    }

    pub fn limits(&self) -> &dyn Limits {
        &*self.limits
    }

    pub fn stored(&self) -> Option<&Table> {
        self.stored.as_ref().map(|(_, table)| table)
    }

    pub fn monte_carlo(&self) -> Result<MonteCarlo<'_>> {
        Ok(MonteCarlo::new(self.limits(), self.qcd, self.settings)?
            .with_progress(&progress::report))
    }

    /// The stored table, or a new one. `range` sees the domain first, and may refuse it.
    pub fn table(&self, range: impl FnOnce(&Domain) -> Result<TableRange>) -> Result<Table> {
        if let Some(table) = self.stored() {
            return range(&table.domain()).map(|_| table.clone());
        }
        let monte_carlo = self.monte_carlo()?;
        Ok(monte_carlo.table(range(&monte_carlo.domain())?)?)
    }

    /// A table for as many of `values` as it can reasonably cover, under each of the `setups`.
    pub fn table_for(&self, setups: &[Setup], values: &[f64]) -> Result<Table> {
        self.table(|domain| {
            let in_bulk = |setup: &Setup, v: f64| {
                setup.lambda(v, self.properties.d, domain).is_ok_and(|l| l <= domain.bulk_end)
            };
            let all =
                setups.iter().all(|setup| values.iter().all(|&v| v <= 0.0 || in_bulk(setup, v)));
            Ok(if all { TableRange::Bulk } else { TableRange::Wide })
        })
    }

    /// Writes down the observable and the Monte Carlo's settings.
    pub fn describe(&self, table: &mut resum_formats::Table) {
        table.setting("observable", self.builtin.to_string()).setting("nf", self.qcd.nf());
        table.setting("limits", if self.properties.numeric { "numeric" } else { "analytic" });
        table.setting("method", self.settings.method.to_string());
        table
            .setting("effort", self.settings.effort.to_string())
            .setting("seed", self.settings.seed);
        if let Some(delta) = self.settings.cutoff {
            table.setting("cutoff", delta);
        }
        if let Some((path, _)) = &self.stored {
            table.setting("table", path.display().to_string());
        }
    }
}

/// `setup`, then each of its scale variations.
pub fn with_variations(setup: &Setup) -> Vec<Setup> {
    let varied = resum_predict::Variation::ALL.iter().map(|&variation| setup.varied(variation));
    [setup.clone()].into_iter().chain(varied).collect()
}
