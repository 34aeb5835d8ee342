//! What the shell holds between commands.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use entente_core::contract::FoundContracts;
use entente_core::formats::bundle::SignedBundle;
use entente_core::formats::proposal::IncomingProposal;
use entente_core::model::Federation;
use entente_core::operations::imports::ImportFile;
use entente_core::operations::workspace::{Workspace, federation_as_seen};
use entente_core::{Error, ErrorCode};
use entente_gateway::Gateway;

use crate::failure::Outcome;

#[derive(Default)]
pub struct State {
    pub workspace: Mutex<Option<Workspace>>,
    /// Files dropped on the window or named at launch. They stay here, so that the page never
    /// gets to say what is read.
    pub offered: Mutex<Vec<PathBuf>>,
    /// What the user is being asked about, read once: what is taken in is what was shown.
    pub foreign: Held<Arc<ImportFile>>,
    pub found: Held<Arc<FoundContracts>>,
    pub incoming: Held<IncomingProposal>,
    pub bundle: Held<SignedBundle>,
    pub description: Held<entente_core::operations::apply::ApplySource>,
    /// What the page was last given a snapshot of.
    pub shown: Held<Arc<Federation>>,
    /// It serves the open workspace, and stops when that is left.
    pub gateway: Mutex<Option<Arc<Gateway>>>,
}

/// The latest of its kind, such as a file that was read, or why there is none.
pub struct Held<T>(Mutex<(u32, Option<entente_core::Result<T>>)>);

impl<T> Default for Held<T> {
    fn default() -> Self {
        Self(Mutex::new((0, None)))
    }
}

impl<T: Clone> Held<T> {
    /// Gives the number by which to ask for it.
    pub fn hold(&self, read: entente_core::Result<T>) -> u32 {
        let mut held = lock(&self.0);
        *held = (held.0 + 1, Some(read));
        held.0
    }

    pub fn get(&self, serial: u32) -> Outcome<T> {
        match &*lock(&self.0) {
            (latest, Some(read)) if *latest == serial => Ok(read.clone()?),
            _ => Err(Error::new(ErrorCode::Stale, "another file was opened meanwhile")
                .hint("Open this one again.")
                .into()),
        }
    }
}

impl State {
    pub fn with_workspace<T>(
        &self,
        work: impl FnOnce(&mut Workspace) -> entente_core::Result<T>,
    ) -> Outcome<T> {
        let mut open = lock(&self.workspace);
        let closed = || Error::new(ErrorCode::Unknown, "no federation is open");
        Ok(work(open.as_mut().ok_or_else(closed)?)?)
    }

    /// Fails if the workspace has moved on from the version `seen`.
    pub fn federation_as_seen(&self, seen: u32) -> Outcome<Arc<Federation>> {
        self.with_workspace(|workspace| federation_as_seen(workspace, seen))
    }

    /// For a file that means nothing without a workspace; `what` says what it is.
    pub fn require_open(&self, what: &str, hint: &str) -> Outcome<PathBuf> {
        self.path().map_err(|_| Error::new(ErrorCode::WrongKind, what).hint(hint).into())
    }

    pub fn path(&self) -> Outcome<PathBuf> {
        self.with_workspace(|workspace| Ok(workspace.path().to_owned()))
    }

    /// Slow questions are put to this copy, so that they hold up no edit.
    pub fn federation(&self) -> Outcome<Arc<Federation>> {
        self.with_workspace(|workspace| Ok(workspace.federation().clone()))
    }
}

/// A workspace changes only by whole transactions, so a panic leaves nothing half done.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
