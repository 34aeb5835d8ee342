//! Proposals: drafted without touching what is in force, exchanged as signed files, and in force
//! once both sides have accepted the same content. No I/O.
//!
//! `docs/negotiation.md` gives the protocol and the file format.

mod contracts;
pub(crate) mod definitions;
mod differences;
mod drafting;
mod file;
mod merge;
pub(crate) mod portable;
mod receiving;
mod review;
mod row_text;
mod sending;
mod turned_down;

use serde::Deserialize;

pub use self::differences::differences;
pub use self::drafting::{Draft, Drafted, RowDraft, draft};
pub use self::receiving::{Incoming, Receipt, Trust};
pub use self::review::{
    Effect, ItemReview, ItemStatus, ProposalSummary, Review, effect, has_same_effect, proposals,
    review,
};
pub use self::sending::{Outgoing, Sending, outgoing};
use crate::model::{Answer, Federation, Id, Proposal, ProposalState, Remark, Side, Subject};
use crate::{Error, Result};

/// What one side can do to a proposal. Only `Send` and `Receive` can put it in force, or end what it turned down.
#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "NegotiationStep"))]
#[non_exhaustive]
#[serde(tag = "step", rename_all = "kebab-case")]
#[expect(clippy::large_enum_variant, reason = "steps come one at a time")]
pub enum Step {
    Start {
        subject: Subject,
        side: Side,
        title: String,
        changes: Vec<Draft>,
    },
    /// Adds a change, or with a number puts it in that one's place: a counter.
    Put {
        proposal: Id,
        number: Option<u32>,
        change: Draft,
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
    /// From [`draft`].
    #[serde(skip)]
    Add(Box<Drafted>),
    /// From [`Outgoing::sign`].
    #[serde(skip)]
    Send(Box<Sending>),
    /// From [`Incoming::receipt`].
    #[serde(skip)]
    Receive(Box<Receipt>),
}

/// Returns the summary for history.
pub(crate) fn perform(fed: &mut Federation, step: Step) -> Result<String> {
    match step {
        Step::Start { subject, side, title, changes } => {
            let drafted = Drafted::of(fed, subject, side, &title, changes)?;
            drafting::add(fed, drafted)
        }
        Step::Add(drafted) => drafting::add(fed, *drafted),
        Step::Put { proposal, number, change } => {
            revise(fed, proposal, "Change", |fed, own| drafting::put(fed, own, number, change))
        }
        Step::Withdraw { proposal, number } => {
            revise(fed, proposal, "Withdraw a change from", |_, own| {
                drafting::withdraw(own, number)
            })
        }
        Step::Retract { proposal, number, index } => {
            revise(fed, proposal, "Delete a comment on", |_, own| retract(own, number, index))
        }
        Step::Answer { proposal, number, answer } => {
            revise(fed, proposal, "Answer", |_, own| drafting::answer(own, number, answer))
        }
        Step::Comment { proposal, number, text } => {
            revise(fed, proposal, "Comment on", |_, own| comment(own, number, &text))
        }
        Step::Abandon { proposal } => {
            if !fed.require::<Proposal>(proposal)?.is_open() {
                return Err(Error::invalid("this proposal is closed already")
                    .hint("To take back what it did, start a new one."));
            }
            fed.change::<Proposal>(proposal, |own| own.state = ProposalState::Abandoned)?;
            Ok(format!("Abandon {}", fed.describe(proposal)))
        }
        Step::Send(sending) => sending::send(fed, *sending),
        Step::Receive(receipt) => receiving::receive(fed, *receipt),
    }
}

fn revise(
    fed: &mut Federation,
    id: Id,
    verb: &str,
    change: impl FnOnce(&Federation, &mut Proposal) -> Result<()>,
) -> Result<String> {
    let mut proposal = having_the_word(fed, id)?.clone();
    change(fed, &mut proposal)?;
    fed.put(id, proposal.into());
    Ok(format!("{verb} {}", fed.describe(id)))
}

fn having_the_word(fed: &Federation, id: Id) -> Result<&Proposal> {
    let proposal = fed.require::<Proposal>(id)?;
    match proposal.state {
        _ if proposal.has_the_word() => Ok(proposal),
        ProposalState::Sent => Err(Error::invalid("this proposal is with the other side")
            .hint("Wait for their answer, or abandon it.")),
        _ => Err(Error::invalid("this proposal is closed").hint("Start a new one.")),
    }
}

fn comment(proposal: &mut Proposal, number: Option<u32>, text: &str) -> Result<()> {
    if text.trim().is_empty() {
        return Err(Error::invalid("the comment is empty").hint("Write something."));
    }
    let remark =
        Remark { by: proposal.side, round: proposal.round + 1, text: text.trim().to_owned() };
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

fn thread(proposal: &mut Proposal, number: Option<u32>) -> Result<&mut Vec<Remark>> {
    match number {
        Some(number) => Ok(&mut drafting::item(proposal, number)?.thread),
        None => Ok(&mut proposal.thread),
    }
}

/// The name of a side: a domain's, or the federation's.
fn party_name(fed: &Federation, subject: Subject, side: Side) -> String {
    fed.name_of(subject.party(side).unwrap_or(Id::SETTINGS))
}
