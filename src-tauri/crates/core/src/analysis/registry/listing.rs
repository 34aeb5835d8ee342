//! Every service that is, was or could be published, with its versions.

use std::collections::BTreeMap;

use jiff::Timestamp;
use serde::Serialize;

use super::offered::offered;
use super::stale::StaleReason;
use crate::base::Result;
use crate::model::{ContractId, Federation, Id, Leak, Publication, Service};

/// Where a service stands in the federation's registry.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum ListingStatus {
    /// A version is on offer, and is up to date.
    Published,
    /// A version is on offer, and [`Listing::stale`] says why it is out of date.
    Stale,
    /// It has versions, and none is on offer.
    Withdrawn,
    /// It has no version yet.
    Unpublished,
}

/// One service, with its published versions.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Listing {
    /// The service, which may have been removed since.
    pub id: Id,
    /// `DOMAIN/NAME`; for a service that was removed, the last that it was published under.
    pub service: String,
    /// Whether a version is on offer, and up to date.
    pub status: ListingStatus,
    /// Whether it is withdrawn and yet marked as promoted, so that partners' calls still count.
    pub still_admits: bool,
    /// The version on offer.
    pub version: Option<u32>,
    /// Why the version on offer is out of date; empty if it is not, or there is none.
    pub stale: Vec<StaleReason>,
    /// Those of the version on offer.
    pub leaks: Vec<Leak>,
    /// Whether the service is still there, and of a kind that can be published.
    pub is_publishable: bool,
    /// Newest first.
    pub versions: Vec<VersionSummary>,
}

/// One published version, without its files.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct VersionSummary {
    /// Names the promoted files, and so the publication.
    pub id: ContractId,
    /// Its number, from 1.
    pub version: u32,
    /// The name that it was published under.
    pub service: String,
    /// Who published it.
    pub author: String,
    /// When it was published.
    #[cfg_attr(feature = "typescript", ts(type = "string"))]
    pub at: Timestamp,
    /// SHA-256 over the original contract's paths and bytes, in hex.
    pub original_digest: String,
    /// The same over the promoted files.
    pub digest: String,
}

/// Every service that is, was or could be published, by name.
#[tracing::instrument(skip_all)]
pub fn listings(fed: &Federation) -> Result<Vec<Listing>> {
    let is_publishable = |id| super::draft::check_publishable(fed, id).is_ok();
    let blank = |id| Listing {
        id,
        service: fed.name_of(id),
        status: ListingStatus::Unpublished,
        still_admits: false,
        version: None,
        stale: Vec::new(),
        leaks: Vec::new(),
        is_publishable: is_publishable(id),
        versions: Vec::new(),
    };
    let services = fed.all::<Service>().map(|(id, _)| id).filter(|&id| is_publishable(id));
    let mut listings: BTreeMap<Id, Listing> = services.map(|id| (id, blank(id))).collect();
    for publication in fed.publications() {
        let id = publication.service;
        let listing = listings.entry(id).or_insert_with(|| blank(id));
        listing.status = ListingStatus::Withdrawn;
        listing.versions.insert(0, summary(publication));
        if fed.record(id).is_none() {
            listing.service = publication.qualified_name();
        }
    }
    for current in offered(fed)? {
        let Some(listing) = listings.get_mut(&current.publication.service) else { continue };
        listing.status =
            if current.stale.is_empty() { ListingStatus::Published } else { ListingStatus::Stale };
        (listing.version, listing.stale) = (Some(current.publication.version), current.stale);
        listing.leaks = current.leaks;
    }
    for id in fed.withdrawn_services() {
        let is_promoted = fed.get::<Service>(id).is_some_and(|service| service.promoted);
        listings.entry(id).and_modify(|listing| listing.still_admits = is_promoted);
    }
    let mut listings = Vec::from_iter(listings.into_values());
    listings.sort_by_cached_key(|listing| listing.service.to_lowercase());
    Ok(listings)
}

fn summary(publication: &Publication) -> VersionSummary {
    VersionSummary {
        id: publication.id,
        version: publication.version,
        service: publication.qualified_name(),
        author: publication.author.clone(),
        at: publication.at,
        original_digest: publication.original_digest.clone(),
        digest: publication.digest.clone(),
    }
}
