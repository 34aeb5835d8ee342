//! One version of the federation, by the names and keys that tokens use.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashMap;

use super::message::{Discovered, Endpoint, RuntimeOptions};
use super::refusal::{Answer, Refusal};
use super::storage::FederationStore;
use crate::analysis::access::Access;
use crate::base::Result;
use crate::base::address::is_anonymous;
use crate::base::signing::{PublicKey, TokenSigner};
use crate::contract::{Contract, Dispatch};
use crate::model::*;

pub(super) struct Directory {
    pub access: Access,
    pub names: Names,
    /// The claims that come with every request to an enforcement point.
    pub conditions: Vec<Claim>,
    pub published: OnceLock<Result<Vec<Published>>>,
    /// Folders of keys that are no domain's.
    pub unused_keys: Vec<PathBuf>,
    parties: FxHashMap<Id, Party>,
    /// Who goes by each address, and by each name that is no party's address.
    addresses: FxHashMap<String, Vec<Id>>,
    dispatches: FxHashMap<Id, OnceLock<Vec<Dispatch>>>,
}

/// The federation, or a domain.
pub(super) struct Party {
    /// As the issuer and the audience of tokens.
    pub address: String,
    pub signer: Option<TokenSigner>,
    /// Those on record, the gateway's own among them.
    pub keys: Vec<(PublicKey, Certificate)>,
    /// Those that a token may carry, by URI.
    pub attributes: FxHashMap<String, Id>,
}

impl Directory {
    pub fn of(
        fed: Arc<Federation>,
        store: &mut dyn FederationStore,
        options: &RuntimeOptions,
    ) -> Result<Self> {
        let keyring = store.keyring(&fed, &options.keys, (options.clock)())?;
        let (addresses, names) = (addresses(&fed), Names::of(&fed));
        let (mut parties, mut in_folders) = (FxHashMap::default(), Vec::new());
        for (id, keys) in keyring.parties {
            let is_its_own =
                |address: &String| addresses.get(address).is_some_and(|ids| *ids == [id]);
            let address = own_addresses(&fed, id)
                .into_iter()
                .find(is_its_own)
                .unwrap_or_else(|| fed.name_of(id));
            let party = Party {
                address,
                signer: keys.signer,
                keys: Vec::new(),
                attributes: Default::default(),
            };
            parties.insert(id, party);
            in_folders.extend(key_of(&keys.certificate).map(|key| (id, key)));
        }
        for (&id, record) in &fed.records {
            let party = parties.get_mut(&fed.domain_of(id).unwrap_or(Id::SETTINGS));
            match (&**record, party) {
                (Record::Certificate(own), Some(party)) if own.purpose == Purpose::Tokens => {
                    party.keys.extend(key_of(own))
                }
                (Record::Attribute(own), Some(party)) if own.source != Source::Request => {
                    party.attributes.insert(own.uri.clone(), id);
                }
                _ => {}
            }
        }
        // What the workspace says of a key, such as its last day, holds for the gateway's own too.
        for (id, own) in in_folders {
            let is_new = |party: &&mut Party| party.keys.iter().all(|(key, _)| *key != own.0);
            if let Some(party) = parties.get_mut(&id).filter(is_new) {
                party.keys.insert(0, own);
            }
        }
        let conditions = options.conditions.iter().map(|text| names.request_claims(&fed, text));
        Ok(Self {
            conditions: conditions.collect::<Result<Vec<_>>>()?.concat(),
            dispatches: fed.all::<Service>().map(|(id, _)| (id, OnceLock::new())).collect(),
            published: OnceLock::new(),
            access: Access::new(fed)?,
            unused_keys: keyring.unused,
            names,
            parties,
            addresses,
        })
    }

    pub fn party(&self, id: Id) -> Answer<&Party> {
        self.parties.get(&id).ok_or_else(|| Refusal::unavailable("the domain has no keys"))
    }

