//! A proposal as one side's workspace keeps it. Its changes name attributes by URI, since the
//! other side's workspace has other ids.

use serde::{Deserialize, Serialize};

use super::claim::Test;
use super::records::ValueType;
use super::terms::Terms;
use crate::base::Id;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Proposal {
    /// The same in both workspaces.
    pub reference: String,
    pub title: String,
    pub subject: Subject,
    /// The side that this workspace speaks for.
    pub side: Side,
    pub state: ProposalState,
    /// How many files have been exchanged.
    pub round: u32,
    /// What the last of them said, and its digest.
    pub last: Option<(Stance, String)>,
    /// The last file that this side sent, so that it can be saved again.
    pub sent: Option<String>,
    pub items: Vec<ProposalItem>,
    /// The thread about the proposal as a whole.
    pub thread: Vec<ProposalComment>,
    /// What was in force when the proposal reached this side, to tell what changed meanwhile.
    pub base: Vec<String>,
}

/// What is negotiated, between `domain` and its host: the provider, or else the federation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Subject {
    pub kind: SubjectKind,
    pub domain: Id,
    /// For an agreement: the domain that accepts `domain`'s claims.
    pub provider: Option<Id>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum SubjectKind {
    /// The federated attributes.
    Attributes,
    /// The domain's outbound table.
    Outbound,
    Agreement,
    /// The domain's promoted contracts, for the federation to publish.
    Contracts,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Side {
    Domain,
    Host,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum ProposalState {
    Draft,
    /// The other side has the word.
    Sent,
    /// This side has.
    Received,
    InForce,
    Rejected,
    /// This side gave up waiting; a late answer is refused.
    Abandoned,
}

/// What a file says of the content that it carries.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Stance {
    /// The sender accepts it, and awaits the other side.
    Offers,
    /// The sender has not accepted all of it yet.
    Asks,
    /// Both have now accepted it.
    Accepts,
    Rejects,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ProposalItem {
    /// Stays the same through counters.
    pub number: u32,
    pub change: Amendment,
    /// Who gave it this form.
    pub by: Side,
    /// What the other side last proposed under this number, if this counters it.
    pub counters: Option<Amendment>,
    /// Its other earlier forms that have been in a file.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<Amendment>>", optional))]
    pub superseded: Vec<Amendment>,
    /// This side's answer. Its own changes it accepts.
    pub answer: Option<Answer>,
    /// Whether the other side's last file accepted it as it now stands.
    pub is_offered: bool,
    /// Whether the other side's last file struck it out.
    pub is_struck: bool,
    /// Why it did not take effect here with the rest.
    pub collided: Option<String>,
    /// Set while this form has been in no file.
    pub unsent: Option<Unsent>,
    pub thread: Vec<ProposalComment>,
}

/// What is left if this side withdraws a change before sending it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Unsent {
    Added,
    Replaces(Box<ProposalItem>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Answer {
    Accept,
    Reject,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ProposalComment {
    pub by: Side,
    /// The file that carried it, or will.
    pub round: u32,
    pub text: String,
}

/// With no `before` it adds, and with no `after` it removes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Amendment {
    Row {
        before: Option<PortableRow>,
        after: Option<PortableRow>,
    },
    Attribute {
        before: Option<AttributeDefinition>,
        after: Option<AttributeDefinition>,
    },
    Entrust {
        service: String,
        entrusted: bool,
    },
    Terms {
        before: Terms,
        after: Terms,
    },
    /// With no contract, the service is no longer offered.
    Contract {
        service: String,
        contract: Option<PortableContract>,
    },
}

/// A promoted contract, with the settings that it was promoted under.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PortableContract {
    pub issuer: String,
    pub dialect: String,
    /// For a contract with no operations to name them.
    pub actions: Vec<String>,
    /// The root comes first.
    pub files: Vec<PortableFile>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PortableFile {
    pub path: String,
    /// The text of a file in UTF-8; the bytes of any other, in base64.
    pub content: String,
    pub is_base64: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PortableRow {
    pub when: Vec<PortableTerm>,
    pub grant: PortableTerm,
}

/// A condition or a grant, with as much of its attribute as it mentions.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PortableTerm {
    pub attribute: AttributeDefinition,
    pub test: Test,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct AttributeDefinition {
    pub name: String,
    pub uri: String,
    #[serde(rename = "type")]
    pub value_type: ValueType,
    pub values: Option<Vec<String>>,
    pub label: Option<String>,
    pub description: Option<String>,
}

impl Side {
    pub fn other(self) -> Self {
        if self == Self::Domain { Self::Host } else { Self::Domain }
    }
}

impl Subject {
    /// The side's domain; `None` for the federation.
    pub fn party(self, side: Side) -> Option<Id> {
        if side == Side::Domain { Some(self.domain) } else { self.provider }
    }
}

impl ProposalItem {
    /// Whether it is part of the content that the two sides are asked to accept.
    pub fn is_live(&self) -> bool {
        !self.is_struck && self.answer != Some(Answer::Reject)
    }
}

impl Proposal {
    pub fn is_open(&self) -> bool {
        matches!(self.state, ProposalState::Draft | ProposalState::Sent | ProposalState::Received)
    }

    pub fn has_the_word(&self) -> bool {
        matches!(self.state, ProposalState::Draft | ProposalState::Received)
    }
}
