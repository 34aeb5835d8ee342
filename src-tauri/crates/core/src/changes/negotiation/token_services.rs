//! A domain's token services, its scopes, and the certificates of its tokens, as changes of a proposal.

use jiff::Timestamp;
use jiff::civil::Date;

use crate::base::{Error, ErrorCode, Result};
use crate::model::*;

fn certificates(fed: &Federation, domain: Id) -> impl Iterator<Item = (Id, &Certificate)> {
    let all = fed.all::<Certificate>();
    all.filter(move |(_, own)| own.owner == Some(domain) && own.purpose == Purpose::Tokens)
}

/// The changes that would give an empty domain all that this one has.
pub(super) fn in_force(fed: &Federation, domain: Id) -> Vec<Amendment> {
    let addresses = fed.token_services_of(domain).iter().cloned();
    let addresses = addresses.map(|address| Amendment::TokenService { address, listed: true });
    let trusted = certificates(fed, domain).map(|(_, Certificate { base64, until, .. })| {
        Amendment::Certificate { base64: base64.clone(), listed: true, until: *until }
    });
    let scopes = fed.get::<Domain>(domain).into_iter().flat_map(|it| it.scopes.clone());
    addresses
        .chain(scopes.map(|scope| Amendment::Scope { scope, listed: true }))
        .chain(trusted)
        .collect()
}

/// The changes from one result of [`in_force`] to another.
pub(super) fn between(old: &[Amendment], new: &[Amendment]) -> Vec<Amendment> {
    let kept = Vec::from_iter(new.iter().map(removal));
    let gone = old.iter().map(removal).filter(|it| !kept.contains(it));
    new.iter().filter(|it| !old.contains(it)).cloned().chain(gone).collect()
}

fn removal(change: &Amendment) -> Amendment {
    match change.clone() {
        Amendment::TokenService { address, .. } => {
            Amendment::TokenService { address, listed: false }
        }
        Amendment::Scope { scope, .. } => Amendment::Scope { scope, listed: false },
        Amendment::Certificate { base64, .. } => {
            Amendment::Certificate { base64, listed: false, until: None }
        }
        other => other,
    }
}

/// `text` is a certificate, or the fingerprint of one that the domain has on record.
pub(super) fn drafted(fed: &Federation, domain: Id, text: &str, listed: bool) -> Result<Amendment> {
    let given = Certificate::new(Some(domain), Purpose::Tokens, text).ok();
    let is_it = |own: &&Certificate| match &given {
        Some(given) => given.base64 == own.base64,
        None => own.facts().is_ok_and(|facts| facts.has_fingerprint(text)),
    };
    let on_record = certificates(fed, domain).map(|(_, own)| own).find(is_it);
    let certificate = on_record.or(given.as_ref()).ok_or_else(|| {
        let message = format!("`{text:.100}` is no certificate of {}", fed.name_of(domain));
        Error::new(ErrorCode::Unknown, message)
            .hint("Give a certificate's file, or the fingerprint of one that is on record.")
    })?;
    if listed {
        certificate.facts()?.check_current(Timestamp::now(), "Propose a current one.")?;
    }
    let until = certificate.until.filter(|_| listed);
    Ok(Amendment::Certificate { base64: certificate.base64.clone(), listed, until })
}

pub(super) fn merge_address(
    fed: &mut Federation,
    domain: Id,
    address: &str,
    listed: bool,
) -> Result<()> {
    if address.is_empty() {
        return Err(Error::invalid("the token service is empty").hint("Give its address."));
    }
    if !listed {
        return fed.change::<Domain>(domain, |own| own.token_services.retain(|it| it != address));
    }
    let lists = |domain| fed.token_services_of(domain).iter().any(|it| it == address);
    // Tokens are told apart by their issuer, so a member must not take on another's.
    let owner = fed.all::<Domain>().map(|(id, _)| id).find(|&id| lists(id));
    let owner = owner.or((fed.settings().token_service == address).then_some(Id::SETTINGS));
    if let Some(owner) = owner.filter(|_| !lists(domain)) {
        return Err(Error::invalid(format!(
            "{address} is the token service of {}",
            fed.name_of(owner)
        ))
        .hint("Each party needs an address of its own."));
    }
    fed.change::<Domain>(domain, |own| own.token_services.push(address.to_owned()))
}

/// A member that took on another's scope could speak for its people.
pub(super) fn merge_scope(
    fed: &mut Federation,
    domain: Id,
    scope: &str,
    listed: bool,
) -> Result<()> {
    if !listed {
        return fed.change::<Domain>(domain, |own| own.scopes.retain(|it| it != scope));
    }
    let lists =
        |(_, it): &(Id, &Domain)| it.scopes.iter().any(|own| own.eq_ignore_ascii_case(scope));
    let owners = Vec::from_iter(fed.all::<Domain>().filter(lists).map(|(id, _)| id));
    if let Some(&owner) = owners.first().filter(|_| !owners.contains(&domain)) {
        return Err(Error::invalid(format!("{scope} is a scope of {}", fed.name_of(owner)))
            .hint("If the two do share it, list it for both under Domains."));
    }
    fed.change::<Domain>(domain, |own| own.scopes.push(scope.to_owned()))
}

pub(super) fn merge_certificate(
    fed: &mut Federation,
    domain: Id,
    base64: &str,
    listed: bool,
    until: Option<Date>,
) -> Result<()> {
    let same = certificates(fed, domain).filter(|(_, own)| own.base64 == base64);
    let same = Vec::from_iter(same.map(|(id, _)| id));
    if listed && same.is_empty() {
        fed.add(Certificate { until, ..Certificate::new(Some(domain), Purpose::Tokens, base64)? });
    }
    same.into_iter().try_for_each(|id| match listed {
        true => fed.change::<Certificate>(id, |own| own.until = until),
        false => fed.remove(id, true).map(drop),
    })
}
