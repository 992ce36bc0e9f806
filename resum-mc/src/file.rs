//! The table file, described in `docs/tables.md`.

use crate::envelope::Format;
use crate::plan::Plan;
use crate::run::{Attachments, Cell, Run, Shard};
use crate::{Error, FileProblem, table};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::path::Path;

const NAME: &str = "resum-table";

/// The version of the format that new runs have.
pub(crate) const VERSION: u64 = 2;

const NEWEST: Format = Format::new(NAME, VERSION);

#[derive(Serialize, Deserialize)]
struct Body {
    plan: Plan,
    shard: Shard,
    cells: Vec<Cell>,
    #[serde(default, skip_serializing_if = "Attachments::is_empty")]
    attachments: Attachments,
}

impl Run {
    /// A run is stored in the version that it was started with, which says how it was sampled.
    fn stored(&self) -> Result<(Format, Value), FileProblem> {
        let Self { plan, shard, cells, attachments } = self.clone();
        let mut body = serde_json::to_value(Body { plan, shard, cells, attachments })
            .map_err(std::io::Error::from)?;
        if self.plan.version == 1 {
            for (parent, key) in [("/plan", "version"), ("/plan/settings", "process")] {
                if let Some(Value::Object(fields)) = body.pointer_mut(parent) {
                    fields.shift_remove(key);
                }
            }
        }
        Ok((Format::new(NAME, self.plan.version), body))
    }

    fn restored((version, body): (u64, Body)) -> Result<Self, FileProblem> {
        let Body { plan, shard, cells, attachments } = body;
        // The checksum covers the plan's version, and not the header's.
        if plan.version != version {
            return Err(FileProblem::Edited("its version was changed".into()));
        }
        let run = Self { plan, shard, cells, attachments };
        if (2..=1024).contains(&run.plan.replicas) && table::is_table(&run) && run.is_consistent() {
            Ok(run)
        } else {
            Err(FileProblem::Edited("its sums do not fit its plan".into()))
        }
    }

    /// Reads a stored table, shard or unfinished run.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let run = NEWEST.read(path).and_then(Self::restored);
        run.map_err(|problem| Error::File { path: path.to_owned(), problem })
    }

    /// Stores the run, through a temporary file and a rename.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let written = self.stored().and_then(|(format, body)| format.write(path, &body));
        written.map_err(|problem| Error::File { path: path.to_owned(), problem })
    }

    /// The run whose file has this content.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        NEWEST.decode(bytes).and_then(Self::restored).map_err(Error::Bytes)
    }

    /// The content of the file that [`Run::save`] writes.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        self.stored().and_then(|(format, body)| format.encode(&body)).map_err(Error::Bytes)
    }
}
