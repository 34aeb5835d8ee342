//! A federation's attributes and rows, compiled to codes.

use std::sync::{Arc, RwLock};

use rustc_hash::FxHashMap;

use super::claims::{Atom, Fact};
use super::codes::Codes;
use super::exchange::Exchange;
use super::formula::{Formula, TooComplex};
use super::rules::{Grant, Rule, Rules};
use super::token::Token;
use crate::base::pattern::TextSet;
use crate::model::{
    Attribute, Border, BorderSummary, Claim, Condition, Domain, Federation, Id, Record, Row,
    Source, Table, Test, ValueSet, ValueType,
};

#[derive(Debug)]
pub(crate) struct Program {
    pub codes: Arc<Codes>,
    pub ranges: FxHashMap<Id, ValueRange>,
    pub tables: FxHashMap<Table, Rules>,
    /// By domain, the values of scoped attributes that may leave it; empty if none is scoped.
    scopes: FxHashMap<Id, TextSet>,
    pub(super) answers: FxHashMap<Exchange, RwLock<FxHashMap<Atom, Answer>>>,
}

pub(crate) type Answer = Result<Arc<Formula>, TooComplex>;

/// The values that an attribute can have.
#[derive(Debug)]
pub(crate) struct ValueRange {
    pub is_integer: bool,
    pub source: Source,
    pub is_federated: bool,
    pub is_scoped: bool,
    /// Sorted; `None` for an open attribute.
    pub listed: Option<Vec<i64>>,
}

impl Codes {
    /// Listed values come first, so that each attribute's codes tend to be adjacent.
    pub fn learn(&mut self, fed: &Federation) {
        self.has_patterns |= fed.records.values().any(|record| record.uses_patterns());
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
            ValueRange { is_integer, source, is_federated, is_scoped: attribute.scoped, listed }
        };
        let ranges = fed.all::<Attribute>().map(|(id, attribute)| (id, range(attribute))).collect();
        let answers = Exchange::all(fed).map(|exchange| (exchange, RwLock::default())).collect();
        let domains = fed.all::<Domain>().filter(|_| codes.has_patterns);
        let scopes = domains.map(|(id, domain)| (id, domain.scoped_values())).collect();
        let mut program = Self { codes, ranges, tables: FxHashMap::default(), scopes, answers };
        let mut tables: FxHashMap<Table, Vec<Rule>> = FxHashMap::default();
        for (id, row) in fed.all::<Row>() {
            // A row that can grant nothing still opens its agreement's route.
            tables.entry(row.table).or_default().extend(program.rule(id, row));
        }
        program.tables = tables.into_iter().map(|(table, all)| (table, Rules::of(all))).collect();
        program
    }

    /// `None` if the attribute cannot have that value.
    pub fn fact(&self, attribute: Id, value: &str) -> Option<Fact> {
        let range = self.ranges.get(&attribute)?;
        let code = match range.is_integer {
            true => value.trim().parse().ok()?,
            false if range.listed.is_some() => self.codes.code(value)?,
            false => self.codes.encode(value),
        };
        let is_allowed = range.listed.as_ref().is_none_or(|all| all.binary_search(&code).is_ok());
        is_allowed.then_some(Fact { attribute, code })
    }

    pub fn token(&self, claims: &[Claim]) -> Token {
        self.token_of(claims.iter().filter_map(|it| self.fact(it.attribute, &it.value)))
    }

    pub fn token_of(&self, facts: impl IntoIterator<Item = Fact>) -> Token {
        Token::new(&self.codes, Vec::from_iter(facts))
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

    pub fn value_of(&self, fact: Fact) -> Option<String> {
        if self.ranges.get(&fact.attribute)?.is_integer {
            return Some(fact.code.to_string());
        }
        self.codes.text(fact.code).map(Into::into)
    }

    pub fn atom(&self, condition: &Condition) -> Atom {
        self.demand(condition.attribute, &condition.test)
    }

    pub fn atoms(&self, conditions: &[Condition]) -> Vec<Atom> {
        conditions.iter().map(|condition| self.atom(condition)).collect()
    }

    pub fn demand(&self, attribute: Id, test: &Test) -> Atom {
        match test {
            Test::Any => self.tight(Atom::any(attribute)),
            Test::Is(value) => {
                self.fact(attribute, value).map_or(Atom::never(attribute), Atom::from)
            }
            Test::Like(pattern) => self.like(attribute, &pattern.texts()),
            Test::Below(_) | Test::AtMost(_) | Test::Above(_) | Test::AtLeast(_) => {
                let (low, high) = test.range().unwrap_or((1, 0));
                self.tight(Atom::between(attribute, low, high))
            }
        }
    }

    /// A row that sends a scoped attribute grants only what is in its domain's scopes.
    pub(super) fn rule(&self, id: Id, row: &Row) -> Option<Rule> {
        let is_scoped = self.ranges.get(&row.grant.attribute)?.is_scoped;
        match row.table {
            Table::Outbound(domain) if is_scoped => {
                self.rule_within(id, row, self.scopes.get(&domain)?)
            }
            _ => self.rule_before_scopes(id, row),
        }
    }

    pub fn rule_before_scopes(&self, id: Id, row: &Row) -> Option<Rule> {
        self.rule_within(id, row, &TextSet::everything())
    }

    /// A copy's first condition takes just the values that it can make something allowed of.
    fn rule_within(&self, id: Id, row: &Row, allowed: &TextSet) -> Option<Rule> {
        let (to, mut when) = (row.grant.attribute, self.atoms(&row.when));
        if let Some(value) = &row.grant.value {
            let grant = Grant::Claim(self.fact(to, value).filter(|_| allowed.contains(value))?);
            return Some(Rule { row: id, when, grant });
        }
        let Condition { attribute: from, test } = row.when.first()?;
        let rewrite = row.value.as_ref().map(|it| it.rewrite(test.pattern())).transpose().ok()?;
        let taken = rewrite.as_ref().map_or_else(|| allowed.clone(), |it| it.sources(allowed));
        if taken != TextSet::everything() {
            let own = test.pattern().map(|pattern| pattern.texts()).unwrap_or_default();
            when[0] = self.like(*from, &own.and(&taken));
        }
        let grant = match rewrite {
            Some(rewrite) => Grant::Rewrite { to, rewrite: Box::new(rewrite) },
            None => Grant::Copy { to, windows: self.windows(*from, self.ranges.get(&to)?) },
        };
        Some(Rule { row: id, when, grant })
    }

    /// The fewest intervals that hold exactly those values of `from` that `to` allows.
    pub fn windows(&self, from: Id, to: &ValueRange) -> Vec<(i64, i64)> {
        let Some(allowed) = &to.listed else { return vec![(i64::MIN, i64::MAX)] };
        let mut windows: Vec<(i64, i64)> = Vec::new();
        for &code in allowed {
            let is_value = |low, high| !self.tight(Atom::between(from, low, high)).is_never();
            match windows.last_mut() {
                _ if !is_value(code, code) => {}
                Some((_, end)) if !is_value(*end + 1, code - 1) => *end = code,
                _ => windows.push((code, code)),
            }
        }
        windows
    }
}
