//! Taking in the other side's file. Each answers exactly the one before it, so none counts twice.

use jiff::Timestamp;

use rustc_hash::FxHashMap;

use super::base::InView;
use super::drafting;
use super::merge::{Merged, merge};
use super::rejected::end_leftovers;
use crate::base::signing::SignerTrust;
use crate::base::{Error, ErrorCode, Result};
use crate::formats::proposal::{IncomingProposal, Message};
use crate::model::*;

/// A file to take in, with the fingerprint that the user has confirmed.
#[derive(Debug, Clone)]
pub struct Receipt {
    pub(crate) incoming: IncomingProposal,
    pub(crate) confirmed: Option<String>,
    pub(crate) now: Timestamp,
}

impl IncomingProposal {
    /// The proposal of this workspace that it belongs to, if any.
    pub fn proposal(&self, fed: &Federation) -> Option<Id> {
        fed.all::<Proposal>()
            .find(|(_, own)| own.reference == self.message.reference)
            .map(|(id, _)| id)
    }

    /// Whether taking it in makes its sender a domain here, to whom is open what is open to all.
    pub fn adds_domain(&self, fed: &Federation) -> bool {
        let is_domain = self.message.from == Side::Domain || self.message.provider.is_some();
        is_domain && self.proposal(fed).is_none() && fed.find_domain(self.sender()).is_err()
    }

    /// Whether this very file is the last one taken in, and awaits this side's answer.
    pub fn awaits_answer(&self, fed: &Federation) -> bool {
        let is_last = |own: &Proposal| {
            own.state == ProposalState::Received
                && own.last.as_ref().is_some_and(|(_, digest)| *digest == self.verified.digest)
        };
        self.proposal(fed).and_then(|id| fed.get(id)).is_some_and(is_last)
    }

    /// How its signer stands with the certificates on record for its sender.
    pub fn trust(&self, fed: &Federation) -> SignerTrust {
        let on_record: Vec<_> = self.certificates(fed).map(|(_, own)| own.der()).collect();
        match on_record.as_slice() {
            [] => SignerTrust::FirstContact,
            all if all.contains(&Ok(self.verified.certificate.clone())) => SignerTrust::OnRecord,
            _ => SignerTrust::OtherSigner,
        }
    }

    /// The certificates on record for its sender's proposals.
    pub fn certificates<'a>(
        &self,
        fed: &'a Federation,
    ) -> impl Iterator<Item = (Id, &'a Certificate)> {
        // Within a proposal the sender is the other side, whatever name the file gives.
        let owner = match self.proposal(fed).and_then(|id| fed.get::<Proposal>(id)) {
            Some(own) => Some(own.subject.party(own.side.other())),
            None if self.message.from == Side::Host && self.message.provider.is_none() => {
                Some(None)
            }
            None => fed.find_domain(self.sender()).ok().map(Some),
        };
        fed.all::<Certificate>()
            .filter(move |(_, own)| own.purpose == Purpose::Proposals && Some(own.owner) == owner)
    }
}

pub(super) fn receive(fed: &mut Federation, receipt: Receipt) -> Result<String> {
    take_in(fed, &receipt).map_err(|error| error.named(&receipt.incoming.name))
}

