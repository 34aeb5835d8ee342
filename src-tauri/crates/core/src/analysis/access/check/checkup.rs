//! A whole check, kept small. A large federation may have an indirect denial for each domain and
//! composite, and telling them all takes far longer than finding them.

use std::sync::OnceLock;

use jiff::Timestamp;

use super::finding::Finding;
use super::report::{Report, TestResult};
use crate::analysis::access::engine::Access;
use crate::contract::Severity;
use crate::model::{Acceptance, FindingCode, Id};

/// Every finding of one check, from which causes and pages of findings are worked out. It means
/// something only to the [`Access`] that made it.
#[derive(Debug)]
pub struct Checkup {
    pub(super) now: Timestamp,
    /// In the order of a [`Report`].
    pub(super) entries: Vec<Entry>,
    pub(super) tests: Vec<TestResult>,
    /// Finding them anew for each denial would mean going through every record.
    accepted_denials: Vec<Id>,
}

#[derive(Debug)]
pub(super) enum Entry {
    Told(Box<Finding>),
    /// An indirect denial. Its `message` is kept once a search has needed it.
    Denial {
        origin: Id,
        action: usize,
        severity: Severity,
        message: OnceLock<Box<str>>,
    },
}

impl Entry {
    fn denial(origin: Id, action: usize, severity: Severity) -> Self {
        Self::Denial { origin, action, severity, message: OnceLock::new() }
    }

    pub fn kind(&self) -> (Severity, FindingCode) {
        match self {
            Self::Told(finding) => (finding.severity, finding.code),
            Self::Denial { severity, .. } => (*severity, FindingCode::IndirectDenial),
        }
    }

    pub fn told(&self) -> Option<&Finding> {
        if let Self::Told(finding) = self { Some(finding) } else { None }
    }
}

impl Checkup {
    /// The time as of which it was made.
    pub fn moment(&self) -> Timestamp {
        self.now
    }

    /// Each service that a finding of these codes is about, with the code, accepted or not.
    pub fn services_with(&self, codes: &[FindingCode]) -> Vec<(Id, FindingCode)> {
        let told = self.entries.iter().filter_map(Entry::told);
        let wanted = told.filter(|finding| codes.contains(&finding.code));
        wanted.filter_map(|finding| Some((finding.key.service?, finding.code))).collect()
    }
}

impl Access {
    /// Finds all that [`check`](Self::check) does, and leaves the words for later.
    #[tracing::instrument(name = "check", skip_all)]
    pub fn checkup(&self, now: Timestamp) -> Checkup {
        let accepted: Vec<(Id, &Acceptance)> = self.fed.all().collect();
        let (mut denials, mut unfinished) = (Vec::new(), Vec::new());
        for denial in self.indirect_denials(|_| true, now).into_iter().flatten() {
            match self.parties(&denial) {
                Some(_) => {
                    let severity = self.severity_of(&denial, &accepted, now);
                    denials.push(Entry::denial(denial.origin, denial.action, severity));
                }
                None => unfinished.push(denial),
            }
        }
        let Report { findings, tests } = self.check_telling(vec![unfinished], now);
        let mut entries = denials;
        entries.extend(findings.into_iter().map(|finding| Entry::Told(Box::new(finding))));
        entries.sort_by_key(Entry::kind);
        Checkup { now, entries, tests, accepted_denials: self.accepted_denials() }
    }

    /// The same from a report that this has made as of `now`, without checking again.
    pub fn checkup_of(&self, report: &Report, now: Timestamp) -> Checkup {
        let denial = |Finding { code, key, severity, .. }: &Finding| {
            let service = key.service.filter(|_| *code == FindingCode::IndirectDenial)?;
            let action = self.network.action(&self.fed, service, key.action.as_deref()).ok()?;
            Some(Entry::denial(key.origin?, action, *severity))
        };
        let entry = |it: &Finding| denial(it).unwrap_or_else(|| Entry::Told(Box::new(it.clone())));
        let entries = report.findings.iter().map(entry).collect();
        Checkup {
            now,
            entries,
            tests: report.tests.clone(),
            accepted_denials: self.accepted_denials(),
        }
    }

    fn accepted_denials(&self) -> Vec<Id> {
        let accepted = self.fed.all::<Acceptance>();
        accepted
            .filter(|(_, it)| it.code == FindingCode::IndirectDenial)
            .map(|(id, _)| id)
            .collect()
    }

    pub(super) fn finding_of(&self, entry: &Entry, checkup: &Checkup) -> Option<Finding> {
        match entry {
            Entry::Told(finding) => Some(Finding::clone(finding)),
            Entry::Denial { origin, action, .. } => {
                let now = checkup.now;
                let mut told = self.told(self.denial_at(*origin, *action, now)?, now)?;
                let accepted =
                    checkup.accepted_denials.iter().filter_map(|&id| Some((id, self.fed.get(id)?)));
                self.settle(&mut told, &Vec::from_iter(accepted), now);
                Some(told)
            }
        }
    }

    pub(super) fn service_of(&self, entry: &Entry) -> Option<Id> {
        match entry {
            Entry::Told(finding) => finding.key.service,
            Entry::Denial { action, .. } => Some(self.network.actions[*action].service),
        }
    }

    /// Whether it is about the domain, its callers or its services.
    pub(super) fn concerns(&self, entry: &Entry, domain: Id) -> bool {
        let provider = self.service_of(entry).and_then(|service| self.fed.domain_of(service));
        provider == Some(domain)
            || match entry {
                Entry::Told(it) => [it.key.origin, it.key.domain].contains(&Some(domain)),
                Entry::Denial { origin, .. } => *origin == domain,
            }
    }
}
