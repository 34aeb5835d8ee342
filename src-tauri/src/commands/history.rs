//! Who changed what, and the way back to an earlier point.

use entente_core::analysis::views::RecordChange;
use entente_core::changes::negotiation::ProposalEffect;
use entente_core::model::{Applied, HistoryEntry};
use entente_core::operations::history;
use entente_core::operations::history::Stretch;
use jiff::Timestamp;
use serde::Deserialize;
use ts_rs::TS;

use super::analysis::compare;
use crate::failure::Outcome;
use crate::job::Job;

pub fn log(job: &Job, (): ()) -> Outcome<Vec<HistoryEntry>> {
    job.begin("Reading the history")?;
    job.state().with_workspace(|workspace| workspace.log())
}

pub fn give_reason(job: &Job, (entry, reason): (u32, String)) -> Outcome<()> {
    job.write("Saving", |workspace| workspace.give_reason(entry, &reason))
}

pub fn stretch_records(job: &Job, stretch: Stretch) -> Outcome<Vec<RecordChange>> {
    job.begin("Comparing")?;
    let [old, new] = job.state().with_workspace(|workspace| stretch.ends(workspace))?;
    Ok(history::record_changes(&old, &new))
}

pub fn stretch_effect(job: &Job, stretch: Stretch) -> Outcome<ProposalEffect> {
    job.begin("Comparing")?;
    let [old, new] = job.state().with_workspace(|workspace| stretch.ends(workspace))?;
    compare(job, || ProposalEffect::between(&old, &new, Timestamp::now()))
}

#[derive(Deserialize, TS)]
pub struct Returning {
    entry: u32,
    /// The revision at which the user saw the effect.
    seen: u32,
    reason: Option<String>,
}

pub fn return_to(job: &Job, Returning { entry, seen, reason }: Returning) -> Outcome<Applied> {
    job.write("Returning", |open| history::return_to(open, entry, seen, reason.as_deref()))
}
