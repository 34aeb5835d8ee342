//! The runtime's state, and one request to it.

use std::sync::{Arc, Mutex};

use jiff::Timestamp;

use super::audit::AuditEntry;
use super::directory::Directory;
use super::message::RuntimeOptions;
use super::refusal::Answer;
use super::storage::{AuditStore, FederationStore};
use crate::analysis::access::Access;
use crate::base::{Result, lock};
use crate::model::{Claim, Federation, Id};

/// A workspace's token services and enforcement points. It can be asked from several threads, and
/// each request sees the workspace as it is then.
pub struct Runtime {
    pub(super) options: RuntimeOptions,
    pub(super) state: Mutex<(Box<dyn FederationStore>, Arc<Directory>)>,
    pub(super) log: Mutex<Box<dyn AuditStore>>,
}

/// One request, and the entry that it will leave in the log.
pub(super) struct Session<'a> {
    pub(super) runtime: &'a Runtime,
    pub(super) directory: &'a Directory,
    pub(super) access: &'a Access,
    pub(super) fed: &'a Federation,
    /// Who answers: a domain, or [`Id::SETTINGS`] for the federation.
    pub(super) party: Id,
    pub(super) now: Timestamp,
    pub(super) entry: AuditEntry,
    pub(super) logged: Logged,
}

/// A request that changes the workspace is logged before it takes effect; others, at their end.
#[derive(Clone, Copy)]
pub(super) enum Logged {
    NotYet,
    As(i64),
    Failed,
}

impl Runtime {
    /// The log is opened only once the federation can be served.
    pub(crate) fn on(
        mut store: Box<dyn FederationStore>,
        open_log: impl FnOnce() -> Result<Box<dyn AuditStore>>,
        options: RuntimeOptions,
    ) -> Result<Self> {
        let directory = Directory::of(store.current()?.clone(), &mut *store, &options)?;
        let (state, log) = (Mutex::new((store, Arc::new(directory))), Mutex::new(open_log()?));
        Ok(Self { options, state, log })
    }

    /// Fails rather than answer from a state that is out of date.
    pub(super) fn directory(&self) -> Result<Arc<Directory>> {
        let (store, directory) = &mut *lock(&self.state);
        let fed = store.current()?;
        if !Arc::ptr_eq(fed, directory.access.federation()) || directory.access.is_crowded() {
            *directory = Arc::new(Directory::of(fed.clone(), &mut **store, &self.options)?);
        }
        Ok(directory.clone())
    }

    pub(super) fn session<'a>(&'a self, directory: &'a Directory, party: Id) -> Session<'a> {
        let access = &directory.access;
        let (fed, now) = (access.federation(), (self.options.clock)());
        let entry = AuditEntry { at: now, party: fed.name_of(party), ..AuditEntry::default() };
        Session { runtime: self, directory, access, fed, party, now, entry, logged: Logged::NotYet }
    }
}

impl Session<'_> {
    /// As the issuer and the audience of tokens.
    pub(super) fn address_of(&self, party: Id) -> Answer<String> {
        Ok(self.directory.party(party)?.address.clone())
    }

    /// Claims as the log tells them.
    pub(super) fn told(&self, claims: &[Claim]) -> String {
        if claims.is_empty() { "no claims".into() } else { self.fed.claims_text(claims) }
    }
}
