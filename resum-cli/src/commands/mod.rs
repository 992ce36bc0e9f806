//! The command line: one module for each subcommand.

mod analyse;
mod compare;
mod expand;
mod fit;
mod list;
mod merge;
mod predict;
mod table;
mod transfer;

use crate::error::Result;
use crate::output::{Format, no_yoda};
use crate::progress;

/// NNLL resummation for e+e- observables (arXiv:1906.11258)
#[derive(Debug, clap::Parser)]
#[command(
    name = "resum",
    version,
    after_help = "Examples:
  resum list
  resum predict total-broadening
  resum predict thrust --match log-r --band --plot thrust.svg
  resum transfer y3-durham --lambda 0.1,0.3 --format csv

`resum help COMMAND` has more."
)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
    /// The form of the output
    #[arg(
        long,
        global = true,
        default_value = "text",
        ignore_case = true,
        help_heading = "General"
    )]
    format: Format,
    /// The number of threads, which does not change the result [default: all cores]
    #[arg(long, global = true, value_name = "N", help_heading = "General", allow_hyphen_values = true,
          value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    List(list::Args),
    Predict(predict::Args),
    Transfer(transfer::Args),
    Expand(expand::Args),
    #[command(alias = "analyze")]
    Analyse(analyse::Args),
    Table(table::Args),
    Merge(merge::Args),
    Compare(compare::Args),
    Fit(fit::Args),
}

impl Cli {
    pub fn run(self) -> Result {
        let format = self.format;
        if format == Format::Yoda
            && !matches!(self.command, Command::Predict(_) | Command::Compare(_))
        {
            return Err(no_yoda());
        }
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .build_global()?;
        progress::start();
        let result = match self.command {
            Command::List(args) => args.run(format),
            Command::Predict(args) => args.run(format),
            Command::Transfer(args) => args.run(format),
            Command::Expand(args) => args.run(format),
            Command::Analyse(args) => args.run(format),
            Command::Table(args) => args.run(format),
            Command::Merge(args) => args.run(format),
            Command::Compare(args) => args.run(format),
            Command::Fit(args) => args.run(format),
        };
        progress::clear();
        result
    }
}
