//! The `resum` program: arguments, printing and plots. The physics is in `resum-predict`.

mod bins;
mod commands;
mod data;
mod error;
mod figures;
mod options;
mod output;
mod plot;
mod progress;
mod subject;

use clap::Parser;
use std::process::ExitCode;

fn main() -> ExitCode {
    match commands::Cli::parse().run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output::to_stderr(&format!("error: {error}"));
            error.exit_code()
        }
    }
}
