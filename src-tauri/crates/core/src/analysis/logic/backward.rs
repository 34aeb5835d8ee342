//! From a condition on what comes out of a table to the minimal sets that must go in.

use std::collections::BTreeSet;
use std::sync::{Arc, PoisonError};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::all_of::AllOf;
use super::claims::Atom;
use super::exchange::Exchange;
use super::formula::{Formula, Set, TooComplex};
use super::program::{Answer, Program};
use super::rules::{Grant, Rule};
use crate::base::limits::VALUE_REWRITES;
use crate::model::{Id, Source, Table};

impl Program {
    /// What a token must meet before the exchange, to meet `after` behind it.
    pub fn before(&self, exchange: Exchange, after: &Formula) -> Result<Formula, TooComplex> {
        after.substitute(|atom| self.yielding(exchange, atom))
    }

    /// The same for several demands.
    pub fn before_all(&self, exchange: Exchange, after: &AllOf) -> Result<AllOf, TooComplex> {
        after.map(|part| self.before(exchange, part))
    }

    /// What a token must meet before the exchange, to meet one condition behind it.
    pub fn yielding(&self, exchange: Exchange, wanted: Atom) -> Answer {
        self.known(exchange, wanted).unwrap_or_else(|| self.solve(exchange, wanted))
    }

    /// The rows that can play a part in yielding `wanted`.
    pub fn rows_yielding(&self, exchange: Exchange, wanted: Atom) -> BTreeSet<Id> {
        let mut rows = BTreeSet::new();
        let (mut seen, mut pending) = (FxHashSet::from_iter([wanted]), vec![wanted]);
        let most = self.most_premises(exchange.closure());
        while let Some(atom) = pending.pop().filter(|_| seen.len() <= most) {
            rows.extend(self.premises(exchange.table(), atom).map(|(rule, _)| rule.row));
            for (rule, set) in self.premises(exchange.closure(), atom) {
                if set.iter().all(|&premise| {
                    self.yielding(exchange, premise).is_ok_and(|sets| !sets.is_never())
                }) {
                    rows.insert(rule.row);
                    pending.extend(set.into_iter().filter(|&premise| seen.insert(premise)));
                }
            }
        }
        rows
    }

    /// Each way in which one row of the table grants a claim that meets `wanted`.
    pub fn premises(
        &self,
        table: Option<Table>,
        wanted: Atom,
    ) -> impl Iterator<Item = (&Rule, Set)> {
        let rules = table.and_then(|table| self.tables.get(&table)).filter(|_| !wanted.is_never());
        let rules = rules.into_iter().flat_map(move |rules| rules.granting(wanted));
        rules.flat_map(move |rule| {
            self.conditions(rule, wanted).into_iter().map(move |set| (rule, set))
        })
    }

    /// The sets under which `rule` grants a claim that meets `wanted`.
    pub fn conditions(&self, rule: &Rule, wanted: Atom) -> Vec<Set> {
        let sets = |atoms: &mut dyn Iterator<Item = Atom>| Formula::all_of(atoms).sets().to_vec();
        let (copied, rest) = match (&rule.grant, rule.when.split_first()) {
            (Grant::Claim(fact), _) if self.is_met_by(wanted, *fact) => {
                return sets(&mut rule.when.iter().copied());
            }
            (Grant::Claim(_), _) | (_, None) => return Vec::new(),
            (_, Some((&copied, rest))) => (copied, rest),
        };
        let sources = self.sources(&rule.grant, copied.attribute, wanted);
        let taken = sources.into_iter().flat_map(|source| self.both(copied, source));
        taken.flat_map(|value| sets(&mut rest.iter().copied().chain([value]))).collect()
    }

    /// The values of `from` that a copy would turn into one that meets `wanted`.
    fn sources(&self, grant: &Grant, from: Id, wanted: Atom) -> SmallVec<[Atom; 1]> {
        match grant {
            Grant::Claim(_) => SmallVec::new(),
            Grant::Copy { windows, .. } => {
                let (low, high) = wanted.interval().unwrap_or((i64::MIN, i64::MAX));
                let passing = windows[windows.partition_point(|&(_, end)| end < low)..].iter();
                let passing = passing.take_while(|&&(start, _)| start <= high);
                passing
                    .flat_map(|&(low, high)| self.both(Atom::between(from, low, high), wanted))
                    .collect()
            }
            Grant::Rewrite { rewrite, .. } => {
                let sources = rewrite.sources(&self.texts_of(wanted));
                match sources.listed() {
                    Some(texts) => {
                        let texts = texts.iter().filter(|text| !text.is_empty());
                        texts.filter_map(|text| self.fact(from, text)).map(Atom::from).collect()
                    }
                    None => smallvec![self.like(from, &sources)],
                }
            }
        }
    }

