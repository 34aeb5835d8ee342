//! Changes to the open workspace.

use entente_core::changes::Edit;
use entente_core::io::workspace::Workspace;
use entente_core::model::Applied;

use crate::failure::Outcome;
use crate::job::Job;

pub fn apply(job: &Job, edit: Edit) -> Outcome<Applied> {
    job.commit("Saving")?;
    job.state().with_workspace(|workspace| workspace.apply(edit))
}

pub fn undo(job: &Job, (): ()) -> Outcome<String> {
    job.commit("Undoing")?;
    job.state().with_workspace(Workspace::undo)
}

pub fn redo(job: &Job, (): ()) -> Outcome<String> {
    job.commit("Redoing")?;
    job.state().with_workspace(Workspace::redo)
}
