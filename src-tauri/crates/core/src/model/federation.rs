//! The federation as a whole: records by id, and the contracts of its services.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::claim::Claim;
use super::publication::Publication;
use super::record::{Record, RecordKind};
use super::records::{Agreement, Attribute, Caller, Domain, Settings, Table, User};
use super::service::{ContractId, Service};
use crate::base::{Error, ErrorCode, Id, Result};
use crate::contract::Contract;

/// All that a workspace knows of a federation at one moment. It is a value: cloning shares the
/// records, and only an [`Edit`](crate::changes::Edit) changes it.
#[derive(Debug, Clone)]
pub struct Federation {
    pub(super) settings: Settings,
    pub(crate) records: BTreeMap<Id, Arc<Record>>,
    pub(crate) contracts: BTreeMap<ContractId, Arc<Contract>>,
    /// Only grows, whatever is undone.
    pub(crate) publications: BTreeMap<ContractId, Arc<Publication>>,
    pub(crate) next_id: u32,
    /// Those that a workspace's history has settled, of removed domains too.
    pub(crate) hues: BTreeMap<Id, u16>,
}

impl Federation {
    pub(crate) fn unchecked(settings: Settings) -> Self {
        let records = BTreeMap::from([(Id::SETTINGS, Arc::new(settings.clone().into()))]);
        let (contracts, publications, hues) = Default::default();
        Self { settings, records, contracts, publications, next_id: 1, hues }
    }

    /// Its own name, token service and dialect: the record under [`Id::SETTINGS`].
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The record of whatever kind; `None` if it was removed, or never was.
    pub fn record(&self, id: Id) -> Option<&Record> {
        self.records.get(&id).map(Arc::as_ref)
    }

    /// `None` if there is no such record, or it is of another kind.
    pub fn get<K: RecordKind>(&self, id: Id) -> Option<&K> {
        self.record(id).and_then(K::of)
    }

    /// Like [`get`](Self::get), for an id that should exist.
    pub fn require<K: RecordKind>(&self, id: Id) -> Result<&K> {
        self.get(id).ok_or_else(|| {
            Error::new(ErrorCode::Unknown, format!("this {} no longer exists", K::NOUN))
                .hint("It was removed meanwhile. Choose another, or undo the removal.")
        })
    }

    /// Every record of a kind, oldest first.
    pub fn all<K: RecordKind>(&self) -> impl Iterator<Item = (Id, &K)> {
        self.records.iter().filter_map(|(&id, record)| Some((id, K::of(record)?)))
    }

    /// The attributes of a domain, or of the federation for `None`.
    pub fn attributes_of(&self, owner: Option<Id>) -> impl Iterator<Item = (Id, &Attribute)> {
        self.all::<Attribute>().filter(move |(_, attribute)| attribute.owner == owner)
    }

    pub(crate) fn attribute_by_uri(&self, owner: Option<Id>, uri: &str) -> Option<Id> {
        self.attributes_of(owner).find(|(_, attribute)| attribute.uri == uri).map(|(id, _)| id)
    }

    pub(crate) fn token_services_of(&self, domain: Id) -> &[String] {
        self.get::<Domain>(domain).map_or(&[], |domain| &domain.token_services)
    }

    /// The contract as it was taken in; `None` for a service that has none.
    pub fn contract_of(&self, service: &Service) -> Option<&Arc<Contract>> {
        self.contracts.get(&service.contract?)
    }

    /// The same by the service's id. Fails if the service is gone or has no contract.
    pub fn require_contract(&self, service: Id) -> Result<&Arc<Contract>> {
        self.contract_of(self.require(service)?).ok_or_else(|| {
            Error::invalid(format!("{} has no contract", self.name_of(service)))
                .hint("Give it one in the app, or with `contract = \"FILE\"` in its description.")
        })
    }

    /// Where a service's contract was found; its root file's name if that is not known.
    pub fn source_of<'a>(&'a self, service: &'a Service) -> Option<&'a str> {
        let contract = self.contract_of(service)?;
        Some(service.source.as_deref().or(contract.source()).unwrap_or(contract.root()))
    }

