//! What the federation has promised: publishing, staleness and search. No I/O.
//!
//! `docs/registry.md` gives the rules.

mod compatibility;
mod draft;
mod leaks;
mod listing;
mod publish;
mod review;
mod search;
mod stale;

use std::sync::Arc;

use rayon::prelude::*;

pub use self::compatibility::{ContractDifference, differences};
pub(crate) use self::leaks::check_named_leaks;
pub use self::leaks::{check_leaks, leaks_of};
pub use self::listing::{Listing, ListingStatus, VersionSummary, listings};
pub use self::publish::marked_for_publishing;
pub(crate) use self::publish::{check_publishable, publish, withdraw};
pub use self::review::{PublishOutcome, PublishReview, review};
pub use self::search::{AskedAttribute, Registry, SearchHit, SearchQuery, search};
pub use self::stale::{StaleKind, StaleReason};
use crate::contract::Contract;
use crate::model::{ContractId, Federation, Leak, Offer, Publication};
use crate::promotion::Promoter;
use crate::{Error, ErrorCode, Result};

/// A version that is on offer.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Current<'a> {
    pub publication: &'a Publication,
    /// The promoted files, as they were published.
    pub contract: &'a Arc<Contract>,
    /// Empty if publishing now would give the same.
    pub stale: Vec<StaleReason>,
    /// Those known when it was published, and what has become the domain's own since.
    pub leaks: Vec<Leak>,
}

/// The versions on offer, by domain and name. No two have the same domain and name.
pub fn current<'a>(fed: &'a Federation) -> Result<Vec<Current<'a>>> {
    let mut offered: Vec<&Publication> =
        fed.all::<Offer>().filter_map(|(_, offer)| fed.publication(offer.publication)).collect();
    if offered.is_empty() {
        return Ok(Vec::new());
    }
    offered.sort_by_key(|publication| (&publication.domain, &publication.name));
    let promoter = Promoter::new(fed);
    let examine = |publication: &'a Publication| {
        let contract = stored(fed, publication, publication.id)?;
        check_intact(publication, contract)?;
        let draft = draft::Draft::of(fed, &promoter, publication.service);
        let stale = stale::reasons(fed, publication, draft.as_ref());
        let mut leaks = publication.leaks.clone();
        if let Some(domain) = fed.domain_of(publication.service).filter(|_| !stale.is_empty()) {
            let found = crate::promotion::leaks_in(fed, domain, contract)?;
            let found = Vec::from_iter(found.iter().filter_map(leaks::of));
            leaks.extend(leaks::unknown_to(publication, &found).cloned());
        }
        Ok(Current { publication, contract, stale, leaks })
    };
    offered.into_par_iter().map(examine).collect()
}

/// The promoted or the original files of a version that callers may be using.
fn stored<'a>(
    fed: &'a Federation,
    publication: &Publication,
    files: ContractId,
) -> Result<&'a Arc<Contract>> {
    fed.contracts.get(&files).ok_or_else(|| damaged(publication))
}

pub(crate) fn check_intact(publication: &Publication, contract: &Contract) -> Result<()> {
    if digest(contract) == publication.digest { Ok(()) } else { Err(damaged(publication)) }
}

fn damaged(publication: &Publication) -> Error {
    Error::new(ErrorCode::Damaged, format!("the files of {publication} are not as published"))
        .hint("Restore a backup of the workspace, or withdraw the service and publish it again.")
}

/// SHA-256 over each file's path and bytes, each preceded by its length as eight bytes.
fn digest(contract: &Contract) -> String {
    let mut hash = aws_lc_rs::digest::Context::new(&aws_lc_rs::digest::SHA256);
    for part in contract.files().flat_map(|(path, bytes)| [path.as_bytes(), bytes]) {
        hash.update(&(part.len() as u64).to_be_bytes());
        hash.update(part);
    }
    crate::text::hex(hash.finish().as_ref())
}
