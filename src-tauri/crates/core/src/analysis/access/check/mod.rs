//! Every finding about a federation, over all its possible holders.
//!
//! `docs/findings.md` explains each.

mod acceptances;
mod between;
mod borders;
mod calls;
mod capped;
mod causes;
mod certificates;
mod checkup;
mod contracts;
mod coverage;
mod cycles;
mod dead_rows;
mod deprecations;
mod endings;
mod escalations;
mod exchange;
mod extent;
mod finding;
mod flows;
mod foreign_scopes;
mod identities;
mod not_agreed;
mod partners;
mod paths;
mod pointless_conditions;
mod report;
mod search;
mod unseen;
mod values;
mod withdrawn;

use jiff::Timestamp;
use rayon::prelude::*;

pub use self::acceptances::{AcceptanceReview, AcceptanceStatus, FindingChoice};
pub(crate) use self::between::FindingChanges;
pub use self::between::FindingTally;
use self::calls::IndirectDenial;
pub use self::capped::{CappedReport, Unlisted};
pub use self::causes::{
    Cause, CauseRecord, ChangeStep, Effort, FindingCounts, LikeCauses, OfferedChange, leading,
};
pub use self::checkup::Checkup;
pub use self::finding::{Crossing, Finding};
use self::report::ANY_TIME;
pub use self::report::{Report, TestResult};
pub use self::search::{FindingPage, FindingQuery};
use self::values::Values;
use super::crossings::Crossings;
use super::decide::DecisionRequest;
use super::engine::Access;
use super::witness::RowRef;
use crate::base::Keyword;
use crate::contract::Severity;
use crate::model::{Acceptance, Caller, Expectation, FindingCode, Id, Row};

impl Access {
    /// `now` says what has ended, and is the time of saved tests that name none.
    pub fn check(&self, now: Timestamp) -> Report {
        self.check_for(|_| true, now)
    }

    /// Leaves out the indirect denials of the services that are not wanted.
    pub(crate) fn check_for(&self, is_wanted: impl Fn(Id) -> bool, now: Timestamp) -> Report {
        self.check_telling(self.indirect_denials(is_wanted, now), now)
    }

    fn check_telling(&self, denials: Vec<Vec<IndirectDenial>>, now: Timestamp) -> Report {
        let (tests, failures): (Vec<_>, Vec<_>) =
            self.fed.all::<Expectation>().map(|(id, test)| self.run_test(id, test, now)).unzip();
        let before = [
            self.across_borders(Self::find_escalations),
            self.across_borders(Self::duty_conflicts),
            self.across_borders(Self::foreign_scopes),
            self.contract_findings(|_| true),
            failures.into_iter().flatten().collect(),
        ];
        let after = [
            self.across_borders(|all| all.unreachable_actions(now)),
            self.withdrawn_yet_promoted(),
            self.cycles(),
            self.unseen_domains(),
            self.stale_summaries(),
            self.rows_not_agreed(),
            self.endings(now),
            self.certificate_endings(now),
            self.deprecated_uses(now),
            self.pointless_conditions(),
            self.across_borders(Self::dead_rows),
            Values::of(self).near_misses(),
        ];
        // There can be a denial for each domain and composite, too many to copy as a list grows.
        let others: usize = before.iter().chain(&after).map(Vec::len).sum();
        let mut findings = Vec::with_capacity(others + denials.iter().map(Vec::len).sum::<usize>());
        findings.extend(before.into_iter().flatten());
        for of_origin in denials {
            findings.par_extend(of_origin.into_par_iter().filter_map(|it| self.told(it, now)));
        }
        findings.extend(after.into_iter().flatten());
        Report { findings: self.settled(findings, now), tests }
    }

    /// Only the escalations, which is quicker than a whole check. Those of mere identities are left out.
    pub fn escalations(&self) -> Vec<Finding> {
        let mut findings = self.across_borders(Self::find_escalations);
        findings.retain(|finding| finding.severity != Severity::Note);
        self.settled(findings, ANY_TIME)
    }

    /// The escalations that pass through one of the domain's tables, and the searches that did not end.
    pub fn escalations_through(&self, domain: Id) -> Vec<Finding> {
        let is_its = |row: &RowRef| {
            let row = self.fed.require::<Row>(row.id);
            let owners = row.and_then(|row| self.fed.vocabularies(row.table));
            owners.is_ok_and(|(from, to)| [from, to].contains(&Some(domain)))
        };
        let mut findings = self.escalations();
        findings.retain(|it| it.code == FindingCode::Incomplete || it.rows.iter().any(is_its));
        findings
    }

    fn run_test(
        &self,
        id: Id,
        test: &Expectation,
        now: Timestamp,
    ) -> (TestResult, Option<Finding>) {
        // A name that several actions share passes only if each of them does.
        let passes = |outcome| usize::from(outcome == test.decision);
        let asked = self.asked_where(&DecisionRequest::from(test), test.at.unwrap_or(now), passes);
        let decided =
            asked.map(|asked| self.explained(&asked, &self.fed.caller_text(&test.caller)));
        let summary =
            decided.as_ref().map_or_else(ToString::to_string, |decided| decided.summary.clone());
        let outcome =
            decided.ok().filter(|decided| !decided.incomplete).map(|decided| decided.decision);
        let passed = outcome == Some(test.decision);
        let result = TestResult { id, passed, expected: test.decision, summary };
        let finding = match outcome {
            _ if result.passed => return (result, None),
            None => self.incomplete(format!("the {}", self.fed.describe(id))),
            Some(_) => {
                let when = test.at.map(|at| format!(" at {at}")).unwrap_or_default();
                let expected = test.decision.word();
                let message =
                    format!("A saved test expects {expected}{when}, but {}", result.summary);
                let hint =
                    "Undo the change that broke it, or correct the test if the change is meant.";
                Finding::new(FindingCode::Expectation, message, hint)
            }
        };
        let mut key = Acceptance::of_service(finding.code, test.service);
        key.origin = self.fed.home_of(&test.caller).ok();
        key.action =
            self.fed.action_of(test.service, test.action.as_deref()).ok().map(str::to_owned);
        key.user = if let Caller::User { user } = test.caller { Some(user) } else { None };
        (result, Some(Finding { records: vec![id], ..self.keyed(finding, key) }))
    }

    /// Shares searches through crossings between the threads, each with its own memory of steps.
    fn across_crossings<T: Sync>(
        &self,
        goals: &[T],
        search: impl Fn(&mut Crossings, &T) -> Vec<Finding> + Sync,
    ) -> Vec<Finding> {
        let share = goals.len().div_ceil(rayon::current_num_threads()).max(1);
        let search_all = |goals: &[T]| {
            let mut crossings = Crossings::of(self);
            goals.iter().flat_map(|goal| search(&mut crossings, goal)).collect::<Vec<_>>()
        };
        goals.par_chunks(share).flat_map_iter(search_all).collect()
    }
}
