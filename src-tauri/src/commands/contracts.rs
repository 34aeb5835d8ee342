//! Taking in contracts: find them, ask the user about them, add them.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use entente_core::analysis::views;
use entente_core::changes::Edit;
use entente_core::contract::FoundContract;
use entente_core::io::network::FetchLimits;
use entente_core::io::{files, network};
use entente_core::model::{Applied, Declarations, Domain, Id};
use entente_core::{Error, ErrorCode, contract};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::failure::{Failure, Outcome};
use crate::job::Job;
use crate::{dialogs, lock};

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
    hold(job, files::find_contracts(paths, &|done, total| job.go_on(READING, done, total))?)
}

#[derive(Deserialize, TS)]
#[serde(tag = "from", rename_all = "lowercase")]
pub enum ContractSource {
    Contract { address: String },
    Uddi { address: String, business: Option<String> },
}

pub fn fetch_contracts(job: &Job, source: ContractSource) -> Outcome<Found> {
    let (limits, watch) = (FetchLimits::default(), |_, _| job.go_on("Fetching", 0, 0));
    let found = match source {
        ContractSource::Contract { address } => network::fetch_contract(&address, limits, &watch)?,
        ContractSource::Uddi { address, business } => {
            network::fetch_registry(&address, business.as_deref(), limits, &watch)?
        }
    };
    hold(job, found)
}

fn hold(job: &Job, found: contract::FoundContracts) -> Outcome<Found> {
    // What was cancelled must not push out what was chosen since.
    job.begin(READING)?;
    let candidate = |found: &FoundContract| Candidate {
        name: found.name.clone(),
        root: found.origin.clone(),
        files: found.contract.files().count(),
    };
    let contracts = found.contracts.iter().map(candidate).collect();
    let mut waiting = lock(&job.state().found);
    *waiting = (waiting.0 + 1, found.contracts.into());
    let refused = found.failures.into_iter().map(Failure::from).collect();
    Ok(Found { serial: waiting.0, contracts, refused })
}

fn waiting(job: &Job, serial: u32) -> Outcome<Arc<[FoundContract]>> {
    let (current, contracts) = lock(&job.state().found).clone();
    if current == serial {
        return Ok(contracts);
    }
    let error = Error::new(ErrorCode::Stale, "other contracts were chosen meanwhile");
    Err(error.hint("Choose these again.").into())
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
    let federation = job.state().federation()?;
    let mut all = Declarations::default();
    for found in waiting(job, found)?.iter() {
        let named = views::undeclared(&federation, domain, &found.contract);
        all.claims.extend(named.claims);
        all.issuers.extend(named.issuers);
    }
    for uris in [&mut all.claims, &mut all.issuers] {
        let mut seen = HashSet::new();
        uris.retain(|uri| seen.insert(uri.clone()));
    }
    Ok(all)
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Provider {
    Existing(Id),
    New(String),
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
    job.begin("Adding contracts")?;
    let (found, federation) = (waiting(job, found)?, job.state().federation()?);
    let (domain, mut edits) = match provider {
        Provider::Existing(domain) => (domain, Vec::new()),
        Provider::New(name) => {
            let (domain, edit) = federation.reserve(Domain::new(name));
            (domain, vec![edit])
        }
    };
    edits.push(Edit::Declare { domain, declare });
    let new =
        found.iter().filter(|found| federation.service_with(domain, &found.contract).is_none());
    edits.extend(new.map(|found| Edit::AddContract {
        domain,
        name: found.name.clone(),
        contract: found.contract.clone(),
        promoted,
        declare: Declarations::default(),
    }));
    let summary = match &*found {
        [only] => format!("Add contract {}", only.name),
        several => format!("Add {} contracts", several.len()),
    };
    super::editing::apply(job, Edit::Batch { summary, edits })?;
    let federation = job.state().federation()?;
    Ok(found.iter().filter_map(|found| federation.service_with(domain, &found.contract)).collect())
}

pub fn replace_contract(job: &Job, service: Id) -> Outcome<Applied> {
    let path = dialogs::contract_file(job)?;
    job.begin("Reading the contract")?;
    let contract = Arc::new(files::read_contract(&path)?);
    super::editing::apply(job, Edit::ReplaceContract { service, contract })
}
