//! From a condition on what comes out of a table to the minimal sets that must go in.

use std::collections::BTreeSet;
use std::sync::{Arc, PoisonError};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::all_of::AllOf;
use super::claims::Atom;
use super::exchange::Exchange;
use super::formula::{Formula, Set, TooComplex};
use super::program::{Answer, Grant, Program, Rule};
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
        while let Some(atom) = pending.pop() {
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
        let (Grant::Copy { windows, .. }, [copied, rest @ ..]) =
            (&rule.grant, rule.when.as_slice())
        else {
            return Formula::all_of(rule.when.iter().copied()).sets().to_vec();
        };
        let from = windows.partition_point(|&(_, high)| high < wanted.low);
        let passing = windows[from..].iter().take_while(|&&(low, _)| low <= wanted.high);
        let narrowed = passing.map(|&(low, high)| {
            self.tight(copied.within(low, high).within(wanted.low, wanted.high))
        });
        narrowed
            .flat_map(|value| Formula::all_of(rest.iter().copied().chain([value])).sets().to_vec())
            .collect()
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
        while next < graph.node_count() {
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
