//! Renaming a value that copy rows carry. They match by spelling, so it would stop crossing.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::lines::add_row;
use super::update::{is_mentioned, rename_value};
use crate::base::text::{count, listing};
use crate::base::{Id, Result};
use crate::contract::{ClaimRequirement, Constraint};
use crate::model::claim::Test;
use crate::model::federation::Federation;
use crate::model::records::{Attribute, Row};
use crate::model::service::Service;

/// How a renamed value goes on crossing the copy rows that carry it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum AtCopies {
    /// It is renamed at their other ends too, and onwards. Where it cannot be, it is translated.
    Follow,
    /// Their other ends keep the old spelling, and a row beside each copy translates.
    Translate,
}

/// The attributes to which chains of copy rows carry a value, or from which they bring it.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct CopiedValue {
    /// Those in which a rename can follow.
    pub following: Vec<Id>,
    /// Those in which it cannot, each with a sentence that says why.
    pub keeping: Vec<(Id, String)>,
}

impl Federation {
    /// Where renaming `from` to `to` in an attribute would break a copy. Empty if nowhere.
    pub fn copied_value(&self, attribute: Id, from: &str, to: &str) -> CopiedValue {
        let mut neighbours: BTreeMap<Id, Vec<Id>> = BTreeMap::new();
        for (_, [source, target]) in self.copies_of(from) {
            neighbours.entry(source).or_default().push(target);
            neighbours.entry(target).or_default().push(source);
        }
        let elsewhere = self.domains_kept_elsewhere();
        let (mut copied, mut seen) = (CopiedValue::default(), BTreeSet::from([attribute]));
        let mut pending = vec![attribute];
        while let Some(next) = pending.pop() {
            for &id in neighbours.get(&next).into_iter().flatten().filter(|&&id| seen.insert(id)) {
                match self.why_it_stays(id, [from, to], &elsewhere) {
                    Some(why) => {
                        let text = format!("The {} keeps `{from}`: {why}.", self.describe(id));
                        copied.keeping.push((id, text));
                    }
                    None => {
                        copied.following.push(id);
                        pending.push(id);
                    }
                }
            }
        }
        copied
    }

    /// The rows that can carry `value` as it is, each with its source and its target.
    fn copies_of(&self, value: &str) -> impl Iterator<Item = (&Row, [Id; 2])> {
        let takes_it =
            move |id: &Id| self.get::<Attribute>(*id).is_some_and(|own| own.allows(value));
        let copies =
            self.all::<Row>().filter(|(_, row)| row.grant.value.is_none() && row.value.is_none());
        copies.filter_map(move |(_, row)| {
            let ends = [
                row.when.first().filter(|it| it.test.passes(value))?.attribute,
                row.grant.attribute,
            ];
            ends.iter().all(takes_it).then_some((row, ends))
        })
    }

    fn why_it_stays(&self, id: Id, [from, to]: [&str; 2], elsewhere: &[Id]) -> Option<String> {
        let own = self.get::<Attribute>(id)?;
        let names_it = |claim: &ClaimRequirement| {
            let is_listed = match &claim.constraint {
                Some(Constraint::OneOf { values }) => values.iter().any(|it| it == from),
                other => other.is_some(),
            };
            claim.uri == own.uri && (is_listed || claim.value.as_deref() == Some(from))
        };
        let demands_it = |(_, service): &(Id, &Service)| {
            let requirements = self.contract_of(service).and_then(|it| it.requirements().ok());
            let tokens = requirements.into_iter().flat_map(|all| &all.tokens);
            own.owner == Some(service.domain).filter(|_| service.imported.is_none())
                && tokens.flat_map(|it| &it.claims).any(names_it)
        };
        let services = self.all::<Service>().filter(demands_it);
        let services = listing(services.map(|(id, _)| self.name_of(id)), 3);
        let has_it = if own.values.is_some() { own.allows(to) } else { is_mentioned(self, id, to) };
        match own.owner {
            Some(owner) if elsewhere.contains(&owner) => {
                Some(format!("{} keeps its attributes in its own workspace", self.name_of(owner)))
            }
            None if self.settings().bundle_date.is_some() => {
                Some("it comes from the federation's bundle".to_owned())
            }
            _ if !services.is_empty() => Some(format!("the contract of {services} demands that")),
            _ => has_it.then(|| format!("it has `{to}` already")),
        }
    }

    /// Each attribute of which one listed value has another name in `new`, with both names.
    pub(crate) fn renamed_values<'a>(&'a self, new: &'a Self) -> BTreeMap<Id, [&'a String; 2]> {
        let renamed = |(id, before): (Id, &'a Attribute)| {
            let before = before.values.as_ref()?;
            let after = new.get::<Attribute>(id)?.values.as_ref()?;
            let mut differing = before.iter().zip(after).filter(|(from, to)| from != to);
            let (from, to) = differing.next().filter(|_| differing.next().is_none())?;
            (before.len() == after.len()).then_some((id, [from, to]))
        };
        self.all().filter_map(renamed).collect()
    }
}

pub(crate) fn rename(
    fed: &mut Federation,
    attribute: Id,
    [from, to]: [&str; 2],
    at_copies: AtCopies,
) -> Result<String> {
    if from == to {
        return rename_value(fed, attribute, from, to);
    }
    let following = match at_copies {
        AtCopies::Follow => fed.copied_value(attribute, from, to).following,
        AtCopies::Translate => Vec::new(),
    };
    let is_renamed = |id: Id| id == attribute || following.contains(&id);
    // Each says `from` at both ends, until the renaming below reaches one of them.
    let broken = fed.copies_of(from).filter(|(_, [a, b])| is_renamed(*a) != is_renamed(*b));
    let translations = Vec::from_iter(broken.map(|(copy, _)| {
        let mut row = copy.clone();
        (row.when[0].test, row.grant.value) = (Test::Is(from.to_owned()), Some(from.to_owned()));
        row
    }));
    translations.into_iter().for_each(|row| _ = add_row(fed, row));
    let summary = rename_value(fed, attribute, from, to)?;
    following.iter().try_for_each(|&id| rename_value(fed, id, from, to).map(drop))?;
    Ok(match following.len() {
        0 => format!("{summary}, and translate it at its copies"),
        more => format!("{summary}, also in {}", count(more, "other attribute")),
    })
}