fn take_in(fed: &mut Federation, receipt: &Receipt) -> Result<String> {
    let IncomingProposal { message, verified, .. } = &receipt.incoming;
    let (trust, known) = (receipt.incoming.trust(fed), receipt.incoming.proposal(fed));
    let mut proposal = match known {
        Some(id) => next_round(fed.require(id)?, message)?,
        None => first_round(fed, message)?,
    };
    check_signer(fed, receipt, trust, &proposal)?;
    receipt.incoming.check_not_retired(fed, &proposal, receipt.now)?;
    let had_offered = matches!(proposal.last, Some((Stance::Offers, _)));
    // A last file ends only what this side has had before it, whatever else it names.
    let mut as_sent = proposal.clone();
    absorb(fed, &mut proposal, message)?;
    proposal.state = match message.stance {
        Stance::Offers | Stance::Asks => ProposalState::Received,
        Stance::Rejects => {
            as_sent.items.iter_mut().for_each(|item| item.is_struck = true);
            end_leftovers(fed, &as_sent)?;
            ProposalState::Rejected
        }
        Stance::Accepts => {
            if !had_offered || live_changes(&proposal).ne(live_changes(&as_sent)) {
                let message = "this accepts something else than what this side offered";
                return Err(
                    Error::invalid(message).hint("Nothing took effect. Start a new proposal.")
                );
            }
            for (outcome, item) in merge(fed, &as_sent).into_iter().zip(&mut proposal.items) {
                item.collided = outcome.as_ref().and_then(Merged::collision).cloned();
            }
            ProposalState::InForce
        }
    };
    (proposal.round, proposal.last) =
        (message.round, Some((message.stance, verified.digest.clone())));
    let sender = party_name(fed, proposal.subject, message.from);
    let id = known.unwrap_or_else(|| fed.add(proposal.clone()));
    fed.put(id, proposal.into());
    Ok(match message.stance {
        Stance::Accepts => format!("Put {} in force, as {sender} accepted it", fed.describe(id)),
        Stance::Rejects => format!("Close {}, as {sender} rejected it", fed.describe(id)),
        _ => format!("Receive {} from {sender}", fed.describe(id)),
    })
}

fn replayed(why: &str) -> Error {
    Error::new(ErrorCode::Replayed, why)
        .hint("Nothing was changed. Use the other side's answer to your last file.")
}

fn next_round(proposal: &Proposal, message: &Message) -> Result<Proposal> {
    let answers_ours = message.answers.as_ref() == proposal.last.as_ref().map(|(_, digest)| digest)
        && message.kind == proposal.subject.kind;
    match proposal.state {
        _ if message.from == proposal.side => Err(replayed("this file was sent by this side")),
        _ if message.round <= proposal.round => {
            Err(replayed("this round of the proposal was taken in already"))
        }
        ProposalState::Sent if answers_ours && message.round == proposal.round + 1 => {
            Ok(proposal.clone())
        }
        _ if proposal.is_open() => {
            Err(replayed("this does not answer the last file that this side sent"))
        }
        _ => Err(replayed("this proposal is closed here")),
    }
}

/// A sender whom this workspace does not know yet becomes a domain of it.
fn first_round(fed: &mut Federation, message: &Message) -> Result<Proposal> {
    if message.round != 1
        || message.answers.is_some()
        || !matches!(message.stance, Stance::Offers | Stance::Asks)
    {
        return Err(replayed("this answers a proposal that is not in this workspace")
            .hint("Open the workspace that it was sent from."));
    }
    let (theirs, ours) = (&message.federation, &fed.settings().name);
    if theirs != ours {
        let message = format!("this is a proposal for the federation {theirs}, not for {ours}");
        return Err(Error::invalid(message)
            .hint("Open that federation's workspace, or give it the same name on both sides."));
    }
    let mut party = |name: &String, side| match fed.find_domain(name) {
        Err(_) if side == message.from => Ok(fed.add(Domain::new(name))),
        found => found,
    };
    let domain = party(&message.domain, Side::Domain)?;
    let provider = message.provider.as_ref().map(|name| party(name, Side::Host)).transpose()?;
    let subject = Subject { kind: message.kind, domain, provider };
    let (reference, title) = (message.reference.clone(), message.title.clone());
    Ok(drafting::begin(fed, reference, title, subject, message.from.other()))
}

