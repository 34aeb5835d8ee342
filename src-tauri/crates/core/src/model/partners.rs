//! Which of a contract's alternatives a partner can meet, and which addresses partners see.

use super::federation::Federation;
use super::records::Domain;
use super::service::{PublicAddress, Service};
use crate::base::text::lies_under;
use crate::contract::{Alternative, Credential, PolicyAt, Requirements, TokenRequirement};

/// Whether a partner can bring what is demanded besides claims. The worst part decides.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Attainability {
    Open,
    /// The service has not said whether partners have it.
    Undecided,
    Closed,
}

impl Service {
    /// Whether the token is a third party's, which the federation does not replace.
    pub fn keeps(&self, token: &TokenRequirement) -> bool {
        token.issuer.as_ref().is_some_and(|issuer| self.keep_issuers.contains(issuer))
            || (!token.metadata.is_empty() && token.issuer_besides(&self.keep_issuers).is_none())
    }

    /// False if anything that the contract demands is missing or not understood.
    pub(crate) fn understands(&self, requirements: &Requirements) -> bool {
        requirements.is_complete()
            && requirements.tokens.iter().all(|token| token.doubts.is_empty() || self.keeps(token))
    }

    pub(crate) fn attainability_of(
        &self,
        credential: &Credential,
        within: &Alternative,
    ) -> Attainability {
        match self.partners_have.get(&credential.kind) {
            Some(true) => Attainability::Open,
            None if !within.tokens.is_empty() => Attainability::Undecided,
            _ => Attainability::Closed,
        }
    }

    /// Such as `a password: yes, a client certificate: no`.
    pub(crate) fn partners_have_text(&self) -> String {
        let said = self.partners_have.iter();
        let said =
            said.map(|(kind, &has)| format!("{}: {}", kind.noun(), if has { "yes" } else { "no" }));
        Vec::from_iter(said).join(", ")
    }

    pub(crate) fn public_addresses_text(&self) -> String {
        let all = self.public_addresses.iter().map(|it| format!("{} for {}", it.public, it.inner));
        Vec::from_iter(all).join(", ")
    }

    /// The address that partners see, if it is another. The longest inner address that fits counts.
    pub(crate) fn public_address(&self, address: &str) -> Option<String> {
        if self.public_addresses.is_empty() {
            return None;
        }
        let address = crate::base::address::without_secrets(address);
        let fitting = self.public_addresses.iter().filter(|it| lies_under(&address, &it.inner));
        let PublicAddress { inner, public } = fitting.max_by_key(|it| it.inner.len())?;
        Some(match &address[inner.trim_end_matches('/').len()..] {
            "" => public.clone(),
            rest => format!("{}{rest}", public.trim_end_matches('/')),
        })
    }
}

impl Federation {
    /// The issuer of a token, if it is neither the service's own nor one that it keeps.
    pub(crate) fn unknown_issuer_of<'a>(
        &self,
        service: &Service,
        token: &'a TokenRequirement,
    ) -> Option<&'a str> {
        let own = &self.get::<Domain>(service.domain)?.token_services;
        token.issuer_besides(own).filter(|_| service.imported.is_none() && !service.keeps(token))
    }

    pub(crate) fn attainability(
        &self,
        service: &Service,
        requirements: &Requirements,
        alternative: &Alternative,
    ) -> Attainability {
        let of_credentials = (alternative.credentials.iter())
            .map(|&index| service.attainability_of(&requirements.credentials[index], alternative));
        let mut tokens = alternative.tokens.iter().map(|&index| &requirements.tokens[index]);
        let of_strangers = tokens
            .any(|it| self.unknown_issuer_of(service, it).is_some())
            .then_some(Attainability::Undecided);
        of_credentials.chain(of_strangers).max().unwrap_or(Attainability::Open)
    }

    /// Whether its contract is known, and no partner can meet any alternative of any action.
    pub(crate) fn is_closed_to_partners(&self, service: &Service) -> bool {
        self.policies_of(service).is_some_and(|(requirements, policies)| {
            let mut alternatives = policies.iter().flat_map(|(_, _, policy)| *policy);
            alternatives
                .all(|it| self.attainability(service, requirements, it) == Attainability::Closed)
        })
    }

    /// The policy of each action on each port; `None` without a contract that is understood.
    pub(crate) fn policies_of<'a>(
        &'a self,
        service: &'a Service,
    ) -> Option<(&'a Requirements, Vec<PolicyAt<'a>>)> {
        let requirements = self.contract_of(service)?.requirements().ok()?;
        let mut policies = Vec::from_iter(requirements.policies());
        if service.actions.is_some() {
            let actions = rustc_hash::FxHashSet::from_iter(self.actions_of(service)?);
            policies.retain(|(operation, ..)| operation.is_empty() || actions.contains(operation));
        }
        service.understands(requirements).then_some((requirements, policies))
    }
}
