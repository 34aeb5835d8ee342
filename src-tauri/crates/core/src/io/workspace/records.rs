//! Reading and writing records, contract files and published versions.

use std::sync::Arc;

use rusqlite::{Connection, params};

use super::fault::{StoreError, StoreResult};
use super::{colours, database};
use crate::base::{Error, Result};
use crate::contract::Contract;
use crate::model::{
    ContractId, Federation, Id, Publication, PublicationIndex, Record, Service, Settings, validate,
};

#[derive(Debug, Clone)]
pub(super) struct Loaded {
    pub federation: Arc<Federation>,
    pub revision: u32,
}

/// The current state. Given an earlier one, reads only what has changed since.
pub(super) fn load(connection: &Connection, known: Option<&Loaded>) -> StoreResult<Loaded> {
    let (revision, next_id) = newest(connection)?;
    let federation = match known {
        Some(known) if known.revision == revision => return Ok(known.clone()),
        Some(known) if known.revision < revision => {
            let changes = "SELECT record, after FROM change WHERE revision > ? ORDER BY revision";
            replay(connection, changes, [known.revision], Federation::clone(&known.federation))?
        }
        _ => all_records(connection)?,
    };
    completed(connection, federation, (revision, next_id))
}

/// The current state, where the history no longer leads to it from `known`. Contracts never
/// change, so those that were read are kept.
pub(super) fn load_anew(connection: &Connection, known: &Loaded) -> StoreResult<Loaded> {
    let mut federation = all_records(connection)?;
    federation.contracts.clone_from(&known.federation.contracts);
    completed(connection, federation, newest(connection)?)
}

/// The revision, and the next id.
fn newest(connection: &Connection) -> rusqlite::Result<(u32, u32)> {
    connection
        .prepare_cached("SELECT revision, next_id FROM history ORDER BY revision DESC LIMIT 1")?
        .query_row([], |row| Ok((row.get(0)?, row.get(1)?)))
}

fn all_records(connection: &Connection) -> StoreResult<Federation> {
    let blank = Federation::unchecked(Settings::new("", ""));
    replay(connection, "SELECT id, body FROM record", [], blank)
}

fn completed(
    connection: &Connection,
    mut federation: Federation,
    (revision, next_id): (u32, u32),
) -> StoreResult<Loaded> {
    if federation.settings().name.is_empty() {
        return Err(StoreError::Inconsistent("its settings are missing".to_owned()));
    }
    // The next edit would write over a record.
    if federation.records.range(Id(next_id)..).next().is_some() {
        return Err(StoreError::Inconsistent("its history is behind its records".to_owned()));
    }
    federation.next_id = next_id;
    colours::recall(connection, &mut federation)?;
    load_publications(connection, &mut federation)?;
    Ok(Loaded { federation: Arc::new(with_contracts(connection, federation)?), revision })
}

/// The current state, with every change after `revision` taken back.
pub(super) fn rewind(
    connection: &Connection,
    current: Federation,
    revision: u32,
) -> StoreResult<Federation> {
    let changes = "SELECT record, before FROM change WHERE revision > ? ORDER BY revision DESC";
    let earlier = with_contracts(connection, replay(connection, changes, [revision], current)?)?;
    check(&earlier).map(|()| earlier)
}

fn with_contracts(connection: &Connection, mut federation: Federation) -> StoreResult<Federation> {
    let mut used = PublicationIndex::of(&federation).contracts_in_use();
    used.extend(federation.all::<Service>().filter_map(|(_, service)| service.contract));
    for id in used {
        if let std::collections::btree_map::Entry::Vacant(slot) = federation.contracts.entry(id) {
            slot.insert(Arc::new(contract(connection, id)?));
        }
    }
    Ok(federation)
}

/// Only edits that keep every rule are stored, so a record that breaks one was damaged since.
pub(super) fn check(federation: &Federation) -> StoreResult<()> {
    // Opening must not wait for contracts to be parsed, nor depend on how a release reads them.
    let unread = Arc::new(Contract::unreadable(Error::invalid("not read")));
    let mut records_only = federation.clone();
    records_only.contracts.values_mut().for_each(|contract| *contract = unread.clone());
    match validate(&records_only) {
        // This system may lack a time zone that another had.
        Err((Id(id), error)) if error.field != Some("zone") => {
            Err(StoreError::Inconsistent(format!("record {id}: {}", error.message)))
        }
        _ => Ok(()),
    }
}

