//! One call, decided by running its token forwards.

mod explain;
mod mend;
mod walk;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

pub use self::explain::{Attempt, ClosedRoute, Hop};
pub use self::mend::{Denial, Mend};
pub(super) use self::walk::{Occasion, Walk};
use super::Access;
use crate::Result;
use crate::logic::{Gate, Strangers, Token};
use crate::model::{Caller, Claim, Expectation, Id, Outcome, User};

/// May this caller take that action?
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Question {
    pub caller: Caller,
    pub service: Id,
    /// `None` for the service's only action.
    pub action: Option<String>,
    /// Claims of `request` attributes.
    pub with: Vec<Claim>,
}

impl Question {
    pub fn new(caller: Caller, service: Id, action: Option<String>) -> Self {
        Self { caller, service, action, with: Vec::new() }
    }

    /// The same question as a test to save. With no time, it is asked at the time of each run.
    pub fn expecting(self, decision: Outcome, at: Option<Timestamp>) -> Expectation {
        let Self { caller, service, action, with } = self;
        Expectation { caller, service, action, at, with, decision }
    }
}

impl From<&Expectation> for Question {
    fn from(test: &Expectation) -> Self {
        Self {
            with: test.with.clone(),
            ..Self::new(test.caller.clone(), test.service, test.action.clone())
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Decision {
    pub decision: Outcome,
    /// The decision and its reason, in a sentence.
    pub summary: String,
    /// The caller's own claims.
    pub holds: Vec<String>,
    /// The derive rows that fired at home.
    pub derived_by: Vec<super::RowRef>,
    /// Each call, followed by the calls that it makes.
    pub hops: Vec<Hop>,
    pub denial: Option<Denial>,
    /// Whether it was denied only because the search hit a limit.
    pub incomplete: bool,
}

/// A question in codes.
#[derive(Clone)]
pub(super) struct Asked {
    pub home: Id,
    pub own: Token,
    pub action: usize,
    pub occasion: Occasion,
    pub strangers: Strangers,
}

impl Access {
    /// The decision with its explanation. Fails only if the question does not fit the federation.
    pub fn decide(&self, question: &Question, at: Timestamp) -> Result<Decision> {
        let asked = self.asked(question, at)?;
        let mut decision = self.explained(&asked, &self.fed.caller_text(&question.caller));
        if let Some(denial) = &mut decision.denial {
            denial.mends = self.mends(question, &asked);
        }
        Ok(decision)
    }

    /// The decision alone.
    pub fn outcome(&self, question: &Question, at: Timestamp) -> Result<Outcome> {
        Ok(self.walk(&self.asked(question, at)?).outcome())
    }

    /// Of the actions that a shared name stands for, the one that fares worst is the answer.
    pub(super) fn asked(&self, question: &Question, at: Timestamp) -> Result<Asked> {
        let rank = |outcome| [Outcome::Deny, Outcome::Unknown].iter().position(|&it| it == outcome);
        self.asked_where(question, at, |outcome| rank(outcome).unwrap_or(usize::MAX))
    }

    /// The same, with the first action whose outcome has the lowest `rank`.
    pub(super) fn asked_where(
        &self,
        question: &Question,
        at: Timestamp,
        rank: impl Fn(Outcome) -> usize,
    ) -> Result<Asked> {
        let actions =
            self.network.named(&self.fed, question.service, question.action.as_deref())?;
        let mut asked = self.asked_of(question, actions[0], at)?;
        if actions.len() > 1 {
            let outcome = |action| self.walk(&Asked { action, ..asked.clone() }).outcome();
            asked.action =
                actions.iter().copied().min_by_key(|&it| rank(outcome(it))).unwrap_or(asked.action);
        }
        Ok(asked)
    }

    fn asked_of(&self, question: &Question, action: usize, at: Timestamp) -> Result<Asked> {
        let mut asked = self.assumed(&question.caller, action, at)?;
        if !question.with.is_empty() {
            self.fed.check_call(&question.caller, &question.with)?;
        }
        asked.occasion.request = Some(self.program.token(&question.with, &mut asked.strangers));
        Ok(asked)
    }

    /// A question that takes terms and request conditions as met.
    pub(super) fn assumed(&self, caller: &Caller, action: usize, at: Timestamp) -> Result<Asked> {
        let (user, home, holds) = match caller {
            Caller::User { user } => {
                let User { domain, holds, .. } = self.fed.require(*user)?;
                (Some(*user), *domain, holds)
            }
            Caller::Holder { domain, holds } => {
                self.fed.check_call(caller, &[])?;
                (None, *domain, holds)
            }
        };
        let mut strangers = self.other.clone();
        let own = self.program.token(holds, &mut strangers);
        Ok(Asked { home, own, action, occasion: Occasion { at, user, request: None }, strangers })
    }

    pub(super) fn walk(&self, asked: &Asked) -> Walk {
        Walk::of(
            self,
            asked.home,
            self.program.pass(Gate::Home(asked.home), &asked.own),
            asked.action,
            &asked.occasion,
        )
    }
}
