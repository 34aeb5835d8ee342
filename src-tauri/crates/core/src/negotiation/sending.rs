//! Writing and signing a proposal's next file.

use jiff::Timestamp;

use super::file::{END, Entry, Message};
use super::merge::{self, Merged};
use super::{Incoming, Step, having_the_word};
use crate::edit::Edit;
use crate::model::*;
use crate::signing::Signer;
use crate::{Error, ErrorCode, Result};

/// The next file of a proposal, not signed yet.
#[derive(Debug)]
pub struct Outgoing {
    id: Id,
    proposal: Proposal,
    message: Message,
}

/// A signed file, with the proposal as it was when it was written.
#[derive(Debug, Clone)]
pub struct Sending {
    id: Id,
    proposal: Proposal,
    stance: Stance,
    text: String,
    digest: String,
}

/// What this side would send now. It accepts the content if it has accepted every change.
pub fn outgoing(fed: &Federation, id: Id, now: Timestamp) -> Result<Outgoing> {
    let proposal = having_the_word(fed, id)?.clone();
    let stance = stance_of(&proposal);
    if proposal.round == 0 && stance == Stance::Rejects {
        return Err(Error::invalid("this proposal changes nothing").hint("Add a change to it."));
    }
    refuse_collisions(&proposal, &merge::merge(&mut fed.clone(), &proposal))?;
    let entry = |item: &Item| {
        let answer = if item.is_live() { item.answer } else { Some(Answer::Reject) };
        Entry {
            number: item.number,
            by: item.by,
            answer,
            change: item.change.clone(),
            thread: item.thread.clone(),
        }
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
    Ok(Outgoing { id, proposal, message })
}

pub(super) fn stance_of(proposal: &Proposal) -> Stance {
    let live = || proposal.items.iter().filter(|item| item.is_live());
    let was_offered = matches!(proposal.last, Some((Stance::Offers, _)));
    if live().next().is_none() {
        Stance::Rejects
    } else if live().any(|item| item.answer.is_none()) {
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
            if let Some(Merged::Collides(why)) = outcome {
                Some(format!("change {} collides: {why}", item.number))
            } else {
                None
            }
        })
        .collect();
    if collisions.is_empty() {
        return Ok(());
    }
    Err(Error::new(ErrorCode::Collision, collisions.join("; "))
        .hint("Reject or counter those changes; the others can go ahead."))
}

impl Outgoing {
    pub fn stance(&self) -> Stance {
        self.message.stance
    }

    /// Everything that will leave the workspace, but for the signature and its certificate.
    pub fn text(&self) -> String {
        self.message.head() + END
    }

    /// The file, and the edit that records it as sent and, if it accepts, puts it in force.
    pub fn sign(self, signer: &Signer) -> Result<(String, Edit)> {
        signer.check_current(self.message.at)?;
        let text = signer.sign(&self.message.head(), END)?;
        // What the other side would refuse is better refused here.
        let digest = Incoming::read("the proposal", text.as_bytes())?.verified.digest;
        let sending = Sending {
            id: self.id,
            proposal: self.proposal,
            stance: self.message.stance,
            text: text.clone(),
            digest,
        };
        Ok((text, Edit::Negotiate { step: Step::Send(Box::new(sending)) }))
    }
}

pub(super) fn send(
    fed: &mut Federation,
    Sending { id, mut proposal, stance, text, digest }: Sending,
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
        refuse_collisions(&proposal, &merge::merge(fed, &proposal))?;
    }
    (proposal.state, proposal.round, proposal.last, proposal.sent) =
        (state, proposal.round + 1, Some((stance, digest)), Some(text));
    proposal.items.iter_mut().for_each(|item| item.unsent = None);
    fed.put(id, proposal.into());
    Ok(format!("{verb} {}", fed.describe(id)))
}
