//! What a domain's decision point admits: one hop, in the domain's own attributes.

use super::elements::{encoded, identifier, policy, rule};
use super::expression::{Writer, all, any, call_has, truth, value};
use super::terms;
use crate::analysis::access::Guard;
use crate::analysis::logic::Exchange;
use crate::base::{Keyword, Result};
use crate::formats::export::markup::Node;
use crate::model::{Agreement, Id, Service, Table};

const ROUTE_IS_OPEN: &str = "route-is-open";

/// An agreement, as the provider's policies test it.
struct Partner<'a> {
    name: String,
    has_rows: bool,
    entrusts: &'a [Id],
    /// Whether the call comes from this partner, within the terms.
    is_calling: Node,
}

pub(super) fn policy_set(writer: &mut Writer, domain: Id, guards: &[Guard]) -> Result<Node> {
    let fed = writer.logic.fed;
    let mut partners = Vec::new();
    for (id, agreement) in fed.all::<Agreement>().filter(|(_, it)| it.domain == domain) {
        let name = fed.name_of(agreement.from);
        partners.push(Partner {
            is_calling: all([call_has("origin", &name), terms::hold(writer.draft, id)?]),
            has_rows: writer.logic.program.tables.contains_key(&Table::Agreement(id)),
            entrusts: &agreement.entrusts,
            name,
        });
    }
    let mut policies = Vec::new();
    for actions in guards.chunk_by(|a, b| a.service == b.service) {
        if actions[0].domain == domain && !actions[0].is_imported {
            policies.push(service_policy(writer, actions, &partners, guards)?);
        }
    }
    let own = || guards.iter().filter(|guard| guard.domain == domain);
    let called = own().flat_map(|guard| guard.calls).map(|&(callee, _)| &guards[callee]);
    writer.draft.note_imported(own().chain(called).map(|guard| guard.service));
    if own().any(|guard| !guard.calls.is_empty()) {
        writer.draft.note(
            "A policy decides one hop. The calls that an action makes come with its permit as \
             advice, and each must be decided by the policy of the domain that it goes to.",
        );
    }
    let description = format!("Who is admitted to the services of {}.", fed.name_of(domain));
    let id = identifier(writer.draft, "policies", domain);
    Ok(super::elements::policy_set(id, description, policies))
}

fn service_policy(
    writer: &mut Writer,
    actions: &[Guard],
    partners: &[Partner],
    guards: &[Guard],
) -> Result<Node> {
    let (fed, id) = (writer.logic.fed, actions[0].service);
    let service: &Service = fed.require(id)?;
    let home = [Exchange::Home(service.domain)];
    let (mut contracts, mut rules) = (Vec::new(), Vec::new());
    for guard in actions {
        let [everywhere, at_home] = writer.draft.contract_of(guard).map(|sets| {
            any(Vec::from_iter(sets.iter().map(|atoms| writer.behind(&home, atoms, id))))
        });
        let met = any([everywhere, all([call_has("route", "local"), at_home])]);
        let contract = shared(&mut contracts, met);
        let advice = advice(writer, guard, guards);
        let action = encoded(guard.action);
        for permit in &guard.rules {
            let request = writer.logic.checks(permit.request);
            let condition = all([
                reference(ROUTE_IS_OPEN),
                contract.clone(),
                writer.behind(&home, permit.claims, id),
                request.map_or_else(|| truth(false), |checks| writer.checks(checks)),
            ]);
            let name = format!("permit-{}:{action}", permit.index + 1);
            let words = fed.conditions_text(&service.permit[permit.index].when);
            rules.push(rule(name, words, guard.action, condition).children(advice.clone()));
        }
        for partner in partners.iter().filter(|it| guard.is_understood && it.entrusts.contains(&id))
        {
            let condition = all([call_has("route", "entrusted"), partner.is_calling.clone()]);
            let name = format!("entrusted:{}:{action}", encoded(&partner.name));
            let words = format!("{} decides", partner.name);
            rules.push(rule(name, words, guard.action, condition).children(advice.clone()));
        }
    }
    let contracts = contracts.into_iter().enumerate();
    Ok(policy(identifier(writer.draft, "policy", id), &fed.name_of(id))
        .child(definition(ROUTE_IS_OPEN, open_routes(service, partners)))
        .children(contracts.map(|(index, met)| definition(&contract_name(index), met)))
        .children(rules))
}

/// The routes on which the token counts.
fn open_routes(service: &Service, partners: &[Partner]) -> Node {
    let with_rows = partners.iter().filter(|partner| partner.has_rows);
    any([
        call_has("route", "local"),
        all([truth(service.promoted), call_has("route", "federated")]),
        all([call_has("route", "direct"), any(with_rows.map(|it| it.is_calling.clone()))]),
    ])
}

/// A reference to the contract's demand, which most actions of a service have in common.
fn shared(contracts: &mut Vec<Node>, demand: Node) -> Node {
    if demand == truth(true) {
        return demand;
    }
    let known = contracts.iter().position(|known| *known == demand);
    reference(&contract_name(known.unwrap_or_else(|| {
        contracts.push(demand);
        contracts.len() - 1
    })))
}

fn contract_name(index: usize) -> String {
    format!("contract-{}-is-met", index + 1)
}

fn definition(name: &str, expression: Node) -> Node {
    Node::new("VariableDefinition").with("VariableId", name).child(expression)
}

fn reference(name: &str) -> Node {
    Node::new("VariableReference").with("VariableId", name)
}

fn advice(writer: &Writer, guard: &Guard, guards: &[Guard]) -> Option<Node> {
    let assign = |name: &str, text: &str| {
        Node::new("AttributeAssignmentExpression")
            .with("AttributeId", format!("urn:entente:xacml:{name}"))
            .child(value("string", text))
    };
    let calls = guard.calls.iter().map(|&(callee, made_as)| {
        Node::new("AdviceExpression")
            .with("AdviceId", "urn:entente:xacml:calls")
            .with("AppliesTo", "Permit")
            .child(assign("service", &writer.logic.fed.name_of(guards[callee].service)))
            .child(assign("action", guards[callee].action))
            .child(assign("as", made_as.word()))
    });
    (!guard.calls.is_empty()).then(|| Node::new("AdviceExpressions").children(calls))
}
