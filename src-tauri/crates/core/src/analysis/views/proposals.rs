//! Proposals, a line each.

use serde::Serialize;

use crate::model::*;

/// A proposal as a list shows it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ProposalSummary {
    /// Its record in this workspace.
    pub id: Id,
    /// The same in both sides' workspaces.
    pub reference: String,
    /// As the side that started it gave it.
    pub title: String,
    /// What is negotiated, and between whom.
    pub subject: Subject,
    /// Such as `CUS's outbound table`.
    pub about: String,
    /// The side that this workspace speaks for.
    pub side: Side,
    /// The name of this side.
    pub us: String,
    /// The name of the other.
    pub them: String,
    /// Whose turn it is, or how it ended.
    pub state: ProposalState,
    /// How many files have been exchanged.
    pub round: u32,
    /// How many of its changes neither side has rejected.
    pub changes: usize,
}

/// Every proposal, open or closed, newest first.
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
