//! Reviewing proposals, and sending them. Drafting and answering are ordinary edits.

use std::path::PathBuf;

use entente_core::changes::negotiation::{ProposalEffect, ProposalReview};
use entente_core::model::{Id, Leak, Proposal, SignedFile, Stance};
use entente_core::operations::proposals::{Dispatch, Round};
use entente_core::operations::{promotion, proposals};
use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::analysis::{Analysis, KnownEffect, compare};
use super::keys;
use crate::dialogs;
use crate::failure::Outcome;
use crate::job::Job;
use crate::state::lock;

pub fn review(job: &Job, proposal: Id) -> Outcome<ProposalReview> {
    Ok(proposals::review(&*job.read("Reading the proposal")?, proposal)?)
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
                && proposals::has_same_effect(&known.federation, &federation, proposal)
        }) {
            return Ok(known.effect.clone());
        }
        let effect = proposals::effect(&federation, proposal, at)?;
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
    let outgoing = proposals::outgoing(&federation, proposal, edition.at)?;
    Ok(Unsigned { edition, stance: outgoing.stance(), text: outgoing.text() })
}

pub fn send(job: &Job, (edition, password): (Edition, Option<String>)) -> Outcome<PathBuf> {
    let Edition { proposal, revision, at } = edition;
    let signer = keys::signer(job, password.as_deref())?;
    let round = Round::resume(&job.state().federation()?, proposal);
    let own = round.after.require::<Proposal>(proposal)?;
    let path = file_for(job, own, own.round + 1)?;
    let if_unwritten = "It is signed and recorded as sent. Use “Save the file again” to write it.";
    let how = Dispatch { signer: &signer, at, path: &path, reason: None, if_unwritten };
    job.write("Sending", |workspace| round.send(workspace, revision, how))?;
    Ok(path)
}

pub fn save_sent(job: &Job, proposal: Id) -> Outcome<PathBuf> {
    let federation = job.state().federation()?;
    let own = federation.require::<Proposal>(proposal)?;
    let path = file_for(job, own, own.round)?;
    proposals::save_sent(own, &path, |_| job.commit("Saving the proposal"))?;
    Ok(path)
}

pub fn signed_files(job: &Job, proposal: Id) -> Outcome<Vec<SignedFile>> {
    job.state().with_workspace(|open| {
        let reference = &open.federation().require::<Proposal>(proposal)?.reference;
        let mut files = open.signed_files()?;
        files.retain(|file| file.reference == *reference);
        Ok(files)
    })
}

pub fn save_signed(job: &Job, (proposal, round): (Id, u32)) -> Outcome<PathBuf> {
    let federation = job.state().federation()?;
    let own = federation.require::<Proposal>(proposal)?;
    let bytes = job.state().with_workspace(|open| open.signed_bytes(&own.reference, round))?;
    let path = file_for(job, own, round)?;
    proposals::save_signed(&bytes, &path, |_| job.commit("Saving the proposal"))?;
    Ok(path)
}

fn file_for(job: &Job, proposal: &Proposal, round: u32) -> Outcome<PathBuf> {
    let title: String = proposal.title.chars().take(60).collect();
    dialogs::proposal_to_write(job, &format!("{title} {round}"))
}

pub fn leaks_to_offer(job: &Job, service: Id) -> Outcome<Vec<Leak>> {
    Ok(promotion::leaks(&*job.state().federation()?, service)?)
}
