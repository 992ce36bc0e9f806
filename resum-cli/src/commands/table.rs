use crate::error::{Error, Result, usage};
use crate::options::{Sampling, Theory};
use crate::output::{self, Format};
use crate::subject::Subject;
use resum_predict::mc::{self, FileProblem, Run, Shard};
use resum_predict::{Table, TableRange};
use std::path::{Path, PathBuf};
use std::time::Duration;

const SAVE_EVERY: Duration = Duration::from_secs(2);

/// Store the transfer function as a table in lambda, for every alpha_s, energy and scale
///
/// Progress is saved in FILE.partial. After an interruption, the same command resumes.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  resum table thrust -o thrust.json
  resum table y3-durham --events 65536 --shard 1/2 -o part1.json")]
pub struct Args {
    /// The observable: a name from `resum list`
    #[arg(value_name = "OBS")]
    observable: String,
    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Compute only part I of N, for `resum merge`. I counts from 1
    #[arg(long, value_name = "I/N", value_parser = shard, allow_hyphen_values = true)]
    shard: Option<Shard>,
    /// How far the table reaches [default: to R' = 4]
    #[arg(long, value_name = "LAMBDA", allow_hyphen_values = true)]
    lambda_max: Option<f64>,
    #[command(flatten)]
    sampling: Sampling,
    #[command(flatten)]
    theory: Theory,
}

fn shard(text: &str) -> std::result::Result<Shard, String> {
    let numbers = text
        .split_once('/')
        .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
    let (index, count) = numbers.ok_or("give I/N, such as 1/8")?;
    Shard::new(index, count).map_err(|error| error.to_string())
}

/// Refuses to replace a file that is not a table.
pub fn require_replaceable(path: &Path) -> Result {
    let foreign =
        || matches!(Run::load(path), Err(mc::Error::File { problem: FileProblem::NotATable, .. }));
    if path.metadata().is_ok_and(|existing| !existing.is_file() || foreign()) {
        return Err(usage!(
            "{} exists and is not a resum table: choose another name",
            path.display()
        ));
    }
    Ok(())
}

/// Prints what was written.
pub fn summarise(path: &Path, shard: Shard, run: Run, format: Format) -> Result {
    let mut summary = output::table(["file", "shard", "lambda_max", "error_at_end_of_bulk"]);
    let (mut end, mut error) = (None, None);
    if shard == Shard::WHOLE {
        let table = Table::new(run)?;
        summary
            .setting("observable", table.observable().name.as_str())
            .setting("nf", table.qcd().nf());
        end = Some(table.domain().lambda_max);
        error = Some(table.transfer(table.domain().bulk_end)?.exponent(0.118).error);
    }
    summary.row([
        path.display().to_string().into(),
        shard.to_string().into(),
        end.into(),
        error.into(),
    ]);
    format.print(&summary)
}

impl Args {
    pub fn run(self, format: Format) -> Result {
        let subject = Subject::new(&self.observable, &self.sampling, None, &self.theory.setup()?)?;
        require_replaceable(&self.output)?;
        let (monte_carlo, shard) = (subject.monte_carlo()?, self.shard.unwrap_or(Shard::WHOLE));
        let mut run = monte_carlo
            .plan_table(self.lambda_max.map_or(TableRange::Wide, TableRange::UpTo), shard)?;

        let partial = self.output.with_added_extension("partial");
        if partial.exists() {
            Run::load(&partial).and_then(|saved| run.resume(saved)).map_err(|error| {
                usage!(
                    "cannot resume from {}: {error}. Repeat the command that made it, or delete it",
                    partial.display()
                )
            })?;
            output::to_stderr(&format!(
                "resuming from {} at {:.0}%",
                partial.display(),
                100.0 * run.progress()
            ));
        }
        while !run.is_finished() {
            run.save(&partial)?;
            monte_carlo.advance(&mut run, SAVE_EVERY)?;
        }
        run.save(&self.output)?;
        if partial.exists() {
            std::fs::remove_file(&partial)
                .map_err(|source| Error::File { path: partial, source })?;
        }
        summarise(&self.output, shard, run, format)
    }
}
