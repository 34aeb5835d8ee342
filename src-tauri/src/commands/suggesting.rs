//! Suggested lines between a domain and the federation.

use entente_core::analysis::suggest::{SuggestedLine, Suggestion};
use entente_core::model::{Applied, Id};
use entente_core::operations::imports;
use serde::Deserialize;
use ts_rs::TS;

use super::analysis::{Analysis, apart};
use crate::failure::Outcome;
use crate::job::Job;
use crate::state::lock;

pub fn suggestions(job: &Job, domain: Id) -> Outcome<Vec<Suggestion>> {
    const DOING: &str = "Looking for suggestions";
    job.begin(DOING)?;
    let _turn = lock(&Analysis::of(job).suggesting);
    let federation = job.read(DOING)?;
    apart(job, || imports::suggest(&federation, domain))
}

#[derive(Deserialize, TS)]
pub struct SuggestionAsSeen {
    lines: Vec<SuggestedLine>,
    /// The revision at which the user saw whether it opens an escalation.
    revision: u32,
}

pub fn accept_suggestion(job: &Job, seen: SuggestionAsSeen) -> Outcome<Applied> {
    job.write("Saving", |open| imports::accept_suggestion(open, &seen.lines, seen.revision))
}
