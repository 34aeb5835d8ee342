//! How two WSDL contracts differ.
//!
//! Only a short list of changes is harmless. All else, understood or not, can turn callers away.

mod canonical;
mod outline;
mod tokens;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use self::outline::Outline;
use crate::base::Result;
use crate::base::text::listing;
use crate::contract::difference::ContractDifference;
use crate::contract::reading::ParsedContract;
use crate::contract::requirements::{Alternative, Requirements};

pub(super) fn differences(
    old: &ParsedContract,
    new: &ParsedContract,
    whole: bool,
) -> Result<Vec<ContractDifference>> {
    let (old, new) = (Outline::of(old)?, Outline::of(new)?);
    let mut found = of_requirements(&old, &new);
    found.extend(whole.then(|| outline::differences(&old, &new)).into_iter().flatten());
    Ok(found)
}

/// By operation and port; a contract with no operations has one entry, with neither.
type PoliciesByPort<'a> = BTreeMap<(&'a str, &'a str), Vec<Alternative>>;

fn policies_by_port(requirements: &Requirements) -> PoliciesByPort<'_> {
    let mut policies = PoliciesByPort::new();
    for (operation, port, policy) in requirements.policies() {
        policies.entry((operation, port)).or_default().extend_from_slice(policy);
    }
    policies
}

fn of_requirements(old: &Outline, new: &Outline) -> Vec<ContractDifference> {
    let pairs = outline::token_pairs(old, new);
    let (old_policies, new_policies) =
        (policies_by_port(old.requirements), policies_by_port(new.requirements));
    let of_token: BTreeMap<usize, Vec<ContractDifference>> = (pairs.iter())
        .map(|(&before, &after)| (before, tokens::differences(&old.asks[before], &new.asks[after])))
        .collect();
    let same_credentials = Vec::from_iter(old.requirements.credentials.iter().map(|before| {
        let mut now = new.requirements.credentials.iter();
        now.position(|it| (it.kind, &it.assertion) == (before.kind, &before.assertion))
    }));
    let mut found = Found::default();
    for (&place, before) in &old_policies {
        let Some(after) = new_policies.get(&place) else {
            found.add(ContractDifference::breaking("this can no longer be called"), Some(place));
            continue;
        };
        for token in
            before.iter().flat_map(|it| &it.tokens).collect::<std::collections::BTreeSet<_>>()
        {
            for difference in of_token.get(token).into_iter().flatten() {
                found.add(difference.clone(), Some(place));
            }
        }
        if let Some(lost) = lost_alternative(before, after, &pairs, &same_credentials) {
            let others =
                lost.credentials.iter().map(|&it| old.requirements.credentials[it].words());
            let lost =
                listing(lost.tokens.iter().map(|&it| old.asks[it].to_string()).chain(others), 3);
            let lost = if lost.is_empty() { "no token" } else { &lost };
            let text = format!("a call with {lost} may no longer be enough");
            found.add(ContractDifference::breaking(text), Some(place));
        }
    }
    // A token that nothing is seen to use may be attached where this reader does not look.
    of_token.into_values().flatten().for_each(|difference| found.add(difference, None));
    found.into_differences()
}

/// An old alternative whose credentials no longer make up any new one.
fn lost_alternative<'a>(
    before: &'a [Alternative],
    after: &[Alternative],
    tokens: &BTreeMap<usize, usize>,
    credentials: &[Option<usize>],
) -> Option<&'a Alternative> {
    let exact: FxHashSet<&Alternative> = after.iter().collect();
    before.iter().find(|old| {
        let mut held = Alternative {
            tokens: old.tokens.iter().filter_map(|it| tokens.get(it)).copied().collect(),
            credentials: old.credentials.iter().filter_map(|&it| credentials[it]).collect(),
        };
        held.tokens.sort_unstable();
        held.credentials.sort_unstable();
        let is_held = |needed: &Alternative| {
            needed.tokens.iter().all(|it| held.tokens.contains(it))
                && needed.credentials.iter().all(|it| held.credentials.contains(it))
        };
        !exact.contains(&held) && !after.iter().any(is_held)
    })
}

/// Each difference once, with the operations and ports that it is about.
#[derive(Default)]
struct Found<'a> {
    order: Vec<ContractDifference>,
    places: FxHashMap<ContractDifference, Vec<(&'a str, &'a str)>>,
}

impl<'a> Found<'a> {
    fn add(&mut self, difference: ContractDifference, place: Option<(&'a str, &'a str)>) {
        if !self.places.contains_key(&difference) {
            self.order.push(difference.clone());
        }
        let place = place.filter(|(operation, _)| !operation.is_empty());
        self.places.entry(difference).or_default().extend(place);
    }

    fn into_differences(mut self) -> Vec<ContractDifference> {
        let with_places = |mut difference: ContractDifference| {
            let places = self.places.remove(&difference).unwrap_or_default();
            if !places.is_empty() {
                let places =
                    places.iter().map(|(operation, port)| format!("`{operation}` on `{port}`"));
                difference.text = format!("{}: {}", listing(places, 2), difference.text);
            }
            difference
        };
        self.order.into_iter().map(with_places).collect()
    }
}
