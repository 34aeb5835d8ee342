//! Who changed what, and the undo stack, which lives in the file and so survives a restart.

use jiff::Timestamp;
use rusqlite::{Connection, OptionalExtension, params};
use rustc_hash::FxHashSet;

use super::fault::{StoreError, StoreResult};
use super::records;
use crate::base::{Error, ErrorCode, Keyword};
use crate::model::{HistoryAction, HistoryEntry, Id, UndoRedo};

/// The condition for an entry that users made through the gateway. Earlier releases put those on the
/// undo stack, where only their words tell them.
pub(super) const BY_USERS: &str = "(action = 'edit' AND (state IS NULL OR (state = 'applied'
    AND coalesce(reason, '') GLOB 'Asked by * through the gateway'
    AND (summary GLOB 'Lend *' OR summary GLOB 'Revoke the loan *'))))";

pub(super) fn append(
    connection: &Connection,
    action: HistoryAction,
    summary: &str,
    next_id: u32,
) -> StoreResult<u32> {
    if action == HistoryAction::Edit {
        connection.execute("UPDATE history SET state = 'abandoned' WHERE state = 'undone'", [])?;
    }
    let state = (action == HistoryAction::Edit).then_some("applied");
    insert(connection, action, summary, state, next_id)
}

/// An edit with no state is not on the undo stack, and does not end redo.
pub(super) fn append_for_users(
    connection: &Connection,
    summary: &str,
    reason: &str,
    next_id: u32,
) -> StoreResult<u32> {
    let revision = insert(connection, HistoryAction::Edit, summary, None, next_id)?;
    set_reason(connection, revision, Some(reason)).map(|_| revision)
}

fn insert(
    connection: &Connection,
    action: HistoryAction,
    summary: &str,
    state: Option<&str>,
    next_id: u32,
) -> StoreResult<u32> {
    let at = format!("{:.3}", Timestamp::now());
    Ok(connection.query_row(
        "INSERT INTO history (at, author, action, summary, state, next_id)
         VALUES (?, ?, ?, ?, ?, ?) RETURNING revision",
        params![at, author(), action.word(), summary, state, next_id],
        |row| row.get(0),
    )?)
}

/// Whether the reason was set: an entry keeps the first that it is given.
pub(super) fn set_reason(
    connection: &Connection,
    revision: u32,
    reason: Option<&str>,
) -> StoreResult<bool> {
    let reason = reason.map(str::trim).filter(|reason| !reason.is_empty());
    let update = "UPDATE history SET reason = ? WHERE revision = ? AND reason IS NULL";
    Ok(connection.execute(update, params![reason, revision])? > 0)
}

pub(super) fn author() -> String {
    ["ENTENTE_AUTHOR", "USER", "USERNAME", "LOGNAME"]
        .iter()
        .find_map(|name| std::env::var(name).ok().filter(|value| !value.is_empty()))
        .unwrap_or_else(|| "unknown".to_owned())
}

/// The edit that an undo or a redo would act on.
fn next_for(
    connection: &Connection,
    action: HistoryAction,
) -> rusqlite::Result<Option<(u32, String)>> {
    let choice = if action == HistoryAction::Undo {
        format!("state = 'applied' AND NOT {BY_USERS} ORDER BY revision DESC")
    } else {
        "state = 'undone' ORDER BY revision".to_owned()
    };
    let query = format!("SELECT revision, summary FROM history WHERE {choice} LIMIT 1");
    connection.query_row(&query, [], |row| Ok((row.get(0)?, row.get(1)?))).optional()
}

/// Whether an edit signed a proposal's file, or took in the one that closed it. The other side has
/// acted on that. Earlier edits cannot be undone past it either, since it may rest on them.
fn binds(connection: &Connection, edit: u32) -> rusqlite::Result<bool> {
    let query = r#"SELECT 1 FROM change WHERE revision = ? AND after GLOB '{"kind":"proposal"*'
        AND after ->> 'round' > coalesce(before ->> 'round', 0) AND after ->> 'state' != 'received'"#;
    connection.prepare_cached(query)?.exists([edit])
}

pub(super) fn steps(connection: &Connection) -> StoreResult<UndoRedo> {
    let undo = match next_for(connection, HistoryAction::Undo)? {
        Some((edit, summary)) if !binds(connection, edit)? => Some(summary),
        _ => None,
    };
    let redo = next_for(connection, HistoryAction::Redo)?.map(|(_, summary)| summary);
    Ok(UndoRedo { undo, redo })
}

/// Fails unless `entry` is the edit that an undo would take back.
pub(super) fn check_is_last(connection: &Connection, entry: u32) -> StoreResult<()> {
    let error = match next_for(connection, HistoryAction::Undo)? {
        Some((last, _)) if last == entry => return Ok(()),
        Some((last, summary)) if last > entry => {
            let message = format!("nothing was undone, since a later change was made: {summary}");
            Error::new(ErrorCode::Stale, message).hint("Undo that first, or use History.")
        }
        _ => Error::new(ErrorCode::NothingToUndo, "this change was undone already"),
    };
    Err(error.into())
}

/// Undoes or redoes one edit, but for the records that are `ended`, and returns its summary.
pub(super) fn step(
    connection: &Connection,
    action: HistoryAction,
    next_id: u32,
    ended: &FxHashSet<Id>,
) -> StoreResult<String> {
    let undoing = action == HistoryAction::Undo;
    let (edit, summary) = next_for(connection, action)?.ok_or_else(|| {
        let code = if undoing { ErrorCode::NothingToUndo } else { ErrorCode::NothingToRedo };
        Error::new(code, format!("there is nothing to {}", action.word()))
    })?;
    if undoing && binds(connection, edit)? {
        let message = format!(
            "undo stops at entry {edit}, since a signed file cannot be called back: {summary}"
        );
        let hint = "To change what was agreed, make a new proposal. To take back other edits, return to an earlier state in History, or with `entente undo --to ENTRY`.";
        return Err(Error::new(ErrorCode::NothingToUndo, message).hint(hint).into());
    }
    let revision = append(connection, action, &summary, next_id)?;
    let bodies: Vec<(u32, Option<String>)> = connection
        .prepare("SELECT record, iif(?, before, after) FROM change WHERE revision = ?")?
        .query_map(params![undoing, edit], |row| Ok((row.get(0)?, row.get(1)?)))?
        .collect::<Result<_, _>>()?;
    for (id, body) in bodies.into_iter().filter(|(id, _)| !ended.contains(&Id(*id))) {
        records::set(connection, revision, Id(id), body.as_deref())?;
    }
    let state = if undoing { "undone" } else { "applied" };
    connection.execute("UPDATE history SET state = ? WHERE revision = ?", params![state, edit])?;
    Ok(summary)
}

pub(super) fn log(connection: &Connection) -> StoreResult<Vec<HistoryEntry>> {
    let mut statement = connection.prepare(
        "SELECT revision, at, author, action, summary, coalesce(state, 'applied') != 'applied', reason
         FROM history ORDER BY revision DESC",
    )?;
    let entries = statement.query_and_then([], |row| {
        let (at, word): (String, String) = (row.get(1)?, row.get(3)?);
        let unreadable =
            || StoreError::Inconsistent("an entry of its history cannot be read".to_owned());
        Ok(HistoryEntry {
            revision: row.get(0)?,
            at: at.parse().map_err(|_| unreadable())?,
            author: row.get(2)?,
            action: HistoryAction::from_word(&word).ok_or_else(unreadable)?,
            summary: row.get(4)?,
            undone: row.get(5)?,
            reason: row.get(6)?,
        })
    })?;
    entries.collect()
}
