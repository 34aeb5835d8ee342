//! From names, as files and forms spell them, to ids.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::claim::{Bound, Claim, Condition, Term, Test, integer};
use super::federation::Federation;
use super::pattern::{AS, LIKE, Pattern, Template};
use super::record::{Record, RecordKind};
use super::records::{Attribute, Domain, Source, User, ValueType};
use super::service::Service;
use crate::base::{Error, Id, Result};

/// An index of every name, by the kind of record and its owner.
#[derive(Default)]
pub(crate) struct Names {
    scopes: BTreeMap<(&'static str, Option<Id>), BTreeMap<String, Id>>,
    values: FxHashMap<Id, FxHashSet<String>>,
}

impl Names {
    pub fn of(federation: &Federation) -> Self {
        let mut names = Self::default();
        for (&id, record) in &federation.records {
            names.insert(id, record);
        }
        names
    }

    pub fn insert(&mut self, id: Id, record: &Record) {
        if let Some((owner, name)) = record.scoped_name() {
            let scope = self.scopes.entry((record.noun(), owner)).or_default();
            scope.entry(name.to_owned()).or_insert(id);
        }
    }

    /// Worth it before reading many claims of an attribute, which may list thousands of values.
    pub fn index_values(&mut self, id: Id, attribute: &Attribute) {
        self.values.insert(id, attribute.values.iter().flatten().cloned().collect());
    }

    pub fn known<K: RecordKind>(&self, owner: Option<Id>, name: &str) -> Option<Id> {
        self.scopes.get(&(K::NOUN, owner))?.get(name).copied()
    }

    pub fn find<K: RecordKind>(
        &self,
        fed: &Federation,
        owner: Option<Id>,
        name: &str,
    ) -> Result<Id> {
        let scope = self.scopes.get(&(K::NOUN, owner));
        self.known::<K>(owner, name).ok_or_else(|| {
            let what = match owner {
                Some(domain) => format!("{} of {}:", K::NOUN, fed.name_of(domain)),
                None if K::NOUN == Attribute::NOUN => "federated attribute".to_owned(),
                None => K::NOUN.to_owned(),
            };
            Error::unknown(&what, name, scope.into_iter().flatten().map(|(name, _)| name.as_str()))
        })
    }

    /// Finds `DOMAIN/NAME`.
    pub fn qualified<K: RecordKind>(&self, fed: &Federation, text: &str) -> Result<Id> {
        let Some((domain, name)) = text.split_once('/') else {
            let meant = (self.scopes.iter().filter(|((noun, _), _)| *noun == K::NOUN))
                .find_map(|(_, names)| names.get(text));
            let example = meant.map_or_else(|| "DOMAIN/NAME".to_owned(), |&id| fed.name_of(id));
            return Err(Error::invalid(format!("the {} `{text}` lacks its domain", K::NOUN))
                .hint(format!("Write it as `{example}`.")));
        };
        self.find::<K>(fed, Some(self.find::<Domain>(fed, None, domain)?), name)
    }

    pub fn condition(&self, fed: &Federation, owner: Option<Id>, text: &str) -> Result<Condition> {
        let (name, rest) = text.split_at(text.find(['=', '<', '>']).unwrap_or(text.len()));
        // A name may itself have the word in it.
        if self.known::<Attribute>(owner, name.trim()).is_none() && name.contains(LIKE) {
            let is_name =
                |&(at, _): &(usize, _)| self.known::<Attribute>(owner, text[..at].trim()).is_some();
            let at = name.rmatch_indices(LIKE).find(is_name).or(name.match_indices(LIKE).next());
            let (name, rest) = text.split_at(at.map_or(0, |(at, _)| at));
            return self.pattern(fed, owner, name.trim(), Pattern::parse(&rest[LIKE.len()..])?);
        }
        let id = self.find::<Attribute>(fed, owner, name.trim()).map_err(|error| {
            if name.ends_with('!') {
                error.hint("There is no negation: list what is allowed.")
            } else {
                error
            }
        })?;
        let attribute = fed.require::<Attribute>(id)?;
        let bound = |digits| attribute.check_comparable().and_then(|()| integer(digits)).map(Bound);
        let test = if let Some(value) = rest.strip_prefix('=') {
            Test::Is(value_of(attribute, self.values.get(&id), name, value)?)
        } else if let Some(digits) = rest.strip_prefix("<=") {
            Test::AtMost(bound(digits)?)
        } else if let Some(digits) = rest.strip_prefix(">=") {
            Test::AtLeast(bound(digits)?)
        } else if let Some(digits) = rest.strip_prefix('<') {
            Test::Below(bound(digits)?)
        } else if let Some(digits) = rest.strip_prefix('>') {
            Test::Above(bound(digits)?)
        } else {
            Test::Any
        };
        Ok(Condition { attribute: id, test })
    }

    pub fn pattern(
        &self,
        fed: &Federation,
        owner: Option<Id>,
        name: &str,
        pattern: Pattern,
    ) -> Result<Condition> {
        let attribute = self.find::<Attribute>(fed, owner, name)?;
        fed.require::<Attribute>(attribute)?.check_pattern(&pattern)?;
        Ok(Condition { attribute, test: Test::Like(Box::new(pattern)) })
    }

