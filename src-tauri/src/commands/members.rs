//! Joining a federation, border summaries, and tables that are not as agreed.

use entente_core::model::{Id, Subject};
use entente_core::operations::{bundles, members};

use super::opening::keep;
use crate::dialogs;
use crate::failure::Outcome;
use crate::job::Job;

/// Makes a workspace for the member `domain`, and gives the number of the bundle to import there.
pub fn join(job: &Job, domain: String) -> Outcome<u32> {
    let path = dialogs::file_to_read(job, "The federation's bundle")?;
    job.begin("Verifying the bundle")?;
    let bundle = bundles::read(&path)?;
    keep(job, &members::joining(&bundle, &domain)?)?;
    Ok(job.state().bundle.hold(Ok(bundle)))
}

/// What a domain's summary says, a statement to a line.
pub fn border_lines(job: &Job, domain: Id) -> Outcome<Vec<String>> {
    let fed = job.state().federation()?;
    Ok(fed.border_of(domain).map(|(_, border)| border.summary.lines(&fed)).unwrap_or_default())
}

pub fn notes_not_agreed(job: &Job, domain: Option<Id>) -> Outcome<Vec<String>> {
    Ok(job.state().federation()?.notes_not_agreed(domain))
}

/// Drafts the proposal, and gives its id.
pub fn propose_not_agreed(job: &Job, (subject, seen): (Subject, u32)) -> Outcome<Id> {
    job.write("Drafting the proposal", |workspace| {
        let round = members::propose_not_agreed(workspace.federation(), subject)?;
        let proposal = round.proposal;
        round.record(workspace, seen, None).map(|()| proposal)
    })
}
