//! Every way in which a command fails, each as one message.

use resum_formats::{ReadError, SelectError, WriteError};
use resum_predict::{mc, observables, scet};
use std::path::PathBuf;
use std::process::ExitCode;

pub type Result<T = ()> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// Options that do not go together, or do not fit a file.
    #[error("{0}")]
    Usage(String),
    #[error("{0} ('resum list' shows them all)")]
    Name(#[from] observables::NameError),
    #[error(transparent)]
    OutsideClass(#[from] observables::OutsideClass),
    #[error(transparent)]
    Refusal(#[from] observables::Refusal),
    #[error(transparent)]
    Limit(#[from] observables::LimitError),
    #[error(transparent)]
    Theory(#[from] scet::Error),
    #[error(transparent)]
    MonteCarlo(#[from] mc::Error),
    #[error(transparent)]
    Prediction(#[from] resum_predict::Error),
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error("{}: choose with --histogram: {source}", path.display())]
    Select { path: PathBuf, source: SelectError },
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error("{}: {source}", path.display())]
    File { path: PathBuf, source: std::io::Error },
    #[error("cannot start the threads: {0}")]
    Threads(#[from] rayon::ThreadPoolBuildError),
    #[error("cannot write the result: {0}")]
    Stdout(std::io::Error),
}

impl Error {
    /// 2 for bad input, and 1 if the machine fails us.
    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(if matches!(self, Self::Stdout(_) | Self::Threads(_)) { 1 } else { 2 })
    }
}

/// An [`Error::Usage`] from a format string.
macro_rules! usage {
    ($($format:tt)*) => { $crate::error::Error::Usage(format!($($format)*)) };
}
pub(crate) use usage;
