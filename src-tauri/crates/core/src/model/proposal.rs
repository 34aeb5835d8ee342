//! A proposal as one side's workspace keeps it. Its changes name attributes by URI, since the
//! other side's workspace has other ids.

use std::sync::Arc;

use jiff::Timestamp;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::border::BorderSummary;
use super::claim::Test;
use super::pattern::Template;
use super::records::AttributePurpose;
use super::records::ValueType;
use super::terms::Terms;
use crate::base::Id;

/// Changes that two parties negotiate by exchanging signed files, until both accept or one ends it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Proposal {
    /// The same in both workspaces.
    pub reference: String,
    /// What people call it.
    pub title: String,
    /// What it is about, and between whom.
    pub subject: Subject,
    /// The side that this workspace speaks for.
    pub side: Side,
    /// How far it has come, as this side knows it.
    pub state: ProposalState,
    /// How many files have been exchanged.
    pub round: u32,
    /// What the last of them said, and its digest.
    pub last: Option<(Stance, String)>,
    /// The last file that this side sent, so that it can be saved again.
    pub sent: Option<String>,
    /// Its changes, those that were rejected or struck out included.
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
    /// Which records the changes are to.
    pub kind: SubjectKind,
    /// The member; for an agreement, the partner whose claims are accepted.
    pub domain: Id,
    /// For an agreement: the domain that accepts `domain`'s claims. For a rollover: the other
    /// side, unless that is the federation.
    pub provider: Option<Id>,
}

/// What a proposal can be about. All its changes are about the one thing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum SubjectKind {
    /// The federated attributes.
    Attributes,
    /// The domain's outbound table.
    Outbound,
    /// The rows, entrusted services and terms of the provider's agreement from the domain.
    Agreement,
    /// The domain's promoted contracts, for the federation to publish.
    Contracts,
    /// The domain's border summary, for the federation to hand on to its members.
    Border,
    /// The domain's token services, and the certificates that sign its tokens.
    #[serde(rename = "token-services")]
    TokenServices,
    /// The certificate that one of the two sides will sign its proposals with next.
    Rollover,
}

/// One of the two parties to a proposal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// The subject's `domain`.
    Domain,
    /// The provider of an agreement, or else the federation.
    Host,
}

/// Where a proposal stands in this workspace.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum ProposalState {
    /// This side started it, and has sent no file yet.
    Draft,
    /// The other side has the word.
    Sent,
    /// This side has.
    Received,
    /// Both sides have accepted it, and its changes were merged here.
    InForce,
    /// One side has turned it down as a whole.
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
    /// The sender turns the proposal down, which ends it.
    Rejects,
}

/// One change of a proposal, with what each side has said of it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ProposalItem {
    /// Stays the same through counters.
    pub number: u32,
    /// Its present form.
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
    /// The comments on this change.
    pub thread: Vec<ProposalComment>,
}

/// What is left if this side withdraws a change before sending it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Unsent {
    /// Nothing, since the other side has never seen it.
    Added,
    /// The item as it was last exchanged, without its thread.
    Replaces(Box<ProposalItem>),
}

/// What a side says to one change.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Answer {
    /// It may take effect with the rest.
    Accept,
    /// It is to be left out. The proposal can go on without it.
    Reject,
}

/// What one side wrote about a proposal, or about one of its changes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ProposalComment {
    /// Who wrote it.
    pub by: Side,
    /// The file that carried it, or will.
    pub round: u32,
    /// The other side reads it.
    pub text: String,
}

/// One change that a proposal asks for. With no `before` it adds, and with no `after` it removes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Amendment {
    /// A row of the domain's outbound table, or of the agreement.
    Row {
        /// The row that is replaced or removed.
        before: Option<PortableRow>,
        /// The row that is added, or takes its place.
        after: Option<PortableRow>,
    },
    /// A federated attribute.
    Attribute {
        /// The definition that is replaced or removed.
        before: Option<AttributeDefinition>,
        /// The definition that is added, or takes its place.
        after: Option<AttributeDefinition>,
    },
    /// Whether the agreement lets the partner decide who may use a service.
    Entrust {
        /// The name of the provider's service, without its domain.
        service: String,
        /// False to take that back.
        entrusted: bool,
    },
    /// When the agreement applies.
    Terms {
        /// The terms that are replaced.
        before: Terms,
        /// All the new terms, not only those that differ.
        after: Terms,
    },
    /// With no contract, the service is no longer offered.
    Contract {
        /// The name of the domain's service, without its domain.
        service: String,
        /// What the federation is to publish.
        contract: Option<PortableContract>,
    },
    /// The domain's border summary, in the place of its last one. It cannot be countered.
    Border {
        /// What the domain's tables do as a whole.
        #[cfg_attr(feature = "typescript", ts(type = "{ admits: unknown[] | null }"))]
        summary: Arc<BorderSummary>,
        /// When it was drafted. Files may cross in the mail, and the later summary counts.
        #[cfg_attr(feature = "typescript", ts(type = "string"))]
        made: Timestamp,
    },
    /// One of the domain's token services.
    #[serde(rename = "token-service")]
    TokenService {
        /// The issuer that its tokens and the domain's contracts name.
        address: String,
        /// False to take it off the list.
        listed: bool,
    },
    /// One of the domain's scopes.
    Scope {
        /// What follows the `@`.
        scope: String,
        /// False to take it off the list.
        listed: bool,
    },
    /// A certificate that signs the domain's tokens.
    Certificate {
        /// Its DER form.
        base64: String,
        /// False to trust it no longer.
        listed: bool,
        /// The last day on which it counts, if it has a successor.
        #[cfg_attr(feature = "typescript", ts(type = "string | null"))]
        until: Option<Date>,
    },
    /// One side's next certificate for proposals.
    Rollover {
        /// Whose it is. Only that side can propose it.
        side: Side,
        /// Its DER form, in base64.
        next: String,
        /// The last day, in UTC, on which the present one counts beside it.
        #[cfg_attr(feature = "typescript", ts(type = "string"))]
        until: Date,
    },
}

