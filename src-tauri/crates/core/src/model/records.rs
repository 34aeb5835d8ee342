//! The records of a federation. They refer to each other by id, so a rename breaks nothing.
//!
//! Their JSON form is what a workspace stores: a new field needs a default and a line in
//! `Record::needs_format_5`, and any other change needs a migration.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};

use super::claim::{Claim, Condition, Term};
use super::pattern::Template;
use super::terms::Terms;
use crate::base::Id;

/// The dialect of a federation that names none, and the only one that stock Apache CXF checks.
pub const IDENTITY_DIALECT: &str = "http://schemas.xmlsoap.org/ws/2005/05/identity";

/// The federation's own record, which is always under [`Id::SETTINGS`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Settings {
    /// What the federation is called.
    pub name: String,
    /// The address of its token service, which promoted contracts name as their issuer.
    pub token_service: String,
    /// That service's metadata-exchange address, which promoted contracts then give too.
    pub metadata: Option<String>,
    /// The URI of the claims dialect that promoted contracts are written in.
    pub dialect: String,
    /// The date of the last bundle that was imported. Other domains' tables are then not here.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", ts(type = "string | null"))]
    pub bundle_date: Option<Timestamp>,
}

impl Settings {
    /// With the identity dialect, and no metadata address.
    pub fn new(name: impl Into<String>, token_service: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            token_service: token_service.into(),
            metadata: None,
            dialect: IDENTITY_DIALECT.to_owned(),
            bundle_date: None,
        }
    }
}

/// A member of the federation: a security domain with its own attributes, users and services.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Domain {
    /// Unique in the federation, and without `/`.
    pub name: String,
    /// The issuers that its contracts name.
    pub token_services: Vec<String>,
    /// Says that its tables are in this workspace, even while it has none.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<bool>", optional))]
    pub kept_here: bool,
    /// What may follow the `@` in the values of scoped federated attributes that leave it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<String>>", optional))]
    pub scopes: Vec<String>,
}

impl Domain {
    /// With no token service yet.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), token_services: Vec::new(), kept_here: false, scopes: Vec::new() }
    }
}

/// What is kept of a member that has left.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Departure {
    /// The name that its domain had. Bundles list it as a former member while no domain has it.
    pub name: String,
    /// The references of the proposals that were exchanged with it, which cannot count again.
    pub proposals: Vec<String>,
}

/// A claim type: a domain's own, or a federated one that all members map theirs to.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Attribute {
    /// Its domain; `None` for a federated attribute.
    pub owner: Option<Id>,
    /// Unique among its owner's, and without `=`, `<`, `>` or `/`.
    pub name: String,
    /// Its identity outside Entente. Left empty, it becomes `urn:entente:<owner>:<name>`.
    pub uri: String,
    /// Whether its values are text or whole numbers.
    #[serde(rename = "type")]
    pub value_type: ValueType,
    /// Where its claims come from.
    pub source: Source,
    /// `None` for an open attribute, which takes any value.
    pub values: Option<Vec<String>>,
    /// A name to show to people. Rows and rules do not use it.
    pub label: Option<String>,
    /// What it means, in free text.
    pub description: Option<String>,
    /// For a federated attribute: whether it, or some of its values, are being retired.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<Deprecation>>", optional))]
    pub deprecated: Vec<Deprecation>,
    /// For a federated attribute: whether a domain may send only values in its own scopes.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<bool>", optional))]
    pub scoped: bool,
    /// With none, any of its claims may be a right.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub purpose: Option<AttributePurpose>,
}

/// What an attribute's claims are for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum AttributePurpose {
    /// They say who someone is, as a name or a mail address does. While nothing reads them, coming
    /// home with another is a note and no error.
    Identity,
}

/// The notice that a federated attribute, or one of its values, is being retired. It changes no
/// decision.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Deprecation {
    /// `None` for the attribute as a whole.
    pub value: Option<String>,
    /// What takes its place: an attribute for an attribute, and a value for a value.
    pub successor: Option<Successor>,
    /// The last day, in UTC, on which it is to be used.
    #[cfg_attr(feature = "typescript", ts(type = "string"))]
    pub until: Date,
}

/// A federated attribute or value, named so that it reads the same in every workspace.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Successor {
    /// The attribute's URI.
    pub uri: String,
    /// `None` for the attribute as a whole.
    pub value: Option<String>,
}

impl Attribute {
    /// An open text attribute that users hold.
    pub fn new(owner: Option<Id>, name: impl Into<String>) -> Self {
        Self {
            owner,
            name: name.into(),
            uri: String::new(),
            value_type: ValueType::Text,
            source: Source::User,
            values: None,
            label: None,
            description: None,
            deprecated: Vec::new(),
            scoped: false,
            purpose: None,
        }
    }

    /// Whether the value is listed, or the attribute is open. Its form is not checked.
    pub fn allows(&self, value: &str) -> bool {
        self.values.as_ref().is_none_or(|values| values.iter().any(|known| known == value))
    }
}

/// What an attribute's values are.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum ValueType {
    /// Compared exactly, letter case and spaces included.
    Text,
    /// Whole numbers of 64 bits, which conditions can compare. A user holds one at most.
    Integer,
}

