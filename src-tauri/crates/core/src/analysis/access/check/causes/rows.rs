//! The rows behind escalations, duty conflicts, failing tests and pointless conditions.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::cause::CauseRecord;
use super::inquiry::{Inquiry, Remedy, Tried};
use super::shifts::Drift;
use super::step::ChangeStep;
use crate::analysis::access::check::finding::Finding;
use crate::analysis::access::decide::DecisionRequest;
use crate::analysis::access::engine::Access;
use crate::base::cancel;
use crate::base::text::{count, dedupe, listing};
use crate::model::{Expectation, FindingCode, Id, Outcome, Row, Table, Term};

const EXCHANGES: [FindingCode; 2] = [FindingCode::Escalation, FindingCode::DutyConflict];

/// Up to this many blamed rows, each is tried.
const FEW_ROWS: usize = 60;
/// Of the others, how many are tried that might beat the best.
const RIVALS: usize = 12;
/// Of the rows that fire in a test that should be denied, how many are tried, newest first.
const ROWS_OF_A_TEST: usize = 12;

/// By row: the findings whose witness goes through it. Its removal can end no others of their kind.
type Blame = BTreeMap<Id, Vec<usize>>;

impl Inquiry<'_> {
    pub(super) fn blame_rows(&mut self) {
        let (blame, suspects) = (self.blame(), Suspects::of(self.access));
        if blame.is_empty() {
            return;
        }
        let mut rows: Vec<Id> = blame.keys().copied().collect();
        rows.sort_by_key(|&row| Reverse((blame[&row].len(), suspects.is_one(row), row)));
        let exchanges = self.open_findings(&EXCHANGES);
        let cover: FxHashSet<Id> = suspects.cover(exchanges.iter().map(|it| it.1)).collect();
        let in_exchange: FxHashSet<usize> = exchanges.iter().map(|it| it.0).collect();
        let is_likely = |row: &Id| {
            blame.len() <= FEW_ROWS
                || cover.contains(row)
                || blame[row].iter().any(|at| !in_exchange.contains(at))
        };
        let (mut likely, mut rivals): (Vec<Id>, Vec<Id>) = rows.into_iter().partition(is_likely);
        let mut allowance = self.allowance;
        allowance.spend_on(&mut likely);
        let mut tried = self.try_rows(&likely, &blame);
        let most = tried.iter().map(|it| it.credit.len()).max().unwrap_or(0);
        rivals.retain(|row| blame[row].len() > most);
        rivals.truncate(RIVALS);
        allowance.spend_on(&mut rivals);
        tried.extend(self.try_rows(&rivals, &blame));
        tried.sort_by_key(|it| !suspects.is_one(it.remedy.subject));

        self.choose(tried, |inquiry, tried| {
            let (row, ended) = (tried.remedy.subject, tried.credit.len());
            let behind = inquiry.counts(blame[&row].iter().copied()).text();
            let alone = match ended {
                _ if ended == blame[&row].len() => String::new(),
                1 => ", of which 1 has no other way".to_owned(),
                _ => format!(", of which {ended} have no other way"),
            };
            format!("The {} is behind {behind}{alone}.", inquiry.access.fed.describe(row))
        });
    }

    fn blame(&self) -> Blame {
        let codes = [EXCHANGES, [FindingCode::Expectation, FindingCode::PointlessCondition]];
        let mut blame = Blame::new();
        for (at, finding) in self.open_findings(codes.as_flattened()) {
            let mut rows = Vec::from_iter(finding.rows.iter().map(|row| row.id));
            match finding.code {
                FindingCode::Expectation => rows = self.rows_of_test(finding).unwrap_or_default(),
                // The first is the one that does without the condition.
                FindingCode::PointlessCondition => rows.truncate(1),
                _ => {}
            }
            for row in rows.into_iter().filter(|&id| self.access.fed.get::<Row>(id).is_some()) {
                blame.entry(row).or_default().push(at);
            }
        }
        blame
    }

    /// The rows that let in someone whom a test expects to be denied.
    fn rows_of_test(&self, finding: &Finding) -> Option<Vec<Id>> {
        let test: &Expectation = self.access.fed.get(*finding.records.first()?)?;
        (test.decision == Outcome::Deny).then_some(())?;
        let at = test.at.unwrap_or(self.baseline.checkup.now);
        let decision = self.access.decide(&DecisionRequest::from(test), at).ok()?;
        let taken = decision.hops.iter().filter_map(|hop| hop.routes.get(hop.taken?));
        let rows = BTreeSet::from_iter(taken.flat_map(|route| &route.rows).map(|row| row.id));
        Some(rows.into_iter().rev().take(ROWS_OF_A_TEST).collect())
    }

    /// Those whose removal ends something that they are blamed for.
    fn try_rows(&self, rows: &[Id], blame: &Blame) -> Vec<Tried> {
        let attempt = |&row: &Id| {
            let (steps, blamed) = (vec![ChangeStep::removing_row(row)], &blame[&row]);
            let copy = self.access.after(&steps)?;
            (self.baseline.still_there(&copy, blamed).len() < blamed.len()).then_some(())?;
            let difference = self.baseline.difference(&copy, |_| Drift::Narrower);
            let credit =
                difference.ended.iter().copied().filter(|at| blamed.contains(at)).collect();
            let text = format!("Remove the {}", self.access.fed.describe(row));
            Some(Tried {
                remedy: Remedy { subject: row, text, steps, drift: Drift::Narrower },
                difference,
                credit,
            })
        };
        cancel::begin_stage(rows.len());
        rows.par_iter().map(attempt).inspect(|_| cancel::step_done()).flatten().collect()
    }

    /// One cause for the escalations and duty conflicts that no single row was found to end.
    pub(super) fn blame_rows_together(&mut self) {
        let suspects = Suspects::of(self.access);
        let mut left = self.open_findings(&EXCHANGES);
        left.retain(|(_, finding)| !suspects.behind(finding).is_empty());
        let members = Vec::from_iter(left.iter().map(|it| it.0));
        let Some(lead) = self.lead(&members) else { return };
        let mut rows = Vec::from_iter(suspects.cover(left.iter().map(|it| it.1)));
        let (errors, likeliest) = (count(members.len(), "error"), rows.len().min(3));
        let fed = &suspects.access.fed;
        let describe =
            |rows: &[Id]| listing(rows.iter().map(|&row| format!("the {}", fed.describe(row))), 3);
        let named = describe(&rows[..likeliest]);

        let tried = self.remove_until_ended(&members, &mut rows, &suspects);
        let is_untried = tried.is_none();
        let helps = |tried: &Tried| !tried.credit.is_empty();
        let cause = match tried.flatten().filter(helps) {
            Some(tried) => {
                let errors =
                    count(self.counts(tried.difference.ended.iter().copied()).errors, "error");
                let message = match rows.len() {
                    1 => format!("Behind {errors} is {named}."),
                    2 | 3 => format!("Behind {errors} are {} together.", describe(&rows)),
                    many => {
                        format!("Together, {many} rows are behind {errors}, above all {named}.")
                    }
                };
                self.offer(&tried, message)
            }
            None => {
                let message = format!("Several rows are behind {errors}, above all {named}.");
                self.add(Some(message), lead, members, &rows[..likeliest])
            }
        };
        if let Some(cause) = cause {
            (cause.is_joint, cause.is_untried) = (rows.len() > 1, is_untried);
            cause.records =
                rows.iter().map(|&id| CauseRecord { id, text: fed.describe(id) }).collect();
        }
    }

    /// Adds to `rows` until each finding that is left has no row to blame. `None` if the allowance
    /// does not last that long.
    fn remove_until_ended(
        &self,
        findings: &[usize],
        rows: &mut Vec<Id>,
        suspects: &Suspects,
    ) -> Option<Option<Tried>> {
        // Each round searches for many findings, which takes as long as several single rows do.
        const COPIES_A_ROUND: usize = 4;
        let (mut left, mut all) = (findings.to_vec(), rows.clone());
        for _ in 0..self.allowance.copies / COPIES_A_ROUND {
            let steps = Vec::from_iter(all.iter().map(|&row| ChangeStep::removing_row(row)));
            let Some(copy) = self.access.after(&steps) else { return Some(None) };
            let there = self.baseline.still_there(&copy, &left);
            left = there.iter().map(|it| it.0).collect();
            let known = all.len();
            all.extend(suspects.cover(there.iter().map(|it| &it.1)));
            dedupe(&mut all);
            if all.len() == known {
                let difference = self.baseline.difference(&copy, |_| Drift::Narrower);
                let is_meant = |at: &usize| findings.binary_search(at).is_ok();
                let credit = difference.ended.iter().copied().filter(is_meant).collect();
                let text = match all.as_slice() {
                    [only] => format!("Remove the {}", self.access.fed.describe(*only)),
                    _ => format!("Remove {}", count(known, "row")),
                };
                let remedy = Remedy { subject: *all.first()?, text, steps, drift: Drift::Narrower };
                *rows = all;
                return Some(Some(Tried { remedy, difference, credit }));
            }
        }
        None
    }
}

