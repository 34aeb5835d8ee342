//! The token services and certificates that a domain has, and its metadata no longer lists.

use super::builder::PlanBuilder;
use super::request::PlanEffect;
use crate::base::Result;
use crate::base::signing::chain;
use crate::formats::import::ImportPart;
use crate::model::{Certificate, Domain, Id, Purpose, Service};

impl PlanBuilder {
    /// Metadata that gives no token service says nothing of which ones there are.
    pub(super) fn take_unlisted(&mut self, part: &ImportPart, drops: bool) -> Result<()> {
        let Some(domain) = self.owner.filter(|_| !part.token_services.is_empty()) else {
            return Ok(());
        };
        let mut addresses = self.fed.token_services_of(domain).to_vec();
        addresses.retain(|address| !part.token_services.contains(address));
        for address in addresses {
            if let Some(service) = self.service_naming(domain, &address) {
                let why = format!("is not in the metadata, and stays: {service} names it");
                self.skip("token service", &address, why);
            } else if self.offer("token service", &address, "", drops) {
                self.fed
                    .change::<Domain>(domain, |it| it.token_services.retain(|it| *it != address))?;
            }
        }
        let listed =
            Vec::from_iter(part.keys.iter().flat_map(|it| chain::certificates(it)).flatten());
        let unlisted = self.fed.all::<Certificate>().filter(|(_, own)| {
            (own.owner, own.purpose) == (Some(domain), Purpose::Tokens)
                && !own.der().is_ok_and(|der| listed.contains(&der))
        });
        for (id, facts) in Vec::from_iter(unlisted.map(|(id, own)| (id, own.facts()))) {
            let facts = facts?;
            let detail = format!(", SHA-256 {}", facts.fingerprint);
            if self.offer("certificate", &facts.subject, &detail, drops) {
                self.fed.records.remove(&id);
            }
        }
        Ok(())
    }

    /// Says whether it goes.
    fn offer(&mut self, kind: &'static str, name: &str, detail: &str, drops: bool) -> bool {
        self.unlisted.push(format!("the {kind} {name}"));
        if drops {
            self.report(PlanEffect::Remove, kind, name, format!("is not in the metadata{detail}"));
        }
        drops
    }

    /// Its promotion would be blocked without that token service.
    fn service_naming(&self, domain: Id, address: &str) -> Option<String> {
        let names_it = |service: &Service| {
            let requirements = self.fed.contract_of(service).and_then(|it| it.requirements().ok());
            let mut tokens = requirements.into_iter().flat_map(|all| &all.tokens);
            tokens.any(|it| it.issuer.iter().chain(&it.metadata).any(|issuer| issuer == address))
        };
        let mut services = self.fed.all::<Service>().filter(|(_, it)| it.domain == domain);
        services.find(|(_, it)| names_it(it)).map(|(id, _)| self.fed.name_of(id))
    }
}
