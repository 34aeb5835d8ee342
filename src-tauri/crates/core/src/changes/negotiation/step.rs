//! What one side can do to a proposal.

use serde::Deserialize;

use super::change::ChangeDraft;
use super::drafting::NewProposal;
use super::receiving::Receipt;
use super::sending::{SignedProposal, on_our_turn};
use super::{drafting, receiving, sending};
use crate::base::{Error, Result};
use crate::model::{
    Answer, Federation, Id, Proposal, ProposalComment, ProposalState, Side, Subject,
};

/// What one side can do to a proposal. Only `Send` and `Receive` can put it in force, or end what it turned down.
#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "NegotiationStep"))]
#[non_exhaustive]
#[serde(tag = "step", rename_all = "kebab-case")]
#[expect(clippy::large_enum_variant, reason = "steps come one at a time")]
pub enum NegotiationStep {
    /// Drafts a new proposal. Nothing is sent yet.
    Start {
        /// What is negotiated, and between whom.
        subject: Subject,
        /// The side that this workspace speaks for.
        side: Side,
        /// What both sides will list it as; a blank one is made up from the subject.
        title: String,
        /// Its first changes.
        changes: Vec<ChangeDraft>,
    },
    /// Adds a change, or with a number puts it in that one's place: a counter.
    Put {
        /// The proposal, on this side's turn.
        proposal: Id,
        /// The change to replace; `None` to add one.
        number: Option<u32>,
        /// What this side asks for.
        change: ChangeDraft,
    },
    /// Takes back a change or a counter that was not sent yet.
    Withdraw {
        /// The proposal, on this side's turn.
        proposal: Id,
        /// The change to take back.
        number: u32,
    },
    /// With no number, answers every change that has no answer yet. Rejecting withdraws first.
    Answer {
        /// The proposal, on this side's turn.
        proposal: Id,
        /// The change that is answered.
        number: Option<u32>,
        /// Whether this side accepts or rejects it.
        answer: Answer,
    },
    /// Rejects every change that still stands, be it answered or not.
    RejectAll {
        /// The proposal, on this side's turn.
        proposal: Id,
    },
    /// With no number, on the proposal as a whole.
    Comment {
        /// The proposal, on this side's turn.
        proposal: Id,
        /// The change that it is about.
        number: Option<u32>,
        /// Refused if it is blank.
        text: String,
    },
    /// Takes back a comment that was not sent yet, by its place in the thread.
    Retract {
        /// The proposal, on this side's turn.
        proposal: Id,
        /// The change whose thread it is in; `None` for the proposal's own.
        number: Option<u32>,
        /// From 0.
        index: usize,
    },
    /// Closes a proposal on this side alone. A late answer is then refused.
    Abandon {
        /// It must be open, on either side's turn.
        proposal: Id,
    },
    /// From [`draft_proposal`](crate::changes::draft_proposal).
    #[serde(skip)]
    Add(Box<NewProposal>),
    /// From [`OutgoingProposal::sign`](super::sending::OutgoingProposal::sign).
    #[serde(skip)]
    Send(Box<SignedProposal>),
    /// From [`IncomingProposal::receipt`](crate::formats::proposal::IncomingProposal::receipt).
    #[serde(skip)]
    Receive(Box<Receipt>),
}

/// Returns the summary for history.
pub(crate) fn perform(fed: &mut Federation, step: NegotiationStep) -> Result<String> {
    match step {
        NegotiationStep::Start { subject, side, title, changes } => {
            let drafted = NewProposal::of(fed, subject, side, &title, changes)?;
            drafting::add(fed, drafted)
        }
        NegotiationStep::Add(drafted) => drafting::add(fed, *drafted),
        NegotiationStep::Put { proposal, number, change } => {
            revise(fed, proposal, "Change", |fed, own| {
                drafting::put(fed, own, number, vec![change])
            })
        }
        NegotiationStep::Withdraw { proposal, number } => {
            revise(fed, proposal, "Withdraw a change from", |_, own| {
                drafting::withdraw(own, number)
            })
        }
        NegotiationStep::Retract { proposal, number, index } => {
            revise(fed, proposal, "Delete a comment on", |_, own| retract(own, number, index))
        }
        NegotiationStep::Answer { proposal, number, answer } => {
            revise(fed, proposal, "Answer", |_, own| drafting::answer(own, number, answer))
        }
        NegotiationStep::RejectAll { proposal } => {
            revise(fed, proposal, "Answer", |_, own| drafting::reject_all(own))
        }
        NegotiationStep::Comment { proposal, number, text } => {
            revise(fed, proposal, "Comment on", |_, own| comment(own, number, &text))
        }
        NegotiationStep::Abandon { proposal } => {
            if !fed.require::<Proposal>(proposal)?.is_open() {
                return Err(Error::invalid("this proposal is closed already")
                    .hint("To take back what it did, start a new one."));
            }
            fed.change::<Proposal>(proposal, |own| own.state = ProposalState::Abandoned)?;
            Ok(format!("Abandon {}", fed.describe(proposal)))
        }
        NegotiationStep::Send(sending) => sending::send(fed, *sending),
        NegotiationStep::Receive(receipt) => receiving::receive(fed, *receipt),
    }
}

fn revise(
    fed: &mut Federation,
    id: Id,
    verb: &str,
    change: impl FnOnce(&Federation, &mut Proposal) -> Result<()>,
) -> Result<String> {
    let mut proposal = on_our_turn(fed, id)?.clone();
    change(fed, &mut proposal)?;
    fed.put(id, proposal.into());
    Ok(format!("{verb} {}", fed.describe(id)))
}

fn comment(proposal: &mut Proposal, number: Option<u32>, text: &str) -> Result<()> {
    if text.trim().is_empty() {
        return Err(Error::invalid("the comment is empty").hint("Write something."));
    }
    let remark = ProposalComment {
        by: proposal.side,
        round: proposal.round + 1,
        text: text.trim().to_owned(),
    };
    thread(proposal, number)?.push(remark);
    Ok(())
}

fn retract(proposal: &mut Proposal, number: Option<u32>, index: usize) -> Result<()> {
    let exchanged = proposal.round;
    let thread = thread(proposal, number)?;
    if thread.get(index).is_none_or(|remark| remark.round <= exchanged) {
        return Err(Error::invalid("only a comment that was not sent yet can be deleted")
            .hint("Write another that corrects it."));
    }
    thread.remove(index);
    Ok(())
}

fn thread(proposal: &mut Proposal, number: Option<u32>) -> Result<&mut Vec<ProposalComment>> {
    match number {
        Some(number) => Ok(&mut drafting::item(proposal, number)?.thread),
        None => Ok(&mut proposal.thread),
    }
}
