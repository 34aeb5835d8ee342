//! What the administrator should know before pointing a client at the gateway.

use super::session::Runtime;
use crate::base::Result;
use crate::base::text::listing;
use crate::contract::{KeyType, Requirements};
use crate::model::{Domain, Id, Service};

impl Runtime {
    /// Each a sentence.
    pub fn warnings(&self) -> Result<Vec<String>> {
        let directory = self.directory()?;
        let fed = directory.access.federation();
        let (mut symmetric, mut third_party, mut unchecked) = (Vec::new(), Vec::new(), Vec::new());
        let (mut unknown, mut unstated) = (Vec::new(), Vec::new());
        for (id, service) in fed.all::<Service>().filter(|(_, service)| service.imported.is_none())
        {
            let Some(contract) = fed.contract_of(service) else { continue };
            let Requirements { tokens, credentials, .. } = contract.requirements()?;
            unchecked.extend((!credentials.is_empty()).then(|| fed.name_of(id)));
            let own = || tokens.iter().filter(|token| !service.keeps(token));
            for token in own() {
                let names = match token.key_type {
                    KeyType::Symmetric => &mut symmetric,
                    KeyType::Unknown(_) => &mut unknown,
                    KeyType::Unstated => &mut unstated,
                    KeyType::Bearer | KeyType::Public => continue,
                };
                names.push(fed.name_of(id));
                names.dedup();
            }
            third_party.extend((own().count() < tokens.len()).then(|| fed.name_of(id)));
        }
        let parties = fed.all::<Domain>().map(|(id, _)| id).chain([Id::SETTINGS]);
        let keyless = parties.filter(|&id| directory.signer(id).is_err()).map(|id| fed.name_of(id));
        let withheld = self.published(&directory)?.iter().filter(|it| it.is_withheld);
        let leaking = withheld.map(|it| it.listing.service.clone());
        let kinds = [
            (symmetric, "These contracts demand a SymmetricKey token, which is never issued"),
            (unknown, "These contracts demand a token of an unknown KeyType, which no token meets"),
            (
                unstated,
                "These contracts state no KeyType, so a bearer token meets them here, though the service may expect a symmetric key",
            ),
            (
                third_party,
                "These contracts demand a third party's token, which an enforcement point cannot check",
            ),
            (
                unchecked,
                "These contracts demand a password, a certificate or the like, which an enforcement point neither checks nor passes on",
            ),
            (keyless.collect(), "These have a certificate but no key, and so issue nothing here"),
            (
                directory.unused_keys.iter().map(|it| it.display().to_string()).collect(),
                "These keys are no domain's, and are not used; if they are a renamed domain's, move them into its folder",
            ),
            (
                leaking.collect(),
                "These published contracts have leaks, and are not served until those are accepted",
            ),
        ];
        let named = kinds.into_iter().filter(|(names, _)| !names.is_empty());
        Ok(named
            .map(|(names, what)| format!("{what}: {}.", listing(names, usize::MAX - 1)))
            .collect())
    }
}
