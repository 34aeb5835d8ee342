//! Suggested lines between a domain and the federation.

use entente_core::edit::Applied;
use entente_core::model::Id;
use entente_core::suggest::{self, SuggestedLine, Suggestion};
use serde::Deserialize;
use ts_rs::TS;

use super::analysis::{Analysis, apart};
use crate::failure::Outcome;
use crate::job::Job;
use crate::lock;

pub fn suggestions(job: &Job, domain: Id) -> Outcome<Vec<Suggestion>> {
    const DOING: &str = "Looking for suggestions";
    job.begin(DOING)?;
    let _turn = lock(&Analysis::of(job).suggesting);
    job.begin(DOING)?;
    let federation = job.state().federation()?;
    apart(job, || suggest::suggest(&federation, domain))
}

#[derive(Deserialize, TS)]
pub struct SuggestionAsSeen {
    lines: Vec<SuggestedLine>,
    /// The revision at which the user saw whether it opens an escalation.
    revision: u32,
}

pub fn accept_suggestion(job: &Job, seen: SuggestionAsSeen) -> Outcome<Applied> {
    job.commit("Saving")?;
    job.state().with_workspace_as_seen(seen.revision, |workspace| {
        workspace.apply(suggest::accept(workspace.federation(), &seen.lines))
    })
}
