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
    Start {
        subject: Subject,
        side: Side,
        title: String,
        changes: Vec<ChangeDraft>,
    },
    /// Adds a change, or with a number puts it in that one's place: a counter.
    Put {
        proposal: Id,
        number: Option<u32>,
        change: ChangeDraft,
    },
    /// Takes back a change or a counter that was not sent yet.
    Withdraw {
        proposal: Id,
        number: u32,
    },
    /// With no number, answers every change that has no answer yet. Rejecting withdraws first.
    Answer {
        proposal: Id,
        number: Option<u32>,
        answer: Answer,
    },
    /// With no number, on the proposal as a whole.
    Comment {
        proposal: Id,
        number: Option<u32>,
        text: String,
    },
    /// Takes back a comment that was not sent yet, by its place in the thread.
    Retract {
        proposal: Id,
        number: Option<u32>,
        index: usize,
    },
    Abandon {
        proposal: Id,
    },
    /// From [`draft_proposal`].
    #[serde(skip)]
    Add(Box<NewProposal>),
    /// From [`OutgoingProposal::sign`].
    #[serde(skip)]
    Send(Box<SignedProposal>),
    /// From [`IncomingProposal::receipt`].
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
            revise(fed, proposal, "Change", |fed, own| drafting::put(fed, own, number, change))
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
