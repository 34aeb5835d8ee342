//! Users' loans outlast steps through the history, and so may lose what they rest on.

use super::checker::Checker;
use super::vocabulary::Vocabulary;
use crate::base::Id;
use crate::model::federation::Federation;
use crate::model::records::{Comment, Loan};

impl Federation {
    /// Whether `loan` is between the same users and for the same action, whatever its last day.
    pub(crate) fn lends_the_same(&self, loan: &Loan, like: &Loan) -> bool {
        (loan.from, loan.to, loan.service) == (like.from, like.to, like.service)
            && self.action_of(loan.service, loan.action.as_deref()).ok() == like.action.as_deref()
    }

    /// Removes the loans that break a rule, and the comments on loans that are gone.
    pub(crate) fn drop_unfounded_loans(&mut self) {
        let checker = Checker::new(self, Vocabulary::unindexed(self));
        let loans = self.all::<Loan>().filter(|(_, loan)| checker.loan(loan).is_err());
        let mut unfounded: Vec<Id> = loans.map(|(id, _)| id).collect();
        let is_gone = |id| self.record(id).is_none() || unfounded.binary_search(&id).is_ok();
        let comments = self.all::<Comment>().filter(|(_, comment)| is_gone(comment.about));
        let comments: Vec<Id> = comments.map(|(id, _)| id).collect();
        unfounded.extend(comments);
        for id in unfounded {
            self.records.remove(&id);
        }
    }
}
