//! Earlier states of a workspace, rebuilt from what each entry of its history changed.

use std::sync::Arc;

use jiff::Timestamp;
use rusqlite::{Connection, TransactionBehavior};

use super::fault::StoreResult;
use super::open::Workspace;
use super::records::Loaded;
use super::{history, loans, records};
use crate::analysis::access::Matching;
use crate::base::{Error, ErrorCode, Result};
use crate::changes::Edit;
use crate::changes::apply::Remembered;
use crate::formats::export::Baseline;
use crate::model::edit::Applied;
use crate::model::{Certificate, Federation, HistoryEntry, Moment};

impl Workspace {
    /// The federation as it was just after an entry of the history.
    pub fn federation_at(&mut self, revision: u32) -> Result<Arc<Federation>> {
        self.rewound(revision, revision)
    }

    /// The federation as it was just before an entry, other than the first.
    pub fn federation_before(&mut self, revision: u32) -> Result<Arc<Federation>> {
        self.rewound(revision, revision.saturating_sub(1))
    }

    /// The state after the entry `to`, provided that the history has the one `asked` for.
    fn rewound(&mut self, asked: u32, to: u32) -> Result<Arc<Federation>> {
        self.transact(TransactionBehavior::Deferred, |connection, loaded| {
            check_known(connection, asked)?;
            records::rewind(connection, Federation::clone(&loaded.federation), to).map(Arc::new)
        })
    }

    /// The federation as it was at a time, without the versions that were published since.
    pub fn federation_as_of(&mut self, at: Timestamp) -> Result<(Arc<Federation>, Moment)> {
        self.transact(TransactionBehavior::Deferred, |connection, loaded| {
            let (entry, doubts) = last_entry_by(connection, at)?;
            let query = "SELECT next_id FROM history WHERE revision = ?";
            let next_id: u32 = connection.query_row(query, [entry], |row| row.get(0))?;
            let mut current = Federation::clone(&loaded.federation);
            current.publications.retain(|id, _| id.0 < next_id);
            let then = records::rewind(connection, current, entry)?;
            Ok((Arc::new(then), Moment { at, entry: Some(entry), doubts }))
        })
    }

    pub(crate) fn remembered(&mut self) -> Result<Remembered> {
        self.transact(TransactionBehavior::Deferred, |connection, _| {
            let lent = loans::changed_by_users(connection, "after IS NOT NULL", 0)?;
            let query = format!("SELECT 1 FROM history WHERE {}", history::BY_USERS);
            let loans_are_in_use = connection.prepare(&query)?.exists([])?;
            Ok(Remembered { lent, loans_are_in_use, distrusted: removed_certificates(connection)? })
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
        Ok(Baseline { name, entry: Some(revision), federation, matching: Matching::ById, entries })
    }

    /// Makes the federation what it was then, as a new edit that can be undone. Proposals and
    /// certificates stay as they are now: an old file or a withdrawn key must not count again.
    /// What users have lent and revoked since stays so too.
    pub fn return_to(&mut self, revision: u32) -> Result<Applied> {
        self.transact(TransactionBehavior::Immediate, |connection, loaded| {
            let edit = restoring(connection, loaded, revision)?;
            super::open::record(connection, loaded, edit, None)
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
    #[tracing::instrument(skip_all, fields(entry = revision))]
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
            let message = format!("entry {revision} has a reason already");
            Err(Error::new(ErrorCode::AlreadyExists, message)
                .hint("History is not rewritten.")
                .into())
        })
    }
}

fn restoring(connection: &Connection, loaded: &Loaded, revision: u32) -> StoreResult<Edit> {
    check_known(connection, revision)?;
    let mut earlier = records::rewind(connection, Federation::clone(&loaded.federation), revision)?;
    loans::carry_over(connection, &loaded.federation, (&mut earlier, revision))?;
    let summary = format!("Return to the state after entry {revision}");
    Ok(Edit::Restore { federation: Arc::new(earlier), summary })
}

/// Undoing a certificate's addition says nothing against it.
fn removed_certificates(connection: &Connection) -> StoreResult<Vec<Certificate>> {
    let mut statement = connection.prepare(
        "SELECT before FROM change JOIN history USING (revision)
         WHERE state = 'applied' AND after IS NULL AND before ->> 'kind' = 'certificate'",
    )?;
    let certificates =
        statement.query_and_then([], |row| Ok(serde_json::from_str(&row.get::<_, String>(0)?)?))?;
    certificates.collect()
}

/// The entry whose state held at a time, and what makes that uncertain.
fn last_entry_by(connection: &Connection, at: Timestamp) -> StoreResult<(u32, Vec<String>)> {
    let time = |at: Timestamp| at.strftime("%Y-%m-%d %H:%M:%S UTC").to_string();
    if at > Timestamp::now() {
        return Err(Error::invalid(format!("{} is still to come", time(at)))
            .hint("Give a time that has passed. One with no offset is UTC on the command line.")
            .into());
    }
    let entries = history::log(connection)?;
    let Some(position) = entries.iter().position(|entry| entry.at <= at) else {
        let began = time(entries.last().map_or(at, |first| first.at));
        return Err(Error::new(ErrorCode::Unknown, format!("the history begins at {began}"))
            .hint("Give a later time, or ask a workspace that is older.")
            .into());
    };
    let (later, earlier) = entries.split_at(position);
    let mut doubts = Vec::new();
    if let Some(HistoryEntry { revision, .. }) = earlier.iter().find(|entry| entry.at > at) {
        doubts.push(format!(
            "Entry {revision} counts although it is dated later: its authors' clocks disagree."
        ));
    }
    // Only an entry that stands for several requests is dated later than some of them.
    let folded = "SELECT 1 FROM history WHERE revision = ?1 AND action = 'edit' AND state IS NULL
                  AND NOT EXISTS (SELECT 1 FROM history WHERE revision = ?1 - 1)";
    if let Some(next) = later.last()
        && connection.prepare(folded)?.exists([next.revision])?
    {
        doubts.push(format!(
            "Users' loans may have differed: entry {} sums up their requests until {}. The gateway's log has each one.",
            next.revision,
            time(next.at)
        ));
    }
    Ok((entries[position].revision, doubts))
}

fn check_known(connection: &Connection, revision: u32) -> StoreResult<()> {
    if connection.prepare("SELECT 1 FROM history WHERE revision = ?")?.exists([revision])? {
        return Ok(());
    }
    Err(Error::new(ErrorCode::Unknown, format!("the history has no entry {revision}"))
        .hint("Use a number that the log shows.")
        .into())
}
