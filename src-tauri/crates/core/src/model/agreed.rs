//! Each table as it was last agreed, and how it differs from that now. Closed proposals are never
//! removed, so they are the record of what was agreed.

use std::collections::BTreeMap;

use super::federation::Federation;
use super::proposal::{
    Amendment, PortableRow, Proposal, ProposalItem, ProposalState, Side, Subject, SubjectKind,
};
use super::records::{Domain, Row};
use crate::base::Id;
use crate::base::text::listing;

/// How a table that another workspace has too differs from what the two last agreed.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct NotAgreed {
    /// A domain's outbound table, or an agreement.
    pub subject: Subject,
    /// The side that this workspace speaks for.
    pub side: Side,
    /// The rows that are here, and were not agreed.
    pub added: Vec<Id>,
    /// The rows that were agreed, and are not here.
    pub removed: Vec<PortableRow>,
}

impl Federation {
    /// The tables that differ. A table counts once a proposal on it has closed; a member's own
    /// outbound table also as soon as the workspace has imported the federation's bundle.
    pub fn not_agreed(&self) -> Vec<NotAgreed> {
        self.not_agreed_of(None)
    }

    /// Only the tables of one domain, on either side, if it is given.
    pub(crate) fn not_agreed_of(&self, domain: Option<Id>) -> Vec<NotAgreed> {
        let mut tables: BTreeMap<_, (Side, BTreeMap<String, &PortableRow>)> = BTreeMap::new();
        if self.settings().bundle_date.is_some() {
            let elsewhere = self.domains_kept_elsewhere();
            let own = self.all::<Domain>().filter(|(id, _)| !elsewhere.contains(id));
            tables.extend(own.map(|(id, _)| ((id, None), (Side::Domain, BTreeMap::new()))));
        }
        for (_, proposal) in self.all::<Proposal>() {
            let Proposal { subject, side, .. } = proposal;
            if has_settled(proposal)
                && matches!(subject.kind, SubjectKind::Outbound | SubjectKind::Agreement)
            {
                let table = tables.entry((subject.domain, subject.provider));
                settle(&mut table.or_insert_with(|| (*side, BTreeMap::new())).1, proposal);
            }
        }
        tables
            .retain(|&(own, provider), _| domain.is_none_or(|id| id == own || domain == provider));
        let differing = tables.into_iter().map(|((domain, provider), (side, mut agreed))| {
            let kind =
                if provider.is_some() { SubjectKind::Agreement } else { SubjectKind::Outbound };
            let subject = Subject { kind, domain, provider };
            let added = subject.rows(self).filter(|(_, row)| agreed.remove(&row.key()).is_none());
            let added = added.map(|(id, _)| id).collect();
            NotAgreed { subject, side, added, removed: agreed.into_values().cloned().collect() }
        });
        differing.filter(|it| it.added.len() + it.removed.len() > 0).collect()
    }

    /// For an export of `domain`, or of every domain: a sentence for each table that differs.
    pub fn notes_not_agreed(&self, domain: Option<Id>) -> Vec<String> {
        self.not_agreed_of(domain).iter().map(|table| table.text(self)).collect()
    }
}

fn has_settled(proposal: &Proposal) -> bool {
    matches!(proposal.state, ProposalState::InForce | ProposalState::Rejected)
}

/// What was turned down goes, and then each change that stands is made.
fn settle<'a>(agreed: &mut BTreeMap<String, &'a PortableRow>, proposal: &'a Proposal) {
    for form in proposal.items.iter().flat_map(|item| item.turned_down()) {
        if let Amendment::Row { after: Some(row), .. } = form {
            agreed.remove(&row.key());
        }
    }
    for item in proposal.items.iter().filter(|item| item.is_live()) {
        if let Amendment::Row { before, after } = &item.change {
            before.iter().for_each(|row| _ = agreed.remove(&row.key()));
            agreed.extend(after.iter().map(|row| (row.key(), row)));
        }
    }
}

impl NotAgreed {
    /// A sentence that names the table and the rows.
    pub fn text(&self, fed: &Federation) -> String {
        const NAMED: usize = 10;
        let added = self.added.iter().filter_map(|&id| Some(fed.row_text(fed.get::<Row>(id)?)));
        let parts = [
            (!self.added.is_empty()).then(|| format!("has {}", listing(added, NAMED))),
            (!self.removed.is_empty()).then(|| format!("lacks {}", listing(&self.removed, NAMED))),
        ];
        let other = fed.name_of(self.subject.party(self.side.other()).unwrap_or(Id::SETTINGS));
        let parts = Vec::from_iter(parts.into_iter().flatten()).join(", and ");
        let table = self.subject.text(fed);
        // A description holds no proposals, so the rows may well have been agreed.
        if fed.all::<Proposal>().any(|(_, own)| own.subject == self.subject && has_settled(own)) {
            format!("Unlike what was agreed with {other}, {table} {parts}.")
        } else {
            format!("No proposal here shows that {other} has agreed to {table}, which {parts}.")
        }
    }

    /// The changes that would have the other side agree to the table as it is here.
    pub(crate) fn amendments(&self, fed: &Federation) -> Vec<Amendment> {
        let removals = self.removed.iter().map(|row| (Some(row.clone()), None));
        let additions = self
            .added
            .iter()
            .map(|&id| (None, fed.get(id).and_then(|row| PortableRow::of(fed, row))));
        removals.chain(additions).map(|(before, after)| Amendment::Row { before, after }).collect()
    }
}

impl ProposalItem {
    /// Its forms that the two sides have not agreed on.
    pub(crate) fn turned_down(&self) -> impl Iterator<Item = &Amendment> {
        let own = (!self.is_live()).then_some(&self.change);
        self.superseded.iter().chain(&self.counters).chain(own)
    }
}
