//! Attributes, rows and users from other systems' files, and rows that Entente suggests.
//!
//! An [`ImportFile`] is read once. Its [`plan`](ImportFile::plan) shows what it would do, and
//! [`apply`] does it.

use tracing::instrument;

use super::workspace::Workspace;
use crate::analysis::suggest::SuggestedLine;
pub use crate::analysis::suggest::suggest;
use crate::base::Result;
use crate::base::cancel::Progress;
use crate::changes::import::ImportPlan;
pub use crate::formats::import::{ImportFile, VOCABULARIES};
use crate::io::network::{FetchLimits, fetch_foreign};
use crate::model::Applied;

/// Fetches metadata, or any other file that can be imported.
#[instrument(name = "fetch_import", skip_all)]
pub fn fetch(address: &str, progress: Progress) -> Result<ImportFile> {
    fetch_foreign(address, FetchLimits::default(), progress)
}

/// Makes an import as one edit, if the workspace is still at the version `seen`.
#[instrument(name = "import", skip_all, fields(added = plan.added, changed = plan.changed))]
pub fn apply(workspace: &mut Workspace, plan: &ImportPlan, seen: u32) -> Result<Applied> {
    workspace.apply_as_seen(plan.edit(), seen, None)
}

/// Adds the rows of a suggestion, if the workspace is still at the version `seen`.
#[instrument(skip_all, fields(lines = lines.len()))]
pub fn accept_suggestion(
    workspace: &mut Workspace,
    lines: &[SuggestedLine],
    seen: u32,
) -> Result<Applied> {
    let edit = crate::changes::accept_suggestion(workspace.federation(), lines);
    workspace.apply_as_seen(edit, seen, None)
}
