//! The records of a federation. They refer to each other by id, so a rename breaks nothing.
//!
//! Their JSON form is what a workspace stores: a new field needs a default and a line in
//! `Record::needs_format_5`, and any other change needs a migration.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};

use super::claim::{Claim, Condition, Term};
use super::terms::Terms;
use crate::base::Id;

/// The dialect of a federation that names none, and the only one that stock Apache CXF checks.
pub const IDENTITY_DIALECT: &str = "http://schemas.xmlsoap.org/ws/2005/05/identity";

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Settings {
    pub name: String,
    pub token_service: String,
    pub metadata: Option<String>,
    pub dialect: String,
    /// The date of the last bundle that was imported. Other domains' tables are then not here.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", ts(type = "string | null"))]
    pub bundle_date: Option<Timestamp>,
}

impl Settings {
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

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Domain {
    pub name: String,
    /// The issuers that its contracts name.
    pub token_services: Vec<String>,
}

impl Domain {
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), token_services: Vec::new() }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Attribute {
    /// Its domain; `None` for a federated attribute.
    pub owner: Option<Id>,
    pub name: String,
    /// Its identity outside Entente. Left empty, it becomes `urn:entente:<owner>:<name>`.
    pub uri: String,
    #[serde(rename = "type")]
    pub value_type: ValueType,
    pub source: Source,
    /// `None` for an open attribute, which takes any value.
    pub values: Option<Vec<String>>,
    pub label: Option<String>,
    pub description: Option<String>,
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
        }
    }

    pub fn allows(&self, value: &str) -> bool {
        self.values.as_ref().is_none_or(|values| values.iter().any(|known| known == value))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum ValueType {
    Text,
    Integer,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Source {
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

/// Grants a claim when all conditions hold. A grant with no value copies the first condition's.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Row {
    pub table: Table,
    pub when: Vec<Condition>,
    pub grant: Term,
}

/// Claims that nobody may hold together.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Conflict {
    pub domain: Id,
    pub claims: Vec<Claim>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct User {
    pub domain: Id,
    pub name: String,
    pub holds: Vec<Claim>,
}

/// What `domain` accepts directly from the partner `from`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Agreement {
    pub domain: Id,
    pub from: Id,
    /// Services of `domain` for which the partner decides.
    pub entrusts: Vec<Id>,
    pub terms: Terms,
}

/// Who of `domain` may use a service that a partner has entrusted to it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Authorization {
    pub domain: Id,
    pub service: Id,
    /// `None` for the service's only action.
    pub action: Option<String>,
    pub when: Vec<Condition>,
}

/// One user lends another the right to an entrusted action.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Loan {
    pub from: Id,
    pub to: Id,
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

/// A listed user, or anyone of a domain who holds the given claims.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Caller {
    User { user: Id },
    Holder { domain: Id, holds: Vec<Claim> },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Permit,
    Deny,
    /// Nothing that is known stops the call, but it rests on what is not: the rules of an imported
    /// service, or whether partners have a credential.
    Unknown,
}

/// A saved test.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Expectation {
    pub caller: Caller,
    pub service: Id,
    /// `None` for the service's only action.
    pub action: Option<String>,
    /// `None` for the moment at which the test runs.
    #[cfg_attr(feature = "typescript", ts(type = "string | null"))]
    pub at: Option<Timestamp>,
    /// Claims of `request` attributes.
    pub with: Vec<Claim>,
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
