//! Proposals, a line each.

use serde::Serialize;

use crate::model::*;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ProposalSummary {
    pub id: Id,
    pub reference: String,
    pub title: String,
    pub subject: Subject,
    /// Such as `CUS's outbound table`.
    pub about: String,
    pub side: Side,
    /// The names of this side and the other.
    pub us: String,
    pub them: String,
    pub state: ProposalState,
    pub round: u32,
    pub changes: usize,
}

/// Newest first.
pub fn proposals(fed: &Federation) -> Vec<ProposalSummary> {
    let mut all: Vec<_> =
        fed.all::<Proposal>().map(|(id, proposal)| proposal_summary(fed, id, proposal)).collect();
    all.reverse();
    all
}

pub(crate) fn proposal_summary(fed: &Federation, id: Id, proposal: &Proposal) -> ProposalSummary {
    let Proposal { subject, side, state, round, .. } = *proposal;
    ProposalSummary {
        id,
        reference: proposal.reference.clone(),
        title: proposal.title.clone(),
        about: subject.text(fed),
        us: party_name(fed, subject, side),
        them: party_name(fed, subject, side.other()),
        changes: proposal.items.iter().filter(|item| item.is_live()).count(),
        subject,
        side,
        state,
        round,
    }
}
