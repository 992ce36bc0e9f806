//! The stored run, described in `docs/fixed-order.md`.

use super::plan::Plan;
use super::run::Replica;
use super::{Error, Run};
use resum_mc::toolkit::Format;
use resum_mc::{FileProblem, Shard};
use serde::{Deserialize, Serialize};
use std::path::Path;

/// The `"format"` that a stored run begins with.
pub const FORMAT: &str = "resum-fixed-order";

const FILE: Format = Format::new(FORMAT, 1);

#[derive(Serialize, Deserialize)]
struct Body {
    plan: Plan,
    shard: Shard,
    replicas: Vec<Replica>,
}

fn checked((_version, Body { plan, shard, replicas }): (u64, Body)) -> Result<Run, FileProblem> {
    Some(Run { plan, shard, replicas })
        .filter(Run::is_consistent)
        .ok_or_else(|| FileProblem::Edited("its sums do not fit its plan".into()))
}

impl Run {
    fn body(&self) -> Body {
        let Self { plan, shard, replicas } = self.clone();
        Body { plan, shard, replicas }
    }

    /// Reads a stored result, shard or unfinished run.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        FILE.read(path)
            .and_then(checked)
            .map_err(|problem| Error::File { path: path.into(), problem })
    }

    /// Stores the run, through a temporary file and a rename.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        FILE.write(path, &self.body()).map_err(|problem| Error::File { path: path.into(), problem })
    }

    /// The run from the content of its file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        FILE.decode(bytes).and_then(checked).map_err(Error::Bytes)
    }

    /// The content of the run's file.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        FILE.encode(&self.body()).map_err(Error::Bytes)
    }
}
