//! Taking in contracts: find them, ask the user about them, add them. And what they wait for.

use std::path::PathBuf;
use std::sync::Arc;

use entente_core::contract::{ContractDifference, FoundContracts, FoundImport};
use entente_core::model::{Declarations, Domain, Federation, Id, Service};
use entente_core::operations::adding::{self, Choices, Novelty, PlannedContract};
use entente_core::operations::contracts::{self, ContractSource, Provider};
use entente_core::operations::editing::{EditEffect, try_edit};
use entente_core::operations::promotion::{self, Mend};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::analysis::{apart, compare};
use crate::dialogs;
use crate::failure::{Failure, Outcome};
use crate::job::Job;

/// Contracts that wait in the shell to be added.
#[derive(Serialize, TS)]
pub struct Found {
    serial: u32,
    /// Their names.
    contracts: Vec<String>,
    refused: Vec<Failure>,
    /// Whose services lack these files, if they are only parts of contracts.
    domain: Option<Id>,
    /// The service for which they were chosen, as files that it lacks.
    supplying: Option<Id>,
}

const READING: &str = "Reading contracts";

pub(super) fn find(job: &Job, paths: &[PathBuf]) -> Outcome<Found> {
    job.begin(READING)?;
    let progress = |done, total| job.go_on(READING, done, total);
    let Ok(fed) = job.state().federation() else {
        return hold(job, contracts::find(paths, &progress)?);
    };
    let domains = Vec::from_iter(fed.all::<Domain>().map(|(id, _)| id));
    let (found, domain) = adding::find(&fed, &domains, paths, &progress)?;
    Ok(Found { domain, ..hold(job, found)? })
}

pub fn fetch_contracts(job: &Job, source: ContractSource) -> Outcome<Found> {
    hold(job, contracts::fetch(&source, &|_, _| job.go_on("Fetching", 0, 0))?)
}

fn hold(job: &Job, found: FoundContracts) -> Outcome<Found> {
    // What was cancelled must not push out what was chosen since.
    job.begin(READING)?;
    let contracts = found.contracts.iter().map(|it| it.name.clone()).collect();
    let refused = found.failures.iter().cloned().map(Failure::from).collect();
    let serial = job.state().found.hold(Ok(Arc::new(found)));
    Ok(Found { serial, contracts, refused, domain: None, supplying: None })
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Chosen {
    Files,
    Folder,
}

pub fn choose_contracts(job: &Job, chosen: Chosen) -> Outcome<Found> {
    let paths = match chosen {
        Chosen::Files => dialogs::contract_files(job, "Choose contracts")?,
        Chosen::Folder => vec![dialogs::folder(job, "Choose a folder of contracts")?],
    };
    find(job, &paths)
}

/// Fails unless the service lacks one of the files.
pub fn choose_missing_files(job: &Job, service: Id) -> Outcome<Found> {
    let paths = dialogs::contract_files(job, "Choose the missing files")?;
    job.begin(READING)?;
    let found = adding::find_parts(&paths, &|done, total| job.go_on(READING, done, total))?;
    let fed = job.state().federation()?;
    adding::supply(&fed, service, &found)?;
    let domain = Some(fed.require::<Service>(service)?.domain);
    Ok(Found { domain, supplying: Some(service), ..hold(job, found)? })
}

#[derive(Clone, Copy, Deserialize, TS)]
pub struct FoundFor {
    found: u32,
    /// `None` for a domain that is yet to be made.
    domain: Option<Id>,
    supplying: Option<Id>,
}

fn planned(job: &Job, fed: &Federation, asked: FoundFor) -> Outcome<Vec<PlannedContract>> {
    let found = job.state().found.get(asked.found)?;
    Ok(match asked.supplying {
        Some(service) => adding::supply(fed, service, &found)?,
        None => adding::plan(fed, asked.domain, &found),
    })
}

#[derive(Serialize, TS)]
pub struct ContractsPlan {
    contracts: Vec<Candidate>,
    /// What those name that are not here already.
    undeclared: Declarations,
}

#[derive(Serialize, TS)]
pub struct Candidate {
    name: String,
    source: String,
    files: usize,
    found_elsewhere: Vec<FoundImport>,
    changes: Vec<ContractDifference>,
    novelty: Novelty,
    service: Option<Id>,
}

pub fn plan_contracts(job: &Job, asked: FoundFor) -> Outcome<ContractsPlan> {
    let fed = job.read(READING)?;
    let planned = planned(job, &fed, asked)?;
    let coming = planned.iter().filter(|it| it.novelty != Novelty::Here);
    let coming = Vec::from_iter(coming.map(|it| it.found.clone()));
    let candidate = |it: PlannedContract| Candidate {
        source: it.found.contract.source().unwrap_or(&it.found.origin).to_owned(),
        files: it.found.contract.files().count(),
        found_elsewhere: it.found.contract.found_elsewhere().to_vec(),
        changes: it.changes(&fed),
        name: it.found.name,
        novelty: it.novelty,
        service: it.service,
    };
    let undeclared = contracts::undeclared(&fed, asked.domain, &coming);
    Ok(ContractsPlan { contracts: planned.into_iter().map(candidate).collect(), undeclared })
}

pub fn undeclared(job: &Job, (found, domain): (u32, Id)) -> Outcome<Declarations> {
    let (fed, found) = (job.state().federation()?, job.state().found.get(found)?);
    Ok(contracts::undeclared(&fed, Some(domain), &found.contracts))
}

#[derive(Deserialize, TS)]
pub struct Addition {
    of: FoundFor,
    /// The name of the domain, if it is yet to be made.
    new_domain: String,
    promoted: bool,
    declare: Declarations,
    /// Positions in the plan.
    replacing: Vec<usize>,
}

fn addition(job: &Job, fed: &Federation, asked: Addition) -> Outcome<adding::Addition> {
    let Addition { of, new_domain, promoted, declare, replacing } = asked;
    let mut choices = Choices::new(of.domain.map_or(Provider::New(new_domain), Provider::Existing));
    (choices.promoted, choices.declare, choices.replacing) = (promoted, Some(declare), replacing);
    Ok(adding::addition(fed, &planned(job, fed, of)?, choices)?)
}

pub fn addition_effect(job: &Job, asked: Addition) -> Outcome<EditEffect> {
    let fed = job.state().federation()?;
    let edit = addition(job, &fed, asked)?.edit;
    compare(job, || try_edit(&fed, edit, Timestamp::now()))
}

/// Gives each contract's service. `seen` is the revision at which the user saw the plan.
pub fn add_contracts(job: &Job, (asked, seen): (Addition, u32)) -> Outcome<Vec<Id>> {
    let addition = addition(job, &*job.state().federation_as_seen(seen)?, asked)?;
    job.write("Adding contracts", |workspace| adding::add(workspace, &addition, seen))
}

/// Of every promoted service; or of one, promoted or not, and the promoted ones of its domain.
pub fn mends(job: &Job, around: Option<Id>) -> Outcome<Vec<Mend>> {
    let fed = job.read("Trying what would unblock the services")?;
    let mut services = promotion::marked(&fed);
    if let Some(own) = around {
        let domain = |id| fed.get::<Service>(id).map(|it| it.domain);
        services.retain(|&id| id != own && domain(id) == domain(own));
        services.insert(0, own);
    }
    apart(job, || promotion::mends_for(&fed, &services))
}
