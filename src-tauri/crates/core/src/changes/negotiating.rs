//! The edits that start a proposal, and that send and take in its files.

use jiff::Timestamp;

use super::edit::Edit;
use super::negotiation::{
    ChangeDraft, NegotiationStep, NewProposal, OutgoingProposal, Receipt, SignedProposal,
};
use crate::base::signing::Signer;
use crate::base::{Error, Result};
use crate::formats::proposal::{END, IncomingProposal};
use crate::model::*;

/// A new proposal, for a batch whose later edits need its id: that id, and the edit that adds it.
pub fn draft_proposal(
    fed: &Federation,
    subject: Subject,
    side: Side,
    title: &str,
    changes: Vec<ChangeDraft>,
) -> Result<(Id, Edit)> {
    let drafted = NewProposal::of(fed, subject, side, title, changes)?;
    Ok((drafted.id, Edit::Negotiate { step: NegotiationStep::Add(Box::new(drafted)) }))
}

impl Edit {
    /// The files that it sends or takes in, each with whether it is this side's.
    pub(crate) fn signed_files(&self) -> Vec<(&IncomingProposal, bool)> {
        match self {
            Self::Negotiate { step: NegotiationStep::Send(sent) } => vec![(&sent.file, true)],
            Self::Negotiate { step: NegotiationStep::Receive(it) } => vec![(&it.incoming, false)],
            Self::Batch { edits, .. } => edits.iter().flat_map(Self::signed_files).collect(),
            _ => Vec::new(),
        }
    }
}

impl OutgoingProposal {
    /// The file, and the edit that records it as sent and, if it accepts, puts it in force.
    pub fn sign(self, signer: &Signer) -> Result<(String, Edit)> {
        signer.check_current(self.message.at)?;
        let text = signer.sign(&self.message.head(), END)?;
        // What the other side would refuse is better refused here.
        let file = IncomingProposal::read("the proposal", text.as_bytes())?;
        file.check_announces_another()?;
        let sending =
            SignedProposal { id: self.id, proposal: self.proposal, text: text.clone(), file };
        Ok((text, Edit::Negotiate { step: NegotiationStep::Send(Box::new(sending)) }))
    }
}

impl IncomingProposal {
    /// The edit that takes it in. At first contact, `confirmed` is the fingerprint that the user
    /// has checked with the sender; the certificate then goes on record.
    pub fn receipt(&self, confirmed: Option<&str>, now: Timestamp) -> Edit {
        let receipt =
            Receipt { incoming: self.clone(), confirmed: confirmed.map(str::to_owned), now };
        Edit::Negotiate { step: NegotiationStep::Receive(Box::new(receipt)) }
    }

    /// The federation as it would be with this file taken in, to review it before trusting it.
    pub fn preview(&self, fed: &Federation, now: Timestamp) -> Result<(Federation, Id)> {
        if let Some(id) = self.proposal(fed).filter(|_| self.awaits_answer(fed)) {
            return Ok((fed.clone(), id));
        }
        let (next, _) = fed.edited(self.receipt(Some(&self.certificate()?.fingerprint), now))?;
        let id = self
            .proposal(&next)
            .ok_or_else(|| Error::invalid("the proposal could not be taken in"))?;
        Ok((next, id))
    }
}
