//! Putting an export in a folder.

use std::fs;
use std::path::{Path, PathBuf};

use super::output::write_files;
use crate::Result;
use crate::export::Export;

#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SavedExport {
    pub files: Vec<PathBuf>,
    /// Files of an earlier export for an agreement that is gone. Deployed, they would still let
    /// the partner in.
    pub left_over: Vec<PathBuf>,
}

/// Replaces no file until all are written.
pub fn save_export(export: &Export, folder: &Path) -> Result<SavedExport> {
    let files: Vec<PathBuf> = export.files.iter().map(|file| folder.join(&file.path)).collect();
    write_files(files.iter().zip(&export.files).map(|(path, it)| (&**path, it.text.as_bytes())))?;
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
