//! Published versions in the file. They are only ever added.

use std::sync::Arc;

use jiff::Timestamp;
use rusqlite::{Connection, TransactionBehavior, params};

use super::database::Fault;
use super::{Workspace, history, records};
use crate::contract::Contract;
use crate::edit::{Applied, Edit};
use crate::model::{ContractId, Federation, Id, Publication};
use crate::{Error, ErrorCode, Result};

impl Workspace {
    /// Publishes all the services or none. One that is published as it stands gets no new version.
    pub fn publish(&mut self, services: &[Id]) -> Result<Applied> {
        self.apply(publishing(services))
    }

    /// The same, unless anything has changed since the revision that the user reviewed.
    pub fn publish_reviewed(&mut self, services: &[Id], revision: u32) -> Result<Applied> {
        self.transact(TransactionBehavior::Immediate, |connection, loaded| {
            if loaded.revision != revision {
                let message = "the federation changed meanwhile, so nothing was published";
                let hint = "Look at what would be published now, then publish again.";
                return Err(Error::new(ErrorCode::Stale, message).hint(hint).into());
            }
            super::record(connection, loaded, publishing(services), None)
        })
    }

    /// The promoted files of any version, on offer or not.
    pub fn published_contract(&self, publication: &Publication) -> Result<Contract> {
        let contract = records::contract(&self.connection, publication.id)
            .map_err(|fault| fault.explain(&self.path))?;
        crate::registry::check_intact(publication, &contract).map(|()| contract)
    }
}

pub(crate) fn publishing(services: &[Id]) -> Edit {
    let now = Timestamp::now();
    Edit::Publish {
        services: services.to_vec(),
        author: history::author(),
        at: Timestamp::from_second(now.as_second()).unwrap_or(now),
    }
}

/// Adds those that the federation does not have yet.
pub(super) fn load(connection: &Connection, federation: &mut Federation) -> Result<(), Fault> {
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
pub(super) fn save(
    connection: &Connection,
    fed: &Federation,
    from: ContractId,
) -> Result<(), Fault> {
    let mut insert = connection.prepare_cached("INSERT INTO publication VALUES (?, ?, ?, ?)")?;
    for (id, publication) in fed.publications.range(from..) {
        if fed.contracts.contains_key(id) {
            let body = serde_json::to_string(publication)?;
            insert.execute(params![
                id.0,
                publication.qualified_name(),
                publication.version,
                body
            ])?;
        }
    }
    Ok(())
}
