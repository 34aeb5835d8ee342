//! Reading a workspace or a description.

use std::path::Path;
use std::sync::Arc;

use super::contracts;
use crate::base::{Error, Result};
use crate::formats::description;
use crate::io::disk::{check_is_file, read_bytes, reading};
use crate::io::workspace::{self, Workspace};
use crate::model::Federation;

/// Whether the file is a workspace rather than a description, judging by its content.
pub fn is_workspace(path: &Path) -> Result<bool> {
    check_is_file(path)?;
    Ok(path.extension().is_some_and(|extension| extension == "entente")
        || workspace::is_database(path)?)
}

/// Reads a workspace or a description.
#[tracing::instrument(skip_all, fields(?path))]
pub fn read_federation(path: &Path) -> Result<Arc<Federation>> {
    if is_workspace(path)? {
        return Ok(Workspace::open(path)?.federation().clone());
    }
    let (folder, disk) = (path.parent().unwrap_or(Path::new("")), contracts::Disk::default());
    let load = |contract: &str| {
        let as_written = folder.join(contract);
        // A description written on Windows should open anywhere.
        disk.contract(&if as_written.exists() {
            as_written
        } else {
            folder.join(contract.replace('\\', "/"))
        })
    };
    description::read(&path.display().to_string(), &description_bytes(path)?, &load).map(Arc::new)
}

/// A description that lists many users is larger than any other file may be.
fn description_bytes(path: &Path) -> Result<Vec<u8>> {
    let is_one = path.extension().is_some_and(|extension| extension == "toml")
        || memchr::memmem::find(&reading::head(path), b"[federation]").is_some();
    if !is_one {
        return read_bytes(path);
    }
    description::check_length(check_is_file(path)?).map_err(|error| error.in_file(path))?;
    std::fs::read(path).map_err(|error| Error::io(path, "read the file", &error))
}
