//! Adding contracts to a domain: what each would be to it, and the one edit that takes them in.

use std::path::PathBuf;

use rustc_hash::FxHashSet;
use tracing::instrument;

use super::contracts::{Provider, undeclared};
use super::replacing;
use super::workspace::Workspace;
use crate::base::cancel::Progress;
use crate::base::text::count;
use crate::base::{Error, Result};
use crate::changes::Edit;
pub use crate::changes::found_contracts::{Novelty, PlannedContract, plan, supply};
use crate::contract::FoundContracts;
use crate::io::files::find_with_parts;
use crate::model::{Declarations, Domain, Federation, Id, Service};

/// As [`contracts::find`](super::contracts::find), but files that are no contract are welcome if
/// a service of one of `domains` lacks them. Gives the first such domain too.
pub fn find(
    fed: &Federation,
    domains: &[Id],
    paths: &[PathBuf],
    progress: Progress,
) -> Result<(FoundContracts, Option<Id>)> {
    let (found, nothing) = find_with_parts(paths, progress)?;
    let is_completed = |&domain: &Id| {
        plan(fed, Some(domain), &found).iter().any(|it| it.novelty == Novelty::Completes)
    };
    let are_parts = found.contracts.iter().all(|it| !it.contract.serves());
    let domain = domains.iter().copied().filter(|_| are_parts).find(is_completed);
    nothing.filter(|_| domain.is_none()).map_or(Ok((found, domain)), Err)
}

/// Reads files for [`supply`], whether or not a whole contract is among them.
pub fn find_parts(paths: &[PathBuf], progress: Progress) -> Result<FoundContracts> {
    Ok(find_with_parts(paths, progress)?.0)
}

/// How planned contracts are to be taken in.
#[derive(Debug)]
#[non_exhaustive]
pub struct Choices {
    /// Whose services they become.
    pub provider: Provider,
    /// Whether new services are offered through the federation.
    pub promoted: bool,
    /// The claims and issuers that become the domain's own; `None` is all that the contracts name.
    pub declare: Option<Declarations>,
    /// The positions of those that replace the contract of their `service`. Any other new version
    /// is added beside the old one.
    pub replacing: Vec<usize>,
}

impl Choices {
    /// Nothing is offered, declared or replaced.
    pub fn new(provider: Provider) -> Self {
        Self { provider, promoted: false, declare: Some(Default::default()), replacing: Vec::new() }
    }
}

/// Taking in some contracts, ready to be tried or made.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Addition {
    /// The edit that does it.
    pub edit: Edit,
    /// For each planned contract, the service that it goes to; `None` for one that is added.
    targets: Vec<Option<Id>>,
}

impl Addition {
    /// Each planned contract's service in `after`, given the records that the edit `created`.
    pub fn services(&self, after: &Federation, created: &[Id]) -> Vec<Id> {
        let mut new = created.iter().copied().filter(|&id| after.get::<Service>(id).is_some());
        self.targets.iter().filter_map(|target| target.or_else(|| new.next())).collect()
    }
}

/// Works out the edit, and changes nothing.
#[instrument(name = "plan_addition", skip_all, fields(contracts = planned.len()))]
pub fn addition(
    fed: &Federation,
    planned: &[PlannedContract],
    choices: Choices,
) -> Result<Addition> {
    let Choices { provider, promoted, declare, replacing } = choices;
    let (mut edits, mut targets) = (Vec::new(), Vec::new());
    let (domain, domain_name) = match provider {
        Provider::Existing(domain) => (domain, fed.name_of(domain)),
        Provider::New(name) => {
            let (domain, creation) = fed.reserve(Domain::new(name.clone()));
            edits.push(creation);
            (domain, name)
        }
    };
    let all = || Vec::from_iter(planned.iter().map(|it| it.found.clone()));
    let declare = declare.unwrap_or_else(|| undeclared(fed, Some(domain), &all()));
    edits.push(Edit::Declare { domain, declare });
    let (replacing, mut replaced) = (FxHashSet::from_iter(replacing), FxHashSet::default());
    let [mut added, mut completed, mut renewed] = [const { Vec::<&str>::new() }; 3];
    for (at, PlannedContract { found, novelty, service }) in planned.iter().enumerate() {
        let is_settled = matches!(novelty, Novelty::Here | Novelty::Completes);
        let (target, contract) =
            (service.filter(|_| is_settled || replacing.contains(&at)), found.contract.clone());
        targets.push(target);
        match target {
            Some(_) if *novelty == Novelty::Here => {}
            Some(service) if !replaced.insert(service) => {
                let message =
                    format!("two contracts cannot both replace that of {}", fed.name_of(service));
                return Err(Error::invalid(message).hint("Choose one of them."));
            }
            Some(service) => {
                edits.extend(replacing::edits(fed, service, contract)?.0);
                let names = if is_settled { &mut completed } else { &mut renewed };
                names.push(&fed.require::<Service>(service)?.name);
            }
            None => {
                let (name, declare) = (found.name.clone(), Declarations::default());
                edits.push(Edit::AddContract { domain, name, contract, promoted, declare });
                added.push(&found.name);
            }
        }
    }
    let summary =
        summary(&domain_name, [("Add", added), ("Complete", completed), ("Update", renewed)]);
    Ok(Addition { edit: Edit::Batch { summary, edits }, targets })
}

/// Makes an addition that was worked out at the version `seen`. Gives each contract's service.
#[instrument(name = "add_contracts", skip_all)]
pub fn add(workspace: &mut Workspace, addition: &Addition, seen: u32) -> Result<Vec<Id>> {
    let created = workspace.apply_as_seen(addition.edit.clone(), seen, None)?.created;
    Ok(addition.services(workspace.federation(), &created))
}

/// `Add 3 services to City`, or `Add service a, update 2 services in City`.
fn summary(domain: &str, deeds: [(&str, Vec<&str>); 3]) -> String {
    let mut parts: Vec<String> = Vec::new();
    for (verb, names) in &deeds {
        let verb = if parts.is_empty() { verb.to_string() } else { verb.to_lowercase() };
        match names[..] {
            [] => {}
            [only] => parts.push(format!("{verb} service {only}")),
            _ => parts.push(format!("{verb} {}", count(names.len(), "service"))),
        }
    }
    match &parts[..] {
        [] => format!("Declare claims and issuers in {domain}"),
        [only] if !deeds[0].1.is_empty() => format!("{only} to {domain}"),
        _ => format!("{} in {domain}", parts.join(", ")),
    }
}