/// Tells the rows that are likely to be at fault. A line that runs both ways gives back what it
/// took, so the way of an escalation mostly has a row that runs one way only.
struct Suspects<'a> {
    access: &'a Access,
    /// Each inbound and outbound row: its table, a term that it asks for, and what it grants.
    lines: FxHashSet<(Table, Term, &'a Term)>,
}

impl<'a> Suspects<'a> {
    fn of(access: &'a Access) -> Self {
        let rows = access.fed.all::<Row>().map(|(_, row)| row);
        let rows = rows.filter(|row| matches!(row.table, Table::Inbound(_) | Table::Outbound(_)));
        let lines = rows.flat_map(|row| {
            row.when.iter().filter_map(move |it| Some((row.table, it.as_term()?, &row.grant)))
        });
        Self { access, lines: lines.collect() }
    }

    fn is_one(&self, row: Id) -> bool {
        self.rank(row) == Some(0)
    }

    /// Lower is likelier. A derive row comes last, since its removal also changes things at home.
    fn rank(&self, row: Id) -> Option<u8> {
        let row = self.access.fed.get::<Row>(row)?;
        let back = match row.table {
            Table::Inbound(domain) => Table::Outbound(domain),
            Table::Outbound(domain) => Table::Inbound(domain),
            Table::Agreement(_) => return Some(0),
            Table::Derive(_) => return Some(2),
        };
        let mut terms = row.when.iter().filter_map(|it| it.as_term());
        Some(terms.any(|term| self.lines.contains(&(back, row.grant.clone(), &term))).into())
    }

