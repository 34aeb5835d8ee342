//! What a comparison says.

use serde::Serialize;

use crate::analysis::access::route::ANY_MEMBER_NAME;
use crate::analysis::access::witness::Witness;
use crate::base::keywords;

/// How access differs between an old and a new version of a federation.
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

/// How the possible holders who are permitted an action have changed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// Some gain it, and none lose it.
    Wider,
    /// Some lose it, and none gain it.
    Narrower,
    /// Some gain it, and others lose it.
    Different,
    /// A search hit a limit, so it is not known to be the same.
    Incomplete,
}

keywords! {
    Verdict {
        Wider = "wider", Narrower = "narrower", Different = "different", Incomplete = "incomplete"
    }
}

/// A change in who of one domain may take one action. Names are the newer ones.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct AccessChange {
    /// The callers' home domain; `*` for any member, which stands for any federated token.
    pub origin: String,
    /// `DOMAIN/NAME`.
    pub service: String,
    /// The service's action.
    pub action: String,
    /// Which way it changed.
    pub verdict: Verdict,
    /// A holder who is permitted only in the new version, in its attributes.
    pub gained: Option<Witness>,
    /// One who is permitted only in the old.
    pub lost: Option<Witness>,
}

impl AccessChange {
    /// The origin as a sentence names it: a domain, or `any member`.
    pub fn origin_text(&self) -> &str {
        if self.origin == ANY_MEMBER_NAME { "any member" } else { &self.origin }
    }
}

/// A listed user who gains or loses one action. Names are the newer ones.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct UserChange {
    /// The user's name.
    pub user: String,
    /// `DOMAIN/NAME`.
    pub service: String,
    /// The service's action.
    pub action: String,
    /// False if the user loses it.
    pub gained: bool,
}

impl Comparison {
    /// Whether nothing differs: no verdict, no listed user's access and no other edit.
    pub fn is_same(&self) -> bool {
        self.changes.is_empty() && self.users.is_empty() && self.other.is_empty()
    }
}

/// What an [`OtherChange`] is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum OtherKind {
    /// An agreement's terms.
    Terms,
    /// A permit rule with conditions on the request.
    Request,
    /// What one user has lent to another.
    Loan,
    /// A listed user comes or goes, or holds other claims.
    User,
    /// The claims that a domain lets nobody hold together.
    Conflict,
    /// An attribute has another URI, which is what real tokens carry.
    Uri,
    /// Access differs only while terms or request conditions are not met.
    Conditional,
    /// Access differs only if the providers of imported services refuse.
    Imported,
    /// The federation's own settings.
    Settings,
    /// The certificates that are trusted.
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
    /// A finding that is accepted, or how far.
    Acceptance,
    /// The version that is on offer.
    Publication,
    /// The federated claims that a domain sends to providers whose rules are not known here.
    Sent,
}

impl OtherKind {
    /// Whether it tells of access that verdicts cannot show, and not of an edited record.
    pub(crate) fn is_about_access(self) -> bool {
        matches!(self, Self::Sent | Self::Conditional | Self::Imported)
    }

    /// Whether verdicts are worked out from what it is about.
    pub(super) fn decides(self) -> bool {
        matches!(self, Self::Row | Self::Rule)
    }
}

/// An edit that is listed beside the verdicts, so that it never reads as no change.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct OtherChange {
    /// What it is about.
    pub kind: OtherKind,
    /// What changed, for a person to read.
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
