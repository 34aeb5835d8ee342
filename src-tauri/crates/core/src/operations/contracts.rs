//! Taking in contracts: finding them, and adding them as a domain's services.

use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;
use tracing::instrument;

use super::workspace::Workspace;
use crate::base::Result;
use crate::base::cancel::Progress;
use crate::base::text::dedupe;
use crate::changes::Edit;
use crate::contract::{FoundContract, FoundContracts};
pub use crate::io::files::{find_contracts as find, may_hold_contracts, read_contract as read};
use crate::io::network;
use crate::io::network::FetchLimits;
pub use crate::io::network::is_address;
use crate::model::{Declarations, Domain, Federation, Id, Service};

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

/// Adds the contracts as services, as one edit that history calls what `summary` says of the new
/// ones. The claims and issuers to `declare` become the domain's own; `None` is all that the
/// contracts name.
///
/// Gives each contract's service, and whether it is new: one that the domain has is not added twice.
#[instrument(name = "add_contracts", skip_all, fields(contracts = found.len()))]
pub fn add(
    workspace: &mut Workspace,
    found: &[FoundContract],
    provider: Provider,
    promoted: bool,
    declare: Option<Declarations>,
    summary: impl FnOnce(&[&FoundContract]) -> String,
) -> Result<Vec<(Id, bool)>> {
    let (fed, seen) = (workspace.federation().clone(), workspace.version());
    let mut edits = Vec::new();
    let domain = match provider {
        Provider::Existing(domain) => domain,
        Provider::New(name) => {
            let (domain, creation) = fed.reserve(Domain::new(name));
            edits.push(creation);
            domain
        }
    };
    let known = |found: &FoundContract| fed.service_with(domain, &found.contract);
    let (old, new): (Vec<_>, Vec<_>) = found.iter().partition(|found| known(found).is_some());
    let named = |found: &FoundContract| match declare {
        Some(_) => Declarations::default(),
        None => crate::analysis::views::undeclared(&fed, Some(domain), &found.contract),
    };
    let declared = declare.iter().cloned().chain(old.into_iter().map(named));
    edits.extend(declared.map(|declare| Edit::Declare { domain, declare }));
    edits.extend(new.iter().map(|found| {
        let (name, contract) = (found.name.clone(), found.contract.clone());
        Edit::AddContract { domain, name, contract, promoted, declare: named(found) }
    }));
    let edit = Edit::Batch { summary: summary(&new), edits };
    let created = workspace.apply_as_seen(edit, seen, None)?.created.into_iter();
    let mut created = created.filter(|&id| workspace.federation().get::<Service>(id).is_some());
    let service = |it| known(it).map(|id| (id, false)).or_else(|| Some((created.next()?, true)));
    Ok(found.iter().filter_map(service).collect())
}

/// The edit that gives a service the contract in a file, with all that it imports.
pub fn replacement(service: Id, path: &Path) -> Result<Edit> {
    Ok(Edit::ReplaceContract { service, contract: Arc::new(read(path)?) })
}
