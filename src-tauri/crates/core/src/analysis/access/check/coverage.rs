//! Whether an acceptance still covers a finding.

use jiff::Timestamp;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::extent::Extent;
use super::finding::Finding;
use crate::analysis::access::engine::Access;
use crate::analysis::logic::TooComplex;
use crate::base::text::listing;
use crate::contract::Severity;
use crate::model::{Acceptance, Condition, FindingCode, Id, Row, Scope};

pub(super) enum Coverage<'a> {
    Open,
    Accepted(Id, &'a Acceptance),
    /// With what is new in it, if that could be worked out.
    Outgrown(Id, Result<Extent, TooComplex>),
}

impl Access {
    /// Marks the accepted findings and those that have outgrown their acceptance. Errors come first.
    pub(super) fn settled(&self, mut findings: Vec<Finding>, now: Timestamp) -> Vec<Finding> {
        let accepted: Vec<(Id, &Acceptance)> = self.fed.all().collect();
        findings.par_iter_mut().for_each(|finding| self.settle(finding, &accepted, now));
        findings.sort_by_cached_key(|finding| (finding.severity, finding.code));
        findings
    }

    pub(super) fn settle(
        &self,
        finding: &mut Finding,
        accepted: &[(Id, &Acceptance)],
        now: Timestamp,
    ) {
        match self.coverage(finding, accepted, now) {
            Coverage::Open => {}
            Coverage::Accepted(id, acceptance) => {
                (finding.severity, finding.accepted, finding.accepted_by) =
                    (Severity::Note, Some(acceptance.reason.clone()), Some(id));
            }
            Coverage::Outgrown(id, news) => self.reopen(finding, id, news),
        }
    }

    /// An acceptance with no scope covers whatever it names, until one with a scope names it too.
    pub(super) fn coverage<'a>(
        &self,
        finding: &Finding,
        accepted: &[(Id, &'a Acceptance)],
        now: Timestamp,
    ) -> Coverage<'a> {
        let naming = || accepted.iter().copied().filter(|(_, it)| finding.is_named_by(it));
        let mut scoped = naming().filter_map(|(id, it)| Some((id, it, it.covers.as_deref()?)));
        let Some(first) = scoped.next() else {
            return naming().next().map_or(Coverage::Open, |(id, it)| Coverage::Accepted(id, it));
        };
        let Ok(extent) = self.extent_of(finding, now) else {
            return Coverage::Outgrown(first.0, Err(TooComplex));
        };
        let mut coverage = Coverage::Open;
        for (id, acceptance, scope) in [first].into_iter().chain(scoped) {
            match self.beyond(scope, &extent, finding.code) {
                Some(news) => coverage = Coverage::Outgrown(id, Ok(news)),
                None => return Coverage::Accepted(id, acceptance),
            }
        }
        coverage
    }

    /// The part of the extent that the scope does not hold, if there is one.
    fn beyond(&self, scope: &Scope, extent: &Extent, code: FindingCode) -> Option<Extent> {
        let Scope { holders, rows, members, details } = scope;
        let same_holders: FxHashSet<&Vec<Condition>> = holders.iter().collect();
        let is_known_holder = |own: &Vec<Condition>| {
            let is_met = |wanted| own.iter().any(|condition| condition.implies(wanted));
            same_holders.contains(own) || holders.iter().any(|known| known.iter().all(is_met))
        };
        // A row that is narrowed is the same path for fewer people, but another row to blame.
        let are_paths = matches!(code, FindingCode::Escalation | FindingCode::DutyConflict);
        let same_rows: FxHashSet<Row> = rows.iter().map(Row::canonical).collect();
        let is_known_row = |id: &Id| {
            self.fed.get::<Row>(*id).is_some_and(|row| {
                same_rows.contains(&row.canonical())
                    || are_paths && rows.iter().any(|known| self.program.includes(known, row))
            })
        };
        let news = Extent {
            holders: extent.holders.iter().filter(|it| !is_known_holder(it)).cloned().collect(),
            rows: extent.rows.iter().copied().filter(|id| !is_known_row(id)).collect(),
            members: extent.members.iter().copied().filter(|id| !members.contains(id)).collect(),
            details: extent.details.iter().filter(|it| !details.contains(it)).cloned().collect(),
        };
        (news.holders.len() + news.rows.len() + news.members.len() + news.details.len() > 0)
            .then_some(news)
    }

    fn reopen(&self, finding: &mut Finding, acceptance: Id, news: Result<Extent, TooComplex>) {
        finding.outgrows = Some(acceptance);
        let Ok(news) = news else {
            finding.message += " It was accepted, but a search hit a limit, so it is not known to be as it was then.";
            return;
        };
        let blamed = finding.rows.iter().map(|row| row.id);
        finding.rows = self.row_refs(blamed.chain(news.rows.iter().copied()));
        let mut news = news.into_scope(&self.fed);
        // The latest rows are likeliest to be the cause.
        news.rows.reverse();
        let news = listing(self.fed.scope_texts(&news), 3);
        finding.message += &format!(" Its acceptance does not cover {news}.");
    }
}
