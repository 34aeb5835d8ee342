//! The question of one call.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::walk::RequestContext;
use crate::analysis::logic::Token;
use crate::model::{Caller, Claim, Expectation, Id, Outcome};

/// May this caller take that action?
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct DecisionRequest {
    /// A listed user, or anyone of a domain or of any member with given claims.
    pub caller: Caller,
    /// The service that is called first.
    pub service: Id,
    /// `None` for the service's only action.
    pub action: Option<String>,
    /// Claims of `request` attributes.
    pub with: Vec<Claim>,
}

impl DecisionRequest {
    /// With no claims about the request.
    pub fn new(caller: Caller, service: Id, action: Option<String>) -> Self {
        Self { caller, service, action, with: Vec::new() }
    }

    /// The same question as a test to save. With no time, it is asked at the time of each run.
    pub fn expecting(self, decision: Outcome, at: Option<Timestamp>) -> Expectation {
        let Self { caller, service, action, with } = self;
        Expectation { caller, service, action, at, with, decision }
    }
}

impl From<&Expectation> for DecisionRequest {
    fn from(test: &Expectation) -> Self {
        Self {
            with: test.with.clone(),
            ..Self::new(test.caller.clone(), test.service, test.action.clone())
        }
    }
}

/// A question in codes.
#[derive(Clone)]
pub(crate) struct EncodedRequest {
    pub home: Id,
    pub own: Token,
    pub action: usize,
    pub occasion: RequestContext,
}
