//! Promotions, publications, descriptions, exports and tables as files.

use std::borrow::Cow;
use std::fs;
use std::path::{Path, PathBuf};

use super::output::{Outputs, holds};
use crate::analysis::promotion::Promoted;
use crate::base::{Error, ErrorCode, Result, safe_name};
use crate::contract::Contract;
use crate::formats::export::Export;
use crate::formats::import::table::{TableFormat, table_files};
use crate::formats::{Layout, description};
use crate::model::{Federation, Id, Publication, Service};

impl<'a> Outputs<'a> {
    /// The contract's files inside `folder`.
    pub fn promotion(promoted: Promoted, folder: &Path) -> Result<Self> {
        let mut files = Vec::new();
        for file in promoted.files() {
            let path = folder.join(file.path());
            if file.is_changed() && holds(&path, file.original_bytes()) {
                let message = "this is the original contract, which promotion never overwrites";
                return Err(Error::new(ErrorCode::AlreadyExists, message)
                    .hint("Choose another folder.")
                    .in_file(&path));
            }
            files.push((path, file.bytes()));
        }
        Ok(Self::of(files))
    }

    /// A version's files inside `folder/DOMAIN/NAME/vN/`.
    pub fn publication(publication: &Publication, contract: &'a Contract, folder: &Path) -> Self {
        let folder =
            (folder.join(safe_name(&publication.domain)).join(safe_name(&publication.name)))
                .join(format!("v{}", publication.version));
        Self::of(contract.files().map(|(path, bytes)| (folder.join(path), bytes)))
    }

    /// `federation.toml` and the original contracts inside `folder`.
    pub fn description(fed: &'a Federation, folder: &Path) -> Result<Self> {
        let layout = Layout::of(fed);
        let place = |service, path: &str| format!("contracts/{}/{path}", layout.folder(service));
        let text =
            description::write(fed, &|id| Some(place(id, fed.contract_of(fed.get(id)?)?.root())));
        let path = folder.join("federation.toml");
        description::check_size(&path.display().to_string(), &text).map_err(|error| {
            error.hint("It could not be read again. Copy the workspace itself, or export tables.")
        })?;
        let mut files = vec![(path, Cow::from(text.into_bytes()))];
        for (id, service) in fed.all::<Service>() {
            let Some(contract) = fed.contract_of(service) else { continue };
            contract.requirements()?;
            let placed = |(path, bytes)| (folder.join(place(id, path)), Cow::Borrowed(bytes));
            files.extend(contract.files().map(placed));
        }
        Ok(Self::of(files))
    }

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

/// Writes [`Outputs::promotion`], and returns the root file's path.
pub fn save_promotion(promoted: Promoted, folder: &Path) -> Result<PathBuf> {
    Outputs::promotion(promoted, folder)?.write()
}

/// Writes [`Outputs::publication`], and returns the root file's path.
pub fn save_publication(
    publication: &Publication,
    contract: &Contract,
    folder: &Path,
) -> Result<PathBuf> {
    Outputs::publication(publication, contract, folder).write()
}

/// Writes [`Outputs::description`], and returns the description's path.
pub fn export_description(fed: &Federation, folder: &Path) -> Result<PathBuf> {
    Outputs::description(fed, folder)?.write()
}

/// What saving an export wrote, and what it found beside that.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SavedExport {
    /// The paths that were written.
    pub files: Vec<PathBuf>,
    /// Files of an earlier export for an agreement that is gone. Deployed, they would still let
    /// the partner in.
    pub left_over: Vec<PathBuf>,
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