/// A promoted contract, with the settings that it was promoted under.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PortableContract {
    /// The federation's token service, which its promoted tokens name.
    pub issuer: String,
    /// The federation's dialect, which its claims are in.
    pub dialect: String,
    /// For a contract with no operations to name them.
    pub actions: Vec<String>,
    /// The root comes first.
    pub files: Vec<PortableFile>,
}

/// One file of a promoted contract, as a proposal carries it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PortableFile {
    /// Relative, with `/`.
    pub path: String,
    /// The text of a file in UTF-8; the bytes of any other, in base64.
    pub content: String,
    /// Which of the two `content` is.
    pub is_base64: bool,
}

/// A row that means the same in any workspace, since it names attributes by URI.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PortableRow {
    /// Its conditions, in the attributes of the subject's domain.
    pub when: Vec<PortableTerm>,
    /// In the host's attributes. With the test `Any`, it copies the first condition's values.
    pub grant: PortableTerm,
    /// For a copy: what each value becomes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub value: Option<Template>,
}

/// A condition or a grant, with as much of its attribute as it mentions.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PortableTerm {
    /// Without its label and description, and with only the values that pass the test.
    pub attribute: AttributeDefinition,
    /// For a grant, `Is` or `Any`.
    pub test: Test,
}

/// An attribute as it travels between workspaces: without its id, owner or source.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct AttributeDefinition {
    /// What the sender calls it. The receiver may have another name for it.
    pub name: String,
    /// What identifies it in both workspaces.
    pub uri: String,
    /// Whether its values are text or whole numbers.
    #[serde(rename = "type")]
    pub value_type: ValueType,
    /// `None` for an open attribute, which takes any value.
    pub values: Option<Vec<String>>,
    /// A name to show to people.
    pub label: Option<String>,
    /// What it means, in free text.
    pub description: Option<String>,
    /// Whether a domain may send only values in its own scopes.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<bool>", optional))]
    pub scoped: bool,
    /// What its claims are for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub purpose: Option<AttributePurpose>,
}

impl Side {
    /// The side that this one negotiates with.
    pub fn other(self) -> Self {
        if self == Self::Domain { Self::Host } else { Self::Domain }
    }
}

impl SubjectKind {
    /// Whether a reader of proposal format 1, and of workspace format 4, knows it.
    pub(crate) fn is_in_format_1(self) -> bool {
        matches!(self, Self::Attributes | Self::Outbound | Self::Agreement | Self::Contracts)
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
    /// Whether it is still being negotiated: not in force, rejected or abandoned.
    pub fn is_open(&self) -> bool {
        matches!(self.state, ProposalState::Draft | ProposalState::Sent | ProposalState::Received)
    }

    /// Whether it is this side's turn to change it and send a file.
    pub fn has_the_word(&self) -> bool {
        matches!(self.state, ProposalState::Draft | ProposalState::Received)
    }
}

impl Amendment {
    /// Whether it has a pattern, a template or a mark, which the first release does not know.
    pub(crate) fn has_later_forms(&self) -> bool {
        let is_later =
            |(_, it): (Side, &PortableTerm)| it.test.pattern().is_some() || it.attribute.scoped;
        match self {
            Self::Row { before, after } => before
                .iter()
                .chain(after)
                .any(|row| row.value.is_some() || row.mentions().any(is_later)),
            Self::Attribute { before, after } => {
                before.iter().chain(after).any(|it| it.is_marked())
            }
            _ => false,
        }
    }

    pub(crate) fn belongs_to(&self, subject: SubjectKind) -> bool {
        match self {
            Self::Attribute { before, after } => {
                subject == SubjectKind::Attributes && (before.is_some() || after.is_some())
            }
            Self::Row { before, after } => {
                matches!(subject, SubjectKind::Outbound | SubjectKind::Agreement)
                    && (before.is_some() || after.is_some())
            }
            Self::TokenService { .. } | Self::Scope { .. } | Self::Certificate { .. } => {
                subject == SubjectKind::TokenServices
            }
            Self::Rollover { .. } => subject == SubjectKind::Rollover,
            Self::Border { .. } => subject == SubjectKind::Border,
            Self::Contract { .. } => subject == SubjectKind::Contracts,
            Self::Entrust { .. } | Self::Terms { .. } => subject == SubjectKind::Agreement,
        }
    }
}
