//! Agreements and loans that have ended, or soon will.

use jiff::civil::Date;
use jiff::{SignedDuration, Timestamp};

use super::finding::Finding;
use crate::analysis::access::engine::Access;
use crate::model::{Acceptance, Agreement, FindingCode, Id, Loan};

const NOTICE: SignedDuration = SignedDuration::from_hours(30 * 24);

impl Access {
    pub(super) fn endings(&self, now: Timestamp) -> Vec<Finding> {
        let code = |has_ended: &dyn Fn(Timestamp) -> bool| match has_ended(now) {
            true => Some(FindingCode::Ended),
            false => has_ended(now.checked_add(NOTICE).unwrap_or(Timestamp::MAX))
                .then_some(FindingCode::Ending),
        };
        let agreements = self.fed.all::<Agreement>().filter_map(|(id, agreement)| {
            let key = Acceptance {
                domain: Some(agreement.domain),
                origin: Some(agreement.from),
                ..Acceptance::of(code(&|at| agreement.terms.has_ended(at))?)
            };
            Some(self.ending(id, agreement.terms.until?, key))
        });
        let loans = self.fed.all::<Loan>().filter_map(|(id, loan)| {
            let action = self.fed.action_of(loan.service, loan.action.as_deref());
            let key = Acceptance {
                domain: self.fed.domain_of(id),
                user: Some(loan.to),
                service: Some(loan.service),
                action: action.ok().map(str::to_owned),
                ..Acceptance::of(code(&|at| loan.has_ended(at))?)
            };
            Some(self.ending(id, loan.until, key))
        });
        agreements.chain(loans).collect()
    }

    fn ending(&self, id: Id, last_day: Date, key: Acceptance) -> Finding {
        let (message, hint) = match key.code {
            FindingCode::Ended => (
                format!("The {} ended on {last_day}, and lets nobody in.", self.fed.describe(id)),
                "Give it a later last day, or remove it.",
            ),
            _ => (
                format!("The {} ends on {last_day}.", self.fed.describe(id)),
                "Give it a later last day, or accept this finding if it is meant to end.",
            ),
        };
        Finding { records: vec![id], ..self.keyed(Finding::new(key.code, message, hint), key) }
    }
}
