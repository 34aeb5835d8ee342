//! The entries of the compliance log, and what else is kept across restarts.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::base::keywords;
use crate::model::Id;

/// What an entry of the compliance log records.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum AuditEvent {
    /// A token was issued, or an authorization token handed out again.
    Issued,
    /// A WS-Trust `Validate` was answered. The detail says whether the token was valid.
    Validated,
    /// A call to a service was admitted.
    Permit,
    /// A call to a service was not admitted, for whatever reason.
    Deny,
    /// A user lent another the right to an action.
    Lent,
    /// A user took a loan back.
    Revoked,
    /// A request that got a fault, and was no call to a service.
    #[default]
    Refused,
}

keywords! {
    AuditEvent {
        Issued = "issued", Validated = "validated", Permit = "permit", Deny = "deny", Lent = "lent",
        Revoked = "revoked", Refused = "refused"
    }
}

/// One request, as the compliance log has it. What does not apply is empty. No token's XML is in
/// it, so reading the log gives nobody access.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct AuditEntry {
    /// The log assigns it, in order. A fault quotes it to the caller.
    #[cfg_attr(feature = "typescript", ts(type = "number"))]
    pub number: i64,
    /// When the request was taken up, by the runtime's clock.
    #[cfg_attr(feature = "typescript", ts(type = "string"))]
    pub at: Timestamp,
    /// How the request ended.
    pub event: AuditEvent,
    /// The domain or federation that answered.
    pub party: String,
    /// As `ISSUER/SUBJECT` of the token that was presented.
    pub subject: String,
    /// Who is behind a pseudonym: the subject of the first token in the chain of exchanges, as far
    /// as the log has it. A search works it out, and it is not stored.
    pub user: String,
    /// `DOMAIN/NAME`.
    pub service: String,
    /// The action of the service that was asked for.
    pub action: String,
    /// The id of the token that was issued.
    pub token: String,
    /// The id of the token that the subject presented.
    pub presented: String,
    /// The claims, the rule that was met, or the true reason for a refusal.
    pub detail: String,
}

/// An authorization token that a domain has issued.
pub(crate) struct IssuedAuthorization {
    pub number: String,
    /// Who may do what, on which ground.
    pub purpose: String,
    /// An authorize rule or a loan.
    pub ground: Id,
    pub borrower: Option<Id>,
    pub expires: Timestamp,
    pub xml: String,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum ReplayCheck {
    First,
    Again,
    /// It cannot be remembered without forgetting one that could still be sent again.
    NoRoom,
}

impl AuditEntry {
    /// Adds a clause to the detail.
    pub(super) fn tell(&mut self, clause: impl AsRef<str>) {
        if !self.detail.is_empty() {
            self.detail += "; ";
        }
        self.detail += clause.as_ref();
    }
}
