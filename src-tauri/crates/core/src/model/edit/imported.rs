//! Other people's services, as bundles and proposals bring them.

use std::sync::Arc;

use crate::base::{Id, Result};
use crate::contract::Contract;
use crate::model::federation::Federation;
use crate::model::service::{Imported, Service};

/// A contract that is promoted already.
pub(crate) struct ImportedService<'a> {
    pub name: &'a str,
    pub contract: Arc<Contract>,
    /// The federation's token service when it was promoted. Other issuers are third parties.
    pub issuer: &'a str,
    /// For a contract with no operations to name them.
    pub actions: &'a [String],
    pub imported: Imported,
}

impl Service {
    /// Whether it is only a name, such as one that an agreement entrusts.
    pub(crate) fn is_placeholder(&self) -> bool {
        self.contract.is_none()
            && self.permit.is_empty()
            && self.calls.is_empty()
            && self.holds.is_empty()
    }

    /// The actions that a partner cannot tell from the contract.
    pub(crate) fn actions_beside(&self, contract: &Contract) -> Vec<String> {
        let has_none = contract.operations().is_ok_and(|operations| operations.is_empty());
        self.actions.clone().filter(|_| has_none).unwrap_or_default()
    }
}

impl Federation {
    /// Adds the service, or puts it in the place of `known`.
    pub(crate) fn put_imported(
        &mut self,
        domain: Id,
        known: Option<Id>,
        incoming: ImportedService,
    ) -> Result<Id> {
        let tokens = incoming.contract.requirements()?.tokens.iter();
        let issuers = tokens.flat_map(|it| it.issuer.iter().chain(&it.metadata));
        let keep_issuers = issuers.filter(|&issuer| issuer != incoming.issuer).cloned().collect();
        let old = known.and_then(|id| self.get::<Service>(id));
        let same = old.filter(|own| self.contract_of(own) == Some(&incoming.contract));
        let same = same.and_then(|own| own.contract);
        let partners_have = old.map(|own| own.partners_have.clone()).unwrap_or_default();
        let service = Service {
            contract: Some(same.unwrap_or_else(|| self.add_contract(incoming.contract))),
            promoted: true,
            keep_issuers,
            actions: (!incoming.actions.is_empty()).then(|| incoming.actions.to_vec()),
            imported: Some(incoming.imported),
            // That is said here, and no bundle or proposal knows of it.
            partners_have,
            ..Service::new(domain, incoming.name)
        };
        match known {
            Some(id) => self.change::<Service>(id, |own| *own = service).map(|()| id),
            None => Ok(self.add(service)),
        }
    }
}
