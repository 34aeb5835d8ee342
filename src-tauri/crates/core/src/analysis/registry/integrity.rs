//! Whether a published version's files are as they were.

use std::sync::Arc;

use crate::base::{Error, ErrorCode, Result};
use crate::contract::Contract;
use crate::model::{ContractId, Federation, Publication};

/// The promoted or the original files of a version that callers may be using.
pub(super) fn stored<'a>(
    fed: &'a Federation,
    publication: &Publication,
    files: ContractId,
) -> Result<&'a Arc<Contract>> {
    fed.contracts.get(&files).ok_or_else(|| damaged(publication))
}

pub(crate) fn check_intact(publication: &Publication, contract: &Contract) -> Result<()> {
    if digest(contract) == publication.digest { Ok(()) } else { Err(damaged(publication)) }
}

fn damaged(publication: &Publication) -> Error {
    Error::new(ErrorCode::Damaged, format!("the files of {publication} are not as published"))
        .hint("Restore a backup of the workspace, or withdraw the service and publish it again.")
}

/// SHA-256 over each file's path and bytes, each preceded by its length as eight bytes.
pub(crate) fn digest(contract: &Contract) -> String {
    let mut hash = aws_lc_rs::digest::Context::new(&aws_lc_rs::digest::SHA256);
    for part in contract.files().flat_map(|(path, bytes)| [path.as_bytes(), bytes]) {
        hash.update(&(part.len() as u64).to_be_bytes());
        hash.update(part);
    }
    crate::base::text::hex(hash.finish().as_ref())
}
