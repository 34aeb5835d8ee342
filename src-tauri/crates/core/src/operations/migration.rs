//! Retiring a federated attribute or value, and moving rows to its successor.

use std::sync::Arc;

use jiff::Timestamp;
use jiff::civil::Date;
use tracing::instrument;

use super::editing::{EditEffect, try_edit};
use super::workspace::Workspace;
use crate::base::Result;
use crate::changes::Edit;
pub use crate::changes::Migration;
use crate::model::{Applied, Federation};

/// Marks `term`, which is `ATTRIBUTE` or `ATTRIBUTE=VALUE`, as to be used only through `until`.
#[instrument(skip_all)]
pub fn deprecate(
    workspace: &mut Workspace,
    term: &str,
    successor: Option<&str>,
    until: Date,
) -> Result<Applied> {
    let parse = |text| workspace.federation().parse_term(None, text);
    let (term, successor) = (parse(term)?, successor.map(parse).transpose()?);
    workspace.apply(Edit::Deprecate { term, successor, until })
}

/// Takes that mark off.
#[instrument(skip_all)]
pub fn reinstate(workspace: &mut Workspace, term: &str) -> Result<Applied> {
    let term = workspace.federation().parse_term(None, term)?;
    workspace.apply(Edit::Reinstate { term })
}

/// What moving to the successors would add and remove now.
#[instrument(name = "plan_migration", skip_all)]
pub fn plan(fed: &Federation) -> Result<Migration> {
    Migration::of(fed, Timestamp::now())
}

/// All that it would do.
pub fn effect(fed: &Arc<Federation>, migration: &Migration) -> Result<EditEffect> {
    try_edit(fed, migration.edit(), Timestamp::now())
}

/// Makes it as one edit, if the workspace is still at the version `seen`.
#[instrument(name = "migrate", skip_all)]
pub fn apply(workspace: &mut Workspace, migration: &Migration, seen: u32) -> Result<Applied> {
    workspace.apply_as_seen(migration.edit(), seen, None)
}
