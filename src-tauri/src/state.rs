//! What the shell holds between commands.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use entente_core::contract::FoundContract;
use entente_core::formats::bundle::SignedBundle;
use entente_core::formats::import::ImportFile;
use entente_core::formats::proposal::IncomingProposal;
use entente_core::io::workspace::Workspace;
use entente_core::model::Federation;
use entente_core::{Error, ErrorCode};
use entente_gateway::Gateway;

use crate::failure::Outcome;
use crate::lock;

#[derive(Default)]
pub struct State {
    pub workspace: Mutex<Option<Workspace>>,
    /// Files dropped on the window or named at launch. They stay here, so that the page never
    /// gets to say what is read.
    pub offered: Mutex<Vec<PathBuf>>,
    /// The file whose import the user is being asked about, numbered as `found` is.
    pub foreign: Mutex<(u32, Option<Arc<ImportFile>>)>,
    /// The contracts that the user is being asked about, and a number that tells them from
    /// earlier ones.
    pub found: Mutex<(u32, Arc<[FoundContract]>)>,
    /// Likewise, a partner's file: what is taken in is what was shown.
    pub incoming: Held<IncomingProposal>,
    pub bundle: Held<SignedBundle>,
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

    /// For a step that the user chose after seeing its effect at version `seen`.
    pub fn with_workspace_as_seen<T>(
        &self,
        seen: u32,
        work: impl FnOnce(&mut Workspace) -> entente_core::Result<T>,
    ) -> Outcome<T> {
        self.with_workspace(|workspace| {
            workspace.refresh()?;
            if workspace.version() == seen {
                return work(workspace);
            }
            Err(Error::new(
                ErrorCode::Stale,
                "the federation changed meanwhile, so nothing was done",
            )
            .hint("Look at the effect as it is now, then try again."))
        })
    }

    /// Slow questions are put to this copy, so that they hold up no edit.
    pub fn federation(&self) -> Outcome<Arc<Federation>> {
        self.with_workspace(|workspace| Ok(workspace.federation().clone()))
    }
}