    /// How many conditions one search may follow back through a table. Only a loop that rewrites
    /// can make them endless.
    fn most_premises(&self, table: Option<Table>) -> usize {
        let rules = table.and_then(|table| self.tables.get(&table));
        rules
            .filter(|it| !it.looping.is_empty())
            .map_or(usize::MAX, |it| (it.all.len() + 16) * VALUE_REWRITES)
    }

    fn known(&self, via: Exchange, atom: Atom) -> Option<Answer> {
        self.answers.get(&via)?.read().unwrap_or_else(PoisonError::into_inner).get(&atom).cloned()
    }

    /// The sets that yield `wanted` with no help from derive rows.
    fn outright(&self, exchange: Exchange, wanted: Atom) -> Result<Formula, TooComplex> {
        if exchange.table().is_some() {
            return Formula::any_of(
                self.premises(exchange.table(), wanted).map(|(_, set)| set).collect(),
            );
        }
        // A federated claim is held outright by the caller who stands for any member.
        let is_held = (self.ranges.get(&wanted.attribute))
            .is_some_and(|range| range.source == Source::User || range.is_federated);
        Ok(if is_held { Formula::all_of([wanted]) } else { Formula::never() })
    }

    /// Solves `wanted` and every condition that derive rows lead back to, premises first.
    fn solve(&self, exchange: Exchange, wanted: Atom) -> Answer {
        let mut graph: DiGraph<(Atom, Vec<Set>), ()> = DiGraph::new();
        let mut nodes = FxHashMap::from_iter([(wanted, graph.add_node((wanted, Vec::new())))]);
        let mut solved: FxHashMap<Atom, Answer> = FxHashMap::default();
        let mut next = 0;
        let most = self.most_premises(exchange.closure());
        while next < graph.node_count() {
            if next > most {
                return self.remember(
                    exchange,
                    wanted,
                    FxHashMap::from_iter([(wanted, Err(TooComplex))]),
                );
            }
            let node = NodeIndex::new(next);
            let ways: Vec<Set> =
                self.premises(exchange.closure(), graph[node].0).map(|(_, set)| set).collect();
            for &premise in ways.iter().flatten() {
                if let Some(answer) = self.known(exchange, premise) {
                    solved.insert(premise, answer);
                } else {
                    let to = *nodes
                        .entry(premise)
                        .or_insert_with(|| graph.add_node((premise, Vec::new())));
                    graph.add_edge(node, to, ());
                }
            }
            graph[node].1 = ways;
            next += 1;
        }
        for group in kosaraju_scc(&graph) {
            let is_cycle = group.len() > 1 || graph.contains_edge(group[0], group[0]);
            let members: Vec<&(Atom, Vec<Set>)> = group.iter().map(|&node| &graph[node]).collect();
            if self.settle(exchange, &members, is_cycle, &mut solved).is_err() {
                solved.extend(members.iter().map(|(atom, _)| (*atom, Err(TooComplex))));
            }
        }
        self.remember(exchange, wanted, solved)
    }

    fn remember(
        &self,
        exchange: Exchange,
        wanted: Atom,
        solved: FxHashMap<Atom, Answer>,
    ) -> Answer {
        let answer = solved.get(&wanted).cloned().unwrap_or(Err(TooComplex));
        if let Some(answers) = self.answers.get(&exchange) {
            answers.write().unwrap_or_else(PoisonError::into_inner).extend(solved);
        }
        answer
    }

    /// The least solution for conditions that depend on each other.
    fn settle(
        &self,
        exchange: Exchange,
        group: &[&(Atom, Vec<Set>)],
        is_cycle: bool,
        solved: &mut FxHashMap<Atom, Answer>,
    ) -> Result<(), TooComplex> {
        for (atom, _) in group {
            solved.insert(*atom, Ok(Arc::new(self.outright(exchange, *atom)?)));
        }
        loop {
            let mut grew = false;
            for (atom, ways) in group.iter().filter(|(_, ways)| !ways.is_empty()) {
                let current = |atom| solved.get(&atom).cloned().unwrap_or(Err(TooComplex));
                let (known, derived) =
                    (current(*atom)?, Formula::any_of(ways.clone())?.substitute(current)?);
                if !is_cycle || !derived.implies(&known) {
                    solved.insert(*atom, Ok(Arc::new(known.or(&derived)?)));
                    grew = true;
                }
            }
            if !(grew && is_cycle) {
                return Ok(());
            }
        }
    }
}
