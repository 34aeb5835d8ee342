//! Kinds of finding, and the acceptance of one.

use serde::{Deserialize, Serialize};

use super::claim::{Claim, Condition, Term};
use super::records::Row;
use crate::base::Id;

/// The kinds of thing that a check finds. `docs/findings.md` explains each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum FindingCode {
    /// A search hit a limit, or a contract is not fully known. It cannot be accepted.
    Incomplete,
    /// A holder can come back home with a claim that they did not have.
    Escalation,
    /// One holder can get all the claims of a conflict.
    DutyConflict,
    /// No federated token yields a mandatory claim of a promoted service.
    Unmapped,
    /// A saved test fails.
    Expectation,
    /// A caller is admitted, yet a call further down the chain fails.
    IndirectDenial,
    /// Nobody of another domain is permitted an action of a promoted service.
    Unreachable,
    /// Services call each other in a circle.
    CallCycle,
    /// Agreements lead back to where they began.
    DelegationCycle,
    /// Part of the federation is in other people's workspaces, and so is not checked.
    Unseen,
    /// The last day of an agreement or a loan is over.
    Ended,
    /// The last day of an agreement or a loan will be over within 30 days.
    Ending,
    /// A row's condition keeps nobody out, since another row grants the same on less.
    PointlessCondition,
    /// A row that differs from the table as it was last agreed.
    NotAgreed,
    /// A domain's border summary no longer says what its tables do.
    StaleSummary,
    /// A certificate on record ends within 60 days, and has no successor.
    CertificateEnding,
    /// All of a party's certificates for one purpose have ended.
    CertificateEnded,
    /// A row or rule uses a federated attribute or value that is being retired.
    Deprecated,
    /// No possible token makes a row grant anything.
    DeadRow,
    /// Two values differ only by case, spacing or invisible characters.
    NearMiss,
    /// A promotion is blocked, for a reason that is no other finding.
    Blocked,
    /// Every alternative of a promoted service demands a credential that partners lack.
    Closed,
    /// A promoted service asks for no credential, for some operation or on some port.
    Open,
    /// A promoted service demands a credential, and nobody has said whether partners have it.
    Undecided,
    /// The registry lists a service as withdrawn, yet it is marked as promoted.
    Withdrawn,
    /// An outbound row could send a value of a scoped attribute that is not in its domain's scopes.
    ForeignScope,
}

/// A known finding: still listed, no longer an error. The keys that are set must all match.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Acceptance {
    /// The kind of finding, which decides what keys it needs.
    pub code: FindingCode,
    /// The domain in which it is found.
    pub domain: Option<Id>,
    /// The domain that the holder comes from; for an agreement, the partner.
    pub origin: Option<Id>,
    /// The caller of a saved test, or the borrower of a loan.
    pub user: Option<Id>,
    /// The service that it is about; for a cycle, any that is in it.
    pub service: Option<Id>,
    /// An action of `service`.
    pub action: Option<String>,
    /// In the attributes of `domain`, else of the service's domain, else of the federation.
    pub claim: Option<Term>,
    /// In place of `claim`, for one that a contract demands and its domain does not declare.
    pub claim_uri: Option<String>,
    /// For a duty conflict, all its claims in any order; empty for any conflict.
    pub conflict: Vec<Claim>,
    /// Why it is accepted, as shown with the finding.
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

    pub(crate) fn in_domain(code: FindingCode, domain: Id) -> Self {
        Self { domain: Some(domain), ..Self::of(code) }
    }

    pub(crate) fn of_service(code: FindingCode, service: Id) -> Self {
        Self { service: Some(service), ..Self::of(code) }
    }
}

/// How far a finding went when it was accepted. The acceptance covers it only while it stays
/// within this.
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
