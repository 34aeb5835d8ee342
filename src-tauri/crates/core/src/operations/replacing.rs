//! A new version of a service's contract: telling one, and putting it in the old one's place.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use tracing::instrument;

use super::contracts::undeclared;
use crate::base::Result;
use crate::changes::Edit;
use crate::contract::{Contract, ContractDifference, FoundContract, differences};
use crate::model::{Declarations, Federation, Id, Service};

/// What giving a service another contract would do.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Replacement {
    /// The edit that does it.
    pub edit: Edit,
    /// The federation after it.
    pub after: Arc<Federation>,
    /// How the contract differs, with what can turn callers away first.
    pub changes: Vec<ContractDifference>,
    /// The rules and calls that go with an operation, in a sentence for each operation.
    pub dropped: Vec<String>,
    /// What the new contract names and the domain would still not declare.
    pub undeclared: Declarations,
}

/// Plans to give `service` the contract that was `found`. It keeps its rules and calls, but for
/// those of an operation that is gone. The claims and issuers to `declare` become the domain's
/// own; `None` is all that the contract names.
#[instrument(name = "plan_replacement", skip_all)]
pub fn replacement(
    fed: &Federation,
    service: Id,
    found: &FoundContract,
    declare: Option<Declarations>,
) -> Result<Replacement> {
    let (own, contract) = (fed.require::<Service>(service)?, found.contract.clone());
    let (old, new) = (fed.contract_of(own), operations(&contract));
    let mut gone = Vec::from_iter(old.into_iter().flat_map(|old| operations(old)));
    gone.retain(|name| !new.contains(name));
    gone.sort_unstable();
    let (mut kept, mut dropped) = (own.clone(), Vec::new());
    for name in gone {
        let before = kept.permit.len() + kept.calls.len();
        kept.permit.retain(|rule| rule.action.as_ref() != Some(&name));
        kept.calls.retain(|call| call.on.as_ref() != Some(&name));
        kept.actions.iter_mut().for_each(|actions| actions.retain(|action| *action != name));
        if kept.permit.len() + kept.calls.len() < before {
            dropped
                .push(format!("The operation {name} is gone, and its rules and calls go with it."));
        }
    }
    let named = |fed| undeclared(fed, Some(own.domain), std::slice::from_ref(found));
    let changes = old.map(|old| differences(old, &contract)).unwrap_or_default();
    let edits = vec![
        Edit::Declare { domain: own.domain, declare: declare.unwrap_or_else(|| named(fed)) },
        Edit::Update {
            id: service,
            before: Box::new(own.clone().into()),
            after: Box::new(kept.into()),
        },
        Edit::ReplaceContract { service, contract },
    ];
    let summary = format!("Replace the contract of {}", fed.name_of(service));
    let edit = Edit::Batch { summary, edits };
    let after = fed.edited(edit.clone())?.0;
    Ok(Replacement { undeclared: named(&after), edit, after: Arc::new(after), changes, dropped })
}

/// For each contract, the service of `domain` of which it looks like a new version: one of its
/// name but for a number at the end, or else one with which it shares most operations.
pub fn predecessors(fed: &Federation, domain: Id, found: &[FoundContract]) -> Vec<Option<Id>> {
    let own = fed.all::<Service>().filter(|(_, it)| it.domain == domain && it.imported.is_none());
    let own = Vec::from_iter(own.filter_map(|(id, service)| {
        Some((id, &service.name, stem(&service.name), operations(fed.contract_of(service)?)))
    }));
    let predecessor = |found: &FoundContract| {
        if own.is_empty() || fed.service_with(domain, &found.contract).is_some() {
            return None;
        }
        let (new, new_stem) = (operations(&found.contract), stem(&found.name));
        let likeness = own.iter().map(|(id, name, stem, old)| {
            let shared = old.intersection(&new).count();
            let shares_most = shared > 1 && 2 * shared > old.len().max(new.len());
            (**name == found.name, *stem == new_stem, if shares_most { shared } else { 0 }, *id)
        });
        likeness.filter(|it| it.1 || it.2 > 0).max().map(|it| it.3)
    };
    found.iter().map(predecessor).collect()
}

fn operations(contract: &Contract) -> FxHashSet<String> {
    contract.operations().into_iter().flatten().map(|name| name.to_string()).collect()
}

/// `orders` for `Orders`, `Orders2` and `Orders_v2.1`.
fn stem(name: &str) -> String {
    let is_joint = |c: char| "._- ".contains(c);
    let bare = name.trim_end_matches(|c: char| c.is_ascii_digit() || is_joint(c));
    let bare = bare.strip_suffix(['v', 'V']).filter(|_| bare.len() < name.len()).unwrap_or(bare);
    bare.trim_end_matches(is_joint).to_lowercase()
}
