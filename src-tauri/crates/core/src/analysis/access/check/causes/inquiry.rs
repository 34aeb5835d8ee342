//! The search for causes: which findings have one so far, and how much may still be tried.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;

use super::cause::{Cause, CauseRecord, FindingCounts, OfferedChange};
use super::shifts::Drift;
use super::step::ChangeStep;
use super::trial::{Baseline, Difference};
use crate::analysis::access::check::checkup::Checkup;
use crate::analysis::access::check::finding::Finding;
use crate::analysis::access::engine::Access;
use crate::analysis::access::members::OtherMembers;
use crate::base::Keyword;
use crate::contract::Severity;
use crate::model::{FindingCode, Id};

/// How many changes to try.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// As many as the federation's size allows, likeliest first. It never depends on the clock.
    Bounded,
    /// All that might help, which takes minutes where there are hundreds of domains.
    Unbounded,
}

/// What one stage may spend.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    /// Of the federation, each compiled anew.
    pub copies: usize,
    /// Pairs of an origin and an action, to search again.
    pub calls: usize,
}

impl Allowance {
    const WHOLE: Self = Self { copies: 150, calls: 30_000 };
    /// In records, an action counting as ten. Twenty domains of twenty services come to 9,000.
    const SIZE: usize = 12_000;

    /// A copy costs more as the federation grows, and so does each search in it.
    fn of(baseline: &Baseline) -> Self {
        if baseline.has_hit_a_limit {
            return Self { copies: 0, calls: 0 };
        }
        let Access { fed, network, .. } = baseline.access;
        let size = (fed.records.len() + 10 * network.actions.len()).max(Self::SIZE);
        let copies = Self::WHOLE.copies * Self::SIZE / size * Self::SIZE / size;
        Self { copies, ..Self::WHOLE }
    }

    /// Keeps as many of the items as there are copies left.
    pub fn spend_on<T>(&mut self, items: &mut Vec<T>) {
        items.truncate(self.copies);
        self.copies -= items.len();
    }
}

/// A change to try.
#[derive(Clone)]
pub(super) struct Remedy {
    /// The record that it is offered for.
    pub subject: Id,
    pub text: String,
    pub steps: Vec<ChangeStep>,
    pub drift: Drift,
}

pub(super) struct Tried {
    pub remedy: Remedy,
    pub difference: Difference,
    /// The findings that it ends and is meant for. Others may end by the way.
    pub credit: Vec<usize>,
}

pub(super) struct Inquiry<'a> {
    pub access: &'a Access,
    pub baseline: Baseline<'a>,
    pub allowance: Allowance,
    /// Whether other members may have callers and rules that are not here.
    pub is_partial: bool,
    /// The findings that count and have no cause yet.
    pub open: FixedBitSet,
    pub causes: Vec<Cause>,
}

impl<'a> Inquiry<'a> {
    pub fn new(access: &'a Access, checkup: &'a Checkup, effort: Effort) -> Self {
        let baseline = Baseline::of(access, checkup);
        let allowance = match effort {
            Effort::Bounded => Allowance::of(&baseline),
            Effort::Unbounded => Allowance { copies: usize::MAX, calls: usize::MAX },
        };
        let mut open = FixedBitSet::with_capacity(checkup.entries.len());
        let entries = checkup.entries.iter().enumerate();
        open.extend(entries.filter(|(_, it)| it.kind().0 != Severity::Note).map(|(at, _)| at));
        let is_partial = access.network.has_imports || OtherMembers::of(&access.fed).exist;
        Self { access, baseline, allowance, is_partial, open, causes: Vec::new() }
    }

    /// Into only some findings, whatever the federation's size.
    pub fn about(access: &'a Access, checkup: &'a Checkup, findings: &[usize]) -> Self {
        let mut all = Self::new(access, checkup, Effort::Unbounded);
        all.open.intersect_with(&findings.iter().copied().collect());
        all.allowance.copies = Allowance::WHOLE.copies;
        all
    }

    /// Those of these codes that have no cause yet; never an indirect denial.
    pub fn open_findings(&self, codes: &[FindingCode]) -> Vec<(usize, &'a Finding)> {
        let told = self.baseline.told.iter().copied();
        told.filter(|&(at, it)| self.open.contains(at) && codes.contains(&it.code)).collect()
    }

    pub fn still_open(&self, findings: &[usize]) -> Vec<usize> {
        findings.iter().copied().filter(|&at| self.open.contains(at)).collect()
    }

