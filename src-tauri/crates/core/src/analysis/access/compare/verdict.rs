//! What a comparison says.

use serde::Serialize;

use crate::analysis::access::witness::Witness;
use crate::base::Keyword;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Comparison {
    /// Who gained or lost access, in a sentence or two.
    pub summary: String,
    /// Without those that are the same.
    pub changes: Vec<AccessChange>,
    /// Listed users who gain or lose an action, for whatever reason.
    pub users: Vec<UserChange>,
    /// The edits that verdicts cannot see, or may not have.
    pub other: Vec<OtherChange>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Wider,
    Narrower,
    Different,
    /// A search hit a limit, so it is not known to be the same.
    Incomplete,
}

impl Keyword for Verdict {
    const WORDS: &'static [(Self, &'static str)] = &[
        (Self::Wider, "wider"),
        (Self::Narrower, "narrower"),
        (Self::Different, "different"),
        (Self::Incomplete, "incomplete"),
    ];
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct AccessChange {
    pub origin: String,
    pub service: String,
    pub action: String,
    pub verdict: Verdict,
    /// A holder who is permitted only in the new version, in its attributes.
    pub gained: Option<Witness>,
    /// One who is permitted only in the old.
    pub lost: Option<Witness>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct UserChange {
    pub user: String,
    pub service: String,
    pub action: String,
    pub gained: bool,
}

impl Comparison {
    pub fn is_same(&self) -> bool {
        self.changes.is_empty() && self.users.is_empty() && self.other.is_empty()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum OtherKind {
    Terms,
    Request,
    Loan,
    User,
    Conflict,
    /// An attribute has another URI, which is what real tokens carry.
    Uri,
    /// Access differs only while terms or request conditions are not met.
    Conditional,
    /// Access differs only if the providers of imported services refuse.
    Imported,
    /// The federation's own settings.
    Settings,
    Certificate,
    /// A domain joins or leaves, or has other token services.
    Domain,
    /// An attribute's type, source or values.
    Attribute,
    /// A table grants something else, whether or not a known service shows it.
    Row,
    /// A service, its rules, calls or own claims; an agreement; an authorize rule.
    Rule,
    /// What a contract demands, or any other part of its files.
    Contract,
    /// How a service is promoted, imported or reached.
    Service,
    Acceptance,
    /// The version that is on offer.
    Publication,
}

impl OtherKind {
    /// Whether verdicts are worked out from what it is about.
    pub(super) fn decides(self) -> bool {
        matches!(self, Self::Row | Self::Rule)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct OtherChange {
    pub kind: OtherKind,
    pub message: String,
}

impl OtherChange {
    /// The message, or only its subject if it is too long for a summary.
    pub(super) fn in_brief(&self) -> String {
        match self.message.split_once(": now ").or_else(|| self.message.split_once(": no longer "))
        {
            Some((subject, rest)) if rest.len() > 200 => format!("{subject} changed."),
            _ => self.message.clone(),
        }
    }
}
