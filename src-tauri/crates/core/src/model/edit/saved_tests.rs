//! Saving a test. A call has one test at most, so that no two contradict or repeat each other.

use std::collections::BTreeSet;

use super::removal::{Target, remove};
use crate::base::{Keyword, Result};
use crate::model::federation::Federation;
use crate::model::records::{Caller, Expectation};

pub(crate) fn save(fed: &mut Federation, test: Expectation) -> Result<String> {
    let wanted = call_of(fed, &test);
    let same = fed.all::<Expectation>().filter(|(_, known)| call_of(fed, known) == wanted);
    let same = Vec::from_iter(same.map(|(id, _)| id));
    let Some((&first, twins)) = same.split_first() else {
        let id = fed.add(test);
        return Ok(format!("Add {}", fed.describe(id)));
    };
    twins.iter().try_for_each(|&id| remove(fed, Target::Record(id), false).map(drop))?;
    fed.change::<Expectation>(first, |own| own.decision = test.decision)?;
    Ok(format!("Expect {} in the {}", test.decision.word(), fed.describe(first)))
}

/// The same however its claims are ordered, and whether or not it names a service's only action.
fn call_of(fed: &Federation, test: &Expectation) -> impl PartialEq + use<> {
    let Expectation { mut caller, service, action, at, with, decision: _ } = test.clone();
    if let Caller::Holder { holds, .. } | Caller::Federated { holds } = &mut caller {
        holds.sort();
        holds.dedup();
    }
    let named = fed.action_of(service, action.as_deref()).ok().map(str::to_owned);
    (caller, service, named.or(action), at, BTreeSet::from_iter(with))
}