    pub fn counts(&self, findings: impl IntoIterator<Item = usize>) -> FindingCounts {
        FindingCounts::of(findings.into_iter().map(|at| self.baseline.checkup.entries[at].kind().0))
    }

    /// Takes the change that ends the most of what is left, again and again. Of equals the earlier
    /// wins. `tell` gives each one's message.
    pub fn choose(&mut self, tried: Vec<Tried>, tell: impl Fn(&Self, &Tried) -> String) {
        let merits = tried.iter().enumerate();
        let mut best: BinaryHeap<_> =
            merits.filter_map(|(at, it)| Some((self.merit(it)?, Reverse(at)))).collect();
        let mut taken = rustc_hash::FxHashSet::default();
        while let Some((known, Reverse(at))) = best.pop() {
            let one = &tried[at];
            match self.merit(one).filter(|_| !taken.contains(&one.remedy.subject)) {
                Some(merit) if merit == known => {
                    taken.insert(one.remedy.subject);
                    let message = tell(self, one);
                    self.offer(one, message);
                }
                lower => best.extend(lower.map(|merit| (merit, Reverse(at)))),
            }
        }
    }

    /// `None` if it ends nothing that is left, or is no gain.
    fn merit(&self, tried: &Tried) -> Option<impl Ord + use<>> {
        let gain = self.counts(self.still_open(&tried.credit));
        let Difference { ended, opened, shifts } = &tried.difference;
        let opens = FindingCounts::of(opened.iter().map(|it| it.severity));
        let is_gain = match gain.errors {
            0 => gain.warnings > 0 && opens.errors == 0 && opens.warnings < ended.len(),
            _ => opens.errors <= self.counts(ended.iter().copied()).errors,
        };
        let losses = shifts.iter().filter(|it| it.drift == Drift::Narrower).count();
        let harm = Reverse((opens.errors, opens.warnings, losses));
        is_gain.then_some((gain.errors, gain.warnings, harm))
    }

    pub fn offer(&mut self, tried: &Tried, message: String) -> Option<&mut Cause> {
        let Tried { remedy, difference, credit } = tried;
        let ends = self.counts(difference.ended.iter().copied());
        let opens = FindingCounts::of(difference.opened.iter().map(|it| it.severity));
        let opened = difference.opened.iter().filter_map(|it| it.message.clone());
        let unseen = if self.is_partial { " What other members keep is not counted." } else { "" };
        let change = OfferedChange {
            text: remedy.text.clone(),
            result: match opens.total() {
                0 => format!("Ends {}, and opens none.", ends.text()),
                _ => format!("Ends {}, but opens {}.", ends.text(), opens.text()),
            },
            access: self.access.shifts_text(&difference.shifts) + unseen,
            ends,
            opens,
            opened: opened.take(3).collect(),
            steps: remedy.steps.clone(),
        };
        let lead = self.lead(&self.still_open(credit))?;
        let cause = self.add(Some(message), lead, difference.ended.clone(), &[remedy.subject])?;
        cause.change = Some(change);
        Some(cause)
    }

    /// The finding that speaks for some: a grave one, and an indirect denial only if all are.
    pub fn lead(&self, findings: &[usize]) -> Option<usize> {
        findings.iter().copied().min_by_key(|&at| {
            let (severity, code) = self.baseline.checkup.entries[at].kind();
            (severity, code == FindingCode::IndirectDenial, at)
        })
    }

    /// With no message, it has that of `lead`.
    pub fn add(
        &mut self,
        message: Option<String>,
        lead: usize,
        mut members: Vec<usize>,
        records: &[Id],
    ) -> Option<&mut Cause> {
        let (checkup, fed) = (self.baseline.checkup, &self.access.fed);
        let finding = self.access.finding_of(&checkup.entries[lead], checkup)?;
        members.sort_unstable();
        members.dedup();
        members.iter().for_each(|&at| self.open.remove(at));
        let errors = self.counts(members.iter().copied()).errors;
        let message = message.unwrap_or_else(|| finding.message.clone());
        let subject = records.first().map(|id| id.0.to_string()).unwrap_or_default();
        let key = format!("{}-{subject}", finding.code.word());
        self.causes.push(Cause {
            example: (!message.contains(&finding.message)).then_some(finding.message),
            message,
            severity: if errors > 0 { Severity::Error } else { Severity::Warning },
            findings: members.len(),
            code: finding.code,
            key,
            hint: finding.hint.into_owned(),
            records: records.iter().map(|&id| CauseRecord { id, text: fed.describe(id) }).collect(),
            change: None,
            is_untried: false,
            members,
            errors,
            is_joint: false,
        });
        self.causes.last_mut()
    }
}
