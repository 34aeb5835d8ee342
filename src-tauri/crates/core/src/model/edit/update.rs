//! Changing a record in place, and renaming a value.

use std::collections::BTreeSet;

use serde_json::{Map, Value};

use crate::base::{Error, ErrorCode, Id, Result, visible};
use crate::model::claim::integer;
use crate::model::federation::Federation;
use crate::model::record::Record;
use crate::model::records::{Attribute, ValueType};

pub(crate) fn update(
    fed: &mut Federation,
    id: Id,
    before: &Record,
    after: &Record,
) -> Result<String> {
    let what = fed.describe(id);
    let stale = || {
        let message = format!("the {} was changed or removed meanwhile", after.noun());
        Error::new(ErrorCode::Stale, message)
            .hint("Look at it as it is now, then make your change again.")
    };
    let current = fed.record(id).ok_or_else(stale)?;
    if current.noun() != after.noun() || current.noun() != before.noun() {
        return Err(Error::invalid(format!("the {what} cannot become a {}", after.noun())));
    }
    let (mut merged, before) = (fields(current), fields(before));
    let mut changed = Vec::new();
    let after = fields(after);
    // A field that is at its default may be left out, on either side.
    for key in BTreeSet::from_iter(before.keys().chain(after.keys()).cloned()) {
        let value = after.get(&key);
        if before.get(&key) != value && merged.get(&key) != value {
            if merged.get(&key) != before.get(&key) {
                return Err(stale());
            }
            changed.push(key.replace('_', " "));
            match value {
                Some(value) => merged.insert(key, value.clone()),
                None => merged.remove(&key),
            };
        }
    }
    let merged: Record =
        serde_json::from_value(merged.into()).map_err(|error| Error::invalid(error.to_string()))?;
    let summary = match (&merged, changed.as_slice()) {
        (Record::Row(row), _) => format!("Change {what} to {}", fed.row_text(row)),
        (Record::Service(service), [key]) if key == "promoted" => {
            format!("Mark {what} as {}promoted", if service.promoted { "" } else { "not " })
        }
        (_, [key]) if key == "name" && id != Id::SETTINGS => {
            format!("Rename {what} to {}", merged.scoped_name().map_or("", |(_, name)| name))
        }
        _ => format!("Change {} of {what}", changed.join(", ")),
    };
    let uri = |fed: &Federation| {
        fed.get::<Attribute>(id).filter(|it| it.owner.is_none()).map(|it| it.uri.clone())
    };
    let old = uri(fed);
    fed.put(id, fed.normalized(merged));
    if let Some((old, new)) = old.zip(uri(fed)).filter(|(old, new)| old != new) {
        fed.rename_successors(&old, |successor| successor.uri.clone_from(&new));
    }
    Ok(summary)
}

fn fields(record: &Record) -> Map<String, Value> {
    match serde_json::to_value(record) {
        Ok(Value::Object(fields)) => fields,
        _ => Map::new(),
    }
}

pub(crate) fn rename_value(fed: &mut Federation, id: Id, from: &str, to: &str) -> Result<String> {
    let attribute = fed.require::<Attribute>(id)?;
    attribute.check_value(from)?;
    let summary =
        format!("Rename value {} of {} to {}", visible(from), fed.describe(id), visible(to));
    let listed = attribute.values.as_ref().map(Vec::len);
    let is_open_and_in_use = listed.is_none() && from != to && is_mentioned(fed, id, to);
    let rename = |value: &mut String| {
        if value == from {
            to.clone_into(value);
        }
    };
    fed.change::<Attribute>(id, |attribute| {
        attribute.values.iter_mut().flatten().for_each(rename);
        attribute.deprecated.iter_mut().filter_map(|it| it.value.as_mut()).for_each(rename);
    })?;
    if let Attribute { owner: None, uri, .. } = fed.require::<Attribute>(id)?.clone() {
        fed.rename_successors(&uri, |successor| successor.value.iter_mut().for_each(rename));
    }
    // Merging two values would silently give the holders of each the rights of both.
    if is_open_and_in_use || fed.require::<Attribute>(id)?.values.as_ref().map(Vec::len) != listed {
        let message = format!("`{}` has the value `{to}` already", fed.name_of(id));
        return Err(Error::new(ErrorCode::AlreadyExists, message)
            .hint("Choose another.")
            .on("values"));
    }
    for (user, record) in fed.records.clone() {
        let mut renamed = Record::clone(&record);
        renamed.for_each_value(&mut |attribute, value| {
            if attribute == id {
                rename(value);
            }
        });
        if renamed != *record {
            fed.put(user, fed.normalized(renamed));
        }
    }
    Ok(summary)
}

pub(super) fn is_mentioned(fed: &Federation, attribute: Id, value: &str) -> bool {
    let is_integer =
        fed.get::<Attribute>(attribute).is_some_and(|a| a.value_type == ValueType::Integer);
    let respelled = integer(value).ok().filter(|_| is_integer).map(|number| number.to_string());
    !fed.uses_of(attribute, Some(respelled.as_deref().unwrap_or(value))).is_empty()
}
