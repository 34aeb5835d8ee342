//! Where the core meets the file system: taking in contracts and descriptions, and writing
//! results whole or not at all.

mod archive;
mod disk;
mod finding;
mod keys;
mod layout;
mod output;

use std::path::Path;
use std::sync::Arc;

pub(crate) use self::disk::check_is_file;
pub use self::finding::{Found, FoundContract, Progress, find_contracts};
pub use self::keys::{
    check_may_hold_proposal, create_key, read_proposal, read_signer, save_proposal,
};
pub use self::layout::{Layout, export_description, save_promotion};
pub(crate) use self::output::draft_beside;
pub use self::output::write_file;
use crate::contract::Contract;
use crate::model::Federation;
use crate::store::{self, Workspace};
use crate::{Result, description};

/// Takes in a contract's root file and all that it reaches.
pub fn read_contract(path: &Path) -> Result<Contract> {
    disk::Disk::default().contract(path)
}

/// Whether the file is a workspace rather than a description, judging by its content.
pub fn is_workspace(path: &Path) -> Result<bool> {
    Ok(store::is_database(path)?
        || path.extension().is_some_and(|extension| extension == "entente"))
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
    description::read(&path.display().to_string(), &disk::read_bytes(path)?, &load).map(Arc::new)
}
