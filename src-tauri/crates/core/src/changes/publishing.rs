//! The two edits: publishing and withdrawing.

use std::sync::Arc;

use jiff::Timestamp;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::analysis::promotion::Promoter;
use crate::analysis::registry::{PublicationDraft, stale};
use crate::base::text::{dedupe, listing};
use crate::base::{Error, ErrorCode, Result};
use crate::model::{Federation, Id, Offer, Publication, PublicationIndex, Service};

pub(crate) fn publish(
    fed: &mut Federation,
    mut services: Vec<Id>,
    author: &str,
    at: Timestamp,
) -> Result<String> {
    dedupe(&mut services);
    let before = fed.clone();
    let (promoter, ledger) = (Promoter::new(&before), PublicationIndex::of(&before));
    let drafts: Vec<_> =
        services.par_iter().map(|&id| PublicationDraft::of(&before, &promoter, id)).collect();
    let mut published = Vec::new();
    for (&id, draft) in services.iter().zip(drafts) {
        let (service, name) = (before.require::<Service>(id)?, before.name_of(id));
        let draft = draft.map_err(|error| Error {
            message: format!("{name} cannot be published: {}", error.message),
            ..error
        })?;
        fed.change::<Service>(id, |service| service.promoted = true)?;
        if ledger.offered(id).is_some_and(|offered| stale::is_same(&before, offered, &draft)) {
            continue;
        }
        let files = fed.add_contract(draft.promoted);
        let publication = Publication {
            id: files,
            service: id,
            domain: before.name_of(service.domain),
            name: service.name.clone(),
            version: ledger.next_version(id),
            author: author.to_owned(),
            at,
            original: service.contract.unwrap_or(files),
            original_digest: crate::analysis::registry::digest(&draft.original),
            digest: draft.digest,
            rows: draft.rows,
            leaks: draft.leaks,
            settings: before.settings().clone(),
        };
        published.push(format!("{name} as version {}", publication.version));
        fed.publications.insert(files, Arc::new(publication));
        match ledger.offer(id) {
            Some(offer) => fed.change::<Offer>(offer, |offer| offer.publication = files)?,
            None => drop(fed.add(Offer { service: id, publication: files })),
        }
    }
    check_names(fed)?;
    if published.is_empty() {
        let names = listing(services.iter().map(|&id| fed.name_of(id)), 3);
        return Ok(format!("Mark {names} as promoted"));
    }
    Ok(format!("Publish {}", listing(published, 3)))
}

/// A renamed service stays on offer under its old name, which another may have taken meanwhile.
fn check_names(fed: &Federation) -> Result<()> {
    let mut holders = FxHashMap::default();
    for publication in
        fed.all::<Offer>().filter_map(|(_, offer)| fed.publication(offer.publication))
    {
        let name = publication.qualified_name();
        if let Some(other) = holders.insert(name.clone(), publication.service) {
            let renamed = if fed.name_of(other) == name { publication.service } else { other };
            let renamed = fed.name_of(renamed);
            let message = format!("{renamed} is still published under the name {name}");
            return Err(Error::new(ErrorCode::AlreadyExists, message)
                .hint(format!("Republish or withdraw {renamed} first.")));
        }
    }
    Ok(())
}

pub(crate) fn withdraw(fed: &mut Federation, service: Id) -> Result<String> {
    fed.change::<Service>(service, |service| service.promoted = false)?;
    let ledger = PublicationIndex::of(fed);
    let Some((offer, offered)) = ledger.offer(service).zip(ledger.offered(service)) else {
        return Ok(format!("Mark {} as not promoted", fed.describe(service)));
    };
    let summary = format!("Withdraw {offered}");
    fed.records.remove(&offer);
    Ok(summary)
}
