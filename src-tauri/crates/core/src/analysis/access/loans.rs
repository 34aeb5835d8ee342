//! When a borrowed right counts.

use jiff::Timestamp;

use super::engine::Access;
use crate::analysis::logic::{Exchange, Token};
use crate::model::{Id, Loan};

impl Access {
    /// The authorize rule of `domain` that the token meets for an entrusted action.
    pub(super) fn authorization(&self, domain: Id, action: usize, token: &Token) -> Option<Id> {
        let mut rules = self.network.authorize_rules(domain, action);
        rules.find(|(_, conditions)| token.meets_all(conditions)).map(|&(id, _)| id)
    }

    /// A loan that lets the user take the action, or else why each of their loans for it does not.
    pub(super) fn loan(&self, user: Id, action: usize, at: Timestamp) -> Result<Id, Vec<String>> {
        let (Some(loans), Some(home)) = (self.network.loans.get(&user), self.fed.domain_of(user))
        else {
            return Err(Vec::new());
        };
        let with_record = |&(id, action): &_| Some((id, action, self.fed.get(id)?));
        let loans: Vec<(Id, usize, &Loan)> = loans.iter().filter_map(with_record).collect();
        let lenders =
            loans.iter().filter(|(_, _, loan)| !loan.has_ended(at)).map(|(_, _, loan)| loan.from);
        let each =
            lenders.chain([user]).flat_map(|user| self.network.token_of(user).facts().to_vec());
        let pooled = self.program.token_of(each);
        let pooled = self.program.pass(Exchange::Home(home), &pooled);
        let broken = self.network.conflicts_of(home).find(|(_, claims)| pooled.meets_all(claims));
        let mut refusals = Vec::new();
        for &(id, _, loan) in loans.iter().filter(|(_, lent, _)| *lent == action) {
            let lender = self.fed.name_of(loan.from);
            refusals.push(if loan.has_ended(at) {
                format!("the loan from {lender} ended on {}", loan.until)
            } else if self.authorization(home, action, &self.network.token_of(loan.from)).is_none()
            {
                format!("the loan from {lender} does not count, as the lender is not authorized")
            } else if let Some((conflict, _)) = broken {
                let conflict = self.fed.describe(*conflict);
                format!("the loan from {lender} does not count, as it would break the {conflict}")
            } else {
                return Ok(id);
            });
        }
        Err(refusals)
    }
}