fn replay(
    connection: &Connection,
    query: &str,
    parameters: impl rusqlite::Params,
    mut federation: Federation,
) -> StoreResult<Federation> {
    let mut statement = connection.prepare(query)?;
    let mut rows = statement.query(parameters)?;
    while let Some(row) = rows.next()? {
        let id = Id(row.get(0)?);
        match row.get::<_, Option<String>>(1)? {
            Some(body) => federation.put(id, serde_json::from_str::<Record>(&body)?),
            None => drop(federation.records.remove(&id)),
        }
    }
    Ok(federation)
}

pub(super) fn contract(connection: &Connection, id: ContractId) -> StoreResult<Contract> {
    let files: Vec<(String, Vec<u8>)> = connection
        .prepare_cached(
            "SELECT path, bytes FROM contract_file WHERE contract = ? ORDER BY position",
        )?
        .query_map([id.0], |row| Ok((row.get(0)?, row.get(1)?)))?
        .collect::<Result<_, _>>()?;
    Contract::from_files(files).map_err(|error| StoreError::Inconsistent(error.message))
}

/// Writes the difference between two versions, and records it under `revision`.
pub(super) fn save(
    connection: &Connection,
    revision: u32,
    before: &Federation,
    after: &Federation,
) -> StoreResult<()> {
    for id in before.changed_ids(after) {
        let body = after.record(id).map(|record| body_of(connection, record)).transpose()?;
        set(connection, revision, id, body.as_deref())?;
    }
    save_contracts(connection, after, ContractId(before.next_id))
}

/// Sets or removes one record, and records that under `revision`.
pub(super) fn set(
    connection: &Connection,
    revision: u32,
    id: Id,
    body: Option<&str>,
) -> StoreResult<()> {
    connection
        .prepare_cached(
            "INSERT INTO change VALUES (?1, ?2, (SELECT body FROM record WHERE id = ?2), ?3)
             ON CONFLICT DO UPDATE SET after = ?3",
        )?
        .execute(params![revision, id.0, body])?;
    match body {
        Some(body) => put(connection, id, body)?,
        None => connection.prepare_cached("DELETE FROM record WHERE id = ?")?.execute([id.0])?,
    };
    Ok(())
}

pub(super) fn save_all(connection: &Connection, federation: &Federation) -> StoreResult<()> {
    for (&id, record) in &federation.records {
        put(connection, id, &body_of(connection, record)?)?;
    }
    save_contracts(connection, federation, ContractId(0))
}

/// The record as it is stored, in a file whose format is made to fit it.
fn body_of(connection: &Connection, record: &Record) -> StoreResult<String> {
    if record.needs_format_5() {
        database::raise_to_latest(connection)?;
    }
    Ok(serde_json::to_string(record)?)
}

fn put(connection: &Connection, id: Id, body: &str) -> rusqlite::Result<usize> {
    connection
        .prepare_cached("INSERT OR REPLACE INTO record VALUES (?, ?)")?
        .execute(params![id.0, body])
}

fn save_contracts(connection: &Connection, fed: &Federation, from: ContractId) -> StoreResult<()> {
    let mut insert = connection.prepare_cached("INSERT INTO contract_file VALUES (?, ?, ?, ?)")?;
    for (id, contract) in fed.contracts.range(from..) {
        for (position, (path, bytes)) in (0u32..).zip(contract.files()) {
            insert.execute(params![id.0, position, path, bytes])?;
        }
    }
    save_publications(connection, fed, from)
}

/// Adds those that the federation does not have yet.
fn load_publications(connection: &Connection, federation: &mut Federation) -> StoreResult<()> {
    let known = federation.publications.keys().next_back().map_or(0, |id| id.0);
    let mut statement = connection.prepare_cached("SELECT body FROM publication WHERE id > ?")?;
    for body in statement.query_map([known], |row| row.get::<_, String>(0))? {
        let publication: Publication = serde_json::from_str(&body?)?;
        federation.publications.insert(publication.id, Arc::new(publication));
    }
    Ok(())
}

/// A workspace made from another gets the versions whose files are at hand, which are enough to
/// go on numbering.
fn save_publications(
    connection: &Connection,
    fed: &Federation,
    from: ContractId,
) -> StoreResult<()> {
    let mut insert = connection.prepare_cached("INSERT INTO publication VALUES (?, ?, ?, ?)")?;
    for (id, publication) in fed.publications.range(from..) {
        if fed.contracts.contains_key(id) {
            let body = serde_json::to_string(publication)?;
            let service = publication.qualified_name();
            insert.execute(params![id.0, service, publication.version, body])?;
        }
    }
    Ok(())
}
