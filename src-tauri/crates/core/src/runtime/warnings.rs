//! What the administrator should know before pointing a client at the gateway.

use super::Runtime;
use crate::Result;
use crate::model::{Domain, Id, Service};
use crate::text::listing;

impl Runtime {
    /// Each a sentence.
    pub fn warnings(&self) -> Result<Vec<String>> {
        let directory = self.directory()?;
        let fed = directory.access.federation();
        let (mut symmetric, mut third_party, mut unchecked) = (Vec::new(), Vec::new(), Vec::new());
        for (id, service) in fed.all::<Service>().filter(|(_, service)| service.imported.is_none())
        {
            let Some(contract) = fed.contract_of(service) else { continue };
            let tokens = &contract.requirements()?.tokens;
            unchecked.extend(
                (!contract.requirements()?.credentials.is_empty()).then(|| fed.name_of(id)),
            );
            let own = || tokens.iter().filter(|token| !service.keeps(token));
            let is_symmetric =
                own().any(|token| contract.key_type(token).as_deref() == Some("SymmetricKey"));
            symmetric.extend(is_symmetric.then(|| fed.name_of(id)));
            third_party.extend((own().count() < tokens.len()).then(|| fed.name_of(id)));
        }
        let parties = fed.all::<Domain>().map(|(id, _)| id).chain([Id::SETTINGS]);
        let keyless = parties.filter(|&id| directory.signer(id).is_err()).map(|id| fed.name_of(id));
        let leaking = self
            .published(&directory)?
            .iter()
            .filter(|it| it.is_withheld)
            .map(|it| it.listing.service.clone());
        let kinds = [
            (symmetric, "These contracts demand a SymmetricKey token, which is never issued"),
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
