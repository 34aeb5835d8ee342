//! How two contracts differ, and whether that can turn away callers of the older one.
//!
//! Only a short list of changes is harmless. All else, understood or not, can turn callers away.

mod canonical;
mod outline;
mod tokens;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use self::outline::Outline;
use crate::contract::{Alternatives, Contract, Requirements};
use crate::text::{dedupe, listing};

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ContractDifference {
    pub text: String,
    pub can_turn_away: bool,
}

impl ContractDifference {
    pub(super) fn breaking(text: impl Into<String>) -> Self {
        Self { text: text.into(), can_turn_away: true }
    }

    fn harmless(text: impl Into<String>) -> Self {
        Self { text: text.into(), can_turn_away: false }
    }
}

/// Those that can turn callers away come first. Empty only if the files are the same.
pub fn differences(old: &Contract, new: &Contract) -> Vec<ContractDifference> {
    let mut differences = compare(old, new, |old, new| {
        [of_requirements(old, new), outline::differences(old, new)].concat()
    });
    if differences.is_empty() && old != new {
        let text = "in the files, only documentation, comments, order or layout differ";
        differences.push(ContractDifference::harmless(text));
    }
    dedupe(&mut differences);
    differences.sort_by_key(|difference| !difference.can_turn_away);
    differences
}

/// Only what tokens must be and carry, where that can turn callers away.
pub(super) fn stricter_tokens(old: &Contract, new: &Contract) -> Vec<ContractDifference> {
    let mut differences = compare(old, new, of_requirements);
    differences.retain(|difference| difference.can_turn_away);
    differences
}

fn compare(
    old: &Contract,
    new: &Contract,
    work: impl FnOnce(&Outline, &Outline) -> Vec<ContractDifference>,
) -> Vec<ContractDifference> {
    if old == new {
        return Vec::new();
    }
    match (Outline::of(old), Outline::of(new)) {
        (Ok(old), Ok(new)) => work(&old, &new),
        (Err(error), _) | (_, Err(error)) => {
            vec![ContractDifference::breaking(format!("the two cannot be compared: {error}"))]
        }
    }
}

/// By operation and port; a contract with no operations has one way, with neither.
type Ways<'a> = BTreeMap<(&'a str, &'a str), Alternatives>;

fn ways(requirements: &Requirements) -> Ways<'_> {
    let mut ways = Ways::new();
    for operation in &requirements.operations {
        for port in &operation.ports {
            let way = ways.entry((&operation.name, &port.port)).or_default();
            way.extend(port.alternatives.iter().cloned());
        }
    }
    if ways.is_empty() {
        ways.insert(("", ""), requirements.general.clone());
    }
    ways
}

fn of_requirements(old: &Outline, new: &Outline) -> Vec<ContractDifference> {
    let pairs = outline::token_pairs(old, new);
    let (old_ways, new_ways) = (ways(old.requirements), ways(new.requirements));
    let of_token: BTreeMap<usize, Vec<ContractDifference>> = (pairs.iter())
        .map(|(&before, &after)| (before, tokens::differences(&old.asks[before], &new.asks[after])))
        .collect();
    let mut found = Found::default();
    for (&way, before) in &old_ways {
        let Some(after) = new_ways.get(&way) else {
            found.add(ContractDifference::breaking("this can no longer be called"), Some(way));
            continue;
        };
        for token in before.iter().flatten().collect::<std::collections::BTreeSet<_>>() {
            for difference in of_token.get(token).into_iter().flatten() {
                found.add(difference.clone(), Some(way));
            }
        }
        if let Some(lost) = lost_alternative(before, after, &pairs) {
            let lost = listing(lost.iter().map(|&token| old.asks[token].to_string()), 3);
            let lost = if lost.is_empty() { "no token" } else { &lost };
            let text = format!("a call with {lost} may no longer be enough");
            found.add(ContractDifference::breaking(text), Some(way));
        }
    }
    // A token that nothing is seen to use may be attached where this reader does not look.
    of_token.into_values().flatten().for_each(|difference| found.add(difference, None));
    found.into_differences()
}

/// An old alternative whose tokens no longer make up any new one.
fn lost_alternative<'a>(
    before: &'a Alternatives,
    after: &Alternatives,
    pairs: &BTreeMap<usize, usize>,
) -> Option<&'a Vec<usize>> {
    let exact: FxHashSet<&Vec<usize>> = after.iter().collect();
    before.iter().find(|alternative| {
        let mut held = Vec::from_iter(alternative.iter().filter_map(|it| pairs.get(it)).copied());
        held.sort_unstable();
        !exact.contains(&held)
            && !after.iter().any(|needed| needed.iter().all(|token| held.contains(token)))
    })
}

/// Each difference once, with the operations and ports that it is about.
#[derive(Default)]
struct Found<'a> {
    order: Vec<ContractDifference>,
    ways: FxHashMap<ContractDifference, Vec<(&'a str, &'a str)>>,
}

impl<'a> Found<'a> {
    fn add(&mut self, difference: ContractDifference, way: Option<(&'a str, &'a str)>) {
        if !self.ways.contains_key(&difference) {
            self.order.push(difference.clone());
        }
        self.ways.entry(difference).or_default().extend(way.filter(|way| !way.0.is_empty()));
    }

    fn into_differences(mut self) -> Vec<ContractDifference> {
        let place = |mut difference: ContractDifference| {
            let ways = self.ways.remove(&difference).unwrap_or_default();
            if !ways.is_empty() {
                let ways =
                    ways.iter().map(|(operation, port)| format!("`{operation}` on `{port}`"));
                difference.text = format!("{}: {}", listing(ways, 2), difference.text);
            }
            difference
        };
        self.order.into_iter().map(place).collect()
    }
}
