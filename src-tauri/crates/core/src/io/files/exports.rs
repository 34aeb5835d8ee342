//! Putting an export in a folder.

use std::fs;
use std::path::{Path, PathBuf};

use super::output::Outputs;
use crate::base::Result;
use crate::formats::export::Export;
use crate::formats::import::table::{TableFormat, table_files};
use crate::model::{Federation, Id};

#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SavedExport {
    pub files: Vec<PathBuf>,
    /// Files of an earlier export for an agreement that is gone. Deployed, they would still let
    /// the partner in.
    pub left_over: Vec<PathBuf>,
}

impl<'a> Outputs<'a> {
    /// An export's files inside `folder`.
    pub fn export(export: &'a Export, folder: &Path) -> Self {
        Self::of(export.files.iter().map(|file| (folder.join(&file.path), file.text.as_bytes())))
    }

    /// The tables of one domain, or of the federation and every domain, inside `folder`.
    pub fn tables(
        fed: &Federation,
        domain: Option<Id>,
        format: TableFormat,
        folder: &Path,
    ) -> Result<Self> {
        let files = table_files(fed, domain, format)?;
        Ok(Self::of(files.into_iter().map(|(name, bytes)| (folder.join(name), bytes))))
    }
}

/// Replaces no file until all are written.
pub fn save_export(export: &Export, folder: &Path) -> Result<SavedExport> {
    let outputs = Outputs::export(export, folder);
    outputs.write()?;
    let files = outputs.paths();
    let beside =
        |domain: &String| fs::read_dir(folder.join(domain)).into_iter().flatten().flatten();
    let mut left_over: Vec<PathBuf> = (export.folders.iter().flat_map(beside))
        .filter(|entry| {
            entry.file_name().to_str().is_some_and(|name| export.format.may_leave(name))
        })
        .map(|entry| entry.path())
        .filter(|path| !files.contains(path))
        .collect();
    left_over.sort();
    Ok(SavedExport { files, left_over })
}

/// Writes the tables of one domain, or of the federation and every domain, into `folder`.
pub fn export_tables(
    fed: &Federation,
    domain: Option<Id>,
    format: TableFormat,
    folder: &Path,
) -> Result<Vec<PathBuf>> {
    let outputs = Outputs::tables(fed, domain, format, folder)?;
    outputs.write().map(|_| outputs.paths())
}
