//! A service, with its rules and calls. Like every record, it is stored as its JSON form.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::claim::{Claim, Condition};
use crate::base::Id;
use crate::contract::CredentialKind;

/// A web service of a domain: its contract, whom it admits, and what it calls in turn.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Service {
    /// Its provider.
    pub domain: Id,
    /// Unique in the domain, and without `/`.
    pub name: String,
    /// The original contract, or an imported service's promoted one; `None` if it has none.
    pub contract: Option<ContractId>,
    /// Whether it is offered to the whole federation, and so takes federated tokens.
    pub promoted: bool,
    /// Third-party issuers whose tokens promotion leaves alone.
    pub keep_issuers: Vec<String>,
    /// Federated attributes to list as optional claims.
    pub also_request: Vec<Id>,
    /// `None` for the contract's operations, or else `call`.
    pub actions: Option<Vec<String>>,
    /// Its own claims, for calls made as itself.
    pub holds: Vec<Claim>,
    /// A caller must meet one of these. With no rule for an action, the service admits nobody to
    /// it.
    pub permit: Vec<Permit>,
    /// What it calls in turn. A call to it is permitted only if these are.
    pub calls: Vec<Call>,
    /// `None` for a service that is described here.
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
    /// What its promoted contract shows in place of inner addresses.
    #[serde(default)]
    pub public_addresses: Vec<PublicAddress>,
    /// Where its contract was found: an address, or a path that begins with what was chosen. It
    /// decides nothing and never leaves the workspace, so an earlier release may pass over it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub source: Option<String>,
}

/// Where the real service listens, behind the gateway.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Upstream {
    /// `None` for a service with at most one port.
    pub port: Option<String>,
    /// An `http` or `https` URL, with no user or password.
    pub address: String,
}

/// Marks someone else's service. Its contract is promoted already, and its rules are not known.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Imported {
    /// How it came here.
    pub from: ImportedFrom,
    /// Its number in the federation's registry.
    pub version: Option<u32>,
}

/// The kind of file that brought an imported service.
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

    /// With no contract and no permit rule, and not promoted.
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
            source: None,
        }
    }

    pub(crate) fn is_from_bundle(&self) -> bool {
        self.imported.is_some_and(|imported| imported.from == ImportedFrom::Bundle)
    }
}

/// A rule by which a service admits callers.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Permit {
    /// `None` for every action.
    pub action: Option<String>,
    /// All must hold, in the attributes of the service's domain. With none, anyone meets it.
    pub when: Vec<Condition>,
}

/// A call that a service makes to another while it serves a request.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Call {
    /// The caller's action that makes the call; `None` for every action.
    pub on: Option<String>,
    /// The callee.
    pub service: Id,
    /// `None` for the callee's only action.
    pub action: Option<String>,
    /// Whose claims it is made with.
    #[serde(rename = "as")]
    pub made_as: CallAs,
}

/// Whose claims a service's own call is made with.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub enum CallAs {
    /// Those that its caller has in the service's domain.
    #[serde(rename = "requester")]
    Requester,
    /// The service's own `holds`.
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
    /// The beginning that is replaced. Where several fit an address, the longest counts.
    pub inner: String,
    /// A whole address, with a host.
    pub public: String,
}

impl PublicAddress {
    /// Neither is checked until an edit gives it to a service.
    pub fn new(inner: impl Into<String>, public: impl Into<String>) -> Self {
        Self { inner: inner.into(), public: public.into() }
    }
}
