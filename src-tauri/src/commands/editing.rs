//! Changes to the open workspace.

use entente_core::changes::Edit;
use entente_core::model::{Applied, CopiedValue, Id};
use entente_core::operations::editing::{self, EditEffect};
use entente_core::operations::workspace::Workspace;
use jiff::Timestamp;

use super::analysis::compare;
use crate::failure::Outcome;
use crate::job::Job;

pub fn apply(job: &Job, edit: Edit) -> Outcome<Applied> {
    job.write("Saving", |workspace| workspace.apply(edit))
}

pub fn try_edit(job: &Job, edit: Edit) -> Outcome<EditEffect> {
    let federation = job.state().federation()?;
    compare(job, || editing::try_edit(&federation, edit, Timestamp::now()))
}

pub fn copied_value(
    job: &Job,
    (attribute, from, to): (Id, String, String),
) -> Outcome<CopiedValue> {
    Ok(job.read("Following the copies")?.copied_value(attribute, &from, &to))
}

/// For an edit that the user chose after seeing its effect at the revision `seen`.
pub fn apply_as_seen(job: &Job, (edit, seen): (Edit, u32)) -> Outcome<Applied> {
    job.write("Saving", |workspace| workspace.apply_as_seen(edit, seen, None))
}

pub fn undo(job: &Job, (): ()) -> Outcome<String> {
    job.write("Undoing", Workspace::undo)
}

/// Takes back this entry of the history, and no later one.
pub fn undo_entry(job: &Job, entry: u32) -> Outcome<String> {
    job.write("Undoing", |workspace| workspace.undo_entry(entry))
}

pub fn redo(job: &Job, (): ()) -> Outcome<String> {
    job.write("Redoing", Workspace::redo)
}
