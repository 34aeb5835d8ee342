//! How the records of two states of a workspace differ.

use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::contract::differences;
use crate::model::{Federation, Field, Id, Record, Service};

/// How one record differs between two states.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct RecordChange {
    /// The record, in whichever states have it.
    pub id: Id,
    /// Whether it came, changed or went.
    pub kind: RecordChangeKind,
    /// The record, in words.
    pub text: String,
    /// For one that changed: each field that did, with its old and new value.
    pub fields: Vec<FieldChange>,
}

/// What became of a record between two states.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum RecordChangeKind {
    /// Only the newer state has it.
    Added,
    /// Both have it, and it differs.
    Changed,
    /// Only the older state has it.
    Removed,
}

/// One field of a record that changed. Its two values never read the same. Of a long list, the
/// items that stayed are only counted.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FieldChange {
    /// The field's name.
    pub field: String,
    /// Its older value, in words.
    pub before: String,
    /// Its newer value, in words.
    pub after: String,
}

/// The records that differ between two states of one workspace, comments aside.
pub fn record_changes(old: &Federation, new: &Federation) -> Vec<RecordChange> {
    let change = |id| {
        let (kind, fed) = kind_of_change(old, new, id)?;
        let mut fields = Vec::new();
        if kind == RecordChangeKind::Changed {
            fields.extend(changed_fields(old, new, id).map(|(old, new)| field_change(&old, &new)));
            fields.extend(contract_changes(old, new, id));
            if fields.is_empty() {
                fields.extend(unworded_change(old, new, id));
            }
        }
        Some(RecordChange { id, kind, text: fed.describe(id), fields })
    };
    old.changed_ids(new).filter_map(change).collect()
}

/// What a search looks through: a record's name, and what came into it or went from it. What
/// stayed is left out, or a value would find every later change of its attribute.
pub(crate) fn changed_words(old: &Federation, new: &Federation, id: Id) -> Vec<String> {
    let Some((kind, fed)) = kind_of_change(old, new, id) else { return Vec::new() };
    let name = fed.describe(id);
    let mut moved: Vec<(&str, String)> = Vec::new();
    if kind == RecordChangeKind::Changed {
        for (before, after) in changed_fields(old, new, id) {
            let items = own_items(&before, &after).into_iter().chain(own_items(&after, &before));
            moved.extend(items.map(|item| (before.name, item.clone())));
        }
        moved.extend(contract_changes(old, new, id).into_iter().map(|it| ("contract", it.after)));
    } else {
        for Field { name, items } in fed.fields_of(id) {
            // The name of a flag that is off would find every new record of its kind.
            moved.extend(items.into_iter().filter(|item| item != "no").map(|item| (name, item)));
        }
    }
    let moved = moved.into_iter().map(|(field, item)| format!("{field}: {item} ({name})"));
    std::iter::once(name.clone()).chain(moved).collect()
}

/// With the state that has the record, the newer if both do.
fn kind_of_change<'a>(
    old: &'a Federation,
    new: &'a Federation,
    id: Id,
) -> Option<(RecordChangeKind, &'a Federation)> {
    match (old.record(id), new.record(id)) {
        (Some(Record::Comment(_)), _) | (_, Some(Record::Comment(_))) | (None, None) => None,
        (None, _) => Some((RecordChangeKind::Added, new)),
        (_, None) => Some((RecordChangeKind::Removed, old)),
        _ => Some((RecordChangeKind::Changed, new)),
    }
}

fn changed_fields(
    old: &Federation,
    new: &Federation,
    id: Id,
) -> impl Iterator<Item = (Field, Field)> {
    old.fields_of(id).into_iter().zip(new.fields_of(id)).filter(|(before, after)| before != after)
}

fn own_items<'a>(field: &'a Field, other: &Field) -> Vec<&'a String> {
    let shared = FxHashSet::from_iter(&other.items);
    field.items.iter().filter(|item| !shared.contains(item)).collect()
}

fn field_change(old: &Field, new: &Field) -> FieldChange {
    const MANY_ITEMS: usize = 6;
    const MANY_BYTES: usize = 300;
    let is_long = [&old.items, &new.items].iter().any(|items| {
        items.len() >= MANY_ITEMS || items.iter().map(String::len).sum::<usize>() > MANY_BYTES
    });
    let texts = |spell: fn(&String) -> String| {
        [(old, new), (new, old)].map(|(own, other)| {
            let items = if is_long { own_items(own, other) } else { Vec::from_iter(&own.items) };
            let same = own.items.len() - items.len();
            let separator = if items.iter().any(|item| item.contains(", ")) { "; " } else { ", " };
            let same = (same > 0).then(|| format!("{same} unchanged"));
            Vec::from_iter(items.into_iter().map(spell).chain(same)).join(separator)
        })
    };
    let [mut before, mut after] = texts(String::clone);
    if as_seen(&before) == as_seen(&after) {
        [before, after] = texts(|item| format!("{item:?}"));
    }
    if as_seen(&before) == as_seen(&after) {
        [before, after] = texts(|item| format!("{item:?}").replace(' ', "␣"));
    }
    if before == after {
        after += ", in another order";
    }
    FieldChange { field: old.name.to_owned(), before, after }
}

/// Without what a screen does not show: runs of white space, and invisible characters.
fn as_seen(text: &str) -> String {
    let is_shown = |c: &char| c.is_ascii() || c.is_whitespace() || c.escape_debug().len() == 1;
    let shown = String::from_iter(text.chars().filter(is_shown));
    Vec::from_iter(shown.split_whitespace()).join(" ").replace(" ,", ",")
}

/// A contract that was replaced mostly keeps its name, so what differs in it is told.
fn contract_changes(old: &Federation, new: &Federation, id: Id) -> Vec<FieldChange> {
    const TOLD: usize = 12;
    let contract = |fed: &Federation| fed.contract_of(fed.get::<Service>(id)?).cloned();
    let Some((before, after)) = contract(old).zip(contract(new)) else { return Vec::new() };
    let mut texts = Vec::from_iter(differences(&before, &after).into_iter().map(|it| it.text));
    if texts.len() > TOLD + 1 {
        let more = texts.drain(TOLD..).count();
        texts.push(format!("{more} more differences"));
    }
    let field = || "in the contract".to_owned();
    texts
        .into_iter()
        .map(|after| FieldChange { field: field(), before: String::new(), after })
        .collect()
}

/// For a change that no field's words show, such as a claim that is now a namesake's.
fn unworded_change(old: &Federation, new: &Federation, id: Id) -> Option<FieldChange> {
    let stored = |fed: &Federation| serde_json::to_value(fed.record(id)?).ok();
    let (before, after) = (stored(old)?, stored(new)?);
    let keys = before.as_object()?.keys().chain(after.as_object()?.keys());
    let keys =
        std::collections::BTreeSet::from_iter(keys.filter(|&it| before.get(it) != after.get(it)));
    Some(FieldChange {
        field: Vec::from_iter(keys.into_iter().map(|key| key.replace('_', " "))).join(", "),
        before: String::new(),
        after: "stored anew, in the same words".to_owned(),
    })
}
