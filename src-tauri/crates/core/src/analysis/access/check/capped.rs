//! A check cut down to what a screen or a report can hold.

use std::collections::BTreeMap;

use jiff::Timestamp;
use rayon::prelude::*;
use serde::Serialize;

use super::checkup::{Checkup, Entry};
use super::finding::Finding;
use super::report::TestResult;
use crate::analysis::access::engine::Access;
use crate::contract::Severity;
use crate::model::{FindingCode, Id};

/// A check that lists only some findings of each kind, and counts the rest.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct CappedReport {
    /// Errors first.
    pub findings: Vec<Finding>,
    /// With `findings`, these count all that a whole check reports.
    pub unlisted: Vec<Unlisted>,
    /// One for each saved test; these are never cut.
    pub tests: Vec<TestResult>,
}

/// The findings of one code and severity that a [`CappedReport`] leaves out.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Unlisted {
    /// Theirs after acceptances, which make a finding a note.
    pub severity: Severity,
    /// Their kind.
    pub code: FindingCode,
    /// How many are left out; at least one.
    pub count: usize,
}

impl CappedReport {
    /// Listed or not.
    pub fn count(&self, severity: Severity) -> usize {
        let unlisted = self.unlisted.iter().filter(|it| it.severity == severity);
        let listed = self.findings.iter().filter(|it| it.severity == severity);
        listed.count() + unlisted.map(|it| it.count).sum::<usize>()
    }
}

impl Access {
    /// Lists all the findings about `domain`, its callers or its services, and of the others the
    /// first `most` of each code and severity.
    pub fn shortlist(&self, most: usize, domain: Option<Id>, now: Timestamp) -> CappedReport {
        self.shortlist_of(&self.checkup(now), most, domain)
    }

    /// The same from a check that is made already.
    pub fn shortlist_of(&self, checkup: &Checkup, most: usize, domain: Option<Id>) -> CappedReport {
        let mut counts: BTreeMap<(Severity, FindingCode), usize> = BTreeMap::new();
        let is_listed = |entry: &&Entry| {
            if domain.is_some_and(|domain| self.concerns(entry, domain)) {
                return true;
            }
            let count = counts.entry(entry.kind()).or_default();
            *count += 1;
            *count <= most
        };
        let listed: Vec<&Entry> = checkup.entries.iter().filter(is_listed).collect();
        let findings = listed.par_iter().filter_map(|it| self.finding_of(it, checkup)).collect();
        let tests = checkup.tests.clone();
        let beyond = |((severity, code), count): (_, usize)| {
            (count > most).then(|| Unlisted { severity, code, count: count - most })
        };
        CappedReport { findings, unlisted: counts.into_iter().filter_map(beyond).collect(), tests }
    }
}
