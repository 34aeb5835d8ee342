//! What came from partners and users. A description may be older than that, so it stays.

use rustc_hash::FxHashSet;

use super::renumber::references;
use crate::base::text::listing;
use crate::model::{Certificate, Domain, Federation, Id, Loan, Proposal, Record, Service};

/// What only the history knows, and a description must not take back.
#[derive(Debug, Default)]
pub(crate) struct Remembered {
    /// The loans that users made.
    pub lent: FxHashSet<Id>,
    /// Whether a user has ever lent or revoked one.
    pub loans_are_in_use: bool,
    /// The certificates that an edit has taken off the record.
    pub distrusted: Vec<Certificate>,
}

/// Puts back into `next` what `now` has received. Says where it then differs from the description.
pub(super) fn keep(now: &Federation, next: &mut Federation, history: &Remembered) -> Vec<String> {
    let predates_bundle = next.settings().bundle_date < now.settings().bundle_date;
    let partners = partners(now);
    let mut kept = Vec::new();
    for (&id, record) in &now.records {
        let stays = match &**record {
            Record::Settings(own) if predates_bundle => Some(own.clone().into()),
            Record::Attribute(own) if predates_bundle && own.owner.is_none() => {
                Some(own.clone().into())
            }
            Record::Service(own) if own.imported.is_some() => imported(own, next.get(id)),
            Record::Certificate(own) if partners.contains(&own.owner) => Some(own.clone().into()),
            Record::Loan(own) if history.lent.contains(&id) => Some(own.clone().into()),
            _ => None,
        };
        if let Some(stays) = stays.filter(|stays| next.record(id) != Some(stays)) {
            next.put(id, stays);
            kept.push(id);
        }
    }
    let distrusted = withhold_distrusted(now, next, &partners, history);
    let needed = next.records.values().filter(|record| !matches!(***record, Record::Loan(_)));
    let mut needed = FxHashSet::from_iter(needed.flat_map(|record| references(record)));
    needed.extend(partners.iter().flatten());
    for (id, domain) in now.all::<Domain>().filter(|(id, _)| needed.contains(id)) {
        if next.record(id).is_none() {
            next.put(id, domain.clone().into());
            kept.push(id);
        }
    }
    let retired = predates_bundle.then(|| close_retired(now, next)).flatten();
    let unlent = withhold_new_loans(now, next, history);
    next.drop_unfounded_loans();
    kept.retain(|&id| next.record(id).is_some());
    notes(now, &kept).chain(retired).chain(unlent).chain(distrusted).collect()
}

/// The parties whose files come here; `None` is the federation.
fn partners(fed: &Federation) -> FxHashSet<Option<Id>> {
    let exchanged = fed.all::<Proposal>().filter(|(_, it)| it.round > 0);
    (exchanged.map(|(_, it)| it.subject.party(it.side.other())))
        .chain(fed.domains_kept_elsewhere().into_iter().map(Some))
        .chain(fed.settings().bundle_date.map(|_| None))
        .collect()
}

/// What stays of an imported service, unless the description has it as the workspace's own.
fn imported(own: &Service, described: Option<&Service>) -> Option<Record> {
    if described.is_some_and(|it| it.imported.is_none() && !it.is_placeholder()) {
        return None;
    }
    // That is said here, and no bundle or proposal knows of it.
    let partners_have = described.unwrap_or(own).partners_have.clone();
    Some(Service { partners_have, ..own.clone() }.into())
}

/// What only an older bundle had is off offer, so calls to it are denied.
fn close_retired(now: &Federation, next: &mut Federation) -> Option<String> {
    let retired =
        next.all::<Service>().filter(|(id, it)| now.record(*id).is_none() && it.is_from_bundle());
    let retired =
        Vec::from_iter(retired.map(|(id, it)| (id, Service { promoted: false, ..it.clone() })));
    let names = listing(retired.iter().map(|(id, _)| next.name_of(*id)), NAMED);
    let note = (!retired.is_empty())
        .then(|| format!("Not promoted, since the last bundle does not have it: {names}."));
    retired.into_iter().for_each(|(id, service)| next.put(id, service.into()));
    note
}

/// History keeps no trace of a loan that was lent and revoked between two edits, so any loan that
/// only the description has may be such a one.
fn withhold_new_loans(
    now: &Federation,
    next: &mut Federation,
    history: &Remembered,
) -> Option<String> {
    let new = next.all::<Loan>().map(|(id, _)| id).filter(|&id| now.record(id).is_none());
    let new = Vec::from_iter(new.filter(|_| history.loans_are_in_use));
    let names = listing(new.iter().map(|&id| next.describe(id)), NAMED);
    new.iter().for_each(|id| drop(next.records.remove(id)));
    (!new.is_empty()).then(|| {
        format!("Not added, since its lender may have revoked it through the gateway: {names}.")
    })
}

/// A partner's key may have been replaced because it was lost.
fn withhold_distrusted(
    now: &Federation,
    next: &mut Federation,
    partners: &FxHashSet<Option<Id>>,
    history: &Remembered,
) -> Option<String> {
    let is_back = |(id, own): &(Id, &Certificate)| {
        now.record(*id).is_none()
            && partners.contains(&own.owner)
            && history.distrusted.iter().any(|old| old.is_same_trust(own))
    };
    let back = Vec::from_iter(next.all::<Certificate>().filter(is_back).map(|(id, _)| id));
    let names = listing(back.iter().map(|&id| next.describe(id)), NAMED);
    back.iter().for_each(|id| drop(next.records.remove(id)));
    (!back.is_empty()).then(|| {
        format!("Not trusted again, since it was taken off the record here: {names}. To trust it, add it in Domains.")
    })
}

const NAMED: usize = 8;

fn notes<'a>(now: &'a Federation, kept: &'a [Id]) -> impl Iterator<Item = String> + 'a {
    let reasons = [
        ("certificate", "Still trusted, as a partner's, until it is removed in Domains"),
        ("federation", "Kept with the settings of the last bundle, which is newer"),
        ("attribute", "Kept as the last bundle has it, which is newer"),
        ("service", "Kept as it was received"),
        ("loan", "Kept, since a user lent it"),
        ("domain", "Still a member, since files were exchanged with or about it"),
    ];
    reasons.into_iter().filter_map(move |(noun, reason)| {
        let alike = kept.iter().filter(|&&id| now.record(id).is_some_and(|it| it.noun() == noun));
        let names = Vec::from_iter(alike.map(|&id| now.describe(id)));
        (!names.is_empty()).then(|| format!("{reason}: {}.", listing(names, NAMED)))
    })
}
