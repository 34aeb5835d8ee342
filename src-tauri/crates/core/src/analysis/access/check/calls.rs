//! Chains of calls that turn callers away: indirect denials and unreachable actions.

use jiff::Timestamp;
use rayon::prelude::*;

use super::coverage::Coverage;
use super::exchange::capitalized;
use super::finding::Finding;
use crate::analysis::access::demand_cache::{Assume, Depth};
use crate::analysis::access::engine::Access;
use crate::analysis::access::members::OtherMembers;
use crate::analysis::access::witness::Witness;
use crate::analysis::logic::TooComplex;
use crate::base::cancel;
use crate::contract::Severity;
use crate::model::{Acceptance, Border, Caller, FindingCode, Id};

/// A domain of which someone is turned away after the first hop, or may be.
pub(super) struct IndirectDenial {
    origin: Id,
    action: usize,
    witness: Result<Witness, TooComplex>,
}

impl Access {
    /// By origin.
    pub(super) fn indirect_denials(
        &self,
        is_wanted: impl Fn(Id) -> bool,
        now: Timestamp,
    ) -> Vec<Vec<IndirectDenial>> {
        self.demands(Assume::Met);
        let composites: Vec<usize> = (0..self.network.actions.len())
            .filter(|&action| !self.network.actions[action].calls.is_empty())
            .filter(|&action| is_wanted(self.network.actions[action].service))
            .collect();
        let of_origin = |&origin: &Id| {
            let denial = |&action: &usize| {
                let witness = self.turned_away(origin, action, now).transpose()?;
                Some(IndirectDenial { origin, action, witness })
            };
            let denials = composites.iter().filter_map(denial).collect();
            cancel::step_done();
            denials
        };
        cancel::begin_stage(self.domains.len());
        self.domains.par_iter().map(of_origin).collect()
    }

    /// The one of an origin at an action, if there is one.
    pub(super) fn denial_at(
        &self,
        origin: Id,
        action: usize,
        now: Timestamp,
    ) -> Option<IndirectDenial> {
        self.network.actions[action].calls.first()?;
        let witness = self.turned_away(origin, action, now).transpose()?;
        Some(IndirectDenial { origin, action, witness })
    }

    /// Its origin and its service; `None` if the search for it did not end.
    pub(super) fn parties(&self, denial: &IndirectDenial) -> Option<(Id, Id)> {
        denial.witness.is_ok().then(|| (denial.origin, self.network.actions[denial.action].service))
    }

    /// The severity that it will have once it is told.
    pub(super) fn severity_of(
        &self,
        denial: &IndirectDenial,
        accepted: &[(Id, &Acceptance)],
        now: Timestamp,
    ) -> Severity {
        let untold = Finding::new(FindingCode::IndirectDenial, String::new(), "");
        let key = self.key_of(untold.code, denial.action, Some(denial.origin));
        let untold = Finding { key, ..untold };
        match self.coverage(&untold, accepted, now) {
            Coverage::Accepted(..) => Severity::Note,
            _ => untold.severity,
        }
    }

    pub(super) fn told(&self, denial: IndirectDenial, now: Timestamp) -> Option<Finding> {
        cancel::checkpoint();
        let IndirectDenial { origin, action, witness } = denial;
        let Ok(witness) = witness else {
            let what =
                format!("{} for callers of {}", self.action_text(action), self.fed.name_of(origin));
            return Some(self.about_action(self.incomplete(what), action, Some(origin)));
        };
        self.indirect_denial(origin, action, witness, now)
    }

    /// Someone of `origin` who is admitted at the first hop, yet not permitted.
    fn turned_away(
        &self,
        origin: Id,
        action: usize,
        now: Timestamp,
    ) -> Result<Option<Witness>, TooComplex> {
        let demands = self.demands(Assume::Met);
        let admitted = demands.of_holders(self, origin, action, Depth::Admitted)?;
        if admitted.is_never() {
            return Ok(None);
        }
        let permitted = demands.of_holders(self, origin, action, Depth::Permitted)?;
        let holder = self.holder_failing(origin, &admitted, permitted.parts())?;
        let borrower =
            || Some(self.user_witness(self.borrowers_turned_away(origin, action, now).next()?));
        Ok(holder.map(|holder| self.witness(origin, &holder)).or_else(borrower))
    }

