//! Kinds of finding, and the acceptance of one.

use serde::{Deserialize, Serialize};

use super::claim::{Claim, Condition, Term};
use super::records::Row;
use crate::base::Id;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum FindingCode {
    Incomplete,
    Escalation,
    DutyConflict,
    Unmapped,
    Expectation,
    IndirectDenial,
    Unreachable,
    CallCycle,
    DelegationCycle,
    Unseen,
    Ended,
    Ending,
    PointlessCondition,
    DeadRow,
    NearMiss,
    Blocked,
    Closed,
    Open,
    Undecided,
}

/// A known finding: still listed, no longer an error. The keys that are set must all match.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Acceptance {
    pub code: FindingCode,
    pub domain: Option<Id>,
    pub origin: Option<Id>,
    pub user: Option<Id>,
    pub service: Option<Id>,
    pub action: Option<String>,
    pub claim: Option<Term>,
    /// In place of `claim`, for one that a contract demands and its domain does not declare.
    pub claim_uri: Option<String>,
    pub conflict: Vec<Claim>,
    pub reason: String,
    /// With none, it covers whatever has its keys, however that grows.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub covers: Option<Box<Scope>>,
}

impl Acceptance {
    /// With no key set yet.
    pub fn of(code: FindingCode) -> Self {
        Self {
            code,
            domain: None,
            origin: None,
            user: None,
            service: None,
            action: None,
            claim: None,
            claim_uri: None,
            conflict: Vec::new(),
            reason: String::new(),
            covers: None,
        }
    }
}

/// An acceptance covers its finding only while that stays within this.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Scope {
    /// Whom it was about: those who meet one of these, in the attributes of the acceptance's
    /// `origin`, or else its `domain`.
    pub holders: Vec<Vec<Condition>>,
    /// Copies, so that a row which is changed later is another.
    pub rows: Vec<Row>,
    /// Domains, services and listed users.
    pub members: Vec<Id>,
    /// What else tells it from a later one, such as a last day.
    pub details: Vec<String>,
}
