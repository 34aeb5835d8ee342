//! The only part of the core that uses the network, and only for an address that the user gave.
//!
//! Every request of one fetch goes to that address's host: imports, redirects and what a registry
//! lists are followed there, and nowhere else.

pub mod apicurio;
mod contract;
mod session;
mod uddi;

use std::sync::Arc;

use self::session::Session;
pub use self::session::{FetchLimits, is_address};
use crate::base::Result;
use crate::base::cancel::Progress;
use crate::contract::{FoundContract, FoundContracts};
use crate::formats::import::ImportFile;

/// Metadata, or any other file that can be imported.
pub fn fetch_foreign(address: &str, limits: FetchLimits, progress: Progress) -> Result<ImportFile> {
    let (mut session, url) = Session::open(address, limits, progress)?;
    session.allow_large_file();
    ImportFile::read(url.as_str(), &session.get(&url)?.1)
}

/// A contract, with what it imports from the same host.
pub fn fetch_contract(
    address: &str,
    limits: FetchLimits,
    progress: Progress,
) -> Result<FoundContracts> {
    let (mut session, url) = Session::open(address, limits, progress)?;
    let mut found = FoundContracts::default();
    take(&mut session, &url, &mut found)?;
    Ok(found)
}

/// The contracts that a UDDI v3 registry lists, of one business or of all. Those on other hosts
/// are reported among the failures, with their addresses.
pub fn fetch_registry(
    inquiry: &str,
    business: Option<&str>,
    limits: FetchLimits,
    progress: Progress,
) -> Result<FoundContracts> {
    let (mut session, url) = Session::open(inquiry, limits, progress)?;
    let mut found = FoundContracts::default();
    for address in uddi::contract_addresses(&mut session, &url, business, &mut found.failures)? {
        match take(&mut session, &address, &mut found) {
            Err(error) if session.is_spent() => return Err(error),
            Err(error) => found.failures.push(error),
            Ok(()) => {}
        }
    }
    crate::base::text::dedupe_by(&mut found.contracts, |found| {
        found.contract.files().map(|(_, bytes)| bytes.to_vec()).collect::<Vec<_>>()
    });
    Ok(found)
}

fn take(session: &mut Session, url: &url::Url, found: &mut FoundContracts) -> Result<()> {
    let contract = contract::fetch(session, url, &mut found.failures)?;
    let (name, origin) = (contract.suggested_name(), url.to_string());
    let contract = contract.found_at(Some(crate::base::address::without_secrets(&origin)));
    found.contracts.push(FoundContract { name, origin, contract: Arc::new(contract) });
    Ok(())
}
