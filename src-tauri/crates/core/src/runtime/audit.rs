//! The entries of the compliance log, and what else is kept across restarts.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::base::Keyword;
use crate::model::Id;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum AuditEvent {
    Issued,
    Validated,
    Permit,
    Deny,
    Lent,
    Revoked,
    /// A request that got a fault, and was no call to a service.
    #[default]
    Refused,
}

impl Keyword for AuditEvent {
    const WORDS: &'static [(Self, &'static str)] = &[
        (Self::Issued, "issued"),
        (Self::Validated, "validated"),
        (Self::Permit, "permit"),
        (Self::Deny, "deny"),
        (Self::Lent, "lent"),
        (Self::Revoked, "revoked"),
        (Self::Refused, "refused"),
    ];
}

/// What does not apply is empty. No token's XML is in it, so that it opens no door.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct AuditEntry {
    #[cfg_attr(feature = "typescript", ts(type = "number"))]
    pub number: i64,
    #[cfg_attr(feature = "typescript", ts(type = "string"))]
    pub at: Timestamp,
    pub event: AuditEvent,
    /// The domain or federation that answered.
    pub party: String,
    /// As `ISSUER/SUBJECT` of the token that was presented.
    pub subject: String,
    pub service: String,
    pub action: String,
    /// The id of the token that was issued, and of the one that was presented for it.
    pub token: String,
    pub presented: String,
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
