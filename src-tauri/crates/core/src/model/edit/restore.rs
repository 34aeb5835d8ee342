//! Going back to an earlier state of the same workspace.

use crate::base::Id;
use crate::model::federation::Federation;
use crate::model::proposal::Proposal;
use crate::model::publication::Offer;
use crate::model::record::Record;
use crate::model::service::Service;

/// Proposals, certificates and border summaries stay as they are now, with the domains that they are about.
/// So does what is on offer, for the services that there were then, and what is withdrawn.
pub(crate) fn restore(fed: &mut Federation, earlier: &Federation) {
    let now = std::mem::replace(fed, earlier.clone());
    let stays = |record: &Record| {
        matches!(
            record,
            Record::Proposal(_) | Record::Certificate(_) | Record::Border(_) | Record::Departure(_)
        )
    };
    fed.next_id = now.next_id;
    fed.contracts.extend(now.contracts.clone());
    fed.records.retain(|_, record| !stays(record));
    for (&id, record) in now.records.iter().filter(|(_, record)| stays(record)) {
        let provider = now.get::<Proposal>(id).and_then(|proposal| proposal.subject.provider);
        for kept in now.domain_of(id).into_iter().chain(provider).chain([id]) {
            fed.records
                .entry(kept)
                .or_insert_with(|| now.records.get(&kept).unwrap_or(record).clone());
        }
    }
    fed.publications = now.publications.clone();
    fed.records.retain(|_, record| !matches!(**record, Record::Offer(_)));
    for (id, offer) in now.all::<Offer>() {
        if fed.record(offer.service).is_some() {
            fed.put(id, offer.clone().into());
        }
    }
    keep_withdrawn(&now, fed);
    let known = fed.records.clone();
    fed.records.retain(|_, record| !matches!(&**record, Record::Comment(comment) if !known.contains_key(&comment.about)));
}

/// An older state must not open a withdrawn service to partners again. Gives those that it would.
pub(crate) fn keep_withdrawn(now: &Federation, next: &mut Federation) -> Vec<Id> {
    let mut closed = Vec::new();
    for id in next.withdrawn_services() {
        if let Some(service) = next.get::<Service>(id).filter(|it| it.promoted)
            && !now.get::<Service>(id).is_some_and(|it| it.promoted)
        {
            next.put(id, Service { promoted: false, ..service.clone() }.into());
            closed.push(id);
        }
    }
    closed
}
