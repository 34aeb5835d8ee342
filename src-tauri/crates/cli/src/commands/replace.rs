//! `add --replace`: a new version of a service's contract.

use entente_core::changes::negotiation::ProposalEffect;
use entente_core::contract::{ContractDifference, FoundContracts};
use entente_core::model::{Declarations, Federation, Id};
use entente_core::operations::replacing::{self, Replacement};
use entente_core::operations::workspace::Workspace;
use entente_core::{Error, ErrorCode, Result};
use jiff::Timestamp;
use serde_json::json;

use super::effect::print_effect;
use crate::output::{Answer, Output, count};

/// The service `name` of `domain`, which may be written before it.
pub fn service_of(fed: &Federation, domain: &str, name: &str) -> Result<Id> {
    let own = name.strip_prefix(&format!("{domain}/")).unwrap_or(name);
    if own.contains('/') {
        return Err(Error::new(ErrorCode::Invalid, format!("{name} is no service of {domain}"))
            .hint("Name the domain that provides it."));
    }
    fed.find_service(&format!("{domain}/{own}"))
}

pub fn print_changes(output: &mut Output, changes: &[ContractDifference]) {
    for change in changes {
        let lead = if change.can_turn_away { "  can turn callers away: " } else { "  harmless: " };
        output.paragraph(lead, &change.text);
    }
}

pub fn run(
    output: &mut Output,
    workspace: &mut Workspace,
    service: Id,
    found: FoundContracts,
    declare: Option<Declarations>,
    dry_run: bool,
) -> Result<Answer> {
    found.failures.into_iter().next().map_or(Ok(()), Err)?;
    let [found] = found.contracts.as_slice() else {
        let message = format!("a service has one contract, not {}", found.contracts.len());
        return Err(Error::new(ErrorCode::Invalid, message).hint("Name its root file alone."));
    };
    let (fed, seen) = (workspace.federation().clone(), workspace.version());
    let Replacement { edit, after, changes, dropped, undeclared, .. } =
        replacing::replacement(&fed, service, found, declare)?;
    let effect = ProposalEffect::between(&fed, &after, Timestamp::now())?;
    let is_same = fed.record(service) == after.record(service);
    let applied = !dry_run && workspace.apply_as_seen(edit, seen, None)?.changed;
    let (name, status) = (fed.name_of(service), if is_same { "unchanged" } else { "replaced" });
    let would = if dry_run { "would be " } else { "" };
    output.line(format!("{name}: {would}{status} (from {})", found.origin));
    print_changes(output, &changes);
    output.paragraphs("  ", &dropped);
    print_effect(output, &effect);
    let diagnostics = Vec::from_iter(found.contract.requirements()?.all_diagnostics());
    diagnostics.iter().for_each(|it| output.message("warning", it, it.hint.as_deref()));
    if undeclared != Declarations::default() {
        let claims = count(undeclared.claims.len(), "claim");
        let issuers = count(undeclared.issuers.len(), "issuer");
        let message =
            format!("{name} names {claims} and {issuers} that its domain does not declare");
        output.message(
            "note",
            message,
            Some("If they are its own, run this again with --declare."),
        );
    }
    let service = json!({
        "service": name, "status": status, "source": found.origin, "undeclared": undeclared,
        "diagnostics": diagnostics, "changes": changes, "dropped": dropped,
    });
    output.json(
        &json!({ "services": [service], "failures": [], "effect": effect, "applied": applied }),
    );
    Ok(Answer::Yes)
}
