//! A no, in two wordings: one for the caller, and one for the log.

use std::fmt::Display;

use crate::base::Error;

pub(super) type Answer<T> = Result<T, Refusal>;

#[derive(Debug)]
pub(super) struct Refusal {
    /// A WS-Trust fault code; `None` where the fault is the gateway's own.
    pub code: Option<&'static str>,
    /// Fixed text, so that it cannot tell of a domain's attributes, rows or rules.
    pub public: &'static str,
    pub why: String,
}

impl Refusal {
    fn new(code: &'static str, public: &'static str, why: impl Display) -> Self {
        Self { code: Some(code), public, why: why.to_string() }
    }

    /// The message itself is at fault, and the caller may know how.
    pub fn invalid(public: &'static str) -> Self {
        Self::new("InvalidRequest", public, public)
    }

    pub fn unauthenticated(why: impl Display) -> Self {
        Self::new("FailedAuthentication", "The token is not accepted.", why)
    }

    /// The message is too old, or was seen before.
    pub fn stale(public: &'static str) -> Self {
        Self::new("FailedAuthentication", public, public)
    }

    pub fn out_of_scope(why: impl Display) -> Self {
        Self::new("InvalidScope", "No token is issued for this address.", why)
    }

    pub fn denied(why: impl Display) -> Self {
        Self::new("RequestFailed", "Access is denied.", why)
    }

    pub fn unavailable(why: impl Display) -> Self {
        Self { code: None, public: "The request cannot be served now.", why: why.to_string() }
    }

    pub fn because(self, why: impl Display) -> Self {
        Self { why: why.to_string(), ..self }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::unavailable(error)
    }
}
