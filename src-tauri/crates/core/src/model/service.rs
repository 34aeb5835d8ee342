//! A service, with its rules and calls. Like every record, it is stored as its JSON form.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::claim::{Claim, Condition};
use crate::base::Id;
use crate::contract::CredentialKind;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Service {
    pub domain: Id,
    pub name: String,
    pub contract: Option<ContractId>,
    pub promoted: bool,
    /// Third-party issuers whose tokens promotion leaves alone.
    pub keep_issuers: Vec<String>,
    /// Federated attributes to list as optional claims.
    pub also_request: Vec<Id>,
    /// `None` for the contract's operations, or else `call`.
    pub actions: Option<Vec<String>>,
    /// Its own claims, for calls made as itself.
    pub holds: Vec<Claim>,
    pub permit: Vec<Permit>,
    pub calls: Vec<Call>,
    #[serde(default)]
    pub imported: Option<Imported>,
    /// Where the gateway sends the calls that it permits.
    #[serde(default)]
    pub upstreams: Vec<Upstream>,
    /// Whether partners have the credentials that do not come through the federation.
    #[serde(default)]
    pub partners_have: BTreeMap<CredentialKind, bool>,
    /// Whether the promoted contract states what the `permit` rules need.
    #[serde(default)]
    pub state_rules: bool,
    #[serde(default)]
    pub public_addresses: Vec<PublicAddress>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Upstream {
    /// `None` for a service with at most one port.
    pub port: Option<String>,
    pub address: String,
}

/// Marks someone else's service. Its contract is promoted already, and its rules are not known.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Imported {
    pub from: ImportedFrom,
    /// Its number in the federation's registry.
    pub version: Option<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum ImportedFrom {
    /// The federation has published it.
    Bundle,
    /// Its domain has sent it, for the federation to publish.
    Proposal,
}

impl Service {
    /// Sets where a port's calls go; with no address, they go nowhere.
    pub fn set_upstream(&mut self, port: Option<String>, address: Option<String>) {
        self.upstreams.retain(|known| known.port != port);
        self.upstreams.extend(address.map(|address| Upstream { port, address }));
    }

    pub fn new(domain: Id, name: impl Into<String>) -> Self {
        Self {
            domain,
            name: name.into(),
            contract: None,
            promoted: false,
            keep_issuers: Vec::new(),
            also_request: Vec::new(),
            actions: None,
            holds: Vec::new(),
            permit: Vec::new(),
            calls: Vec::new(),
            imported: None,
            upstreams: Vec::new(),
            partners_have: BTreeMap::new(),
            state_rules: false,
            public_addresses: Vec::new(),
        }
    }

    pub(crate) fn is_from_bundle(&self) -> bool {
        self.imported.is_some_and(|imported| imported.from == ImportedFrom::Bundle)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Permit {
    /// `None` for every action.
    pub action: Option<String>,
    pub when: Vec<Condition>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Call {
    /// The caller's action that makes the call; `None` for every action.
    pub on: Option<String>,
    pub service: Id,
    /// `None` for the callee's only action.
    pub action: Option<String>,
    #[serde(rename = "as")]
    pub made_as: CallAs,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub enum CallAs {
    #[serde(rename = "requester")]
    Requester,
    #[serde(rename = "self")]
    Itself,
}

/// Names one unchangeable set of contract files.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ContractId(pub(crate) u32);

/// What partners are shown in place of an address, and of all that lie under it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PublicAddress {
    pub inner: String,
    pub public: String,
}

impl PublicAddress {
    pub fn new(inner: impl Into<String>, public: impl Into<String>) -> Self {
        Self { inner: inner.into(), public: public.into() }
    }
}
