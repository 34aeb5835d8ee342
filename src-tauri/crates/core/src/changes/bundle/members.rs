//! The members become domains, their border summaries are stored, and those that have left go.

use rustc_hash::{FxHashMap, FxHashSet};

use super::importer::{BundleEffect, Importer};
use crate::base::Result;
use crate::base::text::{count, listing};
use crate::formats::bundle::{Member, Members};
use crate::model::{Border, BorderSummary, Domain, Id, Record, Service, SummaryWords};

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

    /// The domains of which an earlier bundle brought a service or a summary.
    pub(super) fn domains_from_bundles(&self) -> FxHashSet<Id> {
        let services = self.fed.all::<Service>().filter(|(_, it)| it.is_from_bundle());
        let borders = self.fed.all::<Border>().filter(|(_, it)| !it.is_own);
        services.map(|(_, it)| it.domain).chain(borders.map(|(_, it)| it.domain)).collect()
    }

    /// A domain that no bundle has spoken of may be a partner outside the federation, and stays.
    pub(super) fn departures(&mut self, theirs: &Members, received: &FxHashSet<Id>) -> Result<()> {
        let present = FxHashSet::from_iter(theirs.present.iter().map(|member| &member.name));
        let former = FxHashSet::from_iter(&theirs.former);
        let mut domains = Vec::from_iter(self.domains_by_name());
        domains.sort_unstable();
        for (name, id) in domains {
            let why = if former.contains(&name) {
                "has left the federation"
            } else if received.contains(&id) && !present.contains(&name) {
                "is not in the bundle"
            } else {
                continue;
            };
            let (going, staying): (Vec<_>, Vec<_>) =
                self.fed.uses_of(id, None).into_iter().partition(|it| {
                    let record = self.fed.record(it.id);
                    matches!(record, Some(Record::Certificate(_) | Record::Acceptance(_)))
                });
            if self.fed.require::<Domain>(id)?.kept_here {
                self.warn(format!("{name} {why}. It stays here, as this workspace keeps it."));
            } else if staying.is_empty() {
                self.tell(BundleEffect::Remove, format!("domain {name}"), format!("it {why}"));
                for it in going.into_iter().filter(|it| it.goes_too) {
                    self.tell(BundleEffect::Remove, it.text, format!("{name} {why}"));
                }
                self.fed.remove(id, true)?;
            } else {
                let users = listing(staying.iter().map(|it| format!("the {}", it.text)), 3);
                self.warn(format!(
                    "{name} {why}. It stays here, and so does any agreement with it, as it is used by {users}. To end those too, let it leave: under Domains, or with `entente leave`."
                ));
            }
        }
        Ok(())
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
