//! The runtime's state, and one request to it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use jiff::Timestamp;

use super::audit::AuditEntry;
use super::directory::Directory;
use super::message::RuntimeOptions;
use crate::base::Result;
use crate::io::audit::AuditLog;
use crate::io::workspace::Workspace;
use crate::model::{Claim, Federation, Id};

/// Can be asked from several threads. Each request sees the workspace as it is then.
pub struct Runtime {
    pub(crate) options: RuntimeOptions,
    pub(crate) state: Mutex<(Workspace, Arc<Directory>)>,
    pub(crate) log: Mutex<AuditLog>,
}

/// One request, and the entry that it will leave in the log.
pub(crate) struct Session<'a> {
    pub(super) runtime: &'a Runtime,
    pub(crate) directory: &'a Directory,
    pub(super) fed: &'a Federation,
    /// Who answers: a domain, or [`Id::SETTINGS`] for the federation.
    pub(super) party: Id,
    pub(super) now: Timestamp,
    pub(super) entry: AuditEntry,
    pub(super) logged: Logged,
}

/// A request that changes the workspace is logged before it takes effect; others, at their end.
#[derive(Clone, Copy)]
pub(crate) enum Logged {
    NotYet,
    As(i64),
    Failed,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Runtime {
    /// Fails rather than answer from a state that is out of date.
    pub(crate) fn directory(&self) -> Result<Arc<Directory>> {
        let (workspace, directory) = &mut *lock(&self.state);
        workspace.refresh()?;
        if !Arc::ptr_eq(workspace.federation(), directory.access.federation()) {
            *directory = Arc::new(Directory::of(workspace, &self.options)?);
        }
        Ok(directory.clone())
    }

    pub(super) fn session<'a>(&'a self, directory: &'a Directory, party: Id) -> Session<'a> {
        let (fed, now) = (directory.access.federation(), (self.options.clock)());
        let entry = AuditEntry { at: now, party: fed.name_of(party), ..AuditEntry::default() };
        Session { runtime: self, directory, fed, party, now, entry, logged: Logged::NotYet }
    }
}

impl Session<'_> {
    /// Claims as the log tells them.
    pub(super) fn told(&self, claims: &[Claim]) -> String {
        if claims.is_empty() { "no claims".into() } else { self.fed.claims_text(claims) }
    }
}
