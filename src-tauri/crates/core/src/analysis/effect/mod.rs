//! All that an edit does: to records, access, findings, promoted contracts and publications.
//!
//! It is worked out from the states before and after, and knows nothing of the edit, so that no
//! kind of edit can leave something out. `docs/comparing.md` describes it.

mod contracts;
mod records;

use std::sync::Arc;

use jiff::Timestamp;
use serde::Serialize;

use super::access::{Comparison, Finding, FindingTally, Matching, compare, difference};
use super::views::RecordChange;
use crate::base::Result;
use crate::base::text::{count, listing};
use crate::model::{Federation, FindingCode, Record};

/// All that differs between two states of one workspace: what an edit would do, or has done.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct EditEffect {
    /// Access, findings, contracts and what cannot be seen, in a few sentences.
    pub summary: String,
    /// Whether to ask first even where an edit is usually made at once: someone gains or loses, an
    /// error or a warning opens, or a contract or publication is affected.
    pub needs_confirming: bool,
    /// The records that come, change or go, the least obvious first. Each permit rule and call of
    /// a service that stays is an entry of its own, under the service's id.
    pub records: Vec<RecordChange>,
    /// What is easily missed among the records, such as a service that is left with no rule.
    pub warnings: Vec<String>,
    /// Who gains or loses access.
    pub access: Comparison,
    /// Its summary, without the edits that `records` lists, if anyone gains or loses.
    pub who: String,
    /// Why more may change than is shown. Empty if nothing is hidden.
    pub unseen: Vec<String>,
    /// The escalations that open, all of them, and the searches for one that did not end.
    pub escalations: Vec<Finding>,
    /// The findings that open, escalations included.
    pub opened: FindingTally,
    /// The findings that end.
    pub ended: FindingTally,
    /// How promoted contracts differ, in a sentence each.
    pub contracts: Vec<String>,
    /// The published versions that go stale, are up to date again or go off offer, likewise.
    pub publications: Vec<String>,
}

impl EditEffect {
    /// Between two states of one workspace. `now` says what has ended.
    #[tracing::instrument(name = "effect", skip_all)]
    pub fn between(old: &Arc<Federation>, new: &Arc<Federation>, now: Timestamp) -> Result<Self> {
        let ((access, who), findings) = match differ_only_in_proposals(old, new) {
            true => {
                let access = compare(old, new, Matching::ById, now)?;
                let who = access.summary.clone();
                ((access, who), Default::default())
            }
            false => difference(old, new, now)?,
        };
        let mut unseen = Vec::new();
        if !access.is_same() {
            unseen.extend(kept_elsewhere(new));
        }
        if findings.is_incomplete {
            unseen.push("The check is incomplete, so more may open than is shown.".to_owned());
        }
        let mut effect = Self {
            summary: String::new(),
            needs_confirming: false,
            records: records::changes(old, new),
            warnings: records::warnings(old, new),
            access,
            who,
            unseen,
            escalations: findings.escalations,
            opened: findings.opened,
            ended: findings.ended,
            contracts: contracts::promoted(old, new),
            publications: contracts::published(old, new)?,
        };
        let is_talk = !effect.records.is_empty() && differ_only_in_proposals(old, new);
        effect.summary = match is_talk {
            true => "Only a proposal changes, and nothing that is in force.".to_owned(),
            false => effect.in_brief(),
        };
        effect.needs_confirming = effect.has_consequences();
        Ok(effect)
    }

    fn has_consequences(&self) -> bool {
        let Comparison { changes, users, other, .. } = &self.access;
        !(changes.is_empty() && users.is_empty())
            || other.iter().any(|it| it.kind.is_about_access())
            || self.opened.errors + self.opened.warnings > 0
            || [&self.warnings, &self.contracts, &self.publications].iter().any(|it| !it.is_empty())
    }

    fn in_brief(&self) -> String {
        let some = |number: usize, noun| (number > 0).then(|| count(number, noun));
        let tally = |verb, it: &FindingTally, escalations| {
            let other = if escalations > 0 { "other error" } else { "error" };
            let parts = [
                some(escalations, "escalation"),
                some(it.errors.saturating_sub(escalations), other),
                some(it.warnings, "warning"),
            ];
            let parts = listing(parts.into_iter().flatten(), 3);
            (!parts.is_empty()).then(|| format!("It {verb} {parts}."))
        };
        let opened = self.escalations.iter().filter(|it| it.accepted.is_none());
        let escalations = opened.filter(|it| it.code == FindingCode::Escalation).count();
        let touched = [
            some(self.contracts.len(), "promoted contract"),
            some(self.publications.len(), "publication"),
        ];
        let touched = listing(touched.into_iter().flatten(), 2);
        let sentences = [
            Some(self.who.clone()),
            tally("opens", &self.opened, escalations),
            tally("ends", &self.ended, 0),
            (!touched.is_empty()).then(|| format!("It affects {touched}.")),
        ];
        Vec::from_iter(sentences.into_iter().flatten().chain(self.unseen.clone())).join(" ")
    }
}

pub(crate) fn differ_only_in_proposals(old: &Federation, new: &Federation) -> bool {
    old.changed_ids(new).all(|id| {
        [old, new].iter().all(|fed| matches!(fed.record(id), None | Some(Record::Proposal(_))))
    })
}

fn kept_elsewhere(fed: &Federation) -> Option<String> {
    let names = listing(fed.domains_kept_elsewhere().into_iter().map(|id| fed.name_of(id)), 5);
    let whose = match names.is_empty() {
        true => fed.settings().bundle_date.map(|_| "the other members")?,
        false => &names,
    };
    Some(format!(
        "The users and rules of {whose} are not in this workspace, so more may change than is shown."
    ))
}