/// Where the claims of an attribute come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Source {
    /// Users and services may hold it outright.
    User,
    /// Only rows grant it.
    Derived,
    /// It comes with the call, and only permit rules may ask for it.
    Request,
}

/// The table that a row is in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "kind", content = "of", rename_all = "lowercase")]
pub enum Table {
    /// A domain's own attributes to its own.
    Derive(Id),
    /// A domain's own attributes to the federation's.
    Outbound(Id),
    /// The federation's attributes to a domain's own.
    Inbound(Id),
    /// A partner's attributes to the provider's, under the agreement with this id.
    Agreement(Id),
}

impl Table {
    /// The domain or agreement that holds the table.
    pub fn holder(self) -> Id {
        let (Self::Derive(id) | Self::Outbound(id) | Self::Inbound(id) | Self::Agreement(id)) =
            self;
        id
    }
}

/// One mapping rule, which grants a claim when all its conditions hold. A grant with no value
/// copies the values that meet the first condition.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Row {
    /// Decides whose attributes it reads, and whose it grants.
    pub table: Table,
    /// In the attributes that the table reads. With none, it always grants.
    pub when: Vec<Condition>,
    /// In the attributes that the table grants.
    pub grant: Term,
    /// For a copy: what each value becomes. With none it stays as it is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub value: Option<Template>,
}

impl Row {
    /// If it copies, it leaves the values as they are.
    pub fn new(table: Table, when: Vec<Condition>, grant: Term) -> Self {
        Self { table, when, grant, value: None }
    }
}

/// Claims that nobody may hold together.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Conflict {
    /// The domain in which they must be kept apart.
    pub domain: Id,
    /// Two or more, in that domain's attributes. Only holding all of them breaks it.
    pub claims: Vec<Claim>,
}

/// A person who is listed by name. Checks also cover everyone who is not.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct User {
    /// Their home.
    pub domain: Id,
    /// Unique in the domain, and the subject of their home tokens.
    pub name: String,
    /// In their domain's attributes, before derive rows add to them.
    pub holds: Vec<Claim>,
}

/// What `domain` accepts directly from the partner `from`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Agreement {
    /// The provider.
    pub domain: Id,
    /// The partner, whose callers come in.
    pub from: Id,
    /// Services of `domain` for which the partner decides.
    pub entrusts: Vec<Id>,
    /// When it applies.
    pub terms: Terms,
}

/// Who of `domain` may use a service that a partner has entrusted to it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Authorization {
    /// The callers' own domain, which decides.
    pub domain: Id,
    /// Another domain's service.
    pub service: Id,
    /// `None` for the service's only action.
    pub action: Option<String>,
    /// All must hold, in the attributes of `domain`.
    pub when: Vec<Condition>,
}

/// One user lends another the right to an entrusted action.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Loan {
    /// The lender, a listed user.
    pub from: Id,
    /// The borrower: another listed user of the same domain.
    pub to: Id,
    /// Another domain's service.
    pub service: Id,
    /// `None` for the service's only action.
    pub action: Option<String>,
    /// The last day, in UTC.
    #[cfg_attr(feature = "typescript", ts(type = "string"))]
    pub until: Date,
}

impl Loan {
    pub(crate) fn has_ended(&self, at: Timestamp) -> bool {
        TimeZone::UTC.to_datetime(at).date() > self.until
    }
}

/// A listed user, or anyone of a domain or of any member who has the given claims.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Caller {
    /// Someone with the claims that the workspace lists for them.
    User {
        /// The user's record.
        user: Id,
    },
    /// Someone who is not listed, and so has no loans.
    Holder {
        /// Their home.
        domain: Id,
        /// In that domain's attributes, before derive rows add to them.
        holds: Vec<Claim>,
    },
    /// Someone of any member but the provider, of whom only the federated token is known.
    Federated {
        /// In federated attributes.
        holds: Vec<Claim>,
    },
}

/// The answer to whether a call may be made.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    /// The caller is admitted, and every call that follows from it is permitted too.
    Permit,
    /// No route admits the caller, or a call further down the chain fails.
    Deny,
    /// Nothing that is known stops the call, but it rests on what is not: the rules of an imported
    /// service, or whether partners have a credential.
    Unknown,
}

/// A saved test: a call, and the outcome that every check expects of it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Expectation {
    /// Who makes the call.
    pub caller: Caller,
    /// The service that is called.
    pub service: Id,
    /// `None` for the service's only action.
    pub action: Option<String>,
    /// `None` for the moment at which the test runs.
    #[cfg_attr(feature = "typescript", ts(type = "string | null"))]
    pub at: Option<Timestamp>,
    /// Claims of `request` attributes.
    pub with: Vec<Claim>,
    /// The outcome that is expected. Any other fails the test.
    pub decision: Outcome,
}

/// A comment of a description file, kept so that it can be written back.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Comment {
    /// The record that it stands above; the settings for the head of the file.
    pub about: Id,
    /// What follows the `#`.
    pub text: String,
}
