//! The members become domains, and their border summaries are stored.

use rustc_hash::{FxHashMap, FxHashSet};

use super::importer::{BundleEffect, Importer};
use crate::base::text::{count, listing};
use crate::formats::bundle::Member;
use crate::model::{Border, BorderSummary, Domain, Id, SummaryWords};

impl Importer<'_> {
    pub(super) fn members(&mut self, theirs: &[Member]) {
        let known = self.domains_by_name();
        for member in theirs.iter().filter(|it| !known.contains_key(&it.name)) {
            self.fed.add(Domain::new(&member.name));
            self.tell(BundleEffect::Add, format!("domain {}", member.name), "");
        }
    }

    /// A summary never stands in for tables that are here.
    pub(super) fn summaries(&mut self, theirs: &[Member]) {
        let (domains, vocabulary) = (self.domains_by_name(), self.fed.vocabulary_digest());
        let elsewhere = FxHashSet::from_iter(self.fed.domains_kept_elsewhere());
        let stored = self.fed.all::<Border>().map(|(id, it)| (it.domain, (id, it.clone())));
        let mut stored = FxHashMap::from_iter(stored);
        let (names, mut outdated) = (self.fed.clone(), Vec::new());
        let words = SummaryWords::of(&names);
        for Member { name, summary } in theirs {
            let Some((summary, &domain)) = summary.as_ref().zip(domains.get(name)) else {
                continue;
            };
            let what = format!("border summary of {name}");
            if !elsewhere.contains(&domain) {
                self.tell(BundleEffect::Skip, what, "the domain is kept in this workspace");
                if stored.get(&domain).is_some_and(|(_, own)| own.is_own && own.summary != *summary)
                {
                    self.warn(format!(
                        "The bundle gives the other members another border summary of {name} than the one that was last agreed here."
                    ));
                }
                continue;
            }
            outdated.extend((summary.vocabulary != vocabulary).then_some(name));
            let border = Border::new(domain, false, summary.clone());
            match stored.remove(&domain) {
                Some((_, old)) if old == border => {}
                Some((id, old)) => {
                    self.changed(what, differences(&words, &old.summary, summary));
                    self.fed.put(id, border.into());
                }
                None => {
                    let detail = count(words.lines(summary).len(), "statement");
                    self.tell(BundleEffect::Add, what, detail);
                    self.fed.add(border);
                }
            }
        }
        let mut rest = Vec::from_iter(stored.into_values().filter(|(_, it)| !it.is_own));
        rest.sort_unstable_by_key(|&(id, _)| id);
        for (id, border) in rest {
            let why = match elsewhere.contains(&border.domain) {
                true => "not in the bundle",
                false => "the domain is kept in this workspace",
            };
            self.tell(BundleEffect::Remove, self.fed.describe(id), why);
            self.fed.records.remove(&id);
        }
        if !outdated.is_empty() {
            self.warn(format!(
                "Made for other federated attributes than this workspace will have, so checks may miss something: the border summary of {}.",
                listing(outdated, 5)
            ));
        }
    }

    fn domains_by_name(&self) -> FxHashMap<String, Id> {
        self.fed.all::<Domain>().map(|(id, domain)| (domain.name.clone(), id)).collect()
    }
}

fn differences(words: &SummaryWords, old: &BorderSummary, new: &BorderSummary) -> String {
    let (before, after) = (words.lines(old), words.lines(new));
    let only_in = |these: &[String], those: &[String], label: &str| {
        let those = FxHashSet::from_iter(those);
        let lines = these.iter().filter(|line| !those.contains(line));
        let lines = listing(lines.map(|line| format!("“{line}”")), 5);
        (!lines.is_empty()).then(|| format!("{label} {lines}"))
    };
    let renewed = (old.vocabulary != new.vocabulary)
        .then(|| "made for other federated attributes than the last".to_owned());
    let parts = [only_in(&after, &before, "now"), only_in(&before, &after, "no longer"), renewed];
    Vec::from_iter(parts.into_iter().flatten()).join("; ")
}