    pub fn signer(&self, id: Id) -> Answer<&TokenSigner> {
        self.party(id)?.signer.as_ref().ok_or_else(|| {
            let name = self.access.federation().name_of(id);
            Refusal::unavailable(format!("the keys of {name} have no key.pem"))
        })
    }

    /// The party that answers at an endpoint.
    pub fn party_at(&self, endpoint: &Endpoint) -> Answer<Id> {
        let (Endpoint::Tokens { domain: Some(name) }
        | Endpoint::Authorization { domain: name }
        | Endpoint::Service { domain: name, .. }) = endpoint
        else {
            return Ok(Id::SETTINGS);
        };
        let found = self.names.find::<Domain>(self.access.federation(), None, name);
        found.map_err(|error| Refusal::invalid("There is no such domain.").because(error))
    }

    /// All who go by an address: the federation, domains or services.
    pub fn all_at(&self, address: &str) -> &[Id] {
        self.addresses.get(address).map_or(&[], Vec::as_slice)
    }

    /// An address that several go by means none of them.
    pub fn at(&self, address: &str) -> Option<Id> {
        if let [only] = self.all_at(address) { Some(*only) } else { None }
    }

    /// Empty for a service whose contract, if it has one, defines no message.
    pub fn dispatches(&self, service: Id) -> &[Dispatch] {
        let contract = self.access.federation().require_contract(service);
        let read = || contract.and_then(|contract| contract.dispatches()).unwrap_or_default();
        self.dispatches.get(&service).map_or(&[], |known| known.get_or_init(read))
    }
}

fn key_of(certificate: &Certificate) -> Option<(PublicKey, Certificate)> {
    Some((PublicKey::of_certificate(&certificate.der().ok()?)?, certificate.clone()))
}

/// A domain that lists no token service still has a URN.
fn own_addresses(fed: &Federation, party: Id) -> Vec<String> {
    let Some(domain) = fed.get::<Domain>(party) else {
        return vec![fed.settings().token_service.clone()];
    };
    let urn = format!("urn:entente:domain:{}", utf8_percent_encode(&domain.name, NON_ALPHANUMERIC));
    let listed = domain.token_services.iter().filter(|address| !is_anonymous(address));
    listed.cloned().chain([urn]).collect()
}

/// Each kind of name yields to those before it, so that nothing can pose as a token service.
fn addresses(fed: &Federation) -> FxHashMap<String, Vec<Id>> {
    let domains = || fed.all::<Domain>().map(|(id, _)| id);
    let services = || fed.all::<Service>().map(|(id, _)| id);
    let of_party = |id| own_addresses(fed, id).into_iter().map(move |address| (address, id));
    let endpoints = |id| {
        let components =
            fed.require_contract(id).and_then(|contract| contract.components()).unwrap_or_default();
        let ports = components.services.into_iter().flat_map(|(_, ports)| ports);
        let public = move |address: &str| fed.get::<Service>(id)?.public_address(address);
        let addresses =
            ports.filter_map(|port| port.address).flat_map(move |it| [public(&it), Some(it)]);
        addresses.flatten().map(move |address| (address, id))
    };
    let kinds: [Vec<(String, Id)>; 4] = [
        of_party(Id::SETTINGS).collect(),
        domains().flat_map(of_party).collect(),
        domains().chain(services()).map(|id| (fed.name_of(id), id)).collect(),
        services().flat_map(endpoints).collect(),
    ];
    let mut addresses = FxHashMap::default();
    for kind in kinds.into_iter().rev() {
        let mut own: FxHashMap<String, Vec<Id>> = FxHashMap::default();
        kind.into_iter().for_each(|(address, id)| own.entry(address).or_default().push(id));
        own.values_mut().for_each(Vec::dedup);
        addresses.extend(own);
    }
    addresses
}

pub(super) struct Published {
    pub listing: Discovered,
    pub contract: Arc<Contract>,
    /// It has a leak that was not accepted.
    pub is_withheld: bool,
}
