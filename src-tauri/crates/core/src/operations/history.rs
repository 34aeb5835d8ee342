//! A workspace's past: its state at a time, what changed between two points, and the way back.

use std::path::Path;
use std::sync::Arc;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use serde::Serialize;

use super::workspace::{Workspace, is_workspace};
use crate::analysis::access::Access;
pub use crate::analysis::views::record_changes;
use crate::base::{Error, ErrorCode, Result};
use crate::formats::export::ExportRequest;
use crate::model::{Applied, Federation, Moment};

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

/// The federation that the workspace at `path` held at a time. A description has no past.
#[tracing::instrument(skip_all, fields(?path))]
pub fn read_as_of(path: &Path, at: Timestamp) -> Result<(Arc<Federation>, Moment)> {
    if !is_workspace(path)? {
        return Err(Error::new(ErrorCode::WrongKind, "a description has no history")
            .hint("Ask a workspace, or take that day's description from version control.")
            .in_file(path));
    }
    Workspace::open(path)?.federation_as_of(at)
}

/// A time as History shows it: one with no offset is in the user's own time zone.
pub fn parse_local_time(text: &str) -> Result<Timestamp> {
    let text = text.trim();
    let local =
        || TimeZone::system().to_timestamp(text.parse().ok().filter(|_| !text.contains('['))?).ok();
    text.parse().ok().or_else(local).ok_or_else(|| {
        Error::invalid(format!("`{text}` is not a date and time"))
            .hint("Write it as in `2027-03-01 10:00`.")
    })
}

/// Makes `request` one for the report of an earlier `moment`: without the history that came after,
/// and with the files that had been signed.
pub fn report_as_of(
    workspace: &Workspace,
    request: &mut ExportRequest,
    moment: Moment,
) -> Result<()> {
    let last = moment.entry.unwrap_or(u32::MAX);
    if let Some(baseline) = &mut request.baseline {
        if baseline.entry.is_some_and(|entry| entry > last) {
            return Err(Error::invalid(format!(
                "{} is later than the report's day",
                baseline.name
            ))
            .hint(format!("Show the changes since entry {last}, or an earlier one.")));
        }
        baseline.entries.retain(|entry| entry.revision <= last);
    }
    let mut signed = Vec::new();
    for file in workspace.signed_files()?.into_iter().filter(|it| it.was_exchanged_by(&moment)) {
        let text = String::from_utf8(workspace.signed_bytes(&file.reference, file.round)?);
        signed.extend(text.map(|text| (file, text)));
    }
    (request.as_of, request.signed_files) = (Some(moment), Some(signed));
    Ok(())
}

/// The listed users who may call one action.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ListedCallers {
    /// As `DOMAIN/NAME`.
    pub service: String,
    /// Its name within the service.
    pub action: String,
    /// The first twenty who are permitted.
    pub users: Vec<String>,
    /// How many are permitted.
    pub permitted: usize,
    /// For how many the decision is unknown.
    pub unknown: usize,
}

/// For each action, who of the listed users may call it at a time.
pub fn listed_callers(fed: &Arc<Federation>, at: Timestamp) -> Result<Vec<ListedCallers>> {
    const NAMED: usize = 20;
    let access = Access::new(fed.clone())?;
    let mut all = Vec::from_iter(access.targets().into_iter().map(|it| {
        let (service, action) = (it.service, it.action);
        ListedCallers { service, action, users: Vec::new(), permitted: 0, unknown: 0 }
    }));
    let matrix = access.matrix(at)?;
    for (user, action) in matrix.permits() {
        let callers = &mut all[action];
        callers.permitted += 1;
        callers.users.extend((callers.permitted <= NAMED).then(|| fed.name_of(user)));
    }
    matrix.unknowns().for_each(|(_, action)| all[action].unknown += 1);
    Ok(all)
}
