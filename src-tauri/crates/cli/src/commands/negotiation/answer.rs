use std::path::PathBuf;

use entente_core::operations::proposals;
use entente_core::operations::proposals::Round;
use entente_core::{Result, model};

use super::review::{Shown, print};
use super::sending::{Sending, numbered};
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
        self.reply.run(output, |round| {
            let is_open = round.has_the_word();
            self.counter.iter().try_for_each(|(number, row)| round.put_row(Some(*number), row))?;
            self.add.iter().try_for_each(|row| round.put_row(None, row))?;
            self.reject.iter().try_for_each(|&it| round.answer(Some(it), model::Answer::Reject))?;
            if is_open { round.answer(None, model::Answer::Accept) } else { Ok(()) }
        })
    }
}

impl Reject {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        self.reply.run(output, Round::reject_all)
    }
}

impl Reply {
    fn run(
        &self,
        output: &mut Output,
        answer: impl Fn(&mut Round) -> Result<()>,
    ) -> Result<Answer> {
        let mut workspace = self.sending.open(&self.workspace, output)?;
        let (incoming, trusted) = (proposals::read(&self.file)?, self.trust.as_deref());
        let mut round = Round::receive(workspace.federation(), &incoming, trusted, self.new_key)?;
        answer(&mut round)?;
        if round.has_the_word() {
            return self.sending.send(output, &mut workspace, round);
        }
        let (shown, seen) = (Shown::of(&round, Some(round.effect()?))?, workspace.version());
        if !self.sending.dry_run {
            round.record(&mut workspace, seen, self.sending.note.as_deref())?;
        }
        print(output, &shown);
        Ok(shown.review.items.iter().all(|item| item.collision.is_none()).into())
    }
}
