//! A federation's attributes and rows, compiled to codes.

use std::sync::{Arc, RwLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::claims::{Atom, Codes, Fact, Token, UnlistedValues};
use super::exchange::Exchange;
use super::formula::{Formula, TooComplex};
use crate::model::{
    Attribute, Border, BorderSummary, Claim, Condition, Federation, Id, Record, Row, Source, Table,
    Test, ValueSet, ValueType,
};

#[derive(Debug)]
pub(crate) struct Program {
    pub codes: Arc<Codes>,
    pub ranges: FxHashMap<Id, ValueRange>,
    pub tables: FxHashMap<Table, Rules>,
    pub(super) answers: FxHashMap<Exchange, RwLock<FxHashMap<Atom, Answer>>>,
}

pub(crate) type Answer = Result<Arc<Formula>, TooComplex>;

/// The values that an attribute can have.
#[derive(Debug)]
pub(crate) struct ValueRange {
    pub is_integer: bool,
    pub source: Source,
    pub is_federated: bool,
    /// Sorted; `None` for an open attribute.
    pub listed: Option<Vec<i64>>,
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub row: Id,
    pub when: Vec<Atom>,
    pub grant: Grant,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Grant {
    Claim(Fact),
    /// The first condition's values that fall in one of the sorted `windows`.
    Copy {
        to: Id,
        windows: Vec<(i64, i64)>,
    },
}

/// One table's rows.
#[derive(Debug, Default)]
pub(crate) struct Rules {
    pub all: Vec<Rule>,
    /// Sorted by what is granted, with indices into `all`.
    granting: Vec<(Fact, usize)>,
    copying: FxHashMap<Id, Vec<usize>>,
    asking: FxHashMap<Fact, SmallVec<[Consumer; 1]>>,
    watching: FxHashMap<Id, Vec<usize>>,
    pub(super) unconditional: Vec<usize>,
}

/// A rule that asks for a claim.
#[derive(Debug, Clone, Copy)]
pub(super) struct Consumer {
    pub rule: usize,
    /// What it grants, if it asks for nothing else.
    pub outright: Option<Fact>,
}

impl Codes {
    /// Listed values come first, so that each attribute's codes tend to be adjacent.
    pub fn learn(&mut self, fed: &Federation) {
        let texts =
            fed.all::<Attribute>().filter(|(_, attribute)| attribute.value_type == ValueType::Text);
        texts
            .flat_map(|(_, attribute)| attribute.values.iter().flatten())
            .for_each(|value| self.intern(value));
        // An acceptance may name the value that stands for all those which nothing mentions.
        let counts =
            |record: &Record| !matches!(record, Record::Attribute(_) | Record::Acceptance(_));
        for record in fed.records.values().filter(|record| counts(record)) {
            Record::clone(record).for_each_value(&mut |_, value| self.intern(value));
        }
        for (_, border) in fed.all::<Border>().filter(|(_, border)| !border.is_own) {
            self.learn_summary(&border.summary);
        }
    }

    fn learn_summary(&mut self, BorderSummary { relay, sends, admits, .. }: &BorderSummary) {
        let relayed = relay.iter().flat_map(|row| &row.when);
        let chosen = sends.choices.iter().flatten().flat_map(|option| &option.claims);
        let sent = sends.always.iter().chain(chosen).chain(sends.exceptions.iter().flatten());
        let admitted = admits.iter().flatten().flat_map(|it| it.any_of.iter().flatten());
        for named in relayed.chain(sent).chain(admitted) {
            if let ValueSet::OneOf(values) | ValueSet::AllBut(values) = &named.values {
                values.iter().for_each(|value| self.intern(value));
            }
        }
        relay.iter().flat_map(|row| &row.value).for_each(|value| self.intern(value));
    }
}

impl Program {
    pub fn of(fed: &Federation) -> Self {
        let mut codes = Codes::default();
        codes.learn(fed);
        Self::with(fed, Arc::new(codes))
    }

    /// `codes` must have learnt `fed`.
    pub fn with(fed: &Federation, codes: Arc<Codes>) -> Self {
        let range = |attribute: &Attribute| {
            let is_integer = attribute.value_type == ValueType::Integer;
            let code =
                |value: &String| if is_integer { value.parse().ok() } else { codes.code(value) };
            let mut listed: Option<Vec<i64>> =
                attribute.values.as_ref().map(|values| values.iter().filter_map(code).collect());
            listed.iter_mut().for_each(|listed| listed.sort_unstable());
            let (source, is_federated) = (attribute.source, attribute.owner.is_none());
            ValueRange { is_integer, source, is_federated, listed }
        };
        let ranges = fed.all::<Attribute>().map(|(id, attribute)| (id, range(attribute))).collect();
        let answers = Exchange::all(fed).map(|exchange| (exchange, RwLock::default())).collect();
        let mut program = Self { codes, ranges, tables: FxHashMap::default(), answers };
        let mut tables: FxHashMap<Table, Rules> = FxHashMap::default();
        for (id, row) in fed.all::<Row>() {
            if let Some(rule) = program.rule(id, row) {
                tables.entry(row.table).or_default().push(rule);
            }
        }
        tables.values_mut().for_each(|rules| rules.granting.sort_unstable());
        program.tables = tables;
        program
    }

    /// `None` if the attribute cannot have that value.
    pub fn fact(&self, attribute: Id, value: &str, unlisted: &mut UnlistedValues) -> Option<Fact> {
        let range = self.ranges.get(&attribute)?;
        let code = match range.is_integer {
            true => value.trim().parse().ok()?,
            false => self.codes.code(value).unwrap_or_else(|| unlisted.code(value)),
        };
        let is_allowed = range.listed.as_ref().is_none_or(|all| all.binary_search(&code).is_ok());
        is_allowed.then_some(Fact { attribute, code })
    }

    pub fn token(&self, claims: &[Claim], unlisted: &mut UnlistedValues) -> Token {
        claims.iter().filter_map(|it| self.fact(it.attribute, &it.value, unlisted)).collect()
    }

    pub fn has_unconditional_rows(&self) -> bool {
        self.tables.values().any(|rules| !rules.unconditional.is_empty())
    }

    pub fn has_rows(&self, table: Table) -> bool {
        self.tables.contains_key(&table)
    }

    pub fn rules_of(&self, table: Table) -> &[Rule] {
        self.tables.get(&table).map_or(&[], |rules| &rules.all)
    }

    pub fn is_integer(&self, attribute: Id) -> bool {
        self.ranges.get(&attribute).is_some_and(|range| range.is_integer)
    }

    pub fn is_request(&self, attribute: Id) -> bool {
        self.ranges.get(&attribute).is_some_and(|range| range.source == Source::Request)
    }

    pub fn value_of(&self, fact: Fact, unlisted: &UnlistedValues) -> Option<String> {
        if self.ranges.get(&fact.attribute)?.is_integer {
            return Some(fact.code.to_string());
        }
        self.codes.text(fact.code).or_else(|| unlisted.text(fact.code)).map(str::to_owned)
    }

    /// A condition that the federation itself holds, so that its value has a code.
    pub fn atom(&self, condition: &Condition) -> Atom {
        self.demand(condition.attribute, &condition.test, &mut UnlistedValues::default())
    }

    pub fn atoms(&self, conditions: &[Condition]) -> Vec<Atom> {
        conditions.iter().map(|condition| self.atom(condition)).collect()
    }

    pub fn demand(&self, attribute: Id, test: &Test, unlisted: &mut UnlistedValues) -> Atom {
        match (test.value(), test.range()) {
            (Some(value), _) => {
                self.fact(attribute, value, unlisted).map_or(Atom::never(attribute), Atom::from)
            }
            (_, Some((low, high))) => self.tight(Atom { attribute, low, high }),
            _ => self.tight(Atom::any(attribute)),
        }
    }

    /// The smallest interval with the same listed values, so that equal conditions look equal.
    pub fn tight(&self, atom: Atom) -> Atom {
        match self.listed_in(atom) {
            None if !atom.is_never() => atom,
            Some(&[low, .., high]) => Atom { low, high, ..atom },
            Some(&[only]) => Atom { low: only, high: only, ..atom },
            _ => Atom::never(atom.attribute),
        }
    }

    /// The listed values that meet the condition; `None` for an open attribute.
    pub fn listed_in(&self, atom: Atom) -> Option<&[i64]> {
        let listed = self.ranges.get(&atom.attribute)?.listed.as_deref()?;
        let from = &listed[listed.partition_point(|&code| code < atom.low)..];
        Some(&from[..from.partition_point(|&code| code <= atom.high)])
    }

    pub(super) fn rule(&self, id: Id, row: &Row) -> Option<Rule> {
        let to = row.grant.attribute;
        let grant = match &row.grant.value {
            Some(value) => Grant::Claim(self.fact(to, value, &mut UnlistedValues::default())?),
            None => Grant::Copy {
                to,
                windows: self.windows(row.when.first()?.attribute, self.ranges.get(&to)?),
            },
        };
        Some(Rule { row: id, when: self.atoms(&row.when), grant })
    }

    /// The fewest intervals that hold exactly those values of `from` that `to` allows.
    pub fn windows(&self, from: Id, to: &ValueRange) -> Vec<(i64, i64)> {
        let Some(allowed) = &to.listed else { return vec![(i64::MIN, i64::MAX)] };
        let mut windows: Vec<(i64, i64)> = Vec::new();
        for &code in allowed {
            let is_value = |low, high| !self.tight(Atom { attribute: from, low, high }).is_never();
            match windows.last_mut() {
                _ if !is_value(code, code) => {}
                Some((_, end)) if !is_value(*end + 1, code - 1) => *end = code,
                _ => windows.push((code, code)),
            }
        }
        windows
    }
}

impl Rules {
    fn push(&mut self, rule: Rule) {
        match rule.grant {
            Grant::Claim(fact) => self.granting.push((fact, self.all.len())),
            Grant::Copy { to, .. } => self.copying.entry(to).or_default().push(self.all.len()),
        }
        let outright = match rule.grant {
            Grant::Claim(fact) if rule.when.len() == 1 => Some(fact),
            _ => None,
        };
        let asker = Consumer { rule: self.all.len(), outright };
        for atom in &rule.when {
            match atom.fact() {
                Some(fact) => self.asking.entry(fact).or_default().push(asker),
                None => self.watching.entry(atom.attribute).or_default().push(self.all.len()),
            }
        }
        self.unconditional.extend(rule.when.is_empty().then_some(self.all.len()));
        self.all.push(rule);
    }

    /// The rules with a condition that only this claim meets.
    pub(super) fn asking(&self, fact: Fact) -> &[Consumer] {
        self.asking.get(&fact).map_or(&[], SmallVec::as_slice)
    }

    /// The rules with a condition that several of the attribute's values meet.
    pub(super) fn watching(&self, attribute: Id) -> &[usize] {
        self.watching.get(&attribute).map_or(&[], Vec::as_slice)
    }

    /// The rules that may grant a claim that meets `wanted`.
    pub(super) fn granting(&self, wanted: Atom) -> impl Iterator<Item = &Rule> {
        let first = Fact { attribute: wanted.attribute, code: wanted.low };
        let from = &self.granting[self.granting.partition_point(|&(fact, _)| fact < first)..];
        let claims = from.iter().take_while(move |&&(fact, _)| Atom::from(fact).implies(wanted));
        let copies = self.copying.get(&wanted.attribute).into_iter().flatten();
        claims.map(|(_, index)| index).chain(copies).map(|&index| &self.all[index])
    }
}
