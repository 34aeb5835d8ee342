//! Taking in contracts: finding them, and what they name.

use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;
use tracing::instrument;

use crate::base::Result;
use crate::base::cancel::Progress;
use crate::base::text::dedupe;
use crate::changes::Edit;
use crate::contract::{FoundContract, FoundContracts};
pub use crate::io::files::{find_contracts as find, may_hold_contracts, read_contract as read};
use crate::io::network;
use crate::io::network::FetchLimits;
pub use crate::io::network::is_address;
use crate::model::{Declarations, Domain, Federation, Id};

/// Where on the network contracts are.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "from", rename_all = "lowercase")]
pub enum ContractSource {
    /// One contract, with what it imports from the same host.
    Contract {
        /// That of its root file.
        address: String,
    },
    /// The contracts that a UDDI v3 registry lists.
    Uddi {
        /// That of its inquiry service.
        address: String,
        /// Only the services of the business of this name.
        business: Option<String>,
    },
}

/// Fetches contracts, from no other host than the source's.
#[instrument(name = "fetch_contracts", skip_all)]
pub fn fetch(source: &ContractSource, progress: Progress) -> Result<FoundContracts> {
    let limits = FetchLimits::default();
    match source {
        ContractSource::Contract { address } => network::fetch_contract(address, limits, progress),
        ContractSource::Uddi { address, business } => {
            network::fetch_registry(address, business.as_deref(), limits, progress)
        }
    }
}

/// The claims and issuers that the contracts name and `domain` does not declare. `None` is a
/// domain that is yet to be made.
pub fn undeclared(fed: &Federation, domain: Option<Id>, found: &[FoundContract]) -> Declarations {
    let mut all = Declarations::default();
    for named in
        found.iter().map(|it| crate::analysis::views::undeclared(fed, domain, &it.contract))
    {
        all.claims.extend(named.claims);
        all.issuers.extend(named.issuers);
    }
    [&mut all.claims, &mut all.issuers].into_iter().for_each(dedupe);
    all
}

/// The domain that provides the services.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Provider {
    /// One that the federation has.
    Existing(Id),
    /// One of this name, which is made in the same edit.
    New(String),
}

impl Provider {
    /// The domain of this name. It is a new one only if that is `allowed`, or if it is the first.
    pub fn named(fed: &Federation, name: &str, allowed: bool) -> Result<Self> {
        match fed.find_domain(name) {
            Err(_) if allowed || fed.all::<Domain>().next().is_none() => Ok(Self::New(name.into())),
            found => found.map(Self::Existing),
        }
    }
}

/// The edit that gives a service the contract in a file, with all that it imports.
pub fn replacement(service: Id, path: &Path) -> Result<Edit> {
    Ok(Edit::ReplaceContract { service, contract: Arc::new(read(path)?) })
}
