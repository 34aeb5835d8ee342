//! All that a finding is about. A check itself stops at one witness.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::slice;

use jiff::Timestamp;

use super::finding::Finding;
use crate::analysis::access::crossings::Crossings;
use crate::analysis::access::demand_cache::{Assume, Depth};
use crate::analysis::access::engine::Access;
use crate::analysis::logic::{AllOf, Atom, Exchange, Fact, Formula, Set, TooComplex};
use crate::analysis::promotion::Promoter;
use crate::base::Keyword;
use crate::base::limits::MINIMAL_SETS;
use crate::model::*;

/// A [`Scope`] whose rows are still the federation's own.
#[derive(Default)]
pub(super) struct Extent {
    pub holders: Vec<Vec<Condition>>,
    pub rows: BTreeSet<Id>,
    pub members: Vec<Id>,
    pub details: Vec<String>,
}

impl Extent {
    pub fn into_scope(self, fed: &Federation) -> Scope {
        let Self { holders, rows, members, details } = self;
        let rows = rows.into_iter().filter_map(|id| fed.get(id).cloned()).collect();
        Scope { holders, rows, members, details }
    }
}

impl Access {
    pub(super) fn extent_of(
        &self,
        finding: &Finding,
        now: Timestamp,
    ) -> Result<Extent, TooComplex> {
        let Finding { key, records, rows, .. } = finding;
        if let FindingCode::Escalation | FindingCode::DutyConflict = finding.code
            && let Some(all) = self.with_stand_ins()
        {
            return Ok(all.in_own_records(all.access.extent_of(finding, now)?));
        }
        let mut extent = Extent::default();
        match (finding.code, key.home()) {
            (FindingCode::Escalation, Some(home)) => return self.escalation_extent(key, home),
            (FindingCode::DutyConflict, Some(home)) => return self.breach_extent(key, home),
            (FindingCode::IndirectDenial, Some(home)) => return self.denial_extent(key, home, now),
            (FindingCode::NotAgreed, _) => {
                extent.rows.extend(rows.iter().map(|row| row.id));
                extent.details = self.agreed_and_gone(key);
            }
            (
                FindingCode::DeadRow | FindingCode::ForeignScope | FindingCode::PointlessCondition,
                _,
            ) => {
                extent.rows.extend(rows.iter().map(|row| row.id));
            }
            (FindingCode::Deprecated, _) => {
                extent.rows.extend(rows.iter().map(|row| row.id));
                records.iter().for_each(|&id| self.include(id, &mut extent));
            }
            (FindingCode::Blocked | FindingCode::Open | FindingCode::Undecided, _) => {
                let causes =
                    key.service.and_then(|service| self.obstacles_of(finding.code, service));
                extent.details = causes.unwrap_or_default();
            }
            _ => records.iter().for_each(|&id| self.include(id, &mut extent)),
        }
        Ok(extent)
    }

    /// Each block, open operation or undecided credential of a service's contract.
    fn obstacles_of(&self, code: FindingCode, id: Id) -> Option<Vec<String>> {
        if code == FindingCode::Blocked {
            let diagnostics = Promoter::new(&self.fed).promote(id).ok()?.diagnostics;
            let blocks = diagnostics.into_iter().filter(|it| it.blocks());
            return Some(blocks.map(|block| format!("the block “{}”", block.message)).collect());
        }
        let service = self.fed.get::<Service>(id)?;
        let (all, policies) = self.fed.policies_of(service)?;
        if code == FindingCode::Undecided {
            let unsaid =
                all.credentials.iter().filter(|it| !service.partners_have.contains_key(&it.kind));
            return Some(unsaid.map(|credential| credential.words()).collect());
        }
        let open = policies.into_iter().filter(|(_, _, policy)| all.needs_nothing(policy));
        let text = |(operation, port, _)| match operation {
            "" => "any call".to_owned(),
            _ => format!("`{operation}` on `{port}`"),
        };
        Some(open.map(text).collect())
    }

    fn include(&self, id: Id, extent: &mut Extent) {
        let last_day = |day| format!("the last day {day}");
        match self.fed.record(id) {
            Some(Record::Domain(_) | Record::Service(_)) => extent.members.push(id),
            Some(Record::Agreement(own)) => extent.details.extend(own.terms.until.map(last_day)),
            Some(Record::Certificate(own)) => {
                let end = own.last_moment().ok().map(|end| end.strftime("%F").to_string());
                let purpose = own.purpose.word();
                extent.details.extend(end.map(|day| format!("the last day {day} for {purpose}")));
            }
            Some(Record::Loan(loan)) => {
                extent.members.push(loan.from);
                extent.details.push(last_day(loan.until));
            }
            Some(Record::Expectation(test)) => {
                let holds = match &test.caller {
                    Caller::User { user } => {
                        extent.members.push(*user);
                        &[][..]
                    }
                    Caller::Holder { holds, .. } | Caller::Federated { holds } => {
                        extent.holders.push(holds.iter().map(Condition::from).collect());
                        holds
                    }
                };
                // Values only, since attributes may be renamed.
                let values = holds.iter().chain(&test.with).map(|it| format!(", {}", it.value));
                let at = test.at.map(|at| format!(" at {at}")).unwrap_or_default();
                let values = String::from_iter(BTreeSet::from_iter(values));
                extent.details.push(format!("a test for {}{at}{values}", test.decision.word()));
            }
            _ => {}
        }
    }

