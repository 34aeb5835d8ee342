//! What a check reports.

use std::borrow::Cow;

use serde::Serialize;

use crate::analysis::access::engine::Access;
use crate::analysis::access::route::Route;
use crate::analysis::access::witness::{RowRef, Witness};
use crate::contract::Severity;
use crate::model::{Acceptance, FindingCode, Id};

const SIMPLIFY: &str =
    "Use fewer rows with several conditions, or shorter chains of calls, on the way to it.";

/// One thing that a check reports. Of `domain`, `origin`, `service`, `action`, `user`, `claim` and
/// `conflict`, it has those that tell it from others of its code.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Finding {
    /// Its kind. `docs/findings.md` explains each.
    pub code: FindingCode,
    /// A note, once it is accepted.
    pub severity: Severity,
    /// What was found, for a person to read.
    pub message: String,
    /// The usual remedy.
    pub hint: Cow<'static, str>,
    /// The domain that it is about, by name.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub domain: Option<String>,
    /// The home of the callers, or an agreement's partner, by name.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub origin: Option<String>,
    /// The service that it is about, as `DOMAIN/NAME`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub service: Option<String>,
    /// The action of `service` that it is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub action: Option<String>,
    /// The listed user whom it is about, by name.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub user: Option<String>,
    /// The attribute or value that it is about; a URI for one that is not declared.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub claim: Option<String>,
    /// The claims that nobody may hold together.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub conflict: Option<Vec<String>>,
    /// Someone who shows that it is true, for the codes that have one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub witness: Option<Witness>,
    /// The crossings that the witness makes: one path, or one for each claim of a conflict.
    pub paths: Vec<Vec<Crossing>>,
    /// The calls that the witness makes, up to the one that fails.
    pub calls: Vec<String>,
    /// The rows to blame.
    pub rows: Vec<RowRef>,
    /// Other records that it is about: the members of a cycle, a test, a conflict, attributes.
    pub records: Vec<Id>,
    /// The same keys as ids. See [`Access::accepting`].
    pub key: Acceptance,
    /// The reason, if it is accepted.
    pub accepted: Option<String>,
    /// The acceptance that covers it.
    pub accepted_by: Option<Id>,
    /// The acceptance that no longer covers it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub outgrows: Option<Id>,
    /// The name that its action shares with others, by which an acceptance may know it.
    #[serde(skip)]
    pub(super) shared_action: Option<String>,
}

/// One exchange of a token.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Crossing {
    /// The domain that the token leaves, by name.
    pub from: String,
    /// That domain's record.
    pub from_id: Id,
    /// The domain where it arrives, by name.
    pub to: String,
    /// That domain's record.
    pub to_id: Id,
    /// Federated or direct.
    pub route: Route,
    /// The token in the federation, on the federated route.
    pub federated: Option<Vec<String>>,
    /// The token on arrival, closed.
    pub token: Vec<String>,
    /// Whether the domain is known only by its border summary, so that `token` is not.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<bool>", optional))]
    pub is_summed_up: bool,
}

impl Finding {
    pub(crate) fn new(
        code: FindingCode,
        message: String,
        hint: impl Into<Cow<'static, str>>,
    ) -> Self {
        use FindingCode::*;
        let severity = match code {
            Incomplete | Escalation | DutyConflict | Unmapped | Expectation => Severity::Error,
            IndirectDenial | Unreachable | CallCycle | DelegationCycle | Unseen => {
                Severity::Warning
            }
            Blocked | Closed | ForeignScope => Severity::Error,
            Open | Undecided => Severity::Warning,
            Ended | Ending | PointlessCondition => Severity::Warning,
            Withdrawn => Severity::Warning,
            NotAgreed | StaleSummary | CertificateEnding | Deprecated => Severity::Warning,
            CertificateEnded => Severity::Error,
            DeadRow | NearMiss => Severity::Note,
        };
        Self {
            code,
            severity,
            message,
            hint: hint.into(),
            domain: None,
            origin: None,
            service: None,
            action: None,
            user: None,
            claim: None,
            conflict: None,
            witness: None,
            paths: Vec::new(),
            calls: Vec::new(),
            rows: Vec::new(),
            records: Vec::new(),
            key: Acceptance::of(code),
            accepted: None,
            accepted_by: None,
            outgrows: None,
            shared_action: None,
        }
    }

    /// Whether it tells of a search that hit a limit, rather than of a contract that is not whole.
    pub(super) fn is_about_a_limit(&self) -> bool {
        self.hint == SIMPLIFY
            || (self.code == FindingCode::Incomplete && self.key.service.is_none())
    }

    pub(crate) fn is_named_by(&self, acceptance: &Acceptance) -> bool {
        use FindingCode::*;
        match self.code {
            // These may lack a key themselves, so one that is missing stands for no others.
            Unseen | DeadRow | ForeignScope | PointlessCondition | NotAgreed
                if acceptance.covers.is_some() =>
            {
                acceptance.has_the_keys_of(&self.key)
            }
            _ if acceptance.action.is_some() && acceptance.action == self.shared_action => {
                Acceptance { action: None, ..acceptance.clone() }.names(&self.key, &self.records)
            }
            _ => acceptance.names(&self.key, &self.records),
        }
    }

    /// Whether it is not among the `earlier` ones of its workspace, or has outgrown an acceptance since.
    pub(crate) fn is_new_beside(&self, earlier: &[Self]) -> bool {
        let is_same = |old: &Self| {
            old.key == self.key && (self.outgrows.is_none() || old.message == self.message)
        };
        self.code == FindingCode::Incomplete || !earlier.iter().any(is_same)
    }
}

impl Access {
    /// Sets the finding's keys, as ids and as names.
    pub(super) fn keyed(&self, finding: Finding, key: Acceptance) -> Finding {
        let name = |id: Option<Id>| id.map(|id| self.fed.name_of(id));
        let shared = key.service.zip(key.action.as_deref()).and_then(|(service, action)| {
            action.split('.').find(|&it| it != action && self.fed.stands_for(service, it, action))
        });
        let claim = key.claim.as_ref().map(|claim| self.fed.term_text(claim));
        Finding {
            shared_action: shared.map(str::to_owned),
            domain: name(key.domain),
            origin: name(key.origin),
            service: name(key.service),
            action: key.action.clone(),
            user: name(key.user),
            claim: claim.or_else(|| key.claim_uri.clone()),
            conflict: (!key.conflict.is_empty())
                .then(|| key.conflict.iter().map(|claim| self.fed.claim_text(claim)).collect()),
            key,
            ..finding
        }
    }

    /// A search hit a limit, so `what` is not known to be safe.
    pub(super) fn incomplete(&self, what: String) -> Finding {
        let message = format!("The check of {what} hit a limit, so it is not known to be safe.");
        Finding::new(FindingCode::Incomplete, message, SIMPLIFY)
    }
}
