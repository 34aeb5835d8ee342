//! Publishing, and reading a published version back. Versions are only ever added.

use jiff::Timestamp;
use rusqlite::TransactionBehavior;

use super::open::Workspace;
use super::{history, records};
use crate::base::{Error, ErrorCode, Result};
use crate::changes::Edit;
use crate::contract::Contract;
use crate::model::edit::Applied;
use crate::model::{Id, Publication};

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
            super::open::record(connection, loaded, publishing(services), None)
        })
    }

    /// The promoted files of any version, on offer or not.
    pub fn published_contract(&self, publication: &Publication) -> Result<Contract> {
        let contract = records::contract(&self.connection, publication.id)
            .map_err(|fault| fault.explain(&self.path))?;
        crate::analysis::registry::check_intact(publication, &contract).map(|()| contract)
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
