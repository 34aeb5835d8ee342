//! One call, decided by running its token forwards.

mod decision;
mod explain;
mod fixes;
mod missing;
mod question;
mod walk;

use jiff::Timestamp;

pub use self::decision::{Attempt, ClosedRoute, Decision, Denial, Fix, Hop};
pub use self::question::DecisionRequest;
use self::question::EncodedRequest;
pub(crate) use self::walk::{RequestContext, Walk};
use super::engine::Access;
use super::route::ANY_MEMBER;
use crate::analysis::logic::Exchange;
use crate::base::Result;
use crate::model::{Caller, Outcome, User};

impl Access {
    /// The decision with its explanation. Fails only if the question does not fit the federation.
    pub fn decide(&self, question: &DecisionRequest, at: Timestamp) -> Result<Decision> {
        let asked = self.asked(question, at)?;
        let mut decision = self.explained(&asked, &self.fed.caller_text(&question.caller));
        if let Some(denial) = &mut decision.denial {
            denial.mends = self.fixes(question, &asked);
        }
        Ok(decision)
    }

    /// The decision alone.
    pub fn outcome(&self, question: &DecisionRequest, at: Timestamp) -> Result<Outcome> {
        Ok(self.walk(&self.asked(question, at)?).outcome())
    }

    /// Of the actions that a shared name stands for, the one that fares worst is the answer.
    pub(super) fn asked(
        &self,
        question: &DecisionRequest,
        at: Timestamp,
    ) -> Result<EncodedRequest> {
        let rank = |outcome| [Outcome::Deny, Outcome::Unknown].iter().position(|&it| it == outcome);
        self.asked_where(question, at, |outcome| rank(outcome).unwrap_or(usize::MAX))
    }

    /// The same, with the first action whose outcome has the lowest `rank`.
    pub(super) fn asked_where(
        &self,
        question: &DecisionRequest,
        at: Timestamp,
        rank: impl Fn(Outcome) -> usize,
    ) -> Result<EncodedRequest> {
        let actions =
            self.network.named(&self.fed, question.service, question.action.as_deref())?;
        let mut asked = self.asked_of(question, actions[0], at)?;
        if actions.len() > 1 {
            let outcome = |action| self.walk(&EncodedRequest { action, ..asked.clone() }).outcome();
            asked.action =
                actions.iter().copied().min_by_key(|&it| rank(outcome(it))).unwrap_or(asked.action);
        }
        Ok(asked)
    }

    fn asked_of(
        &self,
        question: &DecisionRequest,
        action: usize,
        at: Timestamp,
    ) -> Result<EncodedRequest> {
        let mut asked = self.assumed(&question.caller, action, at)?;
        if !question.with.is_empty() {
            self.fed.check_call(&question.caller, &question.with)?;
        }
        asked.occasion.request = Some(self.program.token(&question.with));
        Ok(asked)
    }

    /// A question that takes terms and request conditions as met.
    pub(super) fn assumed(
        &self,
        caller: &Caller,
        action: usize,
        at: Timestamp,
    ) -> Result<EncodedRequest> {
        let (user, home, holds) = match caller {
            Caller::User { user } => {
                let User { domain, holds, .. } = self.fed.require(*user)?;
                (Some(*user), *domain, holds)
            }
            Caller::Holder { domain, holds } => {
                self.fed.check_call(caller, &[])?;
                (None, *domain, holds)
            }
            Caller::Federated { holds } => {
                self.fed.check_call(caller, &[])?;
                (None, ANY_MEMBER, holds)
            }
        };
        let own = self.program.token(holds);
        let occasion = RequestContext { at, user, request: None };
        Ok(EncodedRequest { home, own, action, occasion })
    }

    pub(super) fn walk(&self, asked: &EncodedRequest) -> Walk {
        let token = self.program.pass(Exchange::Home(asked.home), &asked.own);
        Walk::of(self, asked.home, token, asked.action, &asked.occasion)
    }
}
