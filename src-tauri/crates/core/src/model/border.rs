//! What a domain's tables do as a whole, in federated attributes alone. Attributes are named by
//! URI, so that a summary reads the same in every workspace.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::claim::Bound;
use crate::base::Id;

/// A domain's border summary, as the federation has accepted it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Border {
    /// Whose tables it sums up.
    pub domain: Id,
    /// Whether it was made here. Checks then read the tables themselves, and say if it is stale.
    pub is_own: bool,
    /// What was signed.
    #[cfg_attr(feature = "typescript", ts(type = "unknown"))]
    pub summary: Arc<BorderSummary>,
}

/// All that others need to know of a domain's tables. It names no local attribute, user or rule.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BorderSummary {
    /// The digest of the federated attributes that it was made for.
    pub vocabulary: String,
    /// What a federated token becomes by entering the domain and leaving it again.
    pub relay: Vec<RelayRow>,
    /// The federated tokens that the domain's people can have.
    pub sends: SentTokens,
    /// Whom its actions admit, if the domain chooses to say.
    pub admits: Option<Vec<Admission>>,
    /// The domains with which it has an agreement that has rows, either way.
    pub agreements: Vec<String>,
}

/// Some values of a federated attribute. As a condition, a token must have one of them.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FederatedValues {
    /// The attribute's URI.
    pub attribute: String,
    /// Which of its values.
    pub values: ValueSet,
}

/// A set of values, which may be endless.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum ValueSet {
    /// Every value but these. In a condition the list is empty.
    AllBut(Vec<String>),
    /// Just these.
    OneOf(Vec<String>),
    /// The whole numbers from the first to the second, both included.
    Range(Bound, Bound),
}

/// A row from federated claims to a federated claim.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RelayRow {
    /// All must hold.
    pub when: Vec<FederatedValues>,
    /// The URI of the attribute that it grants.
    pub grant: String,
    /// `None` copies the values that meet the first condition.
    pub value: Option<String>,
}

/// One holder's token has at most `always`, and one option of each of the `choices`.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SentTokens {
    /// What goes with anything else.
    pub always: Vec<FederatedValues>,
    /// What the domain's conflicts, and its attributes that have one number, keep apart.
    pub choices: Vec<Vec<SentOption>>,
    /// The tokens of listed users and services that hold what no possible holder may.
    pub exceptions: Vec<Vec<FederatedValues>>,
}

/// Claims that one holder can have together.
#[derive(Debug, Clone, PartialEq, Eq, Default, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SentOption {
    /// All of these values.
    pub claims: Vec<FederatedValues>,
    /// And one number for each of these.
    pub numbers: Vec<SentNumber>,
}

/// One number, which stands in each of the attributes.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SentNumber {
    /// Their URIs.
    pub attributes: Vec<String>,
    /// The least that it can be.
    pub low: Bound,
    /// The most that it can be.
    pub high: Bound,
}

/// Whom one action admits through the federation. It calls nothing further.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Admission {
    /// The service's name within its domain.
    pub service: String,
    /// The action's name within the service.
    pub action: String,
    /// A federated token is permitted if it meets all of one list, and else denied.
    pub any_of: Vec<Vec<FederatedValues>>,
}

impl Border {
    /// The record of a summary that has been accepted.
    pub fn new(domain: Id, is_own: bool, summary: Arc<BorderSummary>) -> Self {
        Self { domain, is_own, summary }
    }
}
