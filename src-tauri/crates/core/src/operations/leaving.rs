//! A member leaves the federation.

use std::sync::Arc;

use jiff::Timestamp;
use serde::Serialize;
use tracing::instrument;

use super::workspace::Workspace;
use crate::base::text::listing;
use crate::base::{Dependent, Result};
use crate::changes::Edit;
use crate::changes::negotiation::ProposalEffect;
use crate::model::{Applied, Federation, Id, Offer, Service};

/// What it would do if a member left.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct LeavingPlan {
    /// Its published versions, which go off offer.
    pub withdrawn: Vec<String>,
    /// Its own records, and those of others that go or lose a part.
    pub uses: Vec<Dependent>,
    /// What the effect on access does not show.
    pub warnings: Vec<String>,
    /// Who would lose what.
    pub effect: ProposalEffect,
}

/// Works out what [`leave`] would do, and changes nothing.
#[instrument(name = "plan_leaving", skip_all)]
pub fn plan(fed: &Arc<Federation>, domain: Id) -> Result<LeavingPlan> {
    let after = Arc::new(fed.edited(Edit::Leave { domain })?.0);
    let (name, uses) = (fed.name_of(domain), fed.uses_of(domain, None));
    let offers = uses.iter().filter_map(|it| fed.publication(fed.get::<Offer>(it.id)?.publication));
    let calls_it = |service: &Service| {
        service.domain != domain
            && service.calls.iter().any(|call| fed.domain_of(call.service) == Some(domain))
    };
    let callers = fed.all::<Service>().filter(|(_, it)| calls_it(it));
    let callers = listing(callers.map(|(id, _)| fed.name_of(id)), 5);
    let unseen = listing(fed.domains_kept_elsewhere().into_iter().map(|id| fed.name_of(id)), 5);
    let warnings = [
        (!callers.is_empty()).then(|| format!(
            "The calls to {name} are taken off {callers}, and decisions no longer count them. They fail in production until the services are changed."
        )),
        (!unseen.is_empty()).then(|| format!(
            "The users and rules of {unseen} are not in this workspace, so more may be lost than is shown."
        )),
    ];
    Ok(LeavingPlan {
        withdrawn: offers.map(ToString::to_string).collect(),
        warnings: warnings.into_iter().flatten().collect(),
        effect: ProposalEffect::between(fed, &after, Timestamp::now())?,
        uses,
    })
}

/// Removes the member as one edit, if the workspace is still at the version `seen`. The proposals
/// that were exchanged with it cannot count again, and the next bundle lists it as a former member.
#[instrument(skip_all)]
pub fn leave(workspace: &mut Workspace, domain: Id, seen: u32) -> Result<Applied> {
    workspace.apply_as_seen(Edit::Leave { domain }, seen, None)
}
