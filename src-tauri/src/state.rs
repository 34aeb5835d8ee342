//! What the shell holds between commands.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use entente_core::files::FoundContract;
use entente_core::model::Federation;
use entente_core::store::Workspace;
use entente_core::{Error, ErrorCode};

use crate::failure::Outcome;
use crate::lock;

#[derive(Default)]
pub struct State {
    pub workspace: Mutex<Option<Workspace>>,
    /// Files dropped on the window or named at launch. They stay here, so that the page never
    /// gets to say what is read.
    pub offered: Mutex<Vec<PathBuf>>,
    /// The contracts that the user is being asked about, and a number that tells them from
    /// earlier ones.
    pub found: Mutex<(u32, Arc<[FoundContract]>)>,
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

    /// Slow questions are put to this copy, so that they hold up no edit.
    pub fn federation(&self) -> Outcome<Arc<Federation>> {
        self.with_workspace(|workspace| Ok(workspace.federation().clone()))
    }
}
