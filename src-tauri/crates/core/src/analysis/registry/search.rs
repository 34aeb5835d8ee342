//! Finding services in the domains' registries and in the federation's.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::offered::offered;
use crate::analysis::access::Access;
use crate::base::Result;
use crate::base::text::dedupe;
use crate::contract::{Contract, CredentialKind, short_name};
use crate::model::{Attribute, Federation, Id, Service};

/// Where a service is listed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "RegistryKind"))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Registry {
    /// The versions on offer, in federated attributes.
    Federation,
    /// A domain's services as they stand, in its own attributes.
    Domain,
}

/// What to look for in the registries. All that is given must match. Text matches any part,
/// whatever the case.
#[derive(Debug, Clone, Default, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SearchQuery {
    /// Each word is looked for in the domain, the name, the operations and the attributes' names.
    pub text: String,
    /// Of the service's name, or of `DOMAIN/NAME` if it holds a `/`.
    pub name: String,
    /// Of an operation's name.
    pub operation: String,
    /// The name or URI of an attribute that an operation asks for.
    pub attribute: String,
    /// The provider.
    pub domain: Option<Id>,
    /// Only operations that some possible holder of this domain is permitted.
    pub callable_by: Option<Id>,
    /// `None` for both.
    pub registry: Option<Registry>,
}

/// A service that matches, in one registry. It may be a hit in each.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SearchHit {
    /// The service's record.
    pub id: Id,
    /// `DOMAIN/NAME`.
    pub service: String,
    /// Where it was found, and so whose attributes it asks for.
    pub registry: Registry,
    /// The published version; `None` in a domain's registry.
    pub version: Option<u32>,
    /// Whether that version is known to be out of date.
    pub stale: bool,
    /// Those that match.
    pub operations: Vec<String>,
    /// What those operations ask for.
    pub attributes: Vec<AskedAttribute>,
    /// The kinds of credential besides issued tokens that some of them ask for.
    pub credentials: Vec<CredentialKind>,
    /// Whether, for some of them, it is not known if the domain's users may call.
    pub uncertain: bool,
}

/// An attribute that an operation's contract or, in a domain's registry, its permit rules ask for.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct AskedAttribute {
    /// The end of its URI, if the registry's owner does not declare it.
    pub name: String,
    /// As tokens carry it.
    pub uri: String,
    /// Whether it is only ever listed as an optional claim.
    pub optional: bool,
}

struct Entry<'a> {
    /// With no operations or attributes yet.
    hit: SearchHit,
    service: &'a Service,
    contract: Option<&'a Contract>,
    operations: Vec<&'a str>,
}

/// The services that match: the federation's registry first, then by name.
#[tracing::instrument(skip_all)]
pub fn search(access: &Access, query: &SearchQuery) -> Result<Vec<SearchHit>> {
    let fed = access.federation();
    let names = fed.all::<Attribute>().map(|(_, it)| ((it.owner, &*it.uri), &*it.name)).collect();
    let searcher = Searcher { access, query, names };
    let entries = entries(fed, query.registry)?;
    let mut hits = Vec::from_iter(entries.into_iter().filter_map(|entry| searcher.hit(entry)));
    hits.sort_by_cached_key(|hit| (hit.registry, hit.service.to_lowercase()));
    Ok(hits)
}

fn entries(fed: &Federation, only: Option<Registry>) -> Result<Vec<Entry<'_>>> {
    let hit = |id, service, registry| SearchHit {
        id,
        service,
        registry,
        version: None,
        stale: false,
        operations: Vec::new(),
        attributes: Vec::new(),
        credentials: Vec::new(),
        uncertain: false,
    };
    let mut entries = Vec::new();
    for (id, service) in fed.all::<Service>() {
        // Of an imported service only what the federation offers is known.
        let registry = match service.imported {
            None => Registry::Domain,
            Some(_) if service.is_from_bundle() && service.promoted => Registry::Federation,
            Some(_) => continue,
        };
        let version = service.imported.and_then(|imported| imported.version);
        entries.push(Entry {
            hit: SearchHit { version, ..hit(id, fed.name_of(id), registry) },
            service,
            contract: fed.contract_of(service).map(AsRef::as_ref),
            operations: fed.actions_of(service).unwrap_or_default(),
        });
    }
    let published = if only == Some(Registry::Domain) { Vec::new() } else { offered(fed)? };
    for current in published {
        let (publication, id) = (current.publication, current.publication.service);
        let service = fed.require::<Service>(id)?;
        let mut operations = current.contract.operations()?;
        if operations.is_empty() {
            operations = fed.actions_of(service).unwrap_or_default();
        }
        let hit = SearchHit {
            version: Some(publication.version),
            stale: !current.stale.is_empty(),
            ..hit(id, publication.qualified_name(), Registry::Federation)
        };
        entries.push(Entry { hit, service, contract: Some(current.contract), operations });
    }
    entries.retain(|entry| only.is_none_or(|registry| registry == entry.hit.registry));
    Ok(entries)
}

