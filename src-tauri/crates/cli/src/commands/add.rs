use std::ops::ControlFlow;
use std::path::PathBuf;

use entente_core::Result;
use entente_core::analysis::views;
use entente_core::changes::Edit;
use entente_core::contract::{FoundContract, FoundContracts};
use entente_core::io::network::FetchLimits;
use entente_core::io::workspace::Workspace;
use entente_core::io::{files, network};
use entente_core::model::{Declarations, Domain, Federation, Id, Service};
use serde_json::json;

use super::import::also;
use crate::output::{Answer, Output, count};

/// Take in contracts as services of a domain
///
/// Each contract is stored with every file that it imports. One that the domain has already is
/// skipped. All are added as one change, which `entente undo` takes back.
#[derive(clap::Args)]
pub struct Add {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// The domain that provides the services
    domain: String,
    /// WSDL or policy files, folders, zip archives or addresses
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Declare the claims and issuers that the contracts name as the domain's own
    #[arg(long)]
    declare: bool,
    /// Mark the services as offered through the federation
    #[arg(long)]
    promoted: bool,
    /// Create the domain if there is none of that name (a federation's first is always created)
    #[arg(long)]
    new_domain: bool,
    /// Take each PATH as the inquiry address of a UDDI v3 registry, and add what it lists
    #[arg(long)]
    uddi: bool,
    /// Only the services of the registry's business of this name
    #[arg(long, value_name = "NAME", requires = "uddi")]
    business: Option<String>,
}

impl Add {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut workspace = Workspace::open(&self.workspace)?;
        // Finding can take long, so it holds up no other writer, and a slip is told before it.
        self.domain(workspace.federation())?;
        let found = self.find()?;
        workspace.take_turn()?;
        output.acts();
        let before = workspace.federation().clone();
        let (domain, mut edits) = self.domain(&before)?;
        let known = |found: &FoundContract| before.service_with(domain, &found.contract);
        let (old, new): (Vec<_>, Vec<_>) =
            found.contracts.iter().partition(|found| known(found).is_some());
        let undeclared =
            |found: &FoundContract| views::undeclared(&before, Some(domain), &found.contract);
        let declared =
            |found| if self.declare { undeclared(found) } else { Declarations::default() };
        edits.extend(old.iter().map(|found| Edit::Declare { domain, declare: declared(found) }));
        edits.extend(new.iter().map(|found| Edit::AddContract {
            domain,
            name: found.name.clone(),
            contract: found.contract.clone(),
            promoted: self.promoted,
            declare: declared(found),
        }));
        let summary = match new.as_slice() {
            [] => format!("Declare claims and issuers in {}", self.domain),
            [only] => format!("Add service {} to {}", only.name, self.domain),
            several => format!("Add {} to {}", count(several.len(), "service"), self.domain),
        };
        let created = workspace.apply(Edit::Batch { summary, edits })?.created;
        let fed = workspace.federation();
        let added = created
            .into_iter()
            .filter(|&id| fed.get::<Service>(id).is_some())
            .zip(new)
            .map(|(id, found)| (id, found, "added"));
        let skipped = old.into_iter().filter_map(|found| Some((known(found)?, found, "unchanged")));
        let mut services = Vec::new();
        for (id, found, status) in added.chain(skipped) {
            let (service, files) = (fed.name_of(id), found.contract.files().count());
            output.line(format!(
                "{service}: {status} ({} from {})",
                count(files, "file"),
                found.origin
            ));
            let diagnostics: Vec<_> = found.contract.requirements()?.all_diagnostics().collect();
            diagnostics.iter().for_each(|diagnostic| {
                output.message("warning", diagnostic, diagnostic.hint.as_deref())
            });
            let undeclared = views::undeclared(fed, Some(domain), &found.contract);
            if undeclared != Declarations::default() {
                let (claims, issuers) = (
                    count(undeclared.claims.len(), "claim"),
                    count(undeclared.issuers.len(), "issuer"),
                );
                let message = format!(
                    "{service} names {claims} and {issuers} that {} does not declare",
                    self.domain
                );
                output.message(
                    "note",
                    message,
                    Some("If they are its own, run this again with --declare."),
                );
            }
            services.push(json!({ "service": service, "status": status, "source": found.origin, "undeclared": undeclared, "diagnostics": diagnostics }));
        }
        found.failures.iter().for_each(|failure| output.error(failure));
        output.json(&json!({ "services": services, "failures": found.failures }));
        Ok(found.failures.is_empty().into())
    }

    /// The domain, with the edit that creates it if it is new.
    fn domain(&self, fed: &Federation) -> Result<(Id, Vec<Edit>)> {
        match fed.find_domain(&self.domain) {
            Ok(domain) => Ok((domain, Vec::new())),
            Err(_) if self.new_domain || fed.all::<Domain>().next().is_none() => {
                let (id, edit) = fed.reserve(Domain::new(&self.domain));
                Ok((id, vec![edit]))
            }
            Err(error) => Err(also(error, "To create it, add --new-domain.")),
        }
    }

    fn find(&self) -> Result<FoundContracts> {
        let (go_on, limits) = (|_, _| ControlFlow::Continue(()), FetchLimits::default());
        let is_address = |path: &PathBuf| self.uddi || network::is_address(&path.to_string_lossy());
        let (addresses, paths): (Vec<_>, Vec<_>) = self.paths.iter().cloned().partition(is_address);
        let mut found = files::find_contracts(&paths, &go_on)?;
        for address in addresses.iter().map(|address| address.to_string_lossy()) {
            let more = match self.uddi {
                true => {
                    network::fetch_registry(&address, self.business.as_deref(), limits, &go_on)?
                }
                false => network::fetch_contract(&address, limits, &go_on)?,
            };
            found.contracts.extend(more.contracts);
            found.failures.extend(more.failures);
        }
        Ok(found)
    }
}
