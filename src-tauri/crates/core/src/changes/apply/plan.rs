//! The state that applying a description would leave.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::described::{as_described, merged, record_of};
use super::pairing::{fingerprint, pair};
use super::received::Remembered;
use super::renumber::{references, renumbered};
use super::{one_domain, received};
use crate::base::{Error, ErrorCode, Result};
use crate::model::edit::restore::keep_withdrawn;
use crate::model::{Federation, Id, Record, Service};

/// What applying a description would do. [`Edit::Apply`](crate::changes::Edit::Apply) does it.
#[derive(Debug)]
pub struct ApplyPlan {
    before: Arc<Federation>,
    after: Arc<Federation>,
    summary: String,
    notes: Vec<String>,
}

impl ApplyPlan {
    /// For all of `source`, which history calls `name`, or only for the domain named `only`.
    pub(crate) fn new(
        now: &Arc<Federation>,
        (name, source): (&str, &Federation),
        only: Option<&str>,
        history: &Remembered,
    ) -> Result<Self> {
        let mut notes = Vec::new();
        let (after, applied) = now.changed_by(|next| {
            only.map(|domain| one_domain::find(source, domain)).transpose()?;
            let mut source = as_described(source)?;
            let domain = only.map(|domain| source.find_domain(domain)).transpose()?;
            notes
                .extend(domain.into_iter().flat_map(|it| one_domain::detach(&mut source, it, now)));
            take_over(now, next, &source, domain)?;
            notes.extend(received::keep(now, next, history));
            notes.extend(keep_withdrawn(now, next).into_iter().map(|id| {
                format!(
                    "{} stays withdrawn, and not promoted, until it is published.",
                    next.name_of(id)
                )
            }));
            remove_what_depends(now, next)?;
            Ok(match only {
                Some(domain) => format!("Take {domain} from {name}"),
                None => format!("Apply {name}"),
            })
        })?;
        Ok(Self { before: now.clone(), after: Arc::new(after), summary: applied.summary, notes })
    }

    /// The federation as it is, and as it would be. Records that stay have the same id in both.
    pub fn ends(&self) -> [&Arc<Federation>; 2] {
        [&self.before, &self.after]
    }

    /// Whether any record would change, be it only a comment.
    pub fn changes_anything(&self) -> bool {
        self.before.changed_ids(&self.after).next().is_some()
    }

    /// Where the result would differ from the description, and why.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn perform(&self, fed: &mut Federation) -> Result<String> {
        if fed.next_id != self.before.next_id || fed.records != self.before.records {
            return Err(Error::new(ErrorCode::Stale, "the workspace was changed meanwhile")
                .hint("Look at the effect as it is now, then try again."));
        }
        fed.clone_from(&self.after);
        Ok(self.summary.clone())
    }
}

/// Makes the described records of `next` those of `source`, or only those of its `domain`.
fn take_over(
    now: &Federation,
    next: &mut Federation,
    source: &Federation,
    domain: Option<Id>,
) -> Result<()> {
    let is_taken = |id: &Id| domain.is_none_or(|domain| one_domain::is_shared(source, domain, *id));
    let mut ids = pair(now, source);
    for id in source.records.keys().copied().filter(is_taken) {
        ids.entry(id).or_insert_with(|| {
            next.next_id += 1;
            Id(next.next_id - 1)
        });
    }
    let mut wanted = BTreeMap::new();
    for (theirs, record) in source.records.iter().filter(|(id, _)| is_taken(id)) {
        let (id, mut record) =
            (ids[theirs], record_of(renumbered(record, &|it| ids.get(&it).copied()))?);
        if let Record::Service(service) = &mut record {
            take_contract(next, now.get(id), source, service)?;
        }
        if let Some(own) = now.record(id).filter(|_| domain.is_some()) {
            one_domain::attach(now, own, &mut record);
            one_domain::drop_values(next, id, &record)?;
        }
        wanted.insert(id, record);
    }

    let described = as_described(now)?;
    let kinds = FxHashSet::from_iter(described.records.values().map(|record| record.noun()));
    let is_replaced = |id| domain.is_none_or(|it| one_domain::is_shared(now, ids[&it], id));
    next.records.retain(|&id, record| !(kinds.contains(record.noun()) && is_replaced(id)));
    let said = said_of(now, &described);
    for (id, record) in wanted {
        match now.record(id).zip(said.get(&id)) {
            Some((own, said)) if *said == record => next.put(id, own.clone()),
            Some((own, said)) => next.put(id, merged(own, said, &record)?),
            None => next.put(id, record),
        }
    }
    Ok(())
}

/// Each record of `now` as its own description has it.
fn said_of(now: &Federation, described: &Federation) -> FxHashMap<Id, Record> {
    let ids = pair(now, described);
    let said = |(theirs, &id): (&Id, &Id)| {
        let json = renumbered(described.record(*theirs)?, &|it| ids.get(&it).copied());
        let mut record = record_of(json).ok()?;
        if let Record::Service(service) = &mut record {
            service.contract = now.get::<Service>(id)?.contract;
        }
        Some((id, record))
    };
    ids.iter().filter_map(said).collect()
}

/// Stores the contract of a service of `source`, unless our service has those files already.
fn take_contract(
    next: &mut Federation,
    own: Option<&Service>,
    source: &Federation,
    service: &mut Service,
) -> Result<()> {
    let Some(contract) = source.contract_of(service) else { return Ok(()) };
    let known = own.and_then(|own| next.contract_of(own));
    service.contract = match known.filter(|known| fingerprint(known) == fingerprint(contract)) {
        Some(_) => own.and_then(|own| own.contract),
        None => {
            contract.operations()?;
            service.source = Some(contract.source().unwrap_or(contract.root()).to_owned());
            Some(next.add_contract(contract.clone()))
        }
    };
    Ok(())
}

/// What stayed may rest on what went, as an offer does on its service. It fares as in any removal.
fn remove_what_depends(now: &Federation, next: &mut Federation) -> Result<()> {
    let used = next.records.values().flat_map(|record| references(record));
    let gone: BTreeMap<Id, _> = (used.filter(|id| next.record(*id).is_none()))
        .filter_map(|id| Some((id, now.records.get(&id)?.clone())))
        .collect();
    next.records.extend(gone.clone());
    for id in gone.into_keys() {
        if next.record(id).is_some() {
            next.remove(id, true)?;
        }
    }
    Ok(())
}
