//! Writing and signing a proposal's next file.

use jiff::Timestamp;

use super::merge::{Merged, merge};
use crate::base::{Error, ErrorCode, Result};
use crate::formats::proposal::{END, Entry, Message};
use crate::model::*;

/// The next file of a proposal, not signed yet.
#[derive(Debug)]
pub struct OutgoingProposal {
    pub(crate) id: Id,
    pub(crate) proposal: Proposal,
    pub(crate) message: Message,
}

/// A signed file, with the proposal as it was when it was written.
#[derive(Debug, Clone)]
pub struct SignedProposal {
    pub(crate) id: Id,
    pub(crate) proposal: Proposal,
    pub(crate) stance: Stance,
    pub(crate) text: String,
    pub(crate) digest: String,
}

/// What this side would send now. It accepts the content if it has accepted every change.
pub fn outgoing(fed: &Federation, id: Id, now: Timestamp) -> Result<OutgoingProposal> {
    let proposal = on_our_turn(fed, id)?.clone();
    let stance = stance_of(&proposal);
    if proposal.round == 0 && stance == Stance::Rejects {
        return Err(Error::invalid("this proposal changes nothing").hint("Add a change to it."));
    }
    super::border::check_current(fed, &proposal)?;
    refuse_collisions(&proposal, &merge(&mut fed.clone(), &proposal))?;
    let entry = |item: &ProposalItem| Entry {
        number: item.number,
        by: item.by,
        answer: if item.is_live() { item.answer } else { Some(Answer::Reject) },
        change: item.change.clone(),
        thread: item.thread.clone(),
    };
    let message = Message {
        reference: proposal.reference.clone(),
        round: proposal.round + 1,
        answers: proposal.last.as_ref().map(|(_, digest)| digest.clone()),
        at: now,
        federation: fed.settings().name.clone(),
        kind: proposal.subject.kind,
        domain: fed.name_of(proposal.subject.domain),
        provider: proposal.subject.provider.map(|provider| fed.name_of(provider)),
        from: proposal.side,
        stance,
        title: proposal.title.clone(),
        entries: proposal.items.iter().map(entry).collect(),
        thread: proposal.thread.clone(),
    };
    Ok(OutgoingProposal { id, proposal, message })
}

pub(super) fn stance_of(proposal: &Proposal) -> Stance {
    let was_offered = matches!(proposal.last, Some((Stance::Offers, _)));
    if proposal.live_items().next().is_none() {
        Stance::Rejects
    } else if proposal.live_items().any(|item| item.answer.is_none()) {
        Stance::Asks
    } else if was_offered && proposal.items.iter().all(|item| item.is_live() == item.is_offered) {
        Stance::Accepts
    } else {
        Stance::Offers
    }
}

/// Accepting what cannot be applied here would leave the two sides with different tables.
fn refuse_collisions(proposal: &Proposal, outcomes: &[Option<Merged>]) -> Result<()> {
    let accepted =
        proposal.items.iter().zip(outcomes).filter(|(item, _)| item.answer == Some(Answer::Accept));
    let collisions: Vec<String> = accepted
        .filter_map(|(item, outcome)| {
            Some(format!("change {} collides: {}", item.number, outcome.as_ref()?.collision()?))
        })
        .collect();
    if collisions.is_empty() {
        return Ok(());
    }
    Err(Error::new(ErrorCode::Collision, collisions.join("; "))
        .hint("Reject or counter those changes; the others can go ahead."))
}

impl OutgoingProposal {
    /// What the file says of its content: whether it asks, offers, accepts or rejects.
    pub fn stance(&self) -> Stance {
        self.message.stance
    }

    /// Everything that will leave the workspace, but for the signature and its certificate.
    pub fn text(&self) -> String {
        self.message.head() + END
    }
}

pub(super) fn send(
    fed: &mut Federation,
    SignedProposal { id, mut proposal, stance, text, digest }: SignedProposal,
) -> Result<String> {
    if *fed.require::<Proposal>(id)? != proposal {
        return Err(Error::new(ErrorCode::Stale, "the proposal was changed meanwhile")
            .hint("Review it, and send it again."));
    }
    let (verb, state) = match stance {
        Stance::Accepts => ("Accept", ProposalState::InForce),
        Stance::Rejects => ("Reject", ProposalState::Rejected),
        Stance::Offers | Stance::Asks => ("Send", ProposalState::Sent),
    };
    if matches!(stance, Stance::Accepts | Stance::Rejects) {
        refuse_collisions(&proposal, &merge(fed, &proposal))?;
    }
    (proposal.state, proposal.round, proposal.last, proposal.sent) =
        (state, proposal.round + 1, Some((stance, digest)), Some(text));
    proposal.items.iter_mut().for_each(|item| item.unsent = None);
    fed.put(id, proposal.into());
    Ok(format!("{verb} {}", fed.describe(id)))
}

pub(super) fn on_our_turn(fed: &Federation, id: Id) -> Result<&Proposal> {
    let proposal = fed.require::<Proposal>(id)?;
    match proposal.state {
        _ if proposal.has_the_word() => Ok(proposal),
        ProposalState::Sent => Err(Error::invalid("this proposal is with the other side")
            .hint("Wait for their answer, or abandon it.")),
        _ => Err(Error::invalid("this proposal is closed").hint("Start a new one.")),
    }
}
