//! Negotiating with the other side by signed files: proposing, taking in, answering and sending.

use std::path::Path;
use std::sync::Arc;

use jiff::Timestamp;
use tracing::instrument;

use super::saving::{Confirm, write_file};
use super::workspace::Workspace;
pub use crate::analysis::views::proposals as list;
use crate::base::signing::{Signer, SignerTrust};
use crate::base::{Error, ErrorCode, Result};
use crate::changes;
use crate::changes::Edit;
use crate::changes::negotiation::{
    ChangeDraft, NegotiationStep, ProposalEffect, ProposalReview, RowDraft,
};
pub use crate::changes::negotiation::{
    differences, effect, has_same_effect, opened_escalations, outgoing, review,
};
use crate::formats::proposal::IncomingProposal;
use crate::io::files::{check_may_hold_proposal, save_proposal};
pub use crate::io::files::{is_proposal, read_proposal as read};
use crate::model::{Answer, Federation, Id, Proposal, ProposalState, Side, Subject};

/// What this side does to a proposal in one go. Its steps are tried one by one on a copy of the
/// federation, and nothing changes until they are [recorded](Self::record) or [sent](Self::send)
/// as one edit.
#[derive(Debug)]
pub struct Round {
    /// The proposal's id, which it has in the workspace too once the round is recorded.
    pub proposal: Id,
    /// The federation with the steps so far.
    pub after: Arc<Federation>,
    before: Arc<Federation>,
    edits: Vec<Edit>,
    summary: String,
}

impl Round {
    /// Goes on with a proposal that `fed` has.
    pub fn resume(fed: &Arc<Federation>, proposal: Id) -> Self {
        let (before, after) = (fed.clone(), fed.clone());
        Self { proposal, after, before, edits: Vec::new(), summary: String::new() }
    }

    /// Starts with a new proposal of `changes` to a `subject`, speaking for one `side` of it.
    #[instrument(skip_all, fields(changes = changes.len()))]
    pub fn propose(
        fed: &Arc<Federation>,
        subject: Subject,
        side: Side,
        title: &str,
        changes: Vec<ChangeDraft>,
    ) -> Result<Self> {
        let (proposal, draft) = changes::draft_proposal(fed, subject, side, title, changes)?;
        let mut round = Self::resume(fed, proposal);
        round.apply(draft).map(|()| round)
    }

    /// Starts by taking in the other side's file, unless it is in already and awaits an answer. At
    /// first contact, `confirmed` is the fingerprint that the user has checked with the sender.
    /// Only with `new_key` may its certificate replace another on record.
    #[instrument(skip_all, fields(sender = incoming.sender()))]
    pub fn receive(
        fed: &Arc<Federation>,
        incoming: &IncomingProposal,
        confirmed: Option<&str>,
        new_key: bool,
    ) -> Result<Self> {
        // The proposal may have no id until the file is in.
        let mut round = Self::resume(fed, Id::SETTINGS);
        if new_key && incoming.trust(fed) == SignerTrust::OtherSigner {
            let mut old = incoming.certificates(fed);
            old.try_for_each(|(id, _)| round.apply(Edit::Remove { id, cascade: false }))?;
        }
        if !incoming.awaits_answer(&round.after) {
            round.apply(incoming.receipt(confirmed, Timestamp::now()))?;
        }
        let gone = || Error::new(ErrorCode::Unknown, "the proposal is gone");
        Ok(Self { proposal: incoming.proposal(&round.after).ok_or_else(gone)?, ..round })
    }

    /// Takes a file in as if its signer were confirmed, to look at it before trusting it. The
    /// taking in is no step of the round, and is never recorded.
    pub fn preview(fed: &Arc<Federation>, incoming: &IncomingProposal) -> Result<Self> {
        let (after, proposal) = incoming.preview(fed, Timestamp::now())?;
        Ok(Self { after: Arc::new(after), ..Self::resume(fed, proposal) })
    }

    /// Proposes a row, such as `role=chief -> function=director`, in the place of the change with
    /// this `number` or beside the others.
    pub fn put_row(&mut self, number: Option<u32>, row: &str) -> Result<()> {
        let after = Some(RowDraft::read_in(&self.after, self.proposal, row)?);
        let change = ChangeDraft::Row { before: None, after };
        self.step(NegotiationStep::Put { proposal: self.proposal, number, change })
    }

    /// Answers one change, or with no `number` all that have no answer yet.
    pub fn answer(&mut self, number: Option<u32>, answer: Answer) -> Result<()> {
        self.step(NegotiationStep::Answer { proposal: self.proposal, number, answer })
    }

