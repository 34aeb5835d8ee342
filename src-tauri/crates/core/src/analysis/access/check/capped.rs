//! A check cut down to what a screen or a report can hold. A large federation may have an indirect
//! denial for each domain and composite, and telling them all takes far longer than finding them.

use std::collections::BTreeMap;

use jiff::Timestamp;
use serde::Serialize;

use super::finding::Finding;
use super::report::{Report, TestResult};
use crate::analysis::access::engine::Access;
use crate::contract::Severity;
use crate::model::{Acceptance, FindingCode, Id};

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
    #[tracing::instrument(name = "check", skip_all)]
    pub fn shortlist(&self, most: usize, domain: Option<Id>, now: Timestamp) -> CappedReport {
        let mut counts: BTreeMap<(Severity, FindingCode), usize> = BTreeMap::new();
        let mut is_listed = |kind, about: [Option<Id>; 3]| {
            if domain.is_some() && about.contains(&domain) {
                return true;
            }
            let count = counts.entry(kind).or_default();
            *count += 1;
            *count <= most
        };
        let provider = |service: Option<Id>| self.fed.domain_of(service?);

        let accepted: Vec<(Id, &Acceptance)> = self.fed.all().collect();
        let mut denials = self.indirect_denials(|_| true, now);
        for of_origin in &mut denials {
            of_origin.retain(|denial| {
                let Some((origin, service)) = self.parties(denial) else { return true };
                let severity = self.severity_of(denial, &accepted, now);
                let about = [Some(origin), provider(Some(service)), None];
                is_listed((severity, FindingCode::IndirectDenial), about)
            });
        }
        let Report { mut findings, tests } = self.check_telling(denials, now);
        findings.retain(|Finding { severity, code, key, .. }| {
            *code == FindingCode::IndirectDenial
                || is_listed((*severity, *code), [key.origin, provider(key.service), key.domain])
        });
        let beyond = |((severity, code), count): (_, usize)| {
            (count > most).then(|| Unlisted { severity, code, count: count - most })
        };
        CappedReport { findings, unlisted: counts.into_iter().filter_map(beyond).collect(), tests }
    }
}