    fn behind(&self, finding: &Finding) -> Vec<Id> {
        let ranked = finding.rows.iter().filter_map(|row| Some((self.rank(row.id)?, row.id)));
        let ranked = Vec::from_iter(ranked);
        let best = ranked.iter().map(|it| it.0).min();
        ranked.into_iter().filter(|it| Some(it.0) == best).map(|it| it.1).collect()
    }

    /// Few rows, among which is one of each finding's. Those that are in the most come first.
    fn cover<'f>(&self, findings: impl Iterator<Item = &'f Finding>) -> std::vec::IntoIter<Id> {
        let mut blame = Blame::new();
        for (at, finding) in findings.enumerate() {
            self.behind(finding).into_iter().for_each(|row| blame.entry(row).or_default().push(at));
        }
        let mut best: BinaryHeap<(usize, usize, Id)> =
            blame.iter().map(|(&row, all)| (all.len(), all.len(), row)).collect();
        let (mut covered, mut rows) = (FxHashSet::<usize>::default(), Vec::new());
        while let Some((known, in_all, row)) = best.pop() {
            match blame[&row].iter().filter(|at| !covered.contains(at)).count() {
                0 => {}
                fewer if fewer < known => best.push((fewer, in_all, row)),
                _ => {
                    covered.extend(&blame[&row]);
                    rows.push(row);
                }
            }
        }
        rows.into_iter()
    }
}
