//! Border summaries: making a domain's own, and reading the other members' as if they were tables.
//!
//! `docs/members.md` says what a summary holds, and what it cannot.

mod cells;
mod relay;
mod sends;

use std::collections::BTreeSet;

use self::cells::Cells;
use super::demand_cache::Assume;
use super::engine::Access;
use crate::analysis::logic::TooComplex;
use crate::base::limits::MINIMAL_SETS;
use crate::base::{Error, ErrorCode, Result};
use crate::model::{Admission, Agreement, BorderSummary, Domain, Id, Record, Row, Service, Table};

impl Access {
    /// What a domain's tables do as a whole. With `admits`, it also says whom each of its promoted
    /// actions admits, if that calls nothing further and depends on the token alone.
    pub fn border_summary(&self, domain: Id, admits: bool) -> Result<BorderSummary> {
        let name = &self.fed.require::<Domain>(domain)?.name;
        if self.fed.domains_kept_elsewhere().contains(&domain) {
            return Err(Error::invalid(format!("{name}'s tables are in another workspace"))
                .hint(format!("Ask {name} to send its summary from there.")));
        }
        if let Some(row) = self.beyond_summaries(domain) {
            let message =
                format!("a border summary cannot say what the {} does", self.fed.describe(row));
            return Err(Error::new(ErrorCode::Inexpressible, message).hint(
                "It has no patterns, templates or scoped attributes. Without one, the other members' checks name this domain as unseen.",
            ));
        }
        self.summed_up(domain, admits).map_err(|TooComplex| {
            let message =
                format!("{name}'s rows and conflicts combine in more than {MINIMAL_SETS} ways");
            Error::new(ErrorCode::TooLarge, message).hint(
                "Use fewer rows with several conditions, or fewer conflicts that share a claim.",
            )
        })
    }

    pub(super) fn summed_up(&self, domain: Id, admits: bool) -> Result<BorderSummary, TooComplex> {
        if self.beyond_summaries(domain).is_some() {
            return Err(TooComplex);
        }
        let cells = Cells::of(self, domain);
        Ok(BorderSummary {
            vocabulary: self.fed.vocabulary_digest(),
            relay: relay::rows(&cells)?,
            sends: sends::tokens(&cells)?,
            admits: admits.then(|| self.admissions(&cells)),
            agreements: self.partners_of(domain),
        })
    }

    /// A row of the domain's that needs more than exact values and plain copies.
    fn beyond_summaries(&self, domain: Id) -> Option<Id> {
        let needs_more = |(id, row): &(Id, &Row)| {
            row.table.holder() == domain
                && (self.fed.record(*id).is_some_and(Record::uses_patterns)
                    || self.fed.scope_of(row).is_some())
        };
        self.fed.all::<Row>().find(needs_more).map(|(id, _)| id)
    }

    fn admissions(&self, cells: &Cells) -> Vec<Admission> {
        let admission = |(index, action): (usize, &super::network::Operation)| {
            let needs = |assume| self.demands(assume).federated(index)?.multiplied(|all| all).ok();
            // A request's conditions, or a credential that nobody has spoken of, leave it open.
            let met = needs(Assume::Met)?;
            if met.sets().iter().flatten().any(|atom| atom.interval().is_none()) {
                return None;
            }
            if !(met.implies(&needs(Assume::Unmet)?) && met.implies(&needs(Assume::Certain)?)) {
                return None;
            }
            let mut any_of = Vec::from_iter(met.sets().iter().map(|set| cells.conditions(set)));
            any_of.sort_unstable();
            let service = self.fed.get::<Service>(action.service)?.name.clone();
            Some(Admission { service, action: action.name.clone(), any_of })
        };
        let actions = self.network.actions.iter().enumerate().filter(|(_, it)| {
            it.domain == cells.domain && it.is_promoted && !it.is_imported && it.calls.is_empty()
        });
        let mut all = Vec::from_iter(actions.filter_map(admission));
        all.sort_by(|a, b| (&a.service, &a.action).cmp(&(&b.service, &b.action)));
        all
    }

    fn partners_of(&self, domain: Id) -> Vec<String> {
        let has_rows =
            |&(id, _): &(Id, &Agreement)| self.program.tables.contains_key(&Table::Agreement(id));
        let ends = self.fed.all().filter(has_rows).map(|(_, it)| [it.domain, it.from]);
        let partners =
            ends.filter(|ends| ends.contains(&domain)).flatten().filter(|&id| id != domain);
        Vec::from_iter(BTreeSet::from_iter(partners.map(|id| self.fed.name_of(id))))
    }
}
