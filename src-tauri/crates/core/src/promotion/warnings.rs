//! What does not block a promotion, but would surprise its owner later.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{PromotedFile, Restated};
use crate::contract::namespaces::SIGNATURE;
use crate::contract::{Operation, Reading, Requirements, paths};
use crate::logic::{Formula, Gate, Program};
use crate::model::{Attribute, Condition, Federation, IDENTITY_DIALECT, Id, Service, Source};
use crate::text::quoted_list;
use crate::{Diagnostic, DiagnosticCode, Place, Remedy};

pub(super) fn about_tokens(
    program: &Program,
    fed: &Federation,
    service: &Service,
    requirements: &Requirements,
    tokens: &[Restated],
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let is_known = !requirements.diagnostics.iter().any(Diagnostic::blocks);
    let actions = fed.actions_of(service).unwrap_or_default();
    let is_federated = |&token: &usize| !service.keeps(&requirements.tokens[token]);
    let (mut closed, mut open, mut missing) = (Vec::new(), Vec::new(), BTreeSet::new());
    let operations: FxHashMap<&str, &Operation> =
        requirements.operations.iter().map(|operation| (&*operation.name, operation)).collect();
    let mut needed_for = FxHashMap::default();
    let ruled: FxHashSet<&str> =
        service.permit.iter().filter_map(|rule| rule.action.as_deref()).collect();
    for &action in &actions {
        let alternatives = (operations.get(action))
            .map_or_else(|| requirements.general.clone(), |operation| operation.alternatives());
        closed.extend(alternatives.is_empty().then_some(action));
        open.extend(
            (!alternatives.is_empty() && !alternatives.iter().flatten().any(is_federated))
                .then_some(action),
        );
        // Actions with no rule of their own all need the same.
        let needed = (needed_for.entry(ruled.get(action)))
            .or_insert_with(|| needed_by_rules(program, fed, service, action));
        for alternative in
            alternatives.iter().filter(|all| all.iter().any(|&token| tokens[token].is_promoted))
        {
            let is_asked = |id: &&Id| {
                alternative
                    .iter()
                    .flat_map(|&token| &tokens[token].claims)
                    .any(|claim| claim.attribute == **id)
            };
            missing.extend(needed.iter().filter(|id| !is_asked(id)));
        }
    }
    if is_known && !open.is_empty() {
        let what = match open.len() == actions.len() {
            true if tokens.is_empty() => "the contract has no requirement".to_owned(),
            true => "no operation needs a token that is promoted".to_owned(),
            false => format!("no promoted token is needed for {}", quoted_list(&open)),
        };
        let hint =
            "If callers need a token, attach a policy with an `IssuedToken` to the original.";
        warnings.push(Diagnostic::new(
            DiagnosticCode::NoRequirement,
            format!("{what}, so the federation will not be asked for a token"),
            hint,
        ));
    }
    if is_known && !closed.is_empty() {
        let message = format!(
            "the policy of {} has no alternative, so no caller can meet it",
            quoted_list(closed)
        );
        warnings.push(Diagnostic::new(
            DiagnosticCode::NoAlternative,
            message,
            "Look for an empty `ExactlyOne`.",
        ));
    }
    if !missing.is_empty() {
        let names = quoted_list(missing.iter().map(|&id| fed.name_of(id)));
        let message =
            format!("the permit rules need {names}, which the promoted contract does not ask for");
        let hint = "Add them to the service's `also_request`, to list them as optional claims.";
        let remedy = Remedy::AlsoRequest { attributes: missing.into_iter().collect() };
        warnings.push(Diagnostic::new(DiagnosticCode::NotRequested, message, hint).remedy(remedy));
    }
    if fed.settings().dialect != IDENTITY_DIALECT
        && tokens.iter().any(|token| !token.claims.is_empty())
    {
        let message = "stock Apache CXF checks claims only in the identity dialect, and the federation has another";
        let hint = "Where CXF enforces this contract, give it a `ClaimsPolicyValidator` for the federation's dialect.";
        warnings.push(Diagnostic::new(DiagnosticCode::Dialect, message, hint));
    }
    warnings
}

/// The federated attributes through which a caller can meet a permit rule of the action.
fn needed_by_rules(
    program: &Program,
    fed: &Federation,
    service: &Service,
    action: &str,
) -> BTreeSet<Id> {
    let is_claim = |condition: &&Condition| {
        fed.get::<Attribute>(condition.attribute).is_some_and(|a| a.source != Source::Request)
    };
    let mut needed = BTreeSet::new();
    for rule in
        service.permit.iter().filter(|rule| rule.action.as_deref().is_none_or(|own| own == action))
    {
        let demand = Formula::all_of(
            rule.when.iter().filter(is_claim).map(|condition| program.atom(condition)),
        );
        let gate = Gate::Inbound(service.domain);
        // Past the limit, each condition by itself still names every attribute that may matter.
        let sources =
            program.before(gate, &demand).map(|sets| vec![sets.into()]).unwrap_or_else(|_| {
                demand
                    .sets()
                    .iter()
                    .flatten()
                    .filter_map(|&atom| program.yielding(gate, atom).ok())
                    .collect::<Vec<_>>()
            });
        needed.extend(
            sources.iter().flat_map(|sets| sets.sets()).flatten().map(|atom| atom.attribute),
        );
    }
    needed
}

pub(super) fn about_files(reading: &Reading, files: &[PromotedFile]) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for file in files.iter().filter(|file| file.is_changed()) {
        let Ok(parsed) = file.original.parsed() else { continue };
        parsed.document.root().walk(|element| {
            if element.name() == "Signature" && element.namespace() == SIGNATURE {
                let warning = Diagnostic::new(
                    DiagnosticCode::Signed,
                    "this signature no longer holds",
                    "Sign the promoted contract again, or remove the signature.",
                );
                warnings.push(warning.at(Place::line(file.path(), element.line())));
            }
            true
        });
    }
    for link in
        reading.links.iter().filter(|link| link.from != link.to && files[link.to].is_changed())
    {
        let target = files[link.to].path();
        if !link.location.is_empty()
            && !paths::leads_to(files[link.from].path(), &link.location, target)
        {
            let message = format!(
                "`{target}` is promoted too, but this still refers to it as `{}`",
                link.location
            );
            let hint = format!(
                "A partner's tools would read the original from there. Change the location to `{}` in the original, or serve the promoted file at that address.",
                paths::file_name(target)
            );
            warnings.push(
                Diagnostic::new(DiagnosticCode::RemoteImport, message, hint)
                    .at(Place::line(files[link.from].path(), link.line)),
            );
        }
    }
    warnings
}
