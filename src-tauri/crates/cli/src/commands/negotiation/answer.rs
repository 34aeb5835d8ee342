use std::path::PathBuf;

use entente_core::base::signing::SignerTrust;
use entente_core::changes::Edit;
use entente_core::changes::negotiation::{ChangeDraft, NegotiationStep, ProposalEffect};
use entente_core::io::files;
use entente_core::model::{Id, Proposal, ProposalState};
use entente_core::{Error, ErrorCode, Result, model};
use jiff::Timestamp;

use super::review::{Shown, print};
use super::sending::{Sending, Staged, numbered};
use crate::output::{Answer, Output};

#[derive(clap::Args)]
struct Reply {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// The file that the other side sent
    file: PathBuf,
    /// At first contact: the sender's fingerprint, as they told it to you by another channel
    #[arg(long, value_name = "FINGERPRINT")]
    trust: Option<String>,
    /// With --trust: replace the sender's certificate on record
    #[arg(long, requires = "trust")]
    new_key: bool,
    #[command(flatten)]
    sending: Sending,
}

/// Accept a proposal, whole or row by row, or take in the other side's last word
///
/// Accepted whole, it is in force here at once, and there once they take in your file. With a
/// change rejected or countered, your file is a counter-proposal and nothing is in force yet.
/// A file that accepts or rejects your own proposal needs no key and no answer.
#[derive(clap::Args)]
pub struct Accept {
    #[command(flatten)]
    reply: Reply,
    /// Reject the change with this number
    #[arg(long, value_name = "N", value_delimiter = ',')]
    reject: Vec<u32>,
    /// Put another row in a change's place, such as '2=role=chief -> function=assistant'
    #[arg(long, value_name = "N=ROW", value_parser = numbered)]
    counter: Vec<(u32, String)>,
    /// Propose a further row
    #[arg(long, value_name = "ROW")]
    add: Vec<String>,
}

/// Reject a proposal as a whole
///
/// A row that it would add and that is in force already ends, on both sides.
#[derive(clap::Args)]
pub struct Reject {
    #[command(flatten)]
    reply: Reply,
}

impl Accept {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        self.reply.run(output, |staged, proposal| {
            let is_open = staged.fed.require::<Proposal>(proposal)?.has_the_word();
            for (number, text) in self
                .counter
                .iter()
                .map(|(number, text)| (Some(*number), text))
                .chain(self.add.iter().map(|text| (None, text)))
            {
                let after = Some(entente_core::changes::negotiation::RowDraft::read_in(
                    &staged.fed,
                    proposal,
                    text,
                )?);
                staged.step(NegotiationStep::Put {
                    proposal,
                    number,
                    change: ChangeDraft::Row { before: None, after },
                })?;
            }
            for &number in &self.reject {
                staged.step(NegotiationStep::Answer {
                    proposal,
                    number: Some(number),
                    answer: model::Answer::Reject,
                })?;
            }
            if is_open {
                staged.step(NegotiationStep::Answer {
                    proposal,
                    number: None,
                    answer: model::Answer::Accept,
                })
            } else {
                Ok(())
            }
        })
    }
}

impl Reject {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        self.reply.run(output, |staged, proposal| {
            if staged.fed.require::<Proposal>(proposal)?.state == ProposalState::InForce {
                return Err(Error::new(
                    ErrorCode::Invalid,
                    "this file accepts what you offered, so it is in force on the other side",
                )
                .hint("Take it in with `entente accept`, then propose to change it back."));
            }
            let numbers: Vec<u32> = staged
                .fed
                .require::<Proposal>(proposal)?
                .items
                .iter()
                .filter(|item| item.is_live())
                .map(|item| item.number)
                .collect();
            numbers.into_iter().try_for_each(|number| {
                staged.step(NegotiationStep::Answer {
                    proposal,
                    number: Some(number),
                    answer: model::Answer::Reject,
                })
            })
        })
    }
}

impl Reply {
    fn run(
        &self,
        output: &mut Output,
        answer: impl FnOnce(&mut Staged, Id) -> Result<()>,
    ) -> Result<Answer> {
        let (mut workspace, incoming, now) = (
            self.sending.open(&self.workspace, output)?,
            files::read_proposal(&self.file)?,
            Timestamp::now(),
        );
        let mut staged = Staged::on(&workspace);
        if self.new_key && incoming.trust(&staged.fed) == SignerTrust::OtherSigner {
            let old: Vec<Id> = incoming.certificates(&staged.fed).map(|(id, _)| id).collect();
            old.into_iter().try_for_each(|id| staged.apply(Edit::Remove { id, cascade: false }))?;
        }
        if !incoming.awaits_answer(&staged.fed) {
            staged.apply(incoming.receipt(self.trust.as_deref(), now))?;
        }
        let proposal = incoming
            .proposal(&staged.fed)
            .ok_or_else(|| Error::new(ErrorCode::Unknown, "the proposal is gone"))?;
        answer(&mut staged, proposal)?;
        if staged.fed.require::<Proposal>(proposal)?.has_the_word() {
            return self
                .sending
                .send(output, &mut workspace, staged, proposal)
                .map(|()| Answer::Yes);
        }
        let shown = Shown::of(
            &staged.fed,
            proposal,
            Some(ProposalEffect::between(workspace.federation(), &staged.fed, now)?),
        )?;
        if !self.sending.dry_run {
            staged.commit(&mut workspace, self.sending.note.as_deref())?;
        }
        print(output, &shown);
        Ok(shown.review.items.iter().all(|item| item.collision.is_none()).into())
    }
}
