//! What a service's permit rules need of a federated token.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::analysis::logic::{Exchange, Formula, Program, Set};
use crate::contract::{Operation, Requirements};
use crate::model::{Federation, Id, Permit, Service};

/// For each of a service's permit rules, the minimal sets of federated claims that meet it.
pub(super) struct RuleNeeds<'a>(Vec<(&'a Permit, Vec<Set>)>);

impl<'a> RuleNeeds<'a> {
    pub fn of(program: &Program, service: &'a Service) -> Self {
        let gate = Exchange::Inbound(service.domain);
        let sets = |rule: &Permit| {
            let atoms = rule.when.iter().map(|condition| program.atom(condition));
            let demand = Formula::all_of(atoms.filter(|it| !program.is_request(it.attribute)));
            program.before(gate, &demand).map(|sets| sets.sets().to_vec()).unwrap_or_else(|_| {
                // Past the limit, each condition by itself still names every attribute that may
                // matter, and the empty set keeps them all optional.
                let each = demand.sets().iter().flatten();
                let each = each.filter_map(|&atom| program.yielding(gate, atom).ok());
                each.flat_map(|sets| sets.sets().to_vec()).chain([Set::new()]).collect()
            })
        };
        Self(service.permit.iter().map(|rule| (rule, sets(rule))).collect())
    }

    /// The sets of every rule that applies to one of the actions.
    pub fn sets_for(&self, actions: &[&Action]) -> impl Iterator<Item = &Set> {
        let applies = |rule: &Permit| {
            actions
                .iter()
                .any(|action| rule.action.as_deref().is_none_or(|it| action.answers_to(it)))
        };
        self.0.iter().filter(move |(rule, _)| applies(rule)).flat_map(|(_, sets)| sets)
    }

    pub fn attributes_for(&self, action: &Action) -> BTreeSet<Id> {
        self.sets_for(&[action]).flatten().map(|atom| atom.attribute).collect()
    }
}

/// One of a service's actions, with its policy over all ports.
pub(super) struct Action<'a> {
    pub name: &'a str,
    operation: Option<&'a Operation>,
    pub policy: std::borrow::Cow<'a, [crate::contract::Alternative]>,
}

impl<'a> Action<'a> {
    pub fn all(fed: &'a Federation, service: &'a Service, all: &'a Requirements) -> Vec<Self> {
        let operations: FxHashMap<&str, &Operation> =
            all.operations.iter().map(|operation| (&*operation.name, operation)).collect();
        let action = |name| {
            let operation = operations.get(name).copied();
            let policy = match operation.map(|it| (it, it.ports.as_slice())) {
                Some((_, [only])) => only.policy().into(),
                Some((operation, _)) => operation.policy().into(),
                None => all.policy_of(name).into(),
            };
            Self { name, operation, policy }
        };
        fed.actions_of(service).unwrap_or_default().into_iter().map(action).collect()
    }

    fn answers_to(&self, name: &str) -> bool {
        self.name == name || self.operation.is_some_and(|operation| operation.answers_to(name))
    }

    pub fn asks_for(&self, token: usize) -> bool {
        self.policy.iter().any(|alternative| alternative.tokens.contains(&token))
    }
}