    pub(super) fn borrowers_turned_away(
        &self,
        origin: Id,
        action: usize,
        now: Timestamp,
    ) -> impl Iterator<Item = Id> {
        let is_turned_away = move |&user: &Id| {
            self.assumed(&Caller::User { user }, action, now)
                .map(|asked| self.walk(&asked))
                .is_ok_and(|walk| walk.is_admitted() && !walk.passes())
        };
        self.borrowers(action, now)
            .filter(move |&user| self.fed.domain_of(user) == Some(origin))
            .filter(is_turned_away)
    }

    /// The users with a loan that counts. Other users are no more than the holders that they are.
    fn borrowers(&self, action: usize, now: Timestamp) -> impl Iterator<Item = Id> {
        let lent = self.network.loans.iter().filter(|(_, all)| all.iter().any(|it| it.1 == action));
        let mut users: Vec<Id> = lent.map(|(&user, _)| user).collect();
        users.retain(|&user| self.has_loan(user, action, now));
        users.sort_unstable();
        users.into_iter()
    }

    fn indirect_denial(
        &self,
        origin: Id,
        action: usize,
        witness: Witness,
        now: Timestamp,
    ) -> Option<Finding> {
        let asked = self.assumed(witness.caller.as_ref()?, action, now).ok()?;
        let who = if asked.occasion.user.is_some() {
            witness.text.clone()
        } else {
            capitalized(&witness.text)
        };
        let mut failure = self.failure(&asked, &who);
        failure.summary.shrink_to_fit();
        let hint = "Map the missing claim onward, make the call as the service itself, or tighten the first hop's rule so that it refuses at once.";
        let finding = Finding::new(FindingCode::IndirectDenial, failure.summary, hint);
        Some(Finding {
            witness: Some(witness),
            calls: failure.calls,
            rows: self.row_refs(failure.rows),
            ..self.about_action(finding, action, Some(origin))
        })
    }

    pub(super) fn unreachable_actions(&self, now: Timestamp) -> Vec<Finding> {
        let demands = self.demands(Assume::Met);
        let members = OtherMembers::of(&self.fed);
        let has_summaries = self.fed.all::<Border>().any(|(_, border)| !border.is_own);
        let may_lack_callers = members.exist && !(has_summaries && members.unknown.is_empty());
        let finding = |action: usize| {
            let callee = &self.network.actions[action];
            if self.has_unseen_callers() && demands.is_open_to_federation(action) {
                return None;
            }
            let mut is_known = true;
            for &origin in self.domains.iter().filter(|&&origin| origin != callee.domain) {
                let needs = demands.of_holders(self, origin, action, Depth::Permitted);
                match needs.and_then(|needs| self.holder(origin, &needs)) {
                    Ok(Some(_)) => return None,
                    other => is_known &= other.is_ok(),
                }
            }
            let is_permitted = |user| {
                self.assumed(&Caller::User { user }, action, now)
                    .is_ok_and(|asked| self.walk(&asked).passes())
            };
            if self.borrowers(action, now).any(is_permitted) {
                return None;
            }
            let (target, provider) = (self.action_text(action), self.fed.name_of(callee.domain));
            let hint = match callee.rules.is_empty() {
                _ if callee.is_imported => {
                    "Map a partner's attributes to what its contract demands."
                }
                true => "It has no permit rule, so nobody may call it: add one.",
                false => {
                    "Map what its contract and rules need through to a partner's attributes, or do not promote it."
                }
            };
            let finding = match is_known {
                true if may_lack_callers && demands.is_open_to_federation(action) => Finding::new(
                    FindingCode::Unreachable,
                    format!(
                        "No partner whose tables are here may call {target}; other members may."
                    ),
                    "To see which federated claims get in, ask who can reach it.",
                ),
                true => Finding::new(
                    FindingCode::Unreachable,
                    format!("Nobody outside {provider} may call {target}, though it is promoted."),
                    hint,
                ),
                false => self.incomplete(format!("who can reach {target}")),
            };
            Some(self.about_action(finding, action, None))
        };
        (0..self.network.actions.len())
            .into_par_iter()
            .filter(|&action| self.network.actions[action].is_promoted)
            .filter_map(finding)
            .collect()
    }

    fn about_action(&self, finding: Finding, action: usize, origin: Option<Id>) -> Finding {
        let key = self.key_of(finding.code, action, origin);
        self.keyed(finding, key)
    }

    fn key_of(&self, code: FindingCode, action: usize, origin: Option<Id>) -> Acceptance {
        let callee = &self.network.actions[action];
        let action = Some(callee.name.clone());
        Acceptance { origin, action, ..Acceptance::of_service(code, callee.service) }
    }
}
