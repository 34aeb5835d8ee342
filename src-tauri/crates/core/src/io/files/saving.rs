//! Promotions, publications and descriptions as files.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::output::{Outputs, holds};
use crate::analysis::promotion::Promoted;
use crate::base::{Error, ErrorCode, Result, safe_name};
use crate::contract::Contract;
use crate::formats::{Layout, description};
use crate::model::{Federation, Publication, Service};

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
