//! An issued token that a contract demands, and the claims that it must carry.

use std::fmt;

use serde::Serialize;

use super::diagnostic::Diagnostic;
use super::file::PartNumber;
use crate::base::Place;
use crate::base::address::is_anonymous;
use crate::base::text::{lies_under, listing};

/// An `IssuedToken`, a `SamlToken`, or another token assertion that has `Claims`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TokenRequirement {
    /// The assertion's name.
    pub kind: String,
    /// Its address or name, trimmed; `None` if the token names none, or none that is understood.
    pub issuer: Option<String>,
    /// Where an anonymous issuer's metadata is, which is all that tells whose it is.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<String>>", optional))]
    pub metadata: Vec<String>,
    /// Those of all its `Claims`, in order. What is not understood is among `doubts` instead.
    pub claims: Vec<ClaimRequirement>,
    /// Where the assertion starts.
    pub place: Place,
    /// What in it is not understood.
    pub doubts: Vec<Diagnostic>,
    #[serde(skip)]
    pub(crate) key_type: KeyType,
    /// An index into the contract's files.
    #[serde(skip)]
    pub(crate) file: usize,
    #[serde(skip)]
    pub(crate) part: PartNumber,
    /// The lists that its claims stand in.
    #[serde(skip)]
    pub(crate) lists: Vec<PartNumber>,
}

impl TokenRequirement {
    /// Its issuer; for the anonymous one, the address of its metadata if it has one.
    pub(crate) fn named_issuer(&self) -> Option<&str> {
        self.issuer_besides(&[])
    }

    /// The same, unless it is one of the `known` token services.
    pub(crate) fn issuer_besides(&self, known: &[String]) -> Option<&str> {
        match self.issuer.as_ref().filter(|issuer| !is_anonymous(issuer)) {
            Some(issuer) => (!known.contains(issuer)).then_some(issuer),
            None => (self.metadata.iter())
                .find(|address| !known.iter().any(|service| lies_under(address, service))),
        }
        .map(String::as_str)
    }
}

/// A claim that a token must or may carry.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ClaimRequirement {
    /// Its claim type.
    pub uri: String,
    /// The exact value that it must have; with none and no constraint, any will do.
    pub value: Option<String>,
    /// In place of `value`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub constraint: Option<Constraint>,
    /// Whether it, or the `Claims` around it, is marked optional.
    pub optional: bool,
    /// In its token's file, from 1.
    pub line: u32,
    #[serde(skip)]
    pub(crate) part: PartNumber,
}

/// WS-Federation's `ConstrainedValue`.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Constraint {
    /// Any one of the listed values will do.
    OneOf {
        /// Never empty.
        values: Vec<String>,
    },
    /// Whole numbers, with both ends included.
    Range {
        /// `None` for no lower end.
        low: Option<i64>,
        /// `None` for no upper end.
        high: Option<i64>,
    },
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OneOf { values } => write!(f, "one of {}", listing(values, 8)),
            Self::Range { low: Some(low), high: Some(high) } => write!(f, "from {low} to {high}"),
            Self::Range { low: Some(low), .. } => write!(f, "at least {low}"),
            Self::Range { high, .. } => write!(f, "at most {}", high.unwrap_or(i64::MAX)),
        }
    }
}

impl ClaimRequirement {
    /// What follows the claim's name: nothing, `=chief` or ` (at least 18)`.
    pub fn condition(&self) -> String {
        match (&self.value, &self.constraint) {
            (Some(value), _) => format!("={value}"),
            (None, Some(constraint)) => format!(" ({constraint})"),
            (None, None) => String::new(),
        }
    }

    /// The values that it spells out.
    pub(crate) fn values(&self) -> &[String] {
        match &self.constraint {
            Some(Constraint::OneOf { values }) => values,
            _ => self.value.as_slice(),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum KeyType {
    /// The contract leaves it to the token service.
    Unstated,
    Bearer,
    Public,
    Symmetric,
    /// As it is written; several that disagree are listed.
    Unknown(String),
}

/// The last part of a claim's URI, such as `role`.
pub(crate) fn short_name(uri: &str) -> &str {
    // The last number of an OID says nothing by itself.
    let name = uri
        .strip_prefix("urn:oid:")
        .or_else(|| uri.rsplit(['/', '#', ':']).find(|part| !part.is_empty()));
    name.unwrap_or(uri)
}
