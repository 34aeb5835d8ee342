//! Claims, and the conditions that ask for them.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::pattern::Pattern;
use crate::base::{Error, Id, Result};

/// One thing that a token says of its holder: `attribute=value`. An integer's value is its decimal
/// form.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Claim {
    /// A domain's attribute, or a federated one.
    pub attribute: Id,
    /// Compared exactly, letter case and spaces included.
    pub value: String,
}

/// An attribute as a whole, or one of its values: what a row grants, and an end of a line.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Term {
    /// A domain's attribute, or a federated one.
    pub attribute: Id,
    /// `None` for the attribute as a whole.
    pub value: Option<String>,
}

/// What a row or a rule asks of a token. It holds if some claim of the token passes the test.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Condition {
    /// Only claims of this attribute are tested.
    pub attribute: Id,
    /// What one of their values must pass.
    pub test: Test,
}

/// What a condition asks of a value. Only integer attributes can be compared with a bound.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "op", content = "value")]
pub enum Test {
    /// Any value, so the attribute need only be there.
    #[serde(rename = "any")]
    Any,
    /// Exactly this value.
    #[serde(rename = "=")]
    Is(String),
    /// Less than the bound.
    #[serde(rename = "<")]
    Below(Bound),
    /// The bound, or less.
    #[serde(rename = "<=")]
    AtMost(Bound),
    /// More than the bound.
    #[serde(rename = ">")]
    Above(Bound),
    /// The bound, or more.
    #[serde(rename = ">=")]
    AtLeast(Bound),
    /// Text that matches a pattern.
    #[serde(rename = "like")]
    Like(Box<Pattern>),
}

/// The integer in a comparison. It travels as text because JavaScript would round it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(into = "String", try_from = "String")]
#[cfg_attr(feature = "typescript", ts(type = "string"))]
pub struct Bound(pub i64);

impl From<Bound> for String {
    fn from(bound: Bound) -> Self {
        bound.0.to_string()
    }
}

impl TryFrom<String> for Bound {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        integer(&text).map(Self)
    }
}

pub(crate) fn integer(text: &str) -> Result<i64> {
    text.trim().parse().map_err(|_| {
        Error::invalid(format!("`{text}` is not a whole number"))
            .hint("Write digits only, such as `42` or `-7`, up to 18 of them.")
    })
}

impl Test {
    pub(crate) fn passes(&self, value: &str) -> bool {
        match self {
            Self::Any => true,
            Self::Is(wanted) => wanted == value,
            Self::Like(pattern) => pattern.matches(value),
            Self::Below(_) | Self::AtMost(_) | Self::Above(_) | Self::AtLeast(_) => {
                (self.range().zip(value.parse().ok()))
                    .is_some_and(|((low, high), number)| (low..=high).contains(&number))
            }
        }
    }

    /// The integers that a comparison admits, both ends included; `None` for other tests.
    pub(crate) fn range(&self) -> Option<(i64, i64)> {
        const EMPTY: (i64, i64) = (1, 0);
        Some(match *self {
            Self::Any | Self::Is(_) | Self::Like(_) => return None,
            Self::Below(Bound(n)) => n.checked_sub(1).map_or(EMPTY, |n| (i64::MIN, n)),
            Self::AtMost(Bound(n)) => (i64::MIN, n),
            Self::Above(Bound(n)) => n.checked_add(1).map_or(EMPTY, |n| (n, i64::MAX)),
            Self::AtLeast(Bound(n)) => (n, i64::MAX),
        })
    }

    pub(crate) fn value(&self) -> Option<&str> {
        match self {
            Self::Is(value) => Some(value),
            _ => None,
        }
    }

    pub(crate) fn pattern(&self) -> Option<&Pattern> {
        if let Self::Like(pattern) = self { Some(pattern) } else { None }
    }

    /// Whether a copy can take the values that pass it.
    pub(crate) fn can_be_copied(&self) -> bool {
        matches!(self, Self::Any | Self::Like(_))
    }
}

/// What follows the attribute's name in a condition.
impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Any => Ok(()),
            Self::Is(value) => write!(f, "={value}"),
            Self::Below(bound) => write!(f, "<{}", bound.0),
            Self::AtMost(bound) => write!(f, "<={}", bound.0),
            Self::Above(bound) => write!(f, ">{}", bound.0),
            Self::AtLeast(bound) => write!(f, ">={}", bound.0),
            Self::Like(pattern) => write!(f, " {pattern}"),
        }
    }
}

impl Condition {
    /// Whether whatever meets it meets `weaker` too.
    pub(crate) fn implies(&self, weaker: &Self) -> bool {
        self.attribute == weaker.attribute
            && match (self.test.value(), self.test.range().zip(weaker.test.range())) {
                (Some(value), _) => weaker.test.passes(value),
                (_, Some((own, wider))) => wider.0 <= own.0 && own.1 <= wider.1,
                _ => match self.test.pattern().zip(weaker.test.pattern()) {
                    Some((own, wider)) => wider.texts().plainly_includes(&own.texts()),
                    None => weaker.test == Test::Any,
                },
            }
    }

    /// The same thing as a term, unless it is a comparison or a pattern.
    pub(crate) fn as_term(&self) -> Option<Term> {
        let value = self.test.value().map(str::to_owned);
        matches!(self.test, Test::Any | Test::Is(_))
            .then_some(Term { attribute: self.attribute, value })
    }
}

impl From<Term> for Condition {
    fn from(term: Term) -> Self {
        Self { attribute: term.attribute, test: term.value.map_or(Test::Any, Test::Is) }
    }
}

impl From<&Claim> for Condition {
    fn from(claim: &Claim) -> Self {
        Self { attribute: claim.attribute, test: Test::Is(claim.value.clone()) }
    }
}
