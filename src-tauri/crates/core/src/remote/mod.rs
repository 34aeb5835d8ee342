//! The only part of the core that uses the network, and only for an address that the user gave.
//!
//! Every request of one fetch goes to that address's host: imports, redirects and what a registry
//! lists are followed there, and nowhere else.

pub mod apicurio;
mod contract;
mod session;
mod uddi;

use std::sync::Arc;

pub use self::session::FetchLimits;
use self::session::Session;
use crate::Result;
use crate::files::{Found, FoundContract, Progress};
use crate::import::Foreign;

pub fn is_address(text: &str) -> bool {
    let scheme = text.trim_start().split_once("://").map(|(scheme, _)| scheme.to_ascii_lowercase());
    matches!(scheme.as_deref(), Some("http" | "https"))
}

/// Metadata, or any other file that can be imported.
pub fn fetch_foreign(address: &str, limits: FetchLimits, progress: Progress) -> Result<Foreign> {
    let (mut session, url) = Session::open(address, limits, progress)?;
    session.allow_large_file();
    Foreign::read(url.as_str(), &session.get(&url)?.1)
}

/// A contract, with what it imports from the same host.
pub fn fetch_contract(address: &str, limits: FetchLimits, progress: Progress) -> Result<Found> {
    let (mut session, url) = Session::open(address, limits, progress)?;
    let mut found = Found::default();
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
) -> Result<Found> {
    let (mut session, url) = Session::open(inquiry, limits, progress)?;
    let mut found = Found::default();
    for address in uddi::contract_addresses(&mut session, &url, business, &mut found.failures)? {
        match take(&mut session, &address, &mut found) {
            Err(error) if session.is_spent() => return Err(error),
            Err(error) => found.failures.push(error),
            Ok(()) => {}
        }
    }
    crate::text::dedupe_by(&mut found.contracts, |found| {
        found.contract.files().map(|(_, bytes)| bytes.to_vec()).collect::<Vec<_>>()
    });
    Ok(found)
}

fn take(session: &mut Session, url: &url::Url, found: &mut Found) -> Result<()> {
    let contract = contract::fetch(session, url, &mut found.failures)?;
    let (name, origin) = (contract.suggested_name(), url.to_string());
    found.contracts.push(FoundContract { name, origin, contract: Arc::new(contract) });
    Ok(())
}
