//! The table file, described in `docs/tables.md`.

use crate::plan::Plan;
use crate::run::{Cell, Run, Shard};
use crate::{Error, FileProblem, table};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use sha2::{Digest, Sha256};
use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

const FORMAT: &str = "resum-table";
const VERSION: u64 = 1;

/// Real tables are below 1 MB.
const MAX_BYTES: u64 = 64 << 20;

/// What every version of the format has.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Envelope<'a> {
    #[serde(rename = "format")]
    _format: serde::de::IgnoredAny,
    #[serde(rename = "version")]
    _version: serde::de::IgnoredAny,
    sha256: String,
    #[serde(borrow)]
    run: &'a RawValue,
}

#[derive(Serialize, Deserialize)]
struct Body {
    plan: Plan,
    shard: Shard,
    cells: Vec<Cell>,
}

/// White space is left out, so that a change of line endings or indentation does no harm.
fn checksum(json: &str) -> String {
    let bytes: Vec<u8> = json.bytes().filter(|byte| !byte.is_ascii_whitespace()).collect();
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn encode(run: &Run) -> Result<String, FileProblem> {
    let Run { plan, shard, cells } = run.clone();
    let body = serde_json::to_string(&Body { plan, shard, cells }).map_err(std::io::Error::from)?;
    let sum = checksum(&body);
    Ok(format!(
        "{{\"format\":\"{FORMAT}\",\"version\":{VERSION},\"sha256\":\"{sum}\",\n\"run\":{body}}}\n"
    ))
}

fn decode(bytes: &[u8]) -> Result<Run, FileProblem> {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let opening = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let is_ours =
        opening.contains(FORMAT) || format!("{{\"format\":\"{FORMAT}").starts_with(&*opening);
    // A cut inside a number shows as a bad number at the very end.
    let is_cut = |error: &serde_json::Error| {
        let lines = || bytes.split(|&byte| byte == b'\n');
        let end = (lines().count(), lines().next_back().map_or(0, <[u8]>::len));
        error.is_eof() || (error.is_syntax() && (error.line(), error.column()) >= end)
    };
    let diagnose = |error: serde_json::Error| match (is_ours, is_cut(&error)) {
        (false, _) => FileProblem::NotATable,
        (true, true) => FileProblem::Truncated,
        (true, false) => FileProblem::Edited(error.to_string()),
    };
    let header: Header = serde_json::from_slice(bytes).map_err(diagnose)?;
    match header.version {
        _ if header.format != FORMAT => return Err(FileProblem::NotATable),
        VERSION => {}
        0 => return Err(FileProblem::Edited("there is no version 0".into())),
        newer => return Err(FileProblem::Newer(newer)),
    }
    let envelope: Envelope = serde_json::from_slice(bytes).map_err(diagnose)?;
    if checksum(envelope.run.get()) != envelope.sha256 {
        return Err(FileProblem::Edited("its checksum does not match".into()));
    }
    let Body { plan, shard, cells } = serde_json::from_str(envelope.run.get()).map_err(diagnose)?;
    let run = Run { plan, shard, cells };
    if (2..=1024).contains(&run.plan.replicas) && table::is_table(&run) && run.is_consistent() {
        Ok(run)
    } else {
        Err(FileProblem::Edited("its sums do not fit its plan".into()))
    }
}

fn write_atomically(path: &Path, text: &str) -> std::io::Result<()> {
    if path.metadata().is_ok_and(|existing| !existing.is_file()) {
        return Err(std::io::Error::other("it exists and is not a regular file"));
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    // Created as any file is, so that it gets the usual permissions and not a temporary file's.
    let mut file = tempfile::Builder::new()
        .prefix(".resum-")
        .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))
        .map_err(|error| std::io::Error::from(error.kind()))?;
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

impl Run {
    /// Reads a stored table, shard or unfinished run.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let read = || {
            let mut bytes = Vec::new();
            File::open(&path)?.take(MAX_BYTES).read_to_end(&mut bytes)?;
            decode(&bytes)
        };
        read().map_err(|problem| Error::File { path: path.as_ref().to_owned(), problem })
    }

    /// Stores the run, through a temporary file and a rename.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let write = || Ok(write_atomically(path.as_ref(), &encode(self)?)?);
        write().map_err(|problem| Error::File { path: path.as_ref().to_owned(), problem })
    }
}
