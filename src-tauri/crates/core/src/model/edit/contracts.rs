//! Taking in a contract, and mending what blocks its promotion.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::lines::{Direction, draw};
use crate::base::text::{as_name, count, unique_name};
use crate::base::{Error, Id, Result};
use crate::contract::{Constraint, Contract, short_name};
use crate::model::claim::Term;
use crate::model::federation::Federation;
use crate::model::records::{Attribute, Domain, ValueType};
use crate::model::service::Service;

/// Claims, by URI, and issuers that a contract names.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Declarations {
    /// Each becomes an open text attribute of the domain, unless that has one with this URI.
    pub claims: Vec<String>,
    /// Each becomes a token service of the domain.
    pub issuers: Vec<String>,
}

/// What a contract's local claim is to be mapped to.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum MapTarget {
    /// A federated attribute, or one of its values.
    Existing {
        /// With no value, every value is copied.
        term: Term,
    },
    /// A federated attribute to create, with the claim's type and values.
    New {
        /// No federated attribute may have it yet.
        name: String,
    },
}

pub(crate) fn add(
    fed: &mut Federation,
    domain: Id,
    name: &str,
    contract: Arc<Contract>,
    promoted: bool,
) -> Result<String> {
    contract.operations()?;
    let siblings = fed.all::<Service>().filter(|(_, service)| service.domain == domain);
    let names = siblings.map(|(_, service)| &*service.name);
    let taken: FxHashSet<&str> = names.filter(|other| other.starts_with(name)).collect();
    let name = unique_name(name, |name| taken.contains(name));
    let source = contract.source().map(str::to_owned);
    let contract = Some(fed.add_contract(contract));
    let id = fed.add(Service { contract, promoted, source, ..Service::new(domain, name) });
    Ok(format!("Add {}", fed.describe(id)))
}

pub(crate) fn replace(
    fed: &mut Federation,
    service: Id,
    contract: Arc<Contract>,
) -> Result<String> {
    contract.operations()?;
    if fed.require::<Service>(service)?.imported.is_some() {
        let message =
            format!("{} is imported: its contract is its provider's", fed.name_of(service));
        return Err(Error::invalid(message).hint("Take in a newer bundle or proposal instead."));
    }
    if fed.contract_of(fed.require(service)?) != Some(&contract) {
        let source = contract.source().map(str::to_owned);
        let contract = Some(fed.add_contract(contract));
        fed.change::<Service>(service, |own| (own.contract, own.source) = (contract, source))?;
    }
    Ok(format!("Replace the contract of {}", fed.name_of(service)))
}

impl Federation {
    /// The same federation, in which services remember the folders that a description gave for
    /// their contracts. Contracts are stored without them.
    pub(crate) fn with_sources(&self) -> Self {
        let mut kept = self.clone();
        for (id, service) in self.all::<Service>() {
            let root = self.contract_of(service).map(|it| it.root());
            if let Some(source) = self.source_of(service).filter(|&it| Some(it) != root) {
                kept.put(id, Service { source: Some(source.to_owned()), ..service.clone() }.into());
            }
        }
        kept
    }
}

pub(crate) fn declare(fed: &mut Federation, domain: Id, declare: &Declarations) -> Result<String> {
    fed.change::<Domain>(domain, |domain| domain.token_services.extend(declare.issuers.clone()))?;
    for uri in &declare.claims {
        declare_claim(fed, domain, uri);
    }
    let domain = fed.name_of(domain);
    Ok(match (declare.claims.as_slice(), declare.issuers.as_slice()) {
        ([], [issuer]) => format!("Declare {issuer} a token service of {domain}"),
        (claims, []) => format!("Declare {} in {domain}", count(claims.len(), "claim")),
        (claims, issuers) => {
            let (claims, issuers) = (count(claims.len(), "claim"), count(issuers.len(), "issuer"));
            format!("Declare {claims} and {issuers} in {domain}")
        }
    })
}

fn declare_claim(fed: &mut Federation, domain: Id, uri: &str) -> Id {
    if let Some(id) = fed.attribute_by_uri(Some(domain), uri) {
        return id;
    }
    let wanted = as_name(short_name(uri), "claim");
    let name =
        unique_name(&wanted, |it| fed.attributes_of(Some(domain)).any(|(_, a)| a.name == it));
    fed.add(Attribute { uri: uri.to_owned(), ..Attribute::new(Some(domain), name) })
}

pub(crate) fn keep_issuer(fed: &mut Federation, service: Id, issuer: String) -> Result<String> {
    let summary = format!("Keep the issuer {issuer} in {}", fed.name_of(service));
    fed.change::<Service>(service, |service| service.keep_issuers.push(issuer))?;
    Ok(summary)
}

pub(crate) fn also_request(
    fed: &mut Federation,
    service: Id,
    attributes: Vec<Id>,
) -> Result<String> {
    let names: Vec<String> = attributes.iter().map(|&id| fed.name_of(id)).collect();
    fed.change::<Service>(service, |service| service.also_request.extend(attributes))?;
    Ok(format!("Also request {} in {}", names.join(", "), fed.name_of(service)))
}

/// Whether one of the domain's contracts compares the claim with a number.
fn is_compared(fed: &Federation, domain: Id, uri: &str) -> bool {
    let services = fed.all::<Service>().filter(|(_, service)| service.domain == domain);
    let all = services.filter_map(|(_, service)| fed.contract_of(service)?.requirements().ok());
    let mut claims = all.flat_map(|all| &all.tokens).flat_map(|token| &token.claims);
    claims.any(|it| it.uri == uri && matches!(it.constraint, Some(Constraint::Range { .. })))
}

pub(crate) fn map_claim(
    fed: &mut Federation,
    domain: Id,
    uri: &str,
    value: Option<String>,
    to: MapTarget,
) -> Result<String> {
    fed.require::<Domain>(domain)?;
    let attribute = declare_claim(fed, domain, uri);
    let is_number = is_compared(fed, domain, uri) && fed.uses_of(attribute, None).is_empty();
    fed.change::<Attribute>(attribute, |own| {
        own.values.iter_mut().for_each(|v| v.extend(value.clone()));
        if is_number {
            own.value_type = ValueType::Integer;
        }
    })?;
    let other = match to {
        MapTarget::Existing { term } => term,
        MapTarget::New { name } => {
            let own = fed.require::<Attribute>(attribute)?;
            let (value_type, values) = (own.value_type, own.values.clone());
            let new = Attribute { value_type, values, ..Attribute::new(None, name) };
            Term { attribute: fed.add(new), value: None }
        }
    };
    // Onto a whole attribute, every value is copied, the demanded one among them.
    let local = Term { attribute, value: value.filter(|_| other.value.is_some()) };
    if local.value.is_none() && other.value.is_some() {
        let name = fed.name_of(attribute);
        let message = format!("one federated value does not say which `{name}` to grant");
        return Err(Error::invalid(message)
            .hint("Choose the attribute as a whole, or map value by value in Mappings."));
    }
    draw(fed, &local, &other, Some(Direction::Both))
}
