//! The versions that are on offer.

use std::sync::Arc;

use rayon::prelude::*;

use super::integrity::{check_intact, stored};
use super::leaks::check_named_leaks;
use super::stale::StaleReason;
use super::{draft, leaks, stale};
use crate::analysis::promotion::Promoter;
use crate::base::Result;
use crate::contract::Contract;
use crate::model::{Federation, Leak, Offer, Publication};

/// A version that is on offer.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OfferedVersion<'a> {
    pub publication: &'a Publication,
    /// The promoted files, as they were published.
    pub contract: &'a Arc<Contract>,
    /// Empty if publishing now would give the same.
    pub stale: Vec<StaleReason>,
    /// Those known when it was published, and what has become the domain's own since.
    pub leaks: Vec<Leak>,
}

/// The versions on offer, by domain and name. No two have the same domain and name.
pub fn offered<'a>(fed: &'a Federation) -> Result<Vec<OfferedVersion<'a>>> {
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
        let draft = draft::PublicationDraft::of(fed, &promoter, publication.service);
        let stale = stale::reasons(fed, publication, draft.as_ref());
        let mut leaks = publication.leaks.clone();
        if let Some(domain) = fed.domain_of(publication.service).filter(|_| !stale.is_empty()) {
            let found = crate::analysis::promotion::leaks_in(fed, domain, contract)?;
            let found = Vec::from_iter(found.iter().filter_map(leaks::of));
            leaks.extend(leaks::unknown_to(publication, &found).cloned());
        }
        Ok(OfferedVersion { publication, contract, stale, leaks })
    };
    offered.into_par_iter().map(examine).collect()
}

/// Fails unless every leak of these versions is among the `accepted` names. Whatever sends
/// versions out of the workspace asks this first.
pub fn check_leaks(versions: &[OfferedVersion], accepted: &[String]) -> Result<()> {
    let named = versions.iter().map(|it| (it.publication.qualified_name(), &it.leaks[..]));
    check_named_leaks(named, accepted)
}