    fn escalation_extent(&self, key: &Acceptance, home: Id) -> Result<Extent, TooComplex> {
        let claim = key
            .claim
            .as_ref()
            .and_then(|claim| self.program.fact(claim.attribute, claim.value.as_ref()?));
        let claim = claim.ok_or(TooComplex)?;
        let has_it = self.program.yielding(Exchange::Home(home), claim.into())?;
        let gains = |needs: &AllOf| {
            Ok(self.holder_failing(home, needs, slice::from_ref(&has_it))?.is_some())
        };
        let reaching = self.reaching((home, claim), home)?;
        Ok(Extent {
            holders: self.holders_among(&reaching, gains)?,
            rows: self.rows_leading_to((home, claim), home, |atom| {
                gains(&self.at_home(home, &[atom])?)
            })?,
            ..Extent::default()
        })
    }

    fn breach_extent(&self, key: &Acceptance, home: Id) -> Result<Extent, TooComplex> {
        let goal = |claim: &Claim| key.domain.zip(self.program.atom(&claim.into()).fact());
        let goals: Vec<(Id, Fact)> = key.conflict.iter().filter_map(goal).collect();
        let each = goals.iter().map(|&goal| self.reaching(goal, home));
        let all = AllOf::of(each.collect::<Result<Vec<_>, _>>()?).multiplied(|product| product)?;
        let is_possible = |needs: &AllOf| Ok(self.holder(home, needs)?.is_some());
        let holders = self.holders_among(&all, is_possible)?;

        // A listed user or service need not be a possible holder, and then counts by name.
        let (forbidden, mut members) = (self.forbidden(home)?, Vec::new());
        for resident in self.network.residents_of(home) {
            let holds = self.fed.holds_of(resident);
            let own = self.program.token(holds);
            let is_apart = || forbidden.holds(&own) || self.fed.check_holder(home, holds).is_err();
            members.extend((all.holds(&own) && is_apart()).then_some(resident));
        }
        let starts_with = |atom| {
            Ok(members.iter().any(|&member| self.network.token_of(member).meets(atom))
                || is_possible(&self.at_home(home, &[atom])?)?)
        };
        let mut rows = BTreeSet::new();
        for goal in goals {
            rows.extend(self.rows_leading_to(goal, home, starts_with)?);
        }
        Ok(Extent { holders, rows, members, ..Extent::default() })
    }

    fn denial_extent(
        &self,
        key: &Acceptance,
        home: Id,
        now: Timestamp,
    ) -> Result<Extent, TooComplex> {
        let action = key.service.and_then(|service| {
            self.network.action(&self.fed, service, key.action.as_deref()).ok()
        });
        let action = action.ok_or(TooComplex)?;
        let needs = |depth| self.demands(Assume::Met).of_holders(self, home, action, depth);
        let (admitted, permitted) = (needs(Depth::Admitted)?, needs(Depth::Permitted)?);
        let fails =
            |needs: &AllOf| Ok(self.holder_failing(home, needs, permitted.parts())?.is_some());
        Ok(Extent {
            holders: self.holders_among(&admitted.multiplied(|product| product)?, fails)?,
            members: self.borrowers_turned_away(home, action, now).collect(),
            ..Extent::default()
        })
    }

    /// What someone of `home` needs of their own claims to come to hold the claim in its domain.
    fn reaching(&self, (domain, claim): (Id, Fact), home: Id) -> Result<Formula, TooComplex> {
        let (goal, mut sets) = ([Set::from_elem(claim.into(), 1)], Vec::new());
        Crossings::of(self).explore(Some(domain), &goal, |at, reached| {
            sets.extend((at == home).then(|| reached.set().clone()));
            Ok(ControlFlow::Continue(()))
        })?;
        self.program.before(Exchange::Home(home), &Formula::any_of(sets)?)
    }

    /// The formula's sets that `count`, as conditions.
    fn holders_among(
        &self,
        formula: &Formula,
        counts: impl Fn(&AllOf) -> Result<bool, TooComplex>,
    ) -> Result<Vec<Vec<Condition>>, TooComplex> {
        let mut holders = Vec::new();
        for set in formula.sets() {
            crate::base::cancel::checkpoint();
            if !counts(&Formula::all_of(set.iter().copied()).into())? {
                continue;
            }
            let mut spelled = vec![Vec::new()];
            for &atom in set {
                let choices = self.spellings(atom).ok_or(TooComplex)?;
                if holders.len() + spelled.len() * choices.len() > MINIMAL_SETS {
                    return Err(TooComplex);
                }
                let pairs = spelled.iter().flat_map(|all| choices.iter().map(move |it| (all, it)));
                spelled = pairs.map(|(all, more)| [&all[..], more].concat()).collect();
            }
            holders.extend(spelled);
        }
        Ok(holders)
    }

    /// Lists of conditions, any one of which meets the atom.
    pub(super) fn spellings(&self, atom: Atom) -> Option<Vec<Vec<Condition>>> {
        let whole = self.program.tight(Atom::any(atom.attribute));
        let condition = |test| Condition { attribute: atom.attribute, test };
        let value = |code| {
            let claim = self.claim_of(Fact { attribute: atom.attribute, code });
            vec![Condition::from(&claim)]
        };
        Some(match (atom.interval().zip(whole.interval()), self.program.codes_in(atom)) {
            _ if let Some(fact) = atom.fact() => vec![value(fact.code)],
            _ if atom == whole => vec![vec![condition(Test::Any)]],
            (Some(((low, high), (least, most))), _) if self.program.is_integer(atom.attribute) => {
                let low = (low > least).then_some(Test::AtLeast(Bound(low)));
                let high = (high < most).then_some(Test::AtMost(Bound(high)));
                vec![low.into_iter().chain(high).map(condition).collect()]
            }
            (_, Some(codes)) => codes.iter().copied().map(value).collect(),
            (_, None) => {
                let patterns = Pattern::spelling(&self.program.texts_of(atom))?.into_iter();
                vec![patterns.map(|it| condition(Test::Like(Box::new(it)))).collect()]
            }
        })
    }
}
