//! What users lend and revoke at run time. It is in the history but not on the undo stack, and no
//! step through the history takes it back.

use rusqlite::{Connection, params};
use rustc_hash::FxHashSet;

use super::fault::StoreResult;
use super::history::BY_USERS;
use super::records::{self, Loaded};
use crate::base::Result;
use crate::model::{Federation, Id};

/// Whether all that is wrong with the records is users' loans that rest on nothing. An earlier
/// release's undo leaves those.
pub(super) fn has_stranded(connection: &Connection, fed: &Federation) -> StoreResult<bool> {
    let (lent, mut founded) = (changed_by_users(connection, "after IS NOT NULL", 0)?, fed.clone());
    founded.drop_unfounded_loans();
    Ok(fed.changed_ids(&founded).all(|id| lent.contains(&id)) && records::check(&founded).is_ok())
}

/// The records that users have removed. Ids are never reused, so they are gone for good.
pub(super) fn ended(connection: &Connection) -> StoreResult<FxHashSet<Id>> {
    changed_by_users(connection, "after IS NULL", 0)
}

/// Gives an earlier state what users have done since.
pub(super) fn carry_over(
    connection: &Connection,
    current: &Federation,
    (earlier, revision): (&mut Federation, u32),
) -> StoreResult<()> {
    for id in changed_by_users(connection, "after IS NOT NULL", revision)? {
        earlier.records.extend(current.records.get(&id).map(|loan| (id, loan.clone())));
    }
    let ended = ended(connection)?;
    earlier.records.retain(|id, _| !ended.contains(id));
    earlier.drop_unfounded_loans();
    Ok(())
}

/// After an undo or a redo, which may have taken away a loan's user or service.
pub(super) fn drop_unfounded(connection: &Connection, loaded: &mut Loaded) -> StoreResult<()> {
    let mut founded = Federation::clone(&loaded.federation);
    founded.drop_unfounded_loans();
    records::save(connection, loaded.revision, &loaded.federation, &founded)?;
    loaded.federation = founded.into();
    Ok(())
}

pub(super) fn changed_by_users(
    connection: &Connection,
    condition: &str,
    since: u32,
) -> StoreResult<FxHashSet<Id>> {
    let mut statement = connection.prepare(&format!(
        "SELECT record FROM change WHERE {condition} AND revision IN
         (SELECT revision FROM history WHERE revision > ? AND {BY_USERS})"
    ))?;
    let ids = statement.query_map(params![since], |row| row.get(0).map(Id))?;
    Ok(ids.collect::<Result<_, _>>()?)
}
