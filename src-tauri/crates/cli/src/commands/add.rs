use std::ops::ControlFlow;
use std::path::PathBuf;

use entente_core::Result;
use entente_core::contract::FoundContracts;
use entente_core::model::{Declarations, Federation, Id, Service};
use entente_core::operations::adding::{self, Choices, Novelty, PlannedContract};
use entente_core::operations::contracts::{self, ContractSource, Provider};
use entente_core::operations::editing::EditEffect;
use entente_core::operations::promotion::remarks;
use entente_core::operations::workspace::Workspace;
use jiff::Timestamp;
use serde_json::{Value, json};

use super::effect::print_effect;
use super::import::domain_named;
use super::replace;
use crate::output::{Answer, Output, count};

/// Take in contracts as services of a domain
///
/// Each contract is stored with every file that it imports. One that the domain has already is
/// skipped, and a file that one of its services lacks joins that service. All are added as one
/// change, which `entente undo` takes back.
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
    /// Where a file has changed since it was added, replace that service's contract
    #[arg(long, conflicts_with = "replace")]
    update: bool,
    /// Only show what would be added or replaced
    #[arg(long)]
    dry_run: bool,
}

impl Add {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut workspace = Workspace::open(&self.workspace)?;
        // Finding can take long, so it holds up no other writer, and a slip is told before it.
        let domain =
            existing(&domain_named(workspace.federation(), &self.domain, self.new_domain)?);
        let found = self.find(workspace.federation(), domain.filter(|_| self.replace.is_none()))?;
        if !self.dry_run {
            workspace.take_turn()?;
            output.acts();
        }
        let declare = (!self.declare).then(Declarations::default);
        if let Some(name) = &self.replace {
            let service = replace::service_of(workspace.federation(), &self.domain, name)?;
            return replace::run(output, &mut workspace, service, found, declare, self.dry_run);
        }
        let (before, seen) = (workspace.federation().clone(), workspace.version());
        let mut choices = Choices::new(domain_named(&before, &self.domain, self.new_domain)?);
        let planned = adding::plan(&before, existing(&choices.provider), &found);
        (choices.promoted, choices.declare) = (self.promoted, declare);
        choices
            .replacing
            .extend((0..planned.len()).filter(|&at| self.status(&planned[at]) == "replaced"));
        let addition = adding::addition(&before, &planned, choices)?;
        let (fed, ids) = if self.dry_run {
            let (after, applied) = before.edited(addition.edit.clone())?;
            let ids = addition.services(&after, &applied.created);
            (after.into(), ids)
        } else {
            let ids = adding::add(&mut workspace, &addition, seen)?;
            (workspace.federation().clone(), ids)
        };
        let mut each = Vec::from_iter(ids.into_iter().zip(&planned));
        each.sort_by_key(|(_, it)| it.novelty == Novelty::Here);
        let services =
            each.into_iter().map(|(id, planned)| self.report(output, [&before, &fed], id, planned));
        let services = services.collect::<Result<Vec<_>>>()?;
        found.failures.iter().for_each(|failure| output.error(failure));
        if planned.len() > 1 {
            output.line(totals(&planned));
        }
        // New services admit nobody yet, so only a change to one that was there has an effect to tell.
        let changes_one =
            planned.iter().any(|it| matches!(self.status(it), "completed" | "replaced"));
        let effect = changes_one
            .then(|| EditEffect::between(&before, &fed, Timestamp::now()))
            .transpose()?;
        effect.iter().for_each(|effect| print_effect(output, effect));
        output.json(&json!({ "services": services, "failures": found.failures, "effect": effect }));
        Ok(found.failures.is_empty().into())
    }

    fn status(&self, planned: &PlannedContract) -> &'static str {
        match planned.novelty {
            Novelty::Here => "unchanged",
            Novelty::Completes => "completed",
            Novelty::NewVersion if self.update => "replaced",
            _ => "added",
        }
    }

    /// Prints what has become of one contract, and gives that as JSON.
    fn report(
        &self,
        output: &mut Output,
        [before, fed]: [&Federation; 2],
        id: Id,
        planned: &PlannedContract,
    ) -> Result<Value> {
        let (found, status, service) = (&planned.found, self.status(planned), fed.name_of(id));
        let would = if self.dry_run { "would be " } else { "" };
        let files = count(found.contract.files().count(), "file");
        output.line(format!("{service}: {would}{status} ({files} from {})", found.origin));
        let imports = found.contract.found_elsewhere();
        for import in imports.iter().filter(|_| planned.novelty != Novelty::Here) {
            output.line(format!("  found the import {} at {}", import.location, import.source));
        }
        let changes = planned.changes(before);
        replace::print_changes(output, &changes);
        let diagnostics = Vec::from_iter(found.contract.requirements()?.all_diagnostics().cloned());
        // What a service that is here lacks is for `promote` to say: it may have more than was found.
        for remark in remarks(&diagnostics).iter().filter(|_| planned.novelty != Novelty::Here) {
            output.message("warning", &remark.diagnostic, remark.diagnostic.hint.as_deref());
        }
        let domain = Some(fed.require::<Service>(id)?.domain);
        let undeclared = contracts::undeclared(fed, domain, std::slice::from_ref(found));
        if undeclared != Declarations::default() {
            let claims = count(undeclared.claims.len(), "claim");
            let (issuers, domain) = (count(undeclared.issuers.len(), "issuer"), &self.domain);
            let message =
                format!("{service} names {claims} and {issuers} that {domain} does not declare");
            let hint = "If they are its own, run this again with --declare.";
            output.message("note", message, Some(hint));
        }
        let older = planned.service.filter(|&it| it != id).map(|id| fed.name_of(id));
        if let Some(older) = &older {
            let (is, flag) = match planned.novelty {
                Novelty::NewVersion => ("is", "--update".to_owned()),
                _ => ("looks like", format!("--replace {older}")),
            };
            let message =
                format!("{service} {is} a new version of {older}, and has none of its rules");
            let undo = if self.dry_run { "" } else { "undo this and " };
            output.message(
                "note",
                message,
                Some(&format!("To keep them, {undo}add it with {flag}.")),
            );
        }
        Ok(json!({
            "service": service, "looks_like": older, "status": status, "novelty": planned.novelty,
            "source": found.origin, "found_elsewhere": imports, "undeclared": undeclared,
            "diagnostics": diagnostics, "changes": changes,
        }))
    }

    /// With a `domain`, files that its services lack count too.
    fn find(&self, fed: &Federation, domain: Option<Id>) -> Result<FoundContracts> {
        let go_on = |_, _| ControlFlow::Continue(());
        let is_address = |it: &PathBuf| self.uddi || contracts::is_address(&it.to_string_lossy());
        let (addresses, paths): (Vec<_>, Vec<_>) = self.paths.iter().cloned().partition(is_address);
        let mut found = adding::find(fed, domain.as_slice(), &paths, &go_on)?.0;
        for address in addresses.iter().map(|address| address.to_string_lossy().into_owned()) {
            let source = match self.uddi {
                true => ContractSource::Uddi { address, business: self.business.clone() },
                false => ContractSource::Contract { address },
            };
            found.extend(contracts::fetch(&source, &go_on)?);
        }
        Ok(found)
    }
}

fn existing(provider: &Provider) -> Option<Id> {
    if let Provider::Existing(domain) = provider { Some(*domain) } else { None }
}

/// `68 contracts: 2 new, 65 here already, 1 new version`.
fn totals(planned: &[PlannedContract]) -> String {
    let number = |novelty| planned.iter().filter(|it| it.novelty == novelty).count();
    let parts = [
        format!("{} new", number(Novelty::New)),
        format!("{} here already", number(Novelty::Here)),
        count(number(Novelty::NewVersion), "new version"),
        format!("{} with files that were missing", number(Novelty::Completes)),
    ];
    let parts = Vec::from_iter(parts.into_iter().filter(|part| !part.starts_with("0 ")));
    format!("{}: {}", count(planned.len(), "contract"), parts.join(", "))
}
