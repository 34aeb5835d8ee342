//! Looking at a partner's file, and taking it in.

use std::path::Path;

use entente_core::ErrorCode;
use entente_core::base::signing::{CertificateFacts, SignerTrust};
use entente_core::changes::negotiation::{ProposalEffect, ProposalReview};
use entente_core::model::Id;
use entente_core::operations::proposals;
use entente_core::operations::proposals::Round;
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::analysis::compare;
use crate::dialogs;
use crate::failure::Outcome;
use crate::job::Job;

/// A file whose signature holds. Nothing of it is in the workspace yet.
#[derive(Serialize, TS)]
pub struct Arrival {
    sender: String,
    certificate: CertificateFacts,
    trust: SignerTrust,
    on_record: Vec<CertificateFacts>,
    /// The proposal as it would be; `None` for a file that someone else signed.
    review: Option<ProposalReview>,
    /// Whether this very file was taken in before, and still awaits an answer.
    awaits_answer: bool,
    /// Whether taking it in makes its sender a domain of this workspace.
    adds_domain: bool,
}

pub fn choose_proposal(job: &Job, (): ()) -> Outcome<u32> {
    hold(job, &dialogs::file_to_read(job, "Open a partner's file")?)
}

/// Reads a file once, and gives the number by which to ask about it.
pub fn hold(job: &Job, path: &Path) -> Outcome<u32> {
    let hint = "Open the federation that it is for, then open this file again.";
    job.state().require_open("this is a partner's proposal", hint)?;
    job.begin("Checking the signature")?;
    Ok(job.state().incoming.hold(proposals::read(path)))
}

pub fn arrival(job: &Job, serial: u32) -> Outcome<Arrival> {
    let (federation, incoming) =
        (job.read("Reading the proposal")?, job.state().incoming.get(serial)?);
    let trust = incoming.trust(&federation);
    let review = match Round::preview(&federation, &incoming) {
        Ok(round) => Some(proposals::review(&round.after, round.proposal)?),
        Err(error) if error.code == ErrorCode::Signature && trust == SignerTrust::OtherSigner => {
            None
        }
        Err(error) => return Err(error.into()),
    };
    let on_record = incoming.certificates(&federation).map(|(_, own)| own.facts());
    Ok(Arrival {
        sender: review.as_ref().map_or(incoming.sender(), |own| &own.summary.them).to_owned(),
        certificate: incoming.certificate()?,
        on_record: on_record.collect::<Result<_, _>>()?,
        awaits_answer: incoming.awaits_answer(&federation),
        adds_domain: incoming.adds_domain(&federation),
        trust,
        review,
    })
}

/// What taking the file in would do at once, as an acceptance or a new domain does.
pub fn arrival_effect(job: &Job, serial: u32) -> Outcome<ProposalEffect> {
    let federation = job.state().federation()?;
    let round = Round::preview(&federation, &job.state().incoming.get(serial)?)?;
    compare(job, || ProposalEffect::between(&federation, &round.after, Timestamp::now()))
}

#[derive(Deserialize, TS)]
pub struct TakingIn {
    pub serial: u32,
    /// The revision at which the user saw what it does.
    pub seen: u32,
    /// The fingerprint that the user has checked with the sender.
    pub confirmed: Option<String>,
}

pub fn take_in(job: &Job, TakingIn { serial, seen, confirmed }: TakingIn) -> Outcome<Id> {
    let incoming = job.state().incoming.get(serial)?;
    job.write("Taking the file in", |workspace| {
        let round = Round::receive(workspace.federation(), &incoming, confirmed.as_deref(), false)?;
        let proposal = round.proposal;
        round.record(workspace, seen, None).map(|()| proposal)
    })
}
