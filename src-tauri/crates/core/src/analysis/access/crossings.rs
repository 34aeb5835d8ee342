//! Works backwards through any sequence of crossings: which tokens, in which domains, can be
//! exchanged until they meet a demand?

use std::collections::{BTreeMap, VecDeque};
use std::ops::ControlFlow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::engine::Access;
use crate::analysis::logic::{Exchange, Formula, Set, TooComplex};
use crate::base::cancel::checkpoint;
use crate::base::limits::{MINIMAL_SETS, PATTERN_DEMANDS, SEARCH_STEPS};
use crate::model::{Agreement, Id, Table};

/// A set of conditions on a domain's closed token, or with no domain on a federated one.
type Demand = (Option<Id>, Set);

/// A demand that leads to this one through the exchange.
type Edge = (usize, Exchange);

struct Node {
    demand: Demand,
    sources: Option<Result<Rc<[Edge]>, TooComplex>>,
    /// The search that last reached it, and where it led in that search.
    reached: u32,
    next: Option<Edge>,
}

/// Remembers each step that it has worked out, since searches overlap. One for each thread.
pub(super) struct Crossings<'a> {
    access: &'a Access,
    nodes: Vec<Node>,
    ids: FxHashMap<Demand, usize>,
    /// By provider: each agreement that has rows, and its partner.
    partners: FxHashMap<Id, Vec<(Id, Id)>>,
    search: u32,
}

/// A demand that the current search has reached.
#[derive(Clone, Copy)]
pub(super) struct Reached<'a> {
    nodes: &'a [Node],
    id: usize,
}

impl<'a> Reached<'a> {
    pub fn set(self) -> &'a Set {
        &self.nodes[self.id].demand.1
    }

    /// The exchanges that take a token that meets it to the goal.
    pub fn exchanges(self) -> Vec<Exchange> {
        std::iter::successors(self.nodes[self.id].next, |&(next, _)| self.nodes[next].next)
            .map(|(_, exchange)| exchange)
            .collect()
    }
}

impl<'a> Crossings<'a> {
    pub fn of(access: &'a Access) -> Self {
        let mut partners: FxHashMap<Id, Vec<(Id, Id)>> = FxHashMap::default();
        let has_rows = |id| access.program.has_rows(Table::Agreement(id));
        for (id, agreement) in access.fed.all::<Agreement>().filter(|&(id, _)| has_rows(id)) {
            partners.entry(agreement.domain).or_default().push((id, agreement.from));
        }
        Self { access, nodes: Vec::new(), ids: FxHashMap::default(), partners, search: 0 }
    }

    /// Shows `visit` each weakest demand on a domain's token that leads to `goal`, the goal itself
    /// included. Small sets come first, so that they can make larger ones needless.
    pub fn explore(
        &mut self,
        vocabulary: Option<Id>,
        goal: &[Set],
        mut visit: impl FnMut(Id, Reached) -> Result<ControlFlow<()>, TooComplex>,
    ) -> Result<(), TooComplex> {
        checkpoint();
        self.search += 1;
        let mut pending: BTreeMap<usize, VecDeque<usize>> = BTreeMap::new();
        for set in goal {
            let id = self.node((vocabulary, set.clone()));
            self.reach(id, None, &mut pending);
        }
        let mut wide: FxHashMap<Option<Id>, Vec<usize>> = FxHashMap::default();
        let (program, mut compound, mut steps, mut made_up) = (&self.access.program, 0, 0, 0);
        while let Some(id) = pending.values_mut().find_map(VecDeque::pop_front) {
            let (vocabulary, set) = &self.nodes[id].demand;
            if !matches!(set.as_slice(), [only] if only.fact().is_some()) {
                let known = wide.entry(*vocabulary).or_default();
                compound += 1;
                if self.has_reached_part_of(id)
                    || known
                        .iter()
                        .any(|&weaker| program.implies(set, &self.nodes[weaker].demand.1))
                {
                    continue;
                }
                steps += known.len() * set.len();
                known.push(id);
            }
            made_up += set.iter().map(|&atom| program.weight_of_rewrites(atom)).sum::<usize>();
            if let Some(domain) = *vocabulary
                && visit(domain, Reached { nodes: &self.nodes, id })?.is_break()
            {
                return Ok(());
            }
            for &(source, exchange) in self.sources(id)?.iter() {
                steps += usize::from(self.reach(source, Some((id, exchange)), &mut pending));
            }
            if compound > 20 * MINIMAL_SETS || steps > SEARCH_STEPS || made_up > PATTERN_DEMANDS {
                return Err(TooComplex);
            }
        }
        Ok(())
    }

    fn reach(
        &mut self,
        id: usize,
        next: Option<Edge>,
        pending: &mut BTreeMap<usize, VecDeque<usize>>,
    ) -> bool {
        let node = &mut self.nodes[id];
        let is_new = node.reached != self.search;
        if is_new {
            (node.reached, node.next) = (self.search, next);
            pending.entry(node.demand.1.len()).or_default().push_back(id);
        }
        is_new
    }

    /// Whether one of its claims alone is known to be enough.
    fn has_reached_part_of(&self, id: usize) -> bool {
        let (vocabulary, set) = &self.nodes[id].demand;
        let alone = set
            .iter()
            .filter(|atom| atom.fact().is_some())
            .filter_map(|&atom| self.ids.get(&(*vocabulary, Set::from_elem(atom, 1))));
        alone.into_iter().any(|&part| self.nodes[part].reached == self.search)
    }

    fn node(&mut self, demand: Demand) -> usize {
        *self.ids.entry(demand).or_insert_with_key(|demand| {
            self.nodes.push(Node { demand: demand.clone(), sources: None, reached: 0, next: None });
            self.nodes.len() - 1
        })
    }

    fn sources(&mut self, id: usize) -> Result<Rc<[Edge]>, TooComplex> {
        if let Some(known) = &self.nodes[id].sources {
            return known.clone();
        }
        let sources = self.work_out(self.nodes[id].demand.clone());
        self.nodes[id].sources = Some(sources.clone());
        sources
    }

    fn work_out(&mut self, (vocabulary, set): Demand) -> Result<Rc<[Edge]>, TooComplex> {
        let access = self.access;
        let exchanges: Vec<(Option<Id>, Exchange)> = match vocabulary {
            None => access.domains.iter().map(|&id| (Some(id), Exchange::Outbound(id))).collect(),
            Some(provider) => {
                let partners = self.partners.get(&provider).into_iter().flatten();
                let direct = partners.map(|&(agreement, from)| {
                    (Some(from), Exchange::Direct { agreement, provider })
                });
                direct.chain([(None, Exchange::Inbound(provider))]).collect()
            }
        };
        let (after, mut edges) = (Formula::all_of(set), Vec::new());
        for (from, via) in exchanges {
            let before = access.program.before(via, &after)?;
            let before =
                if let Some(domain) = from { access.simplified(domain, before) } else { before };
            edges.extend(before.sets().iter().map(|set| (self.node((from, set.clone())), via)));
        }
        Ok(edges.into())
    }
}
