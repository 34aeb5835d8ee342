//! A member leaves the federation.

use std::sync::Arc;

use jiff::Timestamp;
use serde::Serialize;
use tracing::instrument;

use super::editing::{EditEffect, try_edit};
use super::workspace::Workspace;
use crate::base::{Dependent, Result};
use crate::changes::Edit;
use crate::model::{Applied, Federation, Id, Offer};

/// What it would do if a member left.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct LeavingPlan {
    /// Its published versions, which go off offer.
    pub withdrawn: Vec<String>,
    /// Its own records, and those of others that go or lose a part.
    pub uses: Vec<Dependent>,
    /// The warnings of the effect, and what it cannot see.
    pub warnings: Vec<String>,
    /// Who would lose what.
    pub effect: EditEffect,
}

/// Works out what [`leave`] would do, and changes nothing.
#[instrument(name = "plan_leaving", skip_all)]
pub fn plan(fed: &Arc<Federation>, domain: Id) -> Result<LeavingPlan> {
    let effect = try_edit(fed, Edit::Leave { domain }, Timestamp::now())?;
    let uses = fed.uses_of(domain, None);
    let offers = uses.iter().filter_map(|it| fed.publication(fed.get::<Offer>(it.id)?.publication));
    Ok(LeavingPlan {
        withdrawn: offers.map(ToString::to_string).collect(),
        warnings: [&effect.warnings[..], &effect.unseen].concat(),
        effect,
        uses,
    })
}

/// Removes the member as one edit, if the workspace is still at the version `seen`. The proposals
/// that were exchanged with it cannot count again, and the next bundle lists it as a former member.
#[instrument(skip_all)]
pub fn leave(workspace: &mut Workspace, domain: Id, seen: u32) -> Result<Applied> {
    workspace.apply_as_seen(Edit::Leave { domain }, seen, None)
}
