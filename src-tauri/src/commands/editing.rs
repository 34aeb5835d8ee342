//! Changes to the open workspace.

use entente_core::changes::Edit;
use entente_core::model::Applied;
use entente_core::operations::workspace::Workspace;

use crate::failure::Outcome;
use crate::job::Job;

pub fn apply(job: &Job, edit: Edit) -> Outcome<Applied> {
    job.write("Saving", |workspace| workspace.apply(edit))
}

/// For an edit that the user chose after seeing its effect at the revision `seen`.
pub fn apply_as_seen(job: &Job, (edit, seen): (Edit, u32)) -> Outcome<Applied> {
    job.write("Saving", |workspace| workspace.apply_as_seen(edit, seen, None))
}

pub fn undo(job: &Job, (): ()) -> Outcome<String> {
    job.write("Undoing", Workspace::undo)
}

pub fn redo(job: &Job, (): ()) -> Outcome<String> {
    job.write("Redoing", Workspace::redo)
}
