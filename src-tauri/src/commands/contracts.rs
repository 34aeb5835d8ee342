//! Taking in contracts: find them, ask the user about them, add them.

use std::path::PathBuf;

use entente_core::contract::{FoundContract, FoundContracts};
use entente_core::model::{Applied, Declarations, Id};
use entente_core::operations::contracts;
use entente_core::operations::contracts::{ContractSource, Provider};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::dialogs;
use crate::failure::{Failure, Outcome};
use crate::job::Job;

/// Contracts that wait in the shell to be added.
#[derive(Serialize, TS)]
pub struct Found {
    serial: u32,
    contracts: Vec<Candidate>,
    refused: Vec<Failure>,
}

#[derive(Serialize, TS)]
pub struct Candidate {
    name: String,
    root: String,
    files: usize,
}

const READING: &str = "Reading contracts";

pub(super) fn find(job: &Job, paths: &[PathBuf]) -> Outcome<Found> {
    job.begin(READING)?;
    hold(job, contracts::find(paths, &|done, total| job.go_on(READING, done, total))?)
}

pub fn fetch_contracts(job: &Job, source: ContractSource) -> Outcome<Found> {
    hold(job, contracts::fetch(&source, &|_, _| job.go_on("Fetching", 0, 0))?)
}

fn hold(job: &Job, found: FoundContracts) -> Outcome<Found> {
    // What was cancelled must not push out what was chosen since.
    job.begin(READING)?;
    let candidate = |found: &FoundContract| Candidate {
        name: found.name.clone(),
        root: found.origin.clone(),
        files: found.contract.files().count(),
    };
    let contracts = found.contracts.iter().map(candidate).collect();
    let refused = found.failures.into_iter().map(Failure::from).collect();
    Ok(Found { serial: job.state().found.hold(Ok(found.contracts.into())), contracts, refused })
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Chosen {
    Files,
    Folder,
}

pub fn choose_contracts(job: &Job, chosen: Chosen) -> Outcome<Found> {
    let paths = match chosen {
        Chosen::Files => dialogs::contract_files(job)?,
        Chosen::Folder => vec![dialogs::folder(job, "Choose a folder of contracts")?],
    };
    find(job, &paths)
}

#[derive(Deserialize, TS)]
pub struct FoundFor {
    found: u32,
    /// `None` for a domain that is yet to be made.
    domain: Option<Id>,
}

pub fn undeclared(job: &Job, FoundFor { found, domain }: FoundFor) -> Outcome<Declarations> {
    Ok(contracts::undeclared(&*job.state().federation()?, domain, &job.state().found.get(found)?))
}

#[derive(Deserialize, TS)]
pub struct Addition {
    found: u32,
    provider: Provider,
    promoted: bool,
    declare: Declarations,
}

/// Gives the services that have these contracts. One that the domain has is not added twice.
pub fn add_contracts(job: &Job, addition: Addition) -> Outcome<Vec<Id>> {
    let Addition { found, provider, promoted, declare } = addition;
    let found = job.state().found.get(found)?;
    let summary = |_: &[&FoundContract]| match &*found {
        [only] => format!("Add contract {}", only.name),
        several => format!("Add {} contracts", several.len()),
    };
    let services = job.write("Adding contracts", |workspace| {
        contracts::add(workspace, &found, provider, promoted, Some(declare), summary)
    })?;
    Ok(services.into_iter().map(|(service, _)| service).collect())
}

pub fn replace_contract(job: &Job, service: Id) -> Outcome<Applied> {
    let path = dialogs::file_to_read(job, "Choose the contract")?;
    job.begin("Reading the contract")?;
    super::editing::apply(job, contracts::replacement(service, &path)?)
}