    /// Rejects every change that still stands. Fails if the other side has put them in force.
    pub fn reject_all(&mut self) -> Result<()> {
        let proposal = self.after.require::<Proposal>(self.proposal)?;
        if proposal.state == ProposalState::InForce {
            let message = "this file accepts what you offered, so it is in force on the other side";
            return Err(Error::invalid(message)
                .hint("Take it in with `entente accept`, then propose to change it back."));
        }
        if !proposal.items.iter().any(|item| item.is_live()) {
            return Ok(());
        }
        self.step(NegotiationStep::RejectAll { proposal: self.proposal })
    }

    /// Comments on one change, or with no `number` on the proposal as a whole.
    pub fn comment(&mut self, number: Option<u32>, text: &str) -> Result<()> {
        self.step(NegotiationStep::Comment {
            proposal: self.proposal,
            number,
            text: text.to_owned(),
        })
    }

    /// Whether the next file is this side's to send.
    pub fn has_the_word(&self) -> bool {
        self.after.get::<Proposal>(self.proposal).is_some_and(Proposal::has_the_word)
    }

    /// What these steps do to access, together with the proposal itself once it is in force.
    pub fn effect(&self) -> Result<ProposalEffect> {
        ProposalEffect::since(&self.before, &self.after, self.proposal, Timestamp::now())
    }

    /// Makes the steps one edit, if the workspace is still at the version `seen`.
    pub fn record(self, workspace: &mut Workspace, seen: u32, reason: Option<&str>) -> Result<()> {
        let edit = Edit::Batch { summary: self.summary, edits: self.edits };
        workspace.apply_as_seen(edit, seen, reason).map(drop)
    }

    /// Signs the proposal's next file, [records](Self::record) the round with it, and writes it.
    /// Gives the proposal as it then stands.
    #[instrument(skip_all, fields(path = ?how.path))]
    pub fn send(
        mut self,
        workspace: &mut Workspace,
        seen: u32,
        how: Dispatch,
    ) -> Result<ProposalReview> {
        check_may_hold_proposal(how.path)?;
        let (text, sent) = outgoing(&self.after, self.proposal, how.at)?.sign(how.signer)?;
        self.apply(sent)?;
        let review = review(&self.after, self.proposal)?;
        // The workspace goes first: a file that it knows nothing of could never be answered.
        self.record(workspace, seen, how.reason)?;
        save_proposal(how.path, &text).map_err(|error| error.hint(how.if_unwritten))?;
        Ok(review)
    }

    fn step(&mut self, step: NegotiationStep) -> Result<()> {
        self.apply(Edit::Negotiate { step })
    }

    fn apply(&mut self, edit: Edit) -> Result<()> {
        let (after, applied) = self.after.edited(edit.clone())?;
        (self.after, self.summary) = (Arc::new(after), applied.summary);
        self.edits.push(edit);
        Ok(())
    }
}

/// How a [`Round`] is sent.
#[derive(Clone, Copy)]
pub struct Dispatch<'a> {
    /// This side's key.
    pub signer: &'a Signer,
    /// The file's date. With that of an [`outgoing`] text, what is signed is what was shown.
    pub at: Timestamp,
    /// The file to write. It may replace only another proposal.
    pub path: &'a Path,
    /// Why it is sent, for the history.
    pub reason: Option<&'a str>,
    /// The hint for a file that was recorded and cannot be written: how to reach [`save_sent`].
    pub if_unwritten: &'a str,
}

/// Writes again the last file that this side sent. It may replace only another proposal.
#[instrument(skip_all, fields(?path))]
pub fn save_sent(proposal: &Proposal, path: &Path, confirm: impl Confirm) -> Result<()> {
    let sent = proposal.sent.as_ref().ok_or_else(|| {
        Error::new(ErrorCode::Unknown, "this side has sent nothing yet")
            .hint("Answer it with `entente accept` or `entente reject`.")
    })?;
    confirm(is_proposal(path).then(|| path.to_owned()).as_slice())?;
    save_proposal(path, sent)
}

/// Writes again one of the workspace's [signed files](Workspace::signed_bytes), of either side. It
/// may replace only another proposal.
#[instrument(skip_all, fields(?path))]
pub fn save_signed(bytes: &[u8], path: &Path, confirm: impl Confirm) -> Result<()> {
    check_may_hold_proposal(path)?;
    confirm(is_proposal(path).then(|| path.to_owned()).as_slice())?;
    write_file(path, bytes)
}
