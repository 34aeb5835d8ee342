//! What a description says of a federation, and of one record.

use rustc_hash::FxHashMap;
use serde_json::Value;

use crate::base::{Error, Result};
use crate::formats::description;
use crate::model::{Federation, Id, Record, Service};

/// The federation as its description reads: with other ids, and without all that it leaves out.
pub(super) fn as_described(fed: &Federation) -> Result<Federation> {
    let path = |id: Id| fed.get::<Service>(id)?.contract.map(|_| id.number().to_string());
    let text = description::write(fed, &path);
    // They are put back below, and so need not be parsed again.
    let unread = |_: &str| Err(Error::invalid("not read"));
    let mut described = description::read("the description", text.as_bytes(), &unread)?;
    let contracts: FxHashMap<_, _> =
        fed.all::<Service>().map(|(id, it)| (fed.name_of(id), fed.contract_of(it))).collect();
    let own = |(id, service): (_, &Service)| {
        Some((service.contract?, (*contracts.get(&described.name_of(id))?)?.clone()))
    };
    described.contracts = described.all::<Service>().filter_map(own).collect();
    Ok(described)
}

/// `own` with the fields in which `wanted` differs from what its description says, `said`.
pub(super) fn merged(own: &Record, said: &Record, wanted: &Record) -> Result<Record> {
    let fields = |record| match serde_json::to_value(record) {
        Ok(Value::Object(fields)) => fields,
        _ => serde_json::Map::new(),
    };
    let (mut own, said, wanted) = (fields(own), fields(said), fields(wanted));
    own.retain(|field, _| wanted.contains_key(field) || !said.contains_key(field));
    own.extend(wanted.into_iter().filter(|(field, value)| said.get(field) != Some(value)));
    record_of(Some(Value::Object(own)))
}

pub(super) fn record_of(json: Option<Value>) -> Result<Record> {
    json.and_then(|json| serde_json::from_value(json).ok())
        .ok_or_else(|| Error::invalid("a record refers to one that is not taken over"))
}
