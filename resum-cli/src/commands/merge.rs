use super::table::{require_replaceable, summarise};
use crate::error::{Result, usage};
use crate::output::Format;
use resum_predict::mc::{Run, Shard};
use std::path::PathBuf;

/// Join the shards of a table. The result is the single run's, bit for bit
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  resum merge part1.json part2.json -o durham.json")]
pub struct Args {
    /// Every shard, in any order
    #[arg(value_name = "FILE", required = true)]
    shards: Vec<PathBuf>,
    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

impl Args {
    pub fn run(self, format: Format) -> Result {
        require_replaceable(&self.output)?;
        let shards =
            self.shards.iter().map(Run::load).collect::<std::result::Result<Vec<_>, _>>()?;
        // The merge takes the shards one by one, so the last that it took is the one at fault.
        let mut paths = self.shards.iter();
        let mut last = None;
        let run = Run::merge(shards.into_iter().inspect(|_| last = paths.next())).map_err(
            |error| match (&error, last) {
                (resum_predict::mc::Error::MissingShards { .. }, _) | (_, None) => error.into(),
                (_, Some(path)) => {
                    usage!("cannot merge {} with the others: {error}", path.display())
                }
            },
        )?;
        run.save(&self.output)?;
        summarise(&self.output, Shard::WHOLE, run, format)
    }
}
