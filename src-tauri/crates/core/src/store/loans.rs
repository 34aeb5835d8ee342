//! What users lend and revoke at run time. It is in the history but not on the undo stack, and no
//! step through the history takes it back.

use rusqlite::{Connection, OptionalExtension, TransactionBehavior, params};
use rustc_hash::FxHashSet;

use super::Workspace;
use super::database::Fault;
use super::history::{self, BY_USERS};
use super::records::{self, Loaded};
use crate::Result;
use crate::edit::Edit;
use crate::model::{Federation, Id, Loan, Record};

impl Workspace {
    /// Applies what `plan` makes of the current state, as a user's last word on loans `like` this
    /// one. It takes effect only if `log` succeeds.
    pub(crate) fn apply_for_user(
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

    /// See [`has_stranded`].
    pub(super) fn end_stranded_loans(&mut self) -> Result<()> {
        self.transact(TransactionBehavior::Immediate, |connection, loaded| {
            let reason = "An undo took away their user, service or action";
            let next_id = loaded.federation.next_id;
            loaded.revision = enter(connection, "End users' loans", reason, next_id)?;
            drop_unfounded(connection, loaded)
        })
    }
}

/// Whether all that is wrong with the records is users' loans that rest on nothing. An earlier
/// release's undo leaves those.
pub(super) fn has_stranded(connection: &Connection, fed: &Federation) -> Result<bool, Fault> {
    let (lent, mut founded) = (changed_by_users(connection, "after IS NOT NULL", 0)?, fed.clone());
    founded.drop_unfounded_loans();
    Ok(fed.changed_ids(&founded).all(|id| lent.contains(&id)) && records::check(&founded).is_ok())
}

/// A new entry. It takes over the changes of the last one if that is the users' too, so that they
/// add at most one entry to each of the administrator's.
fn enter(connection: &Connection, summary: &str, reason: &str, next_id: u32) -> Result<u32, Fault> {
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
fn dormant(connection: &Connection, fed: &Federation, like: &Loan) -> Result<Vec<Id>, Fault> {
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

/// The records that users have removed. Ids are never reused, so they are gone for good.
pub(super) fn ended(connection: &Connection) -> Result<FxHashSet<Id>, Fault> {
    changed_by_users(connection, "after IS NULL", 0)
}

/// Gives an earlier state what users have done since.
pub(super) fn carry_over(
    connection: &Connection,
    current: &Federation,
    (earlier, revision): (&mut Federation, u32),
) -> Result<(), Fault> {
    for id in changed_by_users(connection, "after IS NOT NULL", revision)? {
        earlier.records.extend(current.records.get(&id).map(|loan| (id, loan.clone())));
    }
    let ended = ended(connection)?;
    earlier.records.retain(|id, _| !ended.contains(id));
    earlier.drop_unfounded_loans();
    Ok(())
}

/// After an undo or a redo, which may have taken away a loan's user or service.
pub(super) fn drop_unfounded(connection: &Connection, loaded: &mut Loaded) -> Result<(), Fault> {
    let mut founded = Federation::clone(&loaded.federation);
    founded.drop_unfounded_loans();
    records::save(connection, loaded.revision, &loaded.federation, &founded)?;
    loaded.federation = founded.into();
    Ok(())
}

fn changed_by_users(
    connection: &Connection,
    condition: &str,
    since: u32,
) -> Result<FxHashSet<Id>, Fault> {
    let mut statement = connection.prepare(&format!(
        "SELECT record FROM change WHERE {condition} AND revision IN
         (SELECT revision FROM history WHERE revision > ? AND {BY_USERS})"
    ))?;
    let ids = statement.query_map(params![since], |row| row.get(0).map(Id))?;
    Ok(ids.collect::<Result<_, _>>()?)
}