fn check_signer(
    fed: &mut Federation,
    Receipt { incoming, confirmed, now }: &Receipt,
    trust: SignerTrust,
    proposal: &Proposal,
) -> Result<()> {
    let (facts, theirs) = (incoming.certificate()?, proposal.side.other());
    facts.check_current(*now, "Ask the sender to sign it with a current key.")?;
    let (sender, fingerprint) = (party_name(fed, proposal.subject, theirs), &facts.fingerprint);
    let (code, message, hint) = match (trust, confirmed) {
        (SignerTrust::OnRecord, _) => return Ok(()),
        (SignerTrust::FirstContact, Some(typed)) if facts.has_fingerprint(typed) => {
            let (owner, der) = (proposal.subject.party(theirs), &incoming.verified.certificate);
            fed.add(Certificate::from_der(owner, Purpose::Proposals, der)?);
            return Ok(());
        }
        (SignerTrust::FirstContact, Some(_)) => (
            ErrorCode::Signature,
            "the signer's fingerprint is not the one that was confirmed".to_owned(),
            "Do not rely on this file. Check again with its sender.".to_owned(),
        ),
        (SignerTrust::FirstContact, None) => (
            ErrorCode::FirstContact,
            format!(
                "{sender} has no certificate on record; this one's fingerprint is {fingerprint}"
            ),
            format!(
                "Have {sender} tell you their fingerprint by another channel, such as the telephone, and confirm it (`--trust FINGERPRINT`)."
            ),
        ),
        (SignerTrust::OtherSigner, _) => (
            ErrorCode::Signature,
            format!(
                "this is not signed with {sender}'s certificate on record, but with {fingerprint}"
            ),
            format!(
                "If {sender} confirms a new key by another channel, remove the old certificate first (`--new-key --trust FINGERPRINT`)."
            ),
        ),
    };
    Err(Error::new(code, message).hint(hint))
}

/// Takes the sender's form of each change. This side's acceptance stays only where nothing
/// changed, and its own comments are never taken from a file.
fn absorb(fed: &Federation, proposal: &mut Proposal, message: &Message) -> Result<()> {
    let is_of_this_round =
        |it: &&ProposalComment| (it.by, it.round) == (message.from, message.round);
    let mut numbers = rustc_hash::FxHashSet::default();
    if !message.entries.iter().all(|entry| numbers.insert(entry.number))
        || !proposal.items.iter().all(|item| numbers.contains(&item.number))
    {
        let message = "this file repeats a change, or leaves one out";
        return Err(
            Error::new(ErrorCode::Malformed, message).hint("Ask its sender to export it again.")
        );
    }
    proposal.thread.extend(message.thread.iter().filter(is_of_this_round).cloned());
    let mut in_view = InView::of(fed, proposal);
    let places =
        FxHashMap::from_iter(proposal.items.iter().zip(0..).map(|(it, at)| (it.number, at)));
    for entry in &message.entries {
        let place: Option<usize> = places.get(&entry.number).copied();
        let is_new = place.is_none_or(|at| proposal.items[at].change != entry.change);
        if is_new {
            in_view.note(&mut proposal.base, &entry.change);
        }
        let at = place.unwrap_or_else(|| {
            proposal.items.push(ProposalItem::new(
                entry.number,
                entry.change.clone(),
                message.from,
            ));
            proposal.items.len() - 1
        });
        let item = &mut proposal.items[at];
        let was_live = item.is_live();
        if item.change != entry.change {
            let earlier = std::mem::replace(&mut item.change, entry.change.clone());
            item.counter(earlier);
            item.by = message.from;
        }
        item.is_offered = entry.answer == Some(Answer::Accept);
        item.is_struck = entry.answer == Some(Answer::Reject);
        if is_new || !(was_live || item.is_struck) {
            item.answer = None;
        }
        item.thread.extend(entry.thread.iter().filter(is_of_this_round).cloned());
    }
    Ok(())
}

fn live_changes(proposal: &Proposal) -> impl Iterator<Item = (u32, &Amendment)> {
    proposal.live_items().map(|item| (item.number, &item.change))
}
