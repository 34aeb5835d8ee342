//! Whether a token admits its holder to an action: the route, the contract and the permit rules.

use super::audit::AuditEvent;
use super::issuing::LIFETIME;
use super::presented::PresentedToken;
use super::refusal::{Answer, Refusal};
use super::requester::allows;
use super::session::Session;
use crate::analysis::access::Route;
use crate::analysis::logic::Exchange;
use crate::contract::{Alternative, Contract, KeyType, TokenRequirement};
use crate::formats::saml::{Assertion, Notes};
use crate::model::{Attainability, Claim, Id, Service};

/// One call that is to be decided.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub service: Id,
    pub action: &'a str,
    /// With none, the demands of every port must be met.
    pub port: Option<&'a str>,
    pub request: &'a [Claim],
    /// Whether the service sees the message as it was sent, and so can check third parties' tokens.
    pub is_self_enforced: bool,
}

impl Call<'_> {
    /// Each must be met, by one of its alternatives.
    fn policies(self, contract: &Contract) -> Answer<Vec<&[Alternative]>> {
        let is_meant = |(operation, port, _): &(&str, &str, _)| {
            operation.is_empty()
                || (*operation == self.action && self.port.is_none_or(|it| it == *port))
        };
        let policies = contract.requirements()?.policies().filter(is_meant);
        Ok(policies.map(|(.., policy)| policy).collect())
    }
}