    /// The service of a domain that has exactly these files as its contract.
    pub fn service_with(&self, domain: Id, contract: &Contract) -> Option<Id> {
        let has_it =
            |service: &Service| self.contract_of(service).is_some_and(|own| **own == *contract);
        self.all::<Service>()
            .find(|(_, service)| service.domain == domain && has_it(service))
            .map(|(id, _)| id)
    }

    /// The owners of the attributes that a table reads and grants; `None` is the federation.
    pub(crate) fn vocabularies(&self, table: Table) -> Result<(Option<Id>, Option<Id>)> {
        if let Table::Agreement(id) = table {
            let agreement = self.require::<Agreement>(id)?;
            return Ok((Some(agreement.from), Some(agreement.domain)));
        }
        let domain = Some(table.holder());
        self.require::<Domain>(table.holder())?;
        Ok(match table {
            Table::Outbound(_) => (domain, None),
            Table::Inbound(_) => (None, domain),
            _ => (domain, domain),
        })
    }

    /// The own claims of a user or a service.
    pub(crate) fn holds_of(&self, id: Id) -> &[Claim] {
        match self.record(id) {
            Some(Record::User(User { holds, .. }) | Record::Service(Service { holds, .. })) => {
                holds
            }
            _ => &[],
        }
    }

    pub(crate) fn home_of(&self, caller: &Caller) -> Result<Id> {
        match caller {
            Caller::User { user } => Ok(self.require::<User>(*user)?.domain),
            Caller::Holder { domain, .. } => self.require::<Domain>(*domain).map(|_| *domain),
            Caller::Federated { .. } => {
                Err(Error::invalid("a real token needs a caller with a home")
                    .hint("Choose a listed user, or someone of a domain, in place of any member."))
            }
        }
    }

    /// The domain under which a record is listed, if it belongs to one.
    pub(crate) fn domain_of(&self, id: Id) -> Option<Id> {
        match self.record(id)? {
            Record::Domain(_) => Some(id),
            Record::Attribute(attribute) => attribute.owner,
            Record::Row(row) => self.domain_of(row.table.holder()),
            Record::Conflict(conflict) => Some(conflict.domain),
            Record::User(user) => Some(user.domain),
            Record::Agreement(agreement) => Some(agreement.domain),
            Record::Service(service) => Some(service.domain),
            Record::Authorization(rule) => Some(rule.domain),
            Record::Certificate(certificate) => certificate.owner,
            Record::Proposal(proposal) => Some(proposal.subject.domain),
            Record::Border(border) => Some(border.domain),
            Record::Offer(offer) => self.domain_of(offer.service),
            Record::Loan(loan) => Some(self.get::<User>(loan.from)?.domain),
            _ => None,
        }
    }

    pub(crate) fn put(&mut self, id: Id, record: Record) {
        if let (Id::SETTINGS, Record::Settings(settings)) = (id, &record) {
            self.settings = settings.clone();
        }
        self.records.insert(id, Arc::new(record));
    }

    /// Adds a record, without checking it.
    pub(crate) fn add(&mut self, record: impl Into<Record>) -> Id {
        let id = Id(self.take_id());
        self.put(id, self.normalized(record.into()));
        id
    }

    pub(crate) fn add_contract(&mut self, contract: Arc<Contract>) -> ContractId {
        let id = ContractId(self.take_id());
        self.contracts.insert(id, contract);
        id
    }

    /// Changes a record, without checking it.
    pub(crate) fn change<K: RecordKind>(
        &mut self,
        id: Id,
        change: impl FnOnce(&mut K),
    ) -> Result<()> {
        let mut record = self.require::<K>(id)?.clone();
        change(&mut record);
        self.put(id, self.normalized(record.into()));
        Ok(())
    }

    fn take_id(&mut self) -> u32 {
        self.next_id += 1;
        self.next_id - 1
    }
}
