use std::ops::ControlFlow;
use std::path::PathBuf;

use entente_core::Result;
use entente_core::contract::{FoundContract, FoundContracts};
use entente_core::model::{Declarations, Service};
use entente_core::operations::contracts;
use entente_core::operations::contracts::{ContractSource, Provider};
use entente_core::operations::replacing::predecessors;
use entente_core::operations::workspace::Workspace;
use serde_json::json;

use super::import::domain_named;
use super::replace;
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
    /// Make it the new contract of this service, which keeps its rules; shows what changes for callers
    #[arg(long, value_name = "SERVICE", conflicts_with_all = ["promoted", "new_domain"])]
    replace: Option<String>,
    /// Only show what --replace would change
    #[arg(long, requires = "replace")]
    dry_run: bool,
}

impl Add {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut workspace = Workspace::open(&self.workspace)?;
        // Finding can take long, so it holds up no other writer, and a slip is told before it.
        domain_named(workspace.federation(), &self.domain, self.new_domain)?;
        let found = self.find()?;
        if !self.dry_run {
            workspace.take_turn()?;
            output.acts();
        }
        let declare = (!self.declare).then(Declarations::default);
        if let Some(name) = &self.replace {
            let service = replace::service_of(workspace.federation(), &self.domain, name)?;
            return replace::run(output, &mut workspace, service, found, declare, self.dry_run);
        }
        let provider = domain_named(workspace.federation(), &self.domain, self.new_domain)?;
        let summary = |new: &[&FoundContract]| match new {
            [] => format!("Declare claims and issuers in {}", self.domain),
            [only] => format!("Add service {} to {}", only.name, self.domain),
            several => format!("Add {} to {}", count(several.len(), "service"), self.domain),
        };
        let all = &found.contracts;
        let older = match provider {
            Provider::Existing(domain) => predecessors(workspace.federation(), domain, all),
            Provider::New(_) => vec![None; all.len()],
        };
        let added = contracts::add(&mut workspace, all, provider, self.promoted, declare, summary)?;
        let (new, old): (Vec<_>, Vec<_>) =
            added.into_iter().zip(all.iter().zip(older)).partition(|(it, _)| it.1);
        let (fed, mut services) = (workspace.federation(), Vec::new());
        for ((id, is_new), (found, older)) in new.into_iter().chain(old) {
            let status = if is_new { "added" } else { "unchanged" };
            let (service, files) = (fed.name_of(id), count(found.contract.files().count(), "file"));
            output.line(format!("{service}: {status} ({files} from {})", found.origin));
            let diagnostics: Vec<_> = found.contract.requirements()?.all_diagnostics().collect();
            diagnostics.iter().for_each(|it| output.message("warning", it, it.hint.as_deref()));
            let domain = Some(fed.require::<Service>(id)?.domain);
            let undeclared = contracts::undeclared(fed, domain, std::slice::from_ref(found));
            if undeclared != Declarations::default() {
                let claims = count(undeclared.claims.len(), "claim");
                let (issuers, domain) = (count(undeclared.issuers.len(), "issuer"), &self.domain);
                let message = format!(
                    "{service} names {claims} and {issuers} that {domain} does not declare"
                );
                let hint = "If they are its own, run this again with --declare.";
                output.message("note", message, Some(hint));
            }
            let older = older.map(|id| fed.name_of(id));
            if let Some(older) = &older {
                let message = format!(
                    "{service} looks like a new version of {older}, and has none of its rules"
                );
                let hint = format!("To keep them, undo this and add it with --replace {older}.");
                output.message("note", message, Some(&hint));
            }
            services.push(json!({ "service": service, "looks_like": older, "status": status, "source": found.origin, "undeclared": undeclared, "diagnostics": diagnostics }));
        }
        found.failures.iter().for_each(|failure| output.error(failure));
        output.json(&json!({ "services": services, "failures": found.failures }));
        Ok(found.failures.is_empty().into())
    }

    fn find(&self) -> Result<FoundContracts> {
        let go_on = |_, _| ControlFlow::Continue(());
        let is_address = |it: &PathBuf| self.uddi || contracts::is_address(&it.to_string_lossy());
        let (addresses, paths): (Vec<_>, Vec<_>) = self.paths.iter().cloned().partition(is_address);
        let mut found = contracts::find(&paths, &go_on)?;
        for address in addresses.iter().map(|address| address.to_string_lossy().into_owned()) {
            let source = match self.uddi {
                true => ContractSource::Uddi { address, business: self.business.clone() },
                false => ContractSource::Contract { address },
            };
            let more = contracts::fetch(&source, &go_on)?;
            found.contracts.extend(more.contracts);
            found.failures.extend(more.failures);
        }
        Ok(found)
    }
}
