//! What a service must be like.

use rustc_hash::FxHashSet;

use super::checker::{Checker, field, refuse};
use super::spelling::{check_name, check_uri};
use crate::base::address::without_secrets;
use crate::base::{Error, Id, Result};
use crate::contract::CredentialKind;
use crate::model::claim::Term;
use crate::model::records::Domain;
use crate::model::service::{PublicAddress, Service, Upstream};

impl Checker<'_> {
    pub(super) fn service(&self, id: Id, service: &Service) -> Result<()> {
        if service.contract.is_some() && self.fed.contract_of(service).is_none() {
            return refuse("contract", "this contract is not in the workspace", "Add it again.");
        }
        if service.imported.is_some() {
            imported(service)?;
        }
        let own = &self.fed.require::<Domain>(service.domain)?.token_services;
        for issuer in &service.keep_issuers {
            field("keep_issuers", check_uri("issuer", issuer))?;
            if own.contains(issuer) {
                let domain = self.fed.name_of(service.domain);
                let message =
                    format!("`{issuer}` is both a token service of {domain} and an issuer to keep");
                return refuse(
                    "keep_issuers",
                    message,
                    "It is one or the other: take it off one list.",
                );
            }
        }
        for &attribute in &service.also_request {
            field("also_request", self.vocabulary.term(None, &Term { attribute, value: None }))?;
        }
        if service.partners_have.contains_key(&CredentialKind::Issued) {
            let hint = "Rows decide who gets an issued token. Leave `issued` out.";
            return refuse("partners_have", "`partners_have` is for other credentials", hint);
        }
        field("public_addresses", public_addresses(&service.public_addresses))?;
        field("upstreams", upstreams(&service.upstreams))?;
        field("actions", self.actions(service))?;
        field("holds", self.vocabulary.own_claims(service.domain, &service.holds))?;
        let own_action = |action: &Option<String>| {
            action
                .as_deref()
                .map(|action| self.fed.action_of(id, Some(action)).map(drop))
                .transpose()
        };
        for rule in &service.permit {
            field("permit", own_action(&rule.action))?;
            field("permit", self.vocabulary.permit(service.domain, &rule.when))?;
        }
        for call in &service.calls {
            field("calls", own_action(&call.on))?;
            field("calls", self.fed.action_of(call.service, call.action.as_deref()))?;
        }
        Ok(())
    }

    fn actions(&self, service: &Service) -> Result<()> {
        let Some(actions) = &service.actions else { return Ok(()) };
        if actions.is_empty() {
            let hint = "List at least one, or leave `actions` out.";
            return refuse("actions", "a service needs an action", hint);
        }
        let operations = self.fed.operations_of(service);
        for action in actions {
            check_name("action", action, "")?;
            // An action that the contract lacks would escape its requirements.
            if !operations.is_empty() && !operations.iter().any(|it| it.answers_to(action)) {
                let names = operations.iter().map(|it| it.name.as_str());
                return Err(Error::unknown("operation of the contract:", action, names));
            }
        }
        Ok(())
    }
}

fn public_addresses(addresses: &[PublicAddress]) -> Result<()> {
    let mut replaced = FxHashSet::default();
    for PublicAddress { inner, public } in addresses {
        check_uri("inner address", inner)?;
        if without_secrets(inner) != *inner || without_secrets(public) != *public {
            return Err(Error::invalid("an inner or a public address holds a user or a password")
                .hint("Leave it out. Addresses match without it, and are shown without it."));
        }
        let is_address = url::Url::parse(public).is_ok_and(|url| url.has_host());
        if !is_address || public.contains(char::is_whitespace) {
            return Err(Error::invalid(format!(
                "`{}` cannot be a public address",
                public.escape_debug()
            ))
            .hint("Give a whole address, such as `https://services.example.org`."));
        }
        if !replaced.insert(inner.trim_end_matches('/')) {
            return Err(Error::invalid(format!("`{inner}` has two public addresses"))
                .hint("Keep one of them."));
        }
    }
    Ok(())
}

fn upstreams(upstreams: &[Upstream]) -> Result<()> {
    let mut ports = FxHashSet::default();
    for Upstream { port, address } in upstreams {
        let url =
            url::Url::parse(address).ok().filter(|url| ["http", "https"].contains(&url.scheme()));
        if url.is_none_or(|url| !url.username().is_empty() || url.password().is_some()) {
            return Err(Error::invalid(format!("`{address}` cannot be an upstream")).hint(
                "Give an address that begins with http:// or https://, with no password in it.",
            ));
        }
        if !ports.insert(port) {
            return Err(Error::invalid("a port has two upstreams").hint("Keep one of them."));
        }
    }
    Ok(())
}

fn imported(service: &Service) -> Result<()> {
    if service.contract.is_none() {
        return refuse("imported", "an imported service needs a contract", "Import it again.");
    }
    let own = [
        ("permit", service.permit.is_empty()),
        ("calls", service.calls.is_empty()),
        ("holds", service.holds.is_empty()),
        ("upstreams", service.upstreams.is_empty()),
        ("also_request", service.also_request.is_empty()),
        ("state_rules", !service.state_rules),
        ("public_addresses", service.public_addresses.is_empty()),
    ];
    own.into_iter().filter(|(_, is_empty)| !is_empty).try_for_each(|(key, _)| {
        let message = format!("an imported service has no `{key}` here: that is its provider's");
        refuse(key, message, "To describe it in full, remove it and add its original contract.")
    })
}
