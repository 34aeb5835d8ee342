//! What users lend and revoke at run time, as entries of the history.

use rusqlite::{Connection, OptionalExtension, TransactionBehavior};

use super::fault::StoreResult;
use super::loans::{drop_unfounded, ended};
use super::open::Workspace;
use super::records::Loaded;
use super::{history, records};
use crate::base::Result;
use crate::changes::Edit;
use crate::model::{Federation, Id, Loan, Record};

impl Workspace {
    /// See [`FederationStore::apply_for_user`](crate::runtime::FederationStore::apply_for_user).
    pub(crate) fn record_loan(
        &mut self,
        like: &Loan,
        reason: &str,
        plan: impl FnOnce(&Federation) -> Result<Edit>,
        log: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        self.transact(TransactionBehavior::Immediate, |connection, loaded| {
            let (next, applied) = loaded.federation.edited(plan(&loaded.federation)?)?;
            let revision = enter(connection, &applied.summary, reason, next.next_id)?;
            records::save(connection, revision, &loaded.federation, &next)?;
            for id in dormant(connection, &next, like)? {
                records::set(connection, revision, id, None)?;
            }
            *loaded = Loaded { federation: next.into(), revision };
            Ok(log()?)
        })
    }

    /// See [`has_stranded`](super::loans::has_stranded).
    pub(super) fn end_stranded_loans(&mut self) -> Result<()> {
        self.transact(TransactionBehavior::Immediate, |connection, loaded| {
            let reason = "An undo took away their user, service or action";
            let next_id = loaded.federation.next_id;
            loaded.revision = enter(connection, "End users' loans", reason, next_id)?;
            drop_unfounded(connection, loaded)
        })
    }
}

/// A new entry. It takes over the changes of the last one if that is the users' too, so that they
/// add at most one entry to each of the administrator's.
fn enter(connection: &Connection, summary: &str, reason: &str, next_id: u32) -> StoreResult<u32> {
    let last = "SELECT revision FROM history WHERE action = 'edit' AND state IS NULL
                AND revision = (SELECT max(revision) FROM history)";
    let Some(last) = connection.query_row(last, [], |row| row.get::<_, u32>(0)).optional()? else {
        return history::append_for_users(connection, summary, reason, next_id);
    };
    // No state of the history has a loan that began and ended within the entry.
    connection.execute(
        "DELETE FROM change WHERE revision = ?1 AND before IS NULL AND after IS NULL AND record >=
         (SELECT next_id FROM history WHERE revision < ?1 ORDER BY revision DESC LIMIT 1)",
        [last],
    )?;
    let summary = format!("Change users' loans; last: {summary}");
    let reason = "Asked through the gateway, whose log has each request";
    let revision = history::append_for_users(connection, &summary, reason, next_id)?;
    connection.execute("UPDATE change SET revision = ? WHERE revision = ?", [revision, last])?;
    connection.execute("DELETE FROM history WHERE revision = ?", [last])?;
    Ok(revision)
}

/// The loans like this one that are gone, and that an undo or a redo could bring back.
fn dormant(connection: &Connection, fed: &Federation, like: &Loan) -> StoreResult<Vec<Id>> {
    let ended = ended(connection)?;
    let mut statement = connection.prepare(
        r#"SELECT record, before FROM change WHERE before GLOB '{"kind":"loan"*' AND after IS NULL"#,
    )?;
    let mut found = Vec::new();
    for row in statement.query_map([], |row| Ok((Id(row.get(0)?), row.get::<_, String>(1)?)))? {
        let (id, body) = row?;
        if !ended.contains(&id)
            && fed.record(id).is_none()
            && let Record::Loan(loan) = serde_json::from_str(&body)?
            && fed.lends_the_same(&loan, like)
        {
            found.push(id);
        }
    }
    Ok(found)
}
