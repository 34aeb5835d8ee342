//! Values that an import would put beside others that they look like.

use std::mem::take;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::text::{dedupe, likeness};
use crate::base::{Id, visible};
use crate::model::{Attribute, Federation, Record};

const MOST_NOTES: usize = 20;

/// A note for each value that is new, and differs from another of its attribute only by case,
/// spacing or invisible characters.
pub(super) fn notes(before: &Federation, after: &Federation) -> Vec<String> {
    let old = values_in(before);
    let known = FxHashSet::from_iter(&old);
    let mut first: FxHashMap<(Id, String), &str> = FxHashMap::default();
    for (attribute, value) in &old {
        first.entry((*attribute, likeness(value))).or_insert(value);
    }
    let brought = values_in(after);
    let mut notes = Vec::new();
    for (attribute, value) in brought.iter().filter(|it| !known.contains(it)) {
        let twin = *first.entry((*attribute, likeness(value))).or_insert(value);
        if twin != value {
            notes.push(format!(
                "`{}` would be a value of {} beside `{}`. They look alike, and do not match: values are exact.",
                visible(value),
                after.name_of(*attribute),
                visible(twin)
            ));
        }
    }
    if notes.len() > MOST_NOTES {
        let rest = notes.drain(MOST_NOTES..).count();
        notes.push(format!("Further values that look like others: {rest}."));
    }
    notes
}

/// The values that are listed or mentioned, each once and with its attribute.
fn values_in(fed: &Federation) -> Vec<(Id, String)> {
    let mut values = Vec::new();
    for (id, attribute) in fed.all::<Attribute>() {
        values.extend(attribute.values.iter().flatten().map(|value| (id, value.clone())));
    }
    for record in fed.records.values() {
        Record::clone(record).for_each_value(&mut |id, value| values.push((id, take(value))));
    }
    dedupe(&mut values);
    values
}
