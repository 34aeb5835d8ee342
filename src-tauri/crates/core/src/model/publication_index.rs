//! The published versions that callers may be using.

use rustc_hash::FxHashMap;

use super::federation::Federation;
use super::publication::{Offer, Publication};
use super::service::{ContractId, Service};
use crate::base::Id;

impl Federation {
    /// Every version that was ever published, oldest first.
    pub fn publications(&self) -> impl Iterator<Item = &Publication> {
        self.publications.values().map(AsRef::as_ref)
    }

    /// The version whose promoted files have this id, on offer or not.
    pub fn publication(&self, id: ContractId) -> Option<&Publication> {
        self.publications.get(&id).map(AsRef::as_ref)
    }

    /// The services that have published versions, and none on offer.
    pub(crate) fn withdrawn_services(&self) -> std::collections::BTreeSet<Id> {
        let mut published =
            std::collections::BTreeSet::from_iter(self.publications().map(|it| it.service));
        self.all::<Offer>().for_each(|(_, offer)| _ = published.remove(&offer.service));
        published
    }
}

/// The versions that callers may be using: those on offer, and the last of each service and of
/// each name. Only their files are kept in memory.
pub(crate) struct PublicationIndex<'a> {
    fed: &'a Federation,
    offers: FxHashMap<Id, (Id, &'a Publication)>,
    last_of_service: FxHashMap<Id, &'a Publication>,
    /// In lower case, since names become folders.
    last_of_name: FxHashMap<String, &'a Publication>,
}

impl<'a> PublicationIndex<'a> {
    pub fn of(fed: &'a Federation) -> Self {
        let offer = |(id, offer): (Id, &Offer)| {
            Some((offer.service, (id, fed.publication(offer.publication)?)))
        };
        Self {
            fed,
            offers: fed.all::<Offer>().filter_map(offer).collect(),
            last_of_service: fed.publications().map(|it| (it.service, it)).collect(),
            last_of_name: (fed.publications())
                .map(|it| (it.qualified_name().to_lowercase(), it))
                .collect(),
        }
    }

    /// The id of a service's [`Offer`].
    pub fn offer(&self, service: Id) -> Option<Id> {
        self.offers.get(&service).map(|&(id, _)| id)
    }

    pub fn offered(&self, service: Id) -> Option<&'a Publication> {
        self.offers.get(&service).map(|&(_, publication)| publication)
    }

    /// What a new version of the service would follow, the one on offer first.
    pub(crate) fn predecessors(&self, service: Id) -> Vec<&'a Publication> {
        let name = self.fed.get::<Service>(service).map(|_| self.fed.name_of(service));
        let namesake = name.and_then(|name| self.last_of_name.get(&name.to_lowercase()));
        let last = self.last_of_service.get(&service).into_iter().chain(namesake).copied();
        let mut all = Vec::from_iter(self.offered(service).into_iter().chain(last));
        crate::base::text::dedupe_by(&mut all, |publication| publication.id);
        all
    }

    /// Above every number that the service has had, and every number that its name has had.
    pub(crate) fn next_version(&self, service: Id) -> u32 {
        1 + self.predecessors(service).iter().map(|last| last.version).max().unwrap_or(0)
    }

    pub(crate) fn contracts_in_use(&self) -> Vec<ContractId> {
        let offered = self.offers.values().map(|(_, publication)| publication);
        let all = offered.chain(self.last_of_service.values()).chain(self.last_of_name.values());
        all.flat_map(|publication| [publication.id, publication.original]).collect()
    }
}
