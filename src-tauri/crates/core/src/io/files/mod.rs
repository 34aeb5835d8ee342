//! Where the core meets the file system: taking in contracts and descriptions, and writing
//! results whole or not at all.

mod archive;
mod bundles;
mod contracts;
mod federations;
mod finding;
mod imports;
mod key_folders;
mod keyring;
mod keys;
mod output;
mod saving;
mod sources;

pub use self::bundles::{is_bundle, read_bundle, save_bundle};
pub use self::contracts::read_contract;
pub use self::federations::{is_workspace, read_federation};
pub(crate) use self::finding::find_with_parts;
pub use self::finding::{find_contracts, may_hold_contracts};
pub(crate) use self::keyring::read_keyring;
pub use self::keys::{
    check_may_hold_proposal, create_key, is_proposal, read_certificate, read_proposal, read_signer,
    save_proposal,
};
pub use self::output::{Outputs, write_file};
pub use self::saving::{
    SavedExport, export_description, export_tables, save_export, save_promotion, save_publication,
};
