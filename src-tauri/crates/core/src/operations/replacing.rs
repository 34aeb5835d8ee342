//! A new version of a service's contract: putting it in the old one's place.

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
    let own = fed.require::<Service>(service)?;
    let (replacing, dropped) = edits(fed, service, found.contract.clone())?;
    let named = |fed| undeclared(fed, Some(own.domain), std::slice::from_ref(found));
    let changes = fed.contract_of(own).map(|old| differences(old, &found.contract));
    let declare = declare.unwrap_or_else(|| named(fed));
    let edits = [Edit::Declare { domain: own.domain, declare }].into_iter().chain(replacing);
    let summary = format!("Replace the contract of {}", fed.name_of(service));
    let edit = Edit::Batch { summary, edits: edits.collect() };
    let (after, changes) = (fed.edited(edit.clone())?.0, changes.unwrap_or_default());
    Ok(Replacement { undeclared: named(&after), edit, after: Arc::new(after), changes, dropped })
}

/// The edits that give a service another contract, and a sentence for each operation whose rules
/// and calls go.
pub(super) fn edits(
    fed: &Federation,
    service: Id,
    contract: Arc<Contract>,
) -> Result<([Edit; 2], Vec<String>)> {
    let own = fed.require::<Service>(service)?;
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
    let (before, after) = (Box::new(own.clone().into()), Box::new(kept.into()));
    let update = Edit::Update { id: service, before, after };
    Ok(([update, Edit::ReplaceContract { service, contract }], dropped))
}

fn operations(contract: &Contract) -> FxHashSet<String> {
    contract.operations().into_iter().flatten().map(|name| name.to_string()).collect()
}
