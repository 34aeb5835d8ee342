//! Where the core meets the file system: taking in contracts and descriptions, and writing
//! results whole or not at all.

mod archive;
mod bundles;
mod chosen;
mod disk;
mod drafts;
mod exports;
mod finding;
mod key_folders;
mod keyring;
mod keys;
mod layout;
mod output;
mod stopping;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use self::bundles::{is_bundle, read_bundle, save_bundle};
pub(crate) use self::disk::{check_is_file, read_bytes};
pub(crate) use self::drafts::clear_drafts;
pub use self::exports::{SavedExport, save_export};
pub use self::finding::{Found, FoundContract, Progress, find_contracts, may_hold_contracts};
pub(crate) use self::keyring::read_keyring;
pub use self::keys::{
    check_may_hold_proposal, create_key, is_proposal, read_proposal, read_signer, save_proposal,
};
pub(crate) use self::layout::safe_name;
pub use self::layout::{Layout, export_description, save_promotion, save_publication};
pub use self::output::{Outputs, write_file};
pub(crate) use self::output::{draft_beside, drafts_beside};
pub(crate) use self::stopping::Writing;
pub use self::stopping::finish_writing;
use crate::contract::Contract;
use crate::encoding::Encoding;
use crate::import::TableFormat;
use crate::model::{Certificate, Federation, Id, Purpose};
use crate::store::{self, Workspace};
use crate::{Result, description};

/// Takes in a contract's root file and all that it reaches.
pub fn read_contract(path: &Path) -> Result<Contract> {
    disk::Disk::default().contract(path)
}

/// Reads an X.509 certificate in DER, PEM, PKCS#7 or bare base64. Of a chain in any order, it takes
/// the one that issued no other.
pub fn read_certificate(path: &Path, owner: Option<Id>, purpose: Purpose) -> Result<Certificate> {
    let bytes = read_bytes(path)?;
    if let Some(found) = crate::signing::certificate_in(&path.display().to_string(), &bytes) {
        let certificate = found.and_then(|der| Certificate::from_der(owner, purpose, &der));
        return certificate.map_err(|error| error.in_file(path));
    }
    let as_text = |not_der| {
        let text = Encoding::of_text(&bytes).decode(&bytes).map_err(|_| not_der)?;
        Certificate::new(owner, purpose, &text)
    };
    Certificate::from_der(owner, purpose, &bytes).or_else(as_text).map_err(|it| it.in_file(path))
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

/// Whether the file is a workspace rather than a description, judging by its content.
pub fn is_workspace(path: &Path) -> Result<bool> {
    check_is_file(path)?;
    Ok(path.extension().is_some_and(|extension| extension == "entente")
        || store::is_database(path)?)
}

/// Reads a workspace or a description.
pub fn read_federation(path: &Path) -> Result<Arc<Federation>> {
    if is_workspace(path)? {
        return Ok(Workspace::open(path)?.federation().clone());
    }
    let (folder, disk) = (path.parent().unwrap_or(Path::new("")), disk::Disk::default());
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
        || memchr::memmem::find(&disk::head(path), b"[federation]").is_some();
    if !is_one {
        return read_bytes(path);
    }
    description::check_length(check_is_file(path)?).map_err(|error| error.in_file(path))?;
    std::fs::read(path).map_err(|error| crate::Error::io(path, "read the file", &error))
}