    pub fn term(&self, fed: &Federation, owner: Option<Id>, text: &str) -> Result<Term> {
        self.condition(fed, owner, text)?.as_term().ok_or_else(|| {
            Error::invalid(format!(
                "`{text}` is a comparison or a pattern, which only a condition may be"
            ))
            .hint("Write `attribute=value`.")
        })
    }

    /// What a row grants: a term, or such as `mail as {}@north.example`.
    pub fn grant(
        &self,
        fed: &Federation,
        owner: Option<Id>,
        text: &str,
    ) -> Result<(Term, Option<Template>)> {
        let halves = text.match_indices(AS).map(|(at, _)| (&text[..at], &text[at + AS.len()..]));
        let is_copy = |(name, value): &(&str, &str)| {
            Template::is_one(value) && self.known::<Attribute>(owner, name.trim()).is_some()
        };
        match halves.filter(is_copy).last() {
            Some((name, value)) => {
                Ok((self.term(fed, owner, name)?, Some(Template(value.to_owned()))))
            }
            None => Ok((self.term(fed, owner, text)?, None)),
        }
    }

    pub fn claim(&self, fed: &Federation, owner: Option<Id>, text: &str) -> Result<Claim> {
        let Term { attribute, value } = self.term(fed, owner, text)?;
        let missing = || {
            Error::invalid(format!("the claim `{text}` has no value"))
                .hint(format!("Write `{text}=value`."))
        };
        Ok(Claim { attribute, value: value.ok_or_else(missing)? })
    }

    /// A request claim reaches every domain that has a `request` attribute of that name, or
    /// only the one named in `DOMAIN/name=value`.
    pub fn request_claims(&self, fed: &Federation, text: &str) -> Result<Vec<Claim>> {
        let name = text.split(['=', '<', '>']).next().unwrap_or(text);
        if let Some((domain, _)) = name.split_once('/') {
            let owner = self.find::<Domain>(fed, None, domain)?;
            return Ok(vec![self.claim(fed, Some(owner), &text[domain.len() + 1..])?]);
        }
        let requests = || fed.all::<Attribute>().filter(|(_, a)| a.source == Source::Request);
        let claims = (requests().filter(|(_, attribute)| attribute.name == name.trim()))
            .map(|(_, attribute)| self.claim(fed, attribute.owner, text))
            .collect::<Result<Vec<_>>>()?;
        if claims.is_empty() {
            let known = requests().map(|(_, attribute)| attribute.name.as_str());
            return Err(Error::unknown("request attribute", name, known));
        }
        Ok(claims)
    }
}

fn value_of(
    attribute: &Attribute,
    listed: Option<&FxHashSet<String>>,
    name: &str,
    value: &str,
) -> Result<String> {
    let value = match attribute.value_type {
        ValueType::Integer => integer(value)?.to_string(),
        // Values are exact, so `role = chief` would silently ask for ` chief`.
        ValueType::Text if name.ends_with(' ') && value.starts_with(' ') => {
            let message = format!("`{name}={value}` has spaces around its `=`");
            let hint = format!("Values are exact. Write `{}={}`.", name.trim(), value.trim_start());
            return Err(Error::invalid(message).hint(hint));
        }
        ValueType::Text => value.to_owned(),
    };
    match listed.is_some_and(|listed| listed.contains(&value)) {
        true => attribute.check_form(&value)?,
        false => attribute.check_value(&value)?,
    }
    Ok(value)
}

impl Record {
    /// The owner within which the record's name is unique, and that name.
    pub(crate) fn scoped_name(&self) -> Option<(Option<Id>, &str)> {
        match self {
            Self::Domain(domain) => Some((None, &domain.name)),
            Self::Attribute(attribute) => Some((attribute.owner, &attribute.name)),
            Self::User(user) => Some((Some(user.domain), &user.name)),
            Self::Service(service) => Some((Some(service.domain), &service.name)),
            _ => None,
        }
    }
}

impl Federation {
    /// By its exact name. The error suggests the nearest one.
    pub fn find_domain(&self, name: &str) -> Result<Id> {
        Names::of(self).find::<Domain>(self, None, name)
    }

    /// Finds `DOMAIN/NAME`.
    pub fn find_service(&self, name: &str) -> Result<Id> {
        Names::of(self).qualified::<Service>(self, name)
    }

    /// Finds `DOMAIN/NAME`.
    pub fn find_user(&self, name: &str) -> Result<Id> {
        Names::of(self).qualified::<User>(self, name)
    }

    /// Reads `role`, `role=chief`, `years>=5` or `group like CN=*`, in a domain's attributes or the
    /// federation's.
    pub fn parse_condition(&self, owner: Option<Id>, text: &str) -> Result<Condition> {
        Names::of(self).condition(self, owner, text)
    }

    /// Reads `role` or `role=chief`.
    pub fn parse_term(&self, owner: Option<Id>, text: &str) -> Result<Term> {
        Names::of(self).term(self, owner, text)
    }

    /// Reads `role=chief`.
    pub fn parse_claim(&self, owner: Option<Id>, text: &str) -> Result<Claim> {
        Names::of(self).claim(self, owner, text)
    }

    /// Reads `load=40`, for every domain with such a `request` attribute, or `DOMAIN/load=40`.
    pub fn parse_request(&self, text: &str) -> Result<Vec<Claim>> {
        Names::of(self).request_claims(self, text)
    }
}
