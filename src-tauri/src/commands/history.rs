//! Who changed what, and the way back to an earlier point.

use entente_core::analysis::views::RecordChange;
use entente_core::changes::negotiation::ProposalEffect;
use entente_core::formats::export::{ExportFormat, ExportRequest};
use entente_core::model::{Applied, HistoryMatch, Moment};
use entente_core::operations::access::Access;
use entente_core::operations::exports::SavedExport;
use entente_core::operations::history::{ListedCallers, Stretch};
use entente_core::operations::{exports, history};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::analysis::{apart, compare};
use crate::dialogs;
use crate::failure::Outcome;
use crate::job::Job;

pub fn log(job: &Job, search: String) -> Outcome<Vec<HistoryMatch>> {
    job.begin("Reading the history")?;
    job.state().with_workspace(|workspace| workspace.search_log(&search))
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

#[derive(Serialize, TS)]
pub struct PastAccess {
    moment: Moment,
    callers: Vec<ListedCallers>,
}

pub fn as_of(job: &Job, time: String) -> Outcome<PastAccess> {
    job.begin("Reading the history")?;
    let at = history::parse_local_time(&time)?;
    let (then, moment) = job.state().with_workspace(|workspace| workspace.federation_as_of(at))?;
    Ok(PastAccess { moment, callers: apart(job, || history::listed_callers(&then, at))? })
}

pub fn save_past_report(job: &Job, time: String) -> Outcome<SavedExport> {
    let at = history::parse_local_time(&time)?;
    let folder = dialogs::folder(job, "Save the report in")?;
    job.begin("Writing the report")?;
    let mut request = ExportRequest::new(ExportFormat::Report, None, at);
    let then = job.state().with_workspace(|workspace| {
        let (then, moment) = workspace.federation_as_of(at)?;
        request.baseline = Some(workspace.baseline(None)?);
        history::report_as_of(workspace, &mut request, moment).map(|()| then)
    })?;
    let report = apart(job, || exports::export(&Access::new(then)?, &request))?;
    Ok(exports::save(&report, &folder, dialogs::asking(job, "Saving the report", &folder))?)
}
