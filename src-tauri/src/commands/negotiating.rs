//! Reviewing proposals, and sending them. Drafting and answering are ordinary edits.

use std::path::PathBuf;
use std::sync::Arc;

use entente_core::changes::negotiation;
use entente_core::changes::negotiation::{ProposalEffect, ProposalReview};
use entente_core::io::files;
use entente_core::model::{Federation, Id, Proposal, Stance};
use entente_core::{Error, ErrorCode};
use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::analysis::{Analysis, compare};
use super::keys;
use crate::failure::Outcome;
use crate::job::Job;
use crate::{dialogs, lock};

pub fn review(job: &Job, proposal: Id) -> Outcome<ProposalReview> {
    job.begin("Reading the proposal")?;
    Ok(negotiation::review(&*job.state().federation()?, proposal)?)
}

/// The last effect worked out. Going through a long proposal must not start it anew at each row.
pub struct KnownEffect {
    federation: Arc<Federation>,
    proposal: Id,
    at: Timestamp,
    effect: ProposalEffect,
}

/// Terms and loans run out, so an effect does too.
const EFFECT_LASTS: SignedDuration = SignedDuration::from_mins(5);

pub fn proposal_effect(job: &Job, proposal: Id) -> Outcome<ProposalEffect> {
    let (federation, known) = (job.state().federation()?, &Analysis::of(job).known_effect);
    compare(job, || {
        let at = Timestamp::now();
        if let Some(known) = lock(known).as_ref().filter(|known| {
            known.proposal == proposal
                && at.duration_since(known.at).abs() < EFFECT_LASTS
                && negotiation::has_same_effect(&known.federation, &federation, proposal)
        }) {
            return Ok(known.effect.clone());
        }
        let effect = negotiation::effect(&federation, proposal, at)?;
        *lock(known) = Some(KnownEffect { federation, proposal, at, effect: effect.clone() });
        Ok(effect)
    })
}

/// What settles a file's text, so that the one signed is the one that was shown.
#[derive(Clone, Copy, Serialize, Deserialize, TS)]
pub struct Edition {
    proposal: Id,
    revision: u32,
    #[ts(type = "string")]
    at: Timestamp,
}

#[derive(Serialize, TS)]
pub struct Unsigned {
    edition: Edition,
    stance: Stance,
    text: String,
}

pub fn outgoing(job: &Job, proposal: Id) -> Outcome<Unsigned> {
    job.begin("Writing the proposal")?;
    let (revision, federation) =
        job.state().with_workspace(|open| Ok((open.version(), open.federation().clone())))?;
    let edition = Edition { proposal, revision, at: Timestamp::now() };
    let outgoing = negotiation::outgoing(&federation, proposal, edition.at)?;
    Ok(Unsigned { edition, stance: outgoing.stance(), text: outgoing.text() })
}

pub fn send(job: &Job, (edition, password): (Edition, Option<String>)) -> Outcome<PathBuf> {
    let Edition { proposal, revision, at } = edition;
    let signer = keys::signer(job, password.as_deref())?;
    let federation = job.state().federation()?;
    let (text, sending) = negotiation::outgoing(&federation, proposal, at)?.sign(&signer)?;
    let own = federation.require::<Proposal>(proposal)?;
    let path = file_for(job, own, own.round + 1)?;
    job.commit("Sending")?;
    // Recorded first: a signed file that the workspace knows nothing of could never be answered.
    job.state().with_workspace_as_seen(revision, |workspace| workspace.apply(sending))?;
    files::save_proposal(&path, &text).map_err(|error| {
        error.hint("It is signed and recorded as sent. Use “Save the file again” to write it.")
    })?;
    Ok(path)
}

pub fn save_sent(job: &Job, proposal: Id) -> Outcome<PathBuf> {
    let federation = job.state().federation()?;
    let own = federation.require::<Proposal>(proposal)?;
    let unsent = || Error::new(ErrorCode::Unknown, "nothing was sent for this proposal");
    let text = own.sent.as_ref().ok_or_else(unsent)?;
    let path = file_for(job, own, own.round)?;
    job.commit("Saving the proposal")?;
    files::save_proposal(&path, text)?;
    Ok(path)
}

fn file_for(job: &Job, proposal: &Proposal, round: u32) -> Outcome<PathBuf> {
    let title: String = proposal.title.chars().take(60).collect();
    let path = dialogs::proposal_to_write(job, &format!("{title} {round}"))?;
    files::check_may_hold_proposal(&path)?;
    Ok(path)
}

/// What would leave with a service's contract. Fails if its promotion is blocked.
pub fn leaks_to_offer(job: &Job, service: Id) -> Outcome<Vec<entente_core::model::Leak>> {
    let federation = job.state().federation()?;
    let promotion =
        entente_core::analysis::promotion::Promoter::new(&federation).promote(service)?;
    promotion.checked()?;
    Ok(entente_core::analysis::registry::leaks_of(&promotion))
}
