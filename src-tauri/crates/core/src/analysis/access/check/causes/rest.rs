//! The causes that no row, rule or call explains: contracts, last days, and what is not seen.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::inquiry::{Inquiry, Remedy, Tried};
use super::shifts::Drift;
use super::step::ChangeStep;
use crate::analysis::access::check::finding::Finding;
use crate::analysis::promotion::Promoter;
use crate::base::text::{count, dedupe, listing};
use crate::model::{FindingCode, Id};

impl Inquiry<'_> {
    /// The contracts of one domain that want the same mend are one cause. The mend takes a choice
    /// that only a person can make, so none is tried.
    pub(super) fn blame_contracts(&mut self) {
        use FindingCode::*;
        let fed = &self.access.fed;
        let mut findings = self.open_findings(&[Incomplete, Unmapped, Blocked, Closed, Undecided]);
        findings.retain(|(_, it)| !it.is_about_a_limit());
        let promoter =
            findings.iter().any(|(_, it)| it.code == Blocked).then(|| Promoter::new(fed));
        let mend = |&(_, finding): &(usize, &Finding)| {
            let service = finding.key.service?;
            let mend = match finding.code {
                Unmapped => finding.claim.clone(),
                Undecided => Some(finding.hint.to_string()),
                Blocked => {
                    let blocks = promoter.as_ref()?.promote(service).ok()?.diagnostics;
                    let mut blocks =
                        blocks.into_iter().filter(|it| it.blocks()).map(|it| it.message);
                    blocks.find(|block| finding.message.contains(block))
                }
                _ => None,
            };
            Some((finding.code, fed.domain_of(service)?, mend.ok_or(service)))
        };
        let mends: Vec<_> = findings.par_iter().map(mend).collect();
        let mut groups: BTreeMap<_, Vec<(usize, &Finding)>> = BTreeMap::new();
        findings.iter().zip(mends).for_each(|(&it, mend)| groups.entry(mend).or_default().push(it));

        let mut unreachable: FxHashMap<Option<Id>, Vec<usize>> = FxHashMap::default();
        for (at, finding) in self.open_findings(&[Unreachable]) {
            unreachable.entry(finding.key.service).or_default().push(at);
        }
        for group in groups.into_values() {
            let (lead, first) = group[0];
            let mut services = Vec::from_iter(group.iter().filter_map(|(_, it)| it.key.service));
            dedupe(&mut services);
            let mut members = Vec::from_iter(group.iter().map(|it| it.0));
            // A contract that nobody can meet is why nobody reaches its service.
            if matches!(first.code, Incomplete | Unmapped | Closed) {
                let follow = services.iter().filter_map(|&it| unreachable.remove(&Some(it)));
                members.extend(follow.flatten());
            }
            let message = (services.len() > 1).then(|| {
                let others = match services.len() {
                    2..=4 => listing(services[1..].iter().map(|&it| fed.name_of(it)), 3),
                    many => count(many - 1, "other service"),
                };
                format!("{} The same goes for {others}.", first.message)
            });
            self.add(message, lead, members, &services);
        }
    }

    /// Each finding that is left is its own cause.
    pub(super) fn blame_the_rest(&mut self) {
        let plain = self.open_findings(&[FindingCode::Ended, FindingCode::Withdrawn]);
        let remedy = |&(at, finding): &(usize, &Finding)| Some((at, self.plain_remedy(finding)?));
        let mut remedies = Vec::from_iter(plain.iter().filter_map(remedy));
        let mut allowance = self.allowance;
        // Removing an agreement or a loan takes a whole check.
        allowance.copies /= 10;
        let untried = Vec::from_iter(remedies.iter().skip(allowance.copies).map(|it| it.0));
        allowance.spend_on(&mut remedies);
        let attempt = |(at, remedy)| {
            let tried = self.try_alone(remedy).filter(|it| it.credit.contains(&at))?;
            Some(Tried { credit: vec![at], ..tried })
        };
        let tried = remedies.into_par_iter().filter_map(attempt).collect();
        let entries = &self.baseline.checkup.entries;
        self.choose(tried, |_, it| {
            entries[it.credit[0]].told().map(|it| it.message.clone()).unwrap_or_default()
        });

        for (at, finding) in self.baseline.told.clone() {
            if self.open.contains(at) {
                let rows = finding.rows.iter().map(|row| row.id);
                let key = &finding.key;
                let mut records = Vec::from_iter(finding.records.iter().copied().chain(rows));
                records.extend(key.service.or(key.domain).filter(|_| records.is_empty()));
                dedupe(&mut records);
                if let Some(cause) = self.add(None, at, vec![at], &records) {
                    cause.is_untried = untried.contains(&at);
                }
            }
        }
    }

    fn plain_remedy(&self, finding: &Finding) -> Option<Remedy> {
        if finding.code == FindingCode::Withdrawn {
            return self.access.unpromoting(finding.key.service?);
        }
        let id = *finding.records.first()?;
        let text = format!("Remove the {}", self.access.fed.describe(id));
        let steps = vec![ChangeStep::Remove { id, cascade: true }];
        Some(Remedy { subject: id, text, steps, drift: Drift::Narrower })
    }
}
