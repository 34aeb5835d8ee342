//! Earlier states of a workspace, rebuilt from what each entry of its history changed.

use std::sync::Arc;

use rusqlite::{Connection, TransactionBehavior};
use serde::Serialize;

use super::database::Fault;
use super::records::Loaded;
use super::{Workspace, history, loans, records};
use crate::access::Matching;
use crate::edit::{Applied, Edit};
use crate::export::Baseline;
use crate::model::{Federation, Id, Record};
use crate::{Error, ErrorCode, Result};

/// How one record differs between two states.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct RecordChange {
    pub id: Id,
    pub kind: RecordChangeKind,
    /// The record, in words.
    pub text: String,
    /// For one that changed: each field that did, with its old and new value.
    pub fields: Vec<FieldChange>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum RecordChangeKind {
    Added,
    Changed,
    Removed,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FieldChange {
    pub field: String,
    pub before: String,
    pub after: String,
}

impl Workspace {
    /// The federation as it was just after an entry of the history.
    pub fn federation_at(&mut self, revision: u32) -> Result<Arc<Federation>> {
        self.transact(TransactionBehavior::Deferred, |connection, loaded| {
            check_known(connection, revision)?;
            records::rewind(connection, Federation::clone(&loaded.federation), revision)
                .map(Arc::new)
        })
    }

    /// The federation as it was just before an entry, other than the first.
    pub fn federation_before(&mut self, revision: u32) -> Result<Arc<Federation>> {
        self.transact(TransactionBehavior::Deferred, |connection, loaded| {
            check_known(connection, revision)?;
            let current = Federation::clone(&loaded.federation);
            records::rewind(connection, current, revision.saturating_sub(1)).map(Arc::new)
        })
    }

    /// The state after an entry, by default the first, for a report to compare with.
    pub fn baseline(&mut self, revision: Option<u32>) -> Result<Baseline> {
        let mut entries = self.log()?;
        entries.reverse();
        let revision = revision.or(entries.first().map(|first| first.revision)).unwrap_or_default();
        let federation = self.federation_at(revision)?;
        let day = entries.iter().find(|entry| entry.revision == revision);
        let day = day.map(|entry| entry.at.strftime(", of %Y-%m-%d").to_string());
        entries.retain(|entry| entry.revision > revision);
        let name = format!("entry {revision}{}", day.unwrap_or_default());
        Ok(Baseline { name, federation, matching: Matching::ById, entries })
    }

    /// Makes the federation what it was then, as a new edit that can be undone. Proposals and
    /// certificates stay as they are now: an old file or a withdrawn key must not count again.
    /// What users have lent and revoked since stays so too.
    pub fn return_to(&mut self, revision: u32) -> Result<Applied> {
        self.transact(TransactionBehavior::Immediate, |connection, loaded| {
            let edit = restoring(connection, loaded, revision)?;
            super::record(connection, loaded, edit, None)
        })
    }

    /// The federation that [`return_to`](Self::return_to) would leave.
    pub fn federation_on_return(&mut self, revision: u32) -> Result<Arc<Federation>> {
        let edit = self.returning_to(revision)?;
        Ok(Arc::new(self.federation().edited(edit)?.0))
    }

    /// The edit that [`return_to`](Self::return_to) would make now.
    pub(crate) fn returning_to(&mut self, revision: u32) -> Result<Edit> {
        self.transact(TransactionBehavior::Deferred, |it, loaded| restoring(it, loaded, revision))
    }

    /// Says why an entry was made. The reason is set once, since history is not rewritten.
    pub fn give_reason(&mut self, revision: u32, reason: &str) -> Result<()> {
        if reason.trim().is_empty() {
            return Err(
                Error::invalid("the reason is empty").hint("Write why the change was made.")
            );
        }
        self.transact(TransactionBehavior::Immediate, |connection, _| {
            check_known(connection, revision)?;
            if history::set_reason(connection, revision, Some(reason))? {
                return Ok(());
            }
            Err(Error::new(
                ErrorCode::AlreadyExists,
                format!("entry {revision} has a reason already"),
            )
            .hint("History is not rewritten.")
            .into())
        })
    }
}

fn restoring(connection: &Connection, loaded: &Loaded, revision: u32) -> Result<Edit, Fault> {
    check_known(connection, revision)?;
    let mut earlier = records::rewind(connection, Federation::clone(&loaded.federation), revision)?;
    loans::carry_over(connection, &loaded.federation, (&mut earlier, revision))?;
    let summary = format!("Return to the state after entry {revision}");
    Ok(Edit::Restore { federation: Arc::new(earlier), summary })
}

fn check_known(connection: &Connection, revision: u32) -> Result<(), Fault> {
    if connection.prepare("SELECT 1 FROM history WHERE revision = ?")?.exists([revision])? {
        return Ok(());
    }
    Err(Error::new(ErrorCode::Unknown, format!("the history has no entry {revision}"))
        .hint("Use a number that the log shows.")
        .into())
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
        let fields = old
            .fields_of(id)
            .into_iter()
            .zip(new.fields_of(id))
            .filter(|(before, after)| before != after);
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
