//! The rows that can help someone of one domain to a claim, by any sequence of crossings.
//!
//! It follows single conditions, not tokens, and so may name a row too many but never one too few.

use std::collections::BTreeSet;

use petgraph::algo::dominators::simple_fast;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;
use rustc_hash::FxHashMap;

use crate::analysis::access::engine::Access;
use crate::analysis::logic::{Atom, Fact, TooComplex};
use crate::base::limits::PATTERN_DEMANDS;
use crate::model::{Agreement, Id, Table};

/// A condition on a domain's token, or with no domain on a federated one.
type Demand = (Option<Id>, Atom);

/// One way in which a row meets a demand. The numbers index demands.
struct Step {
    row: Id,
    meets: usize,
    needs: Vec<usize>,
}

const GOAL: usize = 0;

impl Access {
    /// `starts_with` says whether someone of `origin` who counts can meet a condition at home.
    pub(super) fn rows_leading_to(
        &self,
        (domain, claim): (Id, Fact),
        origin: Id,
        starts_with: impl Fn(Atom) -> Result<bool, TooComplex>,
    ) -> Result<BTreeSet<Id>, TooComplex> {
        let (demands, mut steps) = self.steps_back_from((Some(domain), claim.into()))?;
        let is_start = |&(at, atom): &Demand| Ok(at == Some(origin) && starts_with(atom)?);
        let starts: Vec<bool> = demands.iter().map(is_start).collect::<Result<_, _>>()?;
        loop {
            crate::base::cancel::checkpoint();
            let known = steps.len();
            keep_possible(&mut steps, starts.clone());
            keep_helpful(&mut steps, demands.len());
            if steps.len() == known {
                return Ok(steps.iter().map(|step| step.row).collect());
            }
        }
    }

    fn steps_back_from(&self, goal: Demand) -> Result<(Vec<Demand>, Vec<Step>), TooComplex> {
        // By what they grant to: each table, and whose claims it reads.
        let mut tables: FxHashMap<Option<Id>, Vec<(Table, Option<Id>)>> = FxHashMap::default();
        for &domain in &self.domains {
            let own = [(Table::Derive(domain), Some(domain)), (Table::Inbound(domain), None)];
            tables.entry(Some(domain)).or_default().extend(own);
            tables.entry(None).or_default().push((Table::Outbound(domain), Some(domain)));
        }
        for (id, Agreement { domain, from, .. }) in self.fed.all() {
            tables.entry(Some(*domain)).or_default().push((Table::Agreement(id), Some(*from)));
        }
        let (mut demands, mut steps, mut next) = (vec![goal], Vec::new(), GOAL);
        let (mut numbers, mut made_up) = (FxHashMap::from_iter([(goal, GOAL)]), 0);
        while let Some(&(at, wanted)) = demands.get(next) {
            for &(table, from) in tables.get(&at).into_iter().flatten() {
                for (rule, set) in self.program.premises(Some(table), wanted) {
                    let number = |atom| {
                        *numbers.entry((from, atom)).or_insert_with(|| {
                            demands.push((from, atom));
                            demands.len() - 1
                        })
                    };
                    let needs = set.into_iter().map(number).collect();
                    steps.push(Step { row: rule.row, meets: next, needs });
                }
            }
            next += 1;
            made_up += self.program.weight_of_rewrites(wanted);
            if made_up > PATTERN_DEMANDS {
                return Err(TooComplex);
            }
        }
        Ok((demands, steps))
    }
}

/// Keeps the steps whose needs can be met, given those that are `met` at the start.
fn keep_possible(steps: &mut Vec<Step>, mut met: Vec<bool>) {
    let mut waiting = vec![Vec::new(); met.len()];
    let mut lacking = vec![0; steps.len()];
    for (index, step) in steps.iter().enumerate() {
        for &need in step.needs.iter().filter(|&&need| !met[need]) {
            waiting[need].push(index);
            lacking[index] += 1;
        }
    }
    let mut ready: Vec<usize> = (0..steps.len()).filter(|&index| lacking[index] == 0).collect();
    while let Some(index) = ready.pop() {
        let meets = steps[index].meets;
        met[meets] = true;
        for waiter in std::mem::take(&mut waiting[meets]) {
            lacking[waiter] -= 1;
            ready.extend((lacking[waiter] == 0).then_some(waiter));
        }
    }
    steps.retain(|step| step.needs.iter().all(|&need| met[need]));
}

/// Keeps the steps that lead to the goal, unless they are a detour: all that follows leads back to
/// what they started from. Every member that maps a claim in and out again offers one.
fn keep_helpful(steps: &mut Vec<Step>, demands: usize) {
    let mut graph: DiGraph<(), (), usize> = DiGraph::default();
    (0..demands).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(steps.iter().flat_map(|it| it.needs.iter().map(|&to| (it.meets, to))));
    let unavoidable = simple_fast(&graph, NodeIndex::new(GOAL));
    let on_every_way_from = |demand| unavoidable.dominators(NodeIndex::new(demand));
    steps.retain(|step| on_every_way_from(step.meets).is_some());

    // A detour does help if it can pick up a second claim that a later row needs with the first.
    let mut is_granted = vec![false; demands];
    steps.iter().for_each(|step| is_granted[step.meets] = true);
    let joins = |step: &&Step| step.needs.len() > 1 && step.needs.iter().all(|&it| is_granted[it]);
    let mut carried = Dfs::empty(&graph);
    carried
        .stack
        .extend(steps.iter().filter(joins).flat_map(|it| &it.needs).map(|&it| NodeIndex::new(it)));
    while carried.next(&graph).is_some() {}

    steps.retain(|step| {
        let mut later = on_every_way_from(step.meets).into_iter().flatten();
        carried.discovered[step.meets] || !later.any(|demand| step.needs.contains(&demand.index()))
    });
}
