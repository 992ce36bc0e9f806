//! A long run that saves as it goes, and resumes after an interruption.

use crate::error::{Error, Result, bad_options};
use crate::stored::Run;
use crate::{Progress, Stored, Watch};
use resum_predict::mc::Shard;
use std::path::{Path, PathBuf};
use std::time::Duration;

const SAVE_EVERY: Duration = Duration::from_secs(2);

/// Where a table or a fixed order goes, and which part of it to compute.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Storing {
    /// The file to write. Progress is saved beside it, in `FILE.partial`, and the same task
    /// resumes from there.
    pub output: Option<PathBuf>,
    /// Only this part, for [`Stored::merge`].
    pub shard: Option<Shard>,
    /// Whether the file may replace one that holds something else.
    pub force: bool,
}

impl Storing {
    /// The whole run, into this file.
    pub fn to(output: impl Into<PathBuf>) -> Self {
        Self { output: Some(output.into()), ..Self::default() }
    }

    pub(crate) fn part(&self) -> Shard {
        self.shard.unwrap_or(Shard::WHOLE)
    }

    /// Brings `run` to its end. `advance` adds events to it for about the given time.
    pub(crate) fn finish(
        &self,
        mut run: Run,
        watch: &Watch,
        advance: impl Fn(&mut Run, Duration) -> Result,
    ) -> Result<Stored> {
        let Some(output) = &self.output else {
            if self.force {
                return Err(bad_options!("--force needs a file to write: give -o"));
            }
            while !run.is_finished() {
                advance(&mut run, SAVE_EVERY)?;
            }
            return Ok(Stored::new(run, None));
        };
        run.identity().require_replaceable(output, self.force)?;
        let partial = output.with_added_extension("partial");
        if partial.exists() {
            run.resume(&partial).map_err(|error| {
                bad_options!(
                    "cannot resume from {}: {error}. Repeat the command that made it, or delete it",
                    partial.display()
                )
            })?;
            watch.tell(Progress::Resumed(&partial, run.progress()));
        }
        while !run.is_finished() {
            run.save(&partial)?;
            advance(&mut run, SAVE_EVERY)?;
        }
        run.save(output)?;
        if partial.exists() {
            std::fs::remove_file(&partial)
                .map_err(|source| Error::File { path: partial, source })?;
        }
        Ok(Stored::new(run, Some(output)))
    }
}

impl Run {
    fn is_finished(&self) -> bool {
        match self {
            Self::Table(run) => run.is_finished(),
            Self::FixedOrder(run) => run.is_finished(),
        }
    }

    fn progress(&self) -> f64 {
        match self {
            Self::Table(run) => run.progress(),
            Self::FixedOrder(run) => run.progress(),
        }
    }

    fn resume(&mut self, partial: &Path) -> Result {
        let saved = Stored::load(partial)?;
        match (self, saved.run().clone()) {
            (Self::Table(run), Self::Table(saved)) => Ok(run.resume(saved)?),
            (Self::FixedOrder(run), Self::FixedOrder(saved)) => Ok(run.resume(saved)?),
            _ => Err(bad_options!("it is {}", saved.identity().kind)),
        }
    }
}
