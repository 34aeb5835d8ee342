//! From a pair of attributes to the lines between them: one copy, or value by value.

use rustc_hash::{FxHashMap, FxHashSet};

use super::evidence::{Evidence, Profile};
use super::suggestion::SuggestedLine;
use super::words::{squashed, words};
use crate::base::text::{likeness, listing};
use crate::model::{Federation, Id, Row, Table, Term};

/// What a domain's rows to and from the federation cover already.
#[derive(Default)]
pub(super) struct Mapped<'a> {
    /// For each local attribute, the federated ones that it has a row with.
    partners: FxHashMap<Id, FxHashSet<Id>>,
    /// `None` stands for every value.
    covered: FxHashSet<(Id, Option<&'a str>)>,
}

impl<'a> Mapped<'a> {
    pub fn of(fed: &'a Federation, domain: Id) -> Self {
        let mut mapped = Self::default();
        for (_, row) in fed.all::<Row>().filter(|(_, row)| row.table.holder() == domain) {
            let to = (row.grant.attribute, row.grant.value.as_deref());
            for from in row.when.iter().map(|it| (it.attribute, it.test.value())) {
                let (local, federated) = match row.table {
                    Table::Outbound(_) => (from, to),
                    Table::Inbound(_) => (to, from),
                    _ => continue,
                };
                mapped.partners.entry(local.0).or_default().insert(federated.0);
                mapped.covered.insert(local);
            }
        }
        mapped
    }

    /// Once the user has chosen a counterpart, only its remaining values are of interest.
    pub fn may_pair(&self, local: Id, federated: Id) -> bool {
        !self.covered.contains(&(local, None))
            && self.partners.get(&local).is_none_or(|partners| partners.contains(&federated))
    }

    /// The lines, and what they leave undone; `None` if there is nothing new to say.
    pub fn lines(
        &self,
        evidence: &Evidence,
        local: &Profile,
        federated: &Profile,
    ) -> Option<(Vec<SuggestedLine>, Option<String>)> {
        const LISTED: usize = 5;
        let line = |own: Option<&str>, other: Option<&str>| SuggestedLine {
            local: Term { attribute: local.id, value: own.map(str::to_owned) },
            federated: Term { attribute: federated.id, value: other.map(str::to_owned) },
        };
        let (own, other) = (local.attribute, federated.attribute);
        let is_begun = self.partners.contains_key(&local.id);
        let is_same_type = own.value_type == other.value_type;
        let Some((values, targets)) = own.values.as_ref().zip(other.values.as_ref()) else {
            let by_hand = "One is text and the other an integer: map them value by value.";
            return (!is_begun).then(|| match is_same_type {
                true => (vec![line(None, None)], None),
                false => (Vec::new(), Some(by_hand.to_owned())),
            });
        };
        let counterparts = Counterparts::of(targets);
        let is_listed = |value: &String| counterparts.exact.contains(value.as_str());
        if !is_begun && is_same_type && values.iter().all(is_listed) {
            return Some((vec![line(None, None)], None));
        }
        let precedents = evidence.precedents(local, federated);
        let chosen: FxHashMap<&str, &str> =
            precedents.filter_map(|it| it.value.zip(it.federated_value)).collect();
        let (mut lines, mut left) = (Vec::new(), Vec::new());
        for value in values.iter().filter(|it| !self.covered.contains(&(local.id, Some(it)))) {
            match counterparts.find(value).or_else(|| chosen.get(value.as_str()).copied()) {
                Some(target) => lines.push(line(Some(value), Some(target))),
                None => left.push(value),
            }
        }
        let note = (!left.is_empty())
            .then(|| format!("No counterpart was found for {}.", listing(left, LISTED)));
        (!is_begun || !lines.is_empty()).then_some((lines, note))
    }
}

/// A federated attribute's values, under ever looser spellings.
struct Counterparts<'a> {
    exact: FxHashSet<&'a str>,
    /// `None` where a spelling stands for several values.
    loose: [FxHashMap<String, Option<&'a str>>; 3],
}

const SPELLINGS: [fn(&str) -> String; 3] = [likeness, squashed, |value| words(value).concat()];

impl<'a> Counterparts<'a> {
    fn of(values: &'a [String]) -> Self {
        let index = |spell: fn(&str) -> String| {
            let mut index = FxHashMap::default();
            for value in values {
                index.entry(spell(value)).and_modify(|it| *it = None).or_insert(Some(&**value));
            }
            index.remove("");
            index
        };
        Self { exact: values.iter().map(String::as_str).collect(), loose: SPELLINGS.map(index) }
    }

    fn find(&self, value: &str) -> Option<&'a str> {
        // `-1` is not `1`, nor `1.5` `15`.
        let tried = if value.contains(char::is_alphabetic) { SPELLINGS.len() } else { 1 };
        let mut loose = SPELLINGS.iter().zip(&self.loose).take(tried);
        let exact = self.exact.get(value).copied();
        exact.or_else(|| *loose.find_map(|(spell, index)| index.get(&spell(value)))?)
    }
}