impl Session<'_> {
    /// Gives the domain's own token for the requester, with which the service can act for them.
    pub(super) fn admit(&mut self, call: Call, token: &PresentedToken) -> Answer<String> {
        let (claims, agreement) = self.arrival(call.service, call.action, token)?;
        if token.assertion.authorizes.is_some() {
            self.check_understood(call.service)?;
            self.check_key_type(call, token)?;
            self.entry.tell(format!("authorized by {}", self.fed.name_of(token.issuer)));
        } else {
            self.entry.tell(format!("holds {}", self.told(&claims)));
            self.check_contract(call, &claims, token)?;
            let rule = self.access.rule_met(call.service, call.action, &claims, Some(call.request));
            let unmet = || {
                Refusal::denied(match call.request {
                    [] => "no permit rule is met".into(),
                    given => format!("no permit rule is met with {}", self.told(given)),
                })
            };
            let rules = &self.own_service(call.service)?.permit;
            let rule = rule.and_then(|index| rules.get(index)).ok_or_else(unmet)?;
            self.entry.tell(format!("meets the rule “{}”", self.fed.conditions_text(&rule.when)));
        }
        let subject = token.assertion.subject.clone();
        let expires = self.ends(LIFETIME).min(token.assertion.expires);
        let assertion = Assertion {
            notes: Notes { admitted: Some(call.action.to_owned()), ..Notes::default() },
            ..self.assertion(subject, self.fed.name_of(call.service), expires)?
        };
        let issued = self.sign(assertion, &claims)?;
        self.count_call(agreement)?;
        self.entry.event = AuditEvent::Permit;
        Ok(issued.xml)
    }

    /// For a service that has checked the token by itself: request conditions are taken as met,
    /// and any port will do.
    pub(super) fn would_admit(&self, service: Id, action: &str, token: &PresentedToken) -> bool {
        self.arrival(service, action, token).is_ok_and(|(claims, _)| {
            let meets = |port| {
                let call = Call { service, action, port, request: &[], is_self_enforced: true };
                self.check_contract(call, &claims, token).is_ok()
            };
            self.ports_of(service, action).into_iter().any(meets)
                && self.access.rule_met(service, action, &claims, None).is_some()
        })
    }

    /// `None` alone, for an action that is on no port.
    pub(super) fn ports_of(&self, service: Id, action: &str) -> Vec<Option<&str>> {
        let requirements =
            self.fed.require_contract(service).and_then(|contract| contract.requirements());
        let operation =
            requirements.into_iter().flat_map(|it| &it.operations).find(|it| it.name == action);
        operation.map_or_else(
            || vec![None],
            |it| it.ports.iter().map(|port| Some(&*port.port)).collect(),
        )
    }

    /// The closed claims in the service's domain, and the agreement that the call counts against.
    fn arrival(
        &self,
        service: Id,
        action: &str,
        token: &PresentedToken,
    ) -> Answer<(Vec<Claim>, Option<Id>)> {
        let (access, notes) = (self.access, &token.assertion.notes);
        let provider = self.fed.require::<Service>(service)?.domain;
        let there = Session { party: provider, entry: Default::default(), ..*self };
        if notes.service.is_some() || notes.admitted.is_some() {
            return Err(Refusal::unauthenticated("the token is a service's own, and no caller's"));
        }
        if !allows(&notes.calls, &self.fed.name_of(service), action) {
            return Err(Refusal::denied("the token was issued for another declared call"));
        }
        self.check_addressed(token, if token.issuer == Id::SETTINGS { provider } else { service })?;
        if let Some(authorized) = &token.assertion.authorizes {
            let agreement = access
                .open_route(token.issuer, service, Route::Entrusted, self.now)
                .map_err(Refusal::denied)?;
            if authorized != action {
                return Err(Refusal::denied(format!("the token authorizes `{authorized}`")));
            }
            self.check_not_ended(token)?;
            return Ok((access.behind(Exchange::Home(provider), &[]), agreement));
        }
        if token.issuer == Id::SETTINGS {
            let (exchange, _) = there.entrance(Id::SETTINGS, service)?;
            return Ok((access.behind(exchange, &token.claims), None));
        }
        if token.issuer != provider {
            return Err(Refusal::unauthenticated(
                "a partner's token must first be exchanged at this domain's token service",
            ));
        }
        // The route by which the token was obtained may have closed since.
        let came_from =
            notes.via.as_ref().map_or(Ok(provider), |address| self.addressee(address))?;
        let (_, agreement) = there.entrance(came_from, service)?;
        Ok((access.behind(Exchange::Home(provider), &token.claims), agreement))
    }

    fn check_understood(&self, service: Id) -> Answer<()> {
        let service = self.fed.require::<Service>(service)?;
        match self.fed.contract_of(service) {
            Some(contract) if !service.understands(contract.requirements()?) => {
                Err(Refusal::denied("what the contract demands is not fully known"))
            }
            _ => Ok(()),
        }
    }

    /// An authorization stands in for the claims that a contract demands, but not for a key.
    fn check_key_type(&self, call: Call, presented: &PresentedToken) -> Answer<()> {
        let service = self.fed.require::<Service>(call.service)?;
        let Some(contract) = self.fed.contract_of(service) else { return Ok(()) };
        let (all, has_key) = (contract.requirements()?, presented.key().is_some());
        let lack = |alternative: &Alternative| {
            let tokens = alternative.tokens.iter().map(|&index| &all.tokens[index]);
            tokens.filter(|it| !service.keeps(it)).find_map(|it| lacking_key(it, has_key))
        };
        for alternatives in call.policies(contract)? {
            let lacks = alternatives.iter().map(lack).collect::<Option<Vec<_>>>();
            if let Some(lacks) = lacks.filter(|it| !it.is_empty()) {
                return Err(unmet_demands(&lacks));
            }
        }
        Ok(())
    }

    fn check_contract(
        &self,
        call: Call,
        claims: &[Claim],
        presented: &PresentedToken,
    ) -> Answer<()> {
        self.check_understood(call.service)?;
        let service = self.fed.require::<Service>(call.service)?;
        let Some(contract) = self.fed.contract_of(service) else { return Ok(()) };
        let (all, has_key) = (contract.requirements()?, presented.key().is_some());
        let is_partner =
            presented.issuer != service.domain || presented.assertion.notes.via.is_some();
        let policies = call.policies(contract)?;
        if policies.is_empty() {
            return Err(Refusal::denied("the contract does not have this operation on this port"));
        }
        for alternatives in policies {
            let lack = |token: &TokenRequirement| match service.keeps(token) {
                true => (!call.is_self_enforced)
                    .then(|| "a third party's token, which the gateway cannot check".to_owned()),
                false => (self.fed.unknown_issuer_of(service, token).filter(|_| is_partner))
                    .map(|issuer| format!("a token from {issuer}"))
                    .or_else(|| self.lack(token, claims, has_key)),
            };
            let lacks = alternatives.iter().map(|own: &Alternative| {
                let credentials = own.credentials.iter().map(|&index| &all.credentials[index]);
                let mut lacking = credentials
                    .filter(|it| service.attainability_of(it, own) != Attainability::Open);
                let lacking = lacking.next().filter(|_| is_partner);
                let lacking = lacking
                    .map(|it| format!("{}, which partners are not said to have", it.words()));
                lacking.or_else(|| own.tokens.iter().find_map(|&index| lack(&all.tokens[index])))
            });
            if let Some(lacks) = lacks.collect::<Option<Vec<String>>>() {
                return Err(unmet_demands(&lacks));
            }
        }
        Ok(())
    }

    /// What a requirement demands and the token does not give.
    fn lack(&self, token: &TokenRequirement, claims: &[Claim], has_key: bool) -> Option<String> {
        let mut missing =
            token.claims.iter().filter(|it| !it.optional && !self.access.carries(claims, it));
        lacking_key(token, has_key)
            .or_else(|| missing.next().map(|demand| format!("the claim {}", demand.uri)))
    }
}

/// `lacks` has what is missing for each alternative.
fn unmet_demands(lacks: &[String]) -> Refusal {
    let lacks = if lacks.is_empty() { "what nobody can meet" } else { &lacks.join(", or ") };
    Refusal::denied(format!("the contract demands {lacks}"))
}

fn lacking_key(token: &TokenRequirement, has_key: bool) -> Option<String> {
    match &token.key_type {
        KeyType::Unstated | KeyType::Bearer => None,
        KeyType::Public => (!has_key).then(|| "a holder-of-key token".to_owned()),
        KeyType::Symmetric => {
            Some("a SymmetricKey token, which the gateway does not support".to_owned())
        }
        KeyType::Unknown(uri) => Some(format!("a token of the unknown KeyType `{uri}`")),
    }
}
