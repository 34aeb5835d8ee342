//! How the records of two states of a workspace differ.

use serde::Serialize;

use crate::model::{Federation, Id, Record};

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

/// One field of a record that changed. Of a long list, the items that stayed are only counted.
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
        let (kind, fed) = match (old.record(id), new.record(id)) {
            (Some(Record::Comment(_)), _) | (_, Some(Record::Comment(_))) => return None,
            (None, _) => (RecordChangeKind::Added, new),
            (_, None) => (RecordChangeKind::Removed, old),
            _ => (RecordChangeKind::Changed, new),
        };
        let fields = old.fields_of(id).into_iter().zip(new.fields_of(id));
        let fields = fields.filter(|(before, after)| before != after);
        let fields = fields.map(|((field, before), (_, after))| FieldChange {
            field: field.to_owned(),
            before: shortened(&before, &after),
            after: shortened(&after, &before),
        });
        Some(RecordChange { id, kind, text: fed.describe(id), fields: fields.collect() })
    };
    old.changed_ids(new).filter_map(change).collect()
}

/// A long list without the items that the other has too.
fn shortened(list: &str, other: &str) -> String {
    const LONG: usize = 300;
    if list.len().max(other.len()) <= LONG {
        return list.to_owned();
    }
    let shared: rustc_hash::FxHashSet<&str> = other.split("; ").collect();
    let (same, own): (Vec<_>, Vec<_>) = list.split("; ").partition(|item| shared.contains(item));
    let same = (!same.is_empty()).then(|| format!("{} unchanged", same.len()));
    Vec::from_iter(own.into_iter().chain(same.as_deref())).join("; ")
}
