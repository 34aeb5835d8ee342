//! Searching every finding of a check, a page at a time.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::causes::Cause;
use super::checkup::{Checkup, Entry};
use super::finding::Finding;
use crate::analysis::access::engine::Access;
use crate::base::{Keyword, cancel};
use crate::contract::Severity;
use crate::model::{Acceptance, FindingCode, Id};

/// Which findings to list. Each part that is given must hold.
#[derive(Debug, Clone, Default, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct FindingQuery {
    /// Each of its words occurs, in any case, in the finding's code, message or keys, or, but for
    /// an indirect denial, in its rows.
    pub text: Option<String>,
    /// After acceptances, which make a finding a note.
    pub severity: Option<Severity>,
    /// Its kind.
    pub code: Option<FindingCode>,
    /// It is about this domain, its callers or its services.
    pub domain: Option<Id>,
    /// It has exactly this [`Finding::key`].
    pub key: Option<Acceptance>,
    /// Counted from 0. One past the end gives the last page.
    pub page: Option<usize>,
}

/// Some of the findings that match a query.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FindingPage {
    /// In the order of a check.
    pub findings: Vec<Finding>,
    /// Which page this is, from 0.
    pub page: usize,
    /// How many matches come before it.
    pub skipped: usize,
    /// How many match, on all pages.
    pub matches: usize,
}

const PAGE: usize = 200;

impl Access {
    /// One page of the findings that match, among all of the check or those of one of its causes.
    pub fn search_findings(
        &self,
        checkup: &Checkup,
        query: &FindingQuery,
        cause: Option<&Cause>,
    ) -> FindingPage {
        let text = query.text.as_deref().unwrap_or_default().to_lowercase();
        let words: Vec<&str> = text.split_whitespace().collect();
        let is_match = |entry: &&Entry| {
            let (severity, code) = entry.kind();
            query.severity.is_none_or(|wanted| wanted == severity)
                && query.code.is_none_or(|wanted| wanted == code)
                && query.domain.is_none_or(|domain| self.concerns(entry, domain))
                && query.key.as_ref().is_none_or(|key| self.has_key(entry, key))
                && (words.is_empty() || self.has_words(checkup, entry, &words))
        };
        let among: Vec<&Entry> = match cause {
            Some(cause) => cause.members.iter().filter_map(|&at| checkup.entries.get(at)).collect(),
            None => checkup.entries.iter().collect(),
        };
        let batches = among.par_chunks(PAGE);
        cancel::begin_stage(batches.len());
        let of_batch = |batch: &[&'_ Entry]| {
            cancel::checkpoint();
            let found: Vec<bool> = batch.iter().map(is_match).collect();
            cancel::step_done();
            found
        };
        let found: Vec<bool> = batches.flat_map_iter(of_batch).collect();
        let matching = among.iter().zip(found).filter_map(|(&it, found)| found.then_some(it));
        let matching: Vec<&Entry> = matching.collect();

        let page = query.page.unwrap_or(0).min(matching.len().saturating_sub(1) / PAGE);
        let shown = matching[page * PAGE..].par_iter().take(PAGE);
        let findings = shown.filter_map(|entry| self.finding_of(entry, checkup)).collect();
        FindingPage { findings, page, skipped: page * PAGE, matches: matching.len() }
    }

    fn has_key(&self, entry: &Entry, key: &Acceptance) -> bool {
        match entry {
            Entry::Told(finding) => finding.key == *key,
            Entry::Denial { origin, action, .. } => {
                key.origin == Some(*origin)
                    && key.service == self.service_of(entry)
                    && *key == self.key_of(FindingCode::IndirectDenial, *action, key.origin)
            }
        }
    }

    fn has_words(&self, checkup: &Checkup, entry: &Entry, words: &[&str]) -> bool {
        let (code, own);
        let texts: [&str; 2] = match entry {
            Entry::Told(finding) => {
                (code, own) = (finding.code.word(), searchable(finding));
                [code, &own]
            }
            Entry::Denial { message, .. } => {
                // The message names the origin and the service. Its rows are many, and not blamed.
                let words = |it: Finding| it.message + "\n" + &it.accepted.unwrap_or_default();
                let tell = || {
                    let told = self.finding_of(entry, checkup);
                    told.map(words).unwrap_or_default().to_lowercase().into()
                };
                [FindingCode::IndirectDenial.word(), &**message.get_or_init(tell)]
            }
        };
        words.iter().all(|word| texts.iter().any(|text| text.contains(word)))
    }
}

fn searchable(finding: &Finding) -> String {
    let Finding { message, domain, origin, service, action, user, claim, accepted, .. } = finding;
    let keys = [domain, origin, service, action, user, claim, accepted].into_iter().flatten();
    let rows = finding.rows.iter().map(|row| &*row.text);
    let texts = keys.chain([message]).map(String::as_str).chain(rows);
    Vec::from_iter(texts).join("\n").to_lowercase()
}
