//! The state of reading a description, and the names in it.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::toml_tree::{TomlTable, Value};
use crate::base::Result;
use crate::model::*;

pub(super) struct Reader<'a> {
    pub(super) fed: Federation,
    pub(super) names: Names,
    pub(super) rows: FxHashSet<Row>,
    pub(super) origins: FxHashMap<Id, Value<'a>>,
    pub(super) extents: Vec<(Range<usize>, Id)>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(head: TomlTable<'a>) -> Result<Self> {
        let mut settings =
            Settings::new(head.need("name")?.text()?, head.need("token_service")?.text()?);
        settings.metadata = head.optional("metadata", Value::string)?;
        settings.dialect = head.optional("dialect", Value::string)?.unwrap_or(settings.dialect);
        settings.bundle_date = head.optional("bundle_date", Value::moment)?;
        let mut fed = Federation::unchecked(settings.clone());
        fed.put(Id::SETTINGS, fed.normalized(settings.into()));
        let origins = FxHashMap::from_iter([(Id::SETTINGS, head.value)]);
        let extents = vec![(head.extent(DOMAIN_LISTS), Id::SETTINGS)];
        Ok(Self { fed, names: Names::default(), rows: FxHashSet::default(), origins, extents })
    }

    pub(super) fn add(&mut self, origin: Value<'a>, record: impl Into<Record>) -> Id {
        let record = record.into();
        self.names.insert(Id(self.fed.next_id), &record);
        let id = self.fed.add(record);
        self.origins.insert(id, origin);
        let extent = |table: TomlTable| table.extent(&[DOMAIN_LISTS, &["rows"]].concat());
        self.extents.push((origin.open_table().map_or_else(|_| origin.span(), extent), id));
        id
    }

    pub(super) fn find<K: RecordKind>(&self, owner: Option<Id>, name: Value) -> Result<Id> {
        name.parsed(|name| self.names.find::<K>(&self.fed, owner, name))
    }

    pub(super) fn qualified<K: RecordKind>(&self, name: Value) -> Result<Id> {
        name.parsed(|name| self.names.qualified::<K>(&self.fed, name))
    }

    /// A user or service of `domain`, with or without the domain's name before it.
    pub(super) fn own<K: RecordKind>(&self, domain: Id, name: Value) -> Result<Id> {
        if name.text()?.contains('/') {
            self.qualified::<K>(name)
        } else {
            self.find::<K>(Some(domain), name)
        }
    }

    pub(super) fn action(&self, table: TomlTable<'a>) -> Result<(Id, Option<String>)> {
        let service = self.qualified::<Service>(table.need("service")?)?;
        Ok((service, table.optional("action", Value::string)?))
    }

    pub(super) fn claim(&self, claim: Value, owner: Option<Id>) -> Result<Claim> {
        claim.parsed(|text| self.names.claim(&self.fed, owner, text))
    }

    pub(super) fn claims(
        &self,
        table: TomlTable<'a>,
        key: &'static str,
        domain: Id,
    ) -> Result<Vec<Claim>> {
        table.each(key, |claim| self.claim(claim, Some(domain)))
    }

    pub(super) fn conditions(&self, list: Value, owner: Option<Id>) -> Result<Vec<Condition>> {
        list.list(|item| match item.is_table() {
            true => self.pattern(item, owner),
            false => item.parsed(|text| self.names.condition(&self.fed, owner, text)),
        })
    }

    fn pattern(&self, item: Value, owner: Option<Id>) -> Result<Condition> {
        let table = item.table(&["attribute", "like", "except", "ignore_case"])?;
        let items = |value: Value| match value.is_list() {
            true => value.list(Value::string),
            false => Ok(vec![value.string()?]),
        };
        let except = table.optional("except", items)?;
        let like = match table.get("like").is_none() && except.is_some() {
            true => vec!["*".to_owned()],
            false => items(table.need("like")?)?,
        };
        let ignore_case = table.optional("ignore_case", Value::boolean)?.unwrap_or(false);
        let pattern = Pattern { like, except: except.unwrap_or_default(), ignore_case };
        let name = table.need("attribute")?.text()?;
        self.names.pattern(&self.fed, owner, name, pattern).map_err(|error| item.blame(error))
    }

    pub(super) fn row(&self, entry: TomlTable, table: Table) -> Result<Row> {
        let (from, to) = self.fed.vocabularies(table)?;
        let (grant, value) =
            (self.term(entry.need("grant")?, to)?, entry.optional("value", Value::string)?);
        let mut row =
            Row { table, when: self.when(entry, from)?, grant, value: value.map(Template) };
        row.normalize();
        Ok(row)
    }

    pub(super) fn term(&self, term: Value, owner: Option<Id>) -> Result<Term> {
        term.parsed(|text| self.names.term(&self.fed, owner, text))
    }

    pub(super) fn when(&self, table: TomlTable, owner: Option<Id>) -> Result<Vec<Condition>> {
        self.conditions(table.need("when")?, owner)
    }
}

/// The keys of a domain whose values are records of their own.
pub(super) const DOMAIN_LISTS: &[&str] = &[
    "certificates",
    "attributes",
    "derive",
    "outbound",
    "inbound",
    "conflicts",
    "users",
    "authorize",
    "loans",
    "agreements",
    "services",
];
