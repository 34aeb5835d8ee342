//! What changed between two points of a workspace's history, and the way back to one.

use std::sync::Arc;

use super::workspace::Workspace;
pub use crate::analysis::views::record_changes;
use crate::base::Result;
use crate::model::{Applied, Federation};

/// Two states to compare, named by an entry of the history.
#[derive(Debug, Clone, Copy, serde::Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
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
    /// The federation at its start and at its end.
    pub fn ends(self, workspace: &mut Workspace) -> Result<[Arc<Federation>; 2]> {
        Ok(match self {
            Self::Entry(at) => [workspace.federation_before(at)?, workspace.federation_at(at)?],
            Self::Since(at) => [workspace.federation_at(at)?, workspace.federation().clone()],
            Self::Return(to) => {
                let returned = workspace.federation_on_return(to)?;
                [workspace.federation().clone(), returned]
            }
        })
    }
}

/// [`Workspace::return_to`], if the workspace is still at the version `seen`. The `reason` is
/// recorded with the edit.
#[tracing::instrument(skip_all, fields(entry = entry))]
pub fn return_to(
    workspace: &mut Workspace,
    entry: u32,
    seen: u32,
    reason: Option<&str>,
) -> Result<Applied> {
    let edit = workspace.returning_to(entry)?;
    workspace.apply_as_seen(edit, seen, reason)
}
