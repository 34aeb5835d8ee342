//! Who changed what, and the way back to an earlier point.

use std::sync::Arc;

use entente_core::analysis::views;
use entente_core::analysis::views::RecordChange;
use entente_core::changes::negotiation::ProposalEffect;
use entente_core::model::{Applied, Federation, HistoryEntry};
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
    job.commit("Saving")?;
    job.state().with_workspace(|workspace| workspace.give_reason(entry, &reason))
}

/// Two states to compare, named by an entry of the history.
#[derive(Deserialize, TS)]
#[serde(tag = "kind", content = "entry", rename_all = "kebab-case")]
pub enum Stretch {
    /// From just before the entry to just after it.
    Entry(u32),
    /// From just after it to now.
    Since(u32),
    /// From now to what returning to it would leave.
    Return(u32),
}

impl Stretch {
    fn ends(self, job: &Job) -> Outcome<(Arc<Federation>, Arc<Federation>)> {
        job.state().with_workspace(|workspace| {
            Ok(match self {
                Self::Entry(entry) => {
                    (workspace.federation_before(entry)?, workspace.federation_at(entry)?)
                }
                Self::Since(entry) => {
                    (workspace.federation_at(entry)?, workspace.federation().clone())
                }
                Self::Return(entry) => {
                    let returned = workspace.federation_on_return(entry)?;
                    (workspace.federation().clone(), returned)
                }
            })
        })
    }
}

pub fn stretch_records(job: &Job, stretch: Stretch) -> Outcome<Vec<RecordChange>> {
    job.begin("Comparing")?;
    let (old, new) = stretch.ends(job)?;
    Ok(views::record_changes(&old, &new))
}

pub fn stretch_effect(job: &Job, stretch: Stretch) -> Outcome<ProposalEffect> {
    job.begin("Comparing")?;
    let (old, new) = stretch.ends(job)?;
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
    job.commit("Returning")?;
    job.state().with_workspace_as_seen(seen, |workspace| {
        let applied = workspace.return_to(entry)?;
        if let Some(reason) = reason.filter(|_| applied.changed) {
            workspace.give_reason(workspace.revision(), &reason)?;
        }
        Ok(applied)
    })
}