struct Searcher<'a> {
    access: &'a Access,
    query: &'a SearchQuery,
    /// By owner and URI.
    names: FxHashMap<(Option<Id>, &'a str), &'a str>,
}

fn has(text: &str, part: &str) -> bool {
    part.is_empty() || text.to_lowercase().contains(&part.trim().to_lowercase())
}

impl Searcher<'_> {
    fn hit(&self, entry: Entry) -> Option<SearchHit> {
        let (query, mut hit) = (self.query, entry.hit.clone());
        let name = hit.service.split_once('/').map_or("", |(_, name)| name);
        let name = if query.name.contains('/') { &hit.service } else { name };
        if !has(name, &query.name) || query.domain.is_some_and(|id| id != entry.service.domain) {
            return None;
        }
        for &operation in entry.operations.iter().filter(|name| has(name, &query.operation)) {
            let asked = self.asked(&entry, operation);
            if !self.matches(&hit.service, operation, &asked) {
                continue;
            }
            match query.callable_by.map(|from| self.access.is_callable(from, hit.id, operation)) {
                Some(Some(false)) => continue,
                Some(None) => hit.uncertain = true,
                _ => {}
            }
            hit.operations.push(operation.to_owned());
            if let Some(all) = entry.contract.and_then(|it| it.requirements().ok()) {
                let indices = all.policy_of(operation).into_iter().flat_map(|it| it.credentials);
                hit.credentials.extend(indices.map(|index| all.credentials[index].kind));
                dedupe(&mut hit.credentials);
            }
            for attribute in asked {
                match hit.attributes.iter_mut().find(|known| known.uri == attribute.uri) {
                    Some(known) => known.optional &= attribute.optional,
                    None => hit.attributes.push(attribute),
                }
            }
        }
        (!hit.operations.is_empty()).then_some(hit)
    }

    fn matches(&self, service: &str, operation: &str, asked: &[AskedAttribute]) -> bool {
        let wanted = self.query.attribute.trim();
        // A plain word would match the common part of every URI.
        let is_meant = |attribute: &AskedAttribute, word: &str| {
            has(&attribute.name, word)
                || has(short_name(&attribute.uri), word)
                || (word.contains([':', '/']) && has(&attribute.uri, word))
        };
        let asks_for = |word| asked.iter().any(|attribute| is_meant(attribute, word));
        (wanted.is_empty() || asks_for(wanted))
            && (self.query.text.split_whitespace())
                .all(|word| has(service, word) || has(operation, word) || asks_for(word))
    }

    /// The contract's claims and, in a domain's own registry, what its permit rules read.
    fn asked(&self, entry: &Entry, operation: &str) -> Vec<AskedAttribute> {
        let is_own = entry.hit.registry == Registry::Domain;
        let owner = is_own.then_some(entry.service.domain);
        let attribute = |uri: &str, optional| {
            let name = self.names.get(&(owner, uri)).copied().unwrap_or_else(|| short_name(uri));
            AskedAttribute { name: name.to_owned(), uri: uri.to_owned(), optional }
        };
        let mut asked = Vec::new();
        if let Some(requirements) = entry.contract.and_then(|it| it.requirements().ok()) {
            let mut tokens = requirements.alternatives_of(operation).concat();
            dedupe(&mut tokens);
            let claims = tokens.into_iter().flat_map(|token| &requirements.tokens[token].claims);
            asked.extend(claims.map(|claim| attribute(&claim.uri, claim.optional)));
        }
        let is_meant = |name| self.access.federation().stands_for(entry.hit.id, name, operation);
        let rules = (entry.service.permit.iter())
            .filter(|rule| is_own && rule.action.as_deref().is_none_or(is_meant));
        let read = (rules.flat_map(|rule| &rule.when))
            .filter_map(|condition| self.access.federation().get::<Attribute>(condition.attribute));
        asked.extend(read.map(|own| attribute(&own.uri, false)));
        asked
    }
}
