//! What each action demands of a token, its whole chain of calls included.

use std::sync::Arc;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::alternatives;
use super::demand_cache::{Assume, Demand, Demands, Depth, Known};
use super::engine::Access;
use super::route::{ANY_MEMBER, Route};
use crate::analysis::logic::{AllOf, Atom, Exchange, Formula, Set, TooComplex};
use crate::base::cancel::checkpoint;
use crate::base::limits::CYCLE_ROUNDS;
use crate::model::{Attainability, CallAs, Id, Table};

impl Demands {
    pub fn of(access: &Access, assume: Assume) -> Self {
        let actions = &access.network.actions;
        let admitted: Vec<Demand> = (0..actions.len())
            .map(|action| match actions[action].is_imported {
                true => access.imported_demand(action, assume),
                false => {
                    let admits = |worst| access.admits(action, assume, worst);
                    let of_partners = (actions[action].asks_more_of_partners())
                        .then(|| admits(assume.worst_allowed()));
                    let entrusted = Ok(actions[action].is_understood);
                    access.demand(action, admits(Attainability::Closed), of_partners, entrusted)
                }
            })
            .collect();
        // Starting from "no call fails" and tightening is what lets cycles end.
        let mut demands = Self { assume, permitted: admitted.clone(), admitted };
        let mut graph: DiGraph<(), (), usize> = DiGraph::default();
        actions.iter().for_each(|_| _ = graph.add_node(()));
        for (caller, action) in actions.iter().enumerate() {
            graph.extend_with_edges(action.calls.iter().map(|&(callee, _)| (caller, callee)));
        }
        for group in kosaraju_scc(&graph) {
            let is_cycle = group.len() > 1 || graph.contains_edge(group[0], group[0]);
            let members = group.iter().rev().map(|node| node.index());
            let group: Vec<usize> = members.filter(|&a| !actions[a].calls.is_empty()).collect();
            demands.settle(access, &group, is_cycle);
        }
        demands
    }

    /// Each round only adds to what is demanded, so one that adds nothing is the last.
    fn settle(&mut self, access: &Access, group: &[usize], is_cycle: bool) {
        for _ in 0..CYCLE_ROUNDS {
            let mut grew = false;
            for &action in group {
                let demand = self.with_calls(access, action);
                grew |= demand != self.permitted[action];
                self.permitted[action] = demand;
            }
            if !(is_cycle && grew) {
                return;
            }
        }
        for &action in group {
            self.permitted[action] = access.demand(action, Err(TooComplex), None, Err(TooComplex));
        }
    }

    fn with_calls(&self, access: &Access, action: usize) -> Demand {
        let caller = &access.network.actions[action];
        let empty =
            access.program.pass(Exchange::Home(caller.domain), &access.program.token_of([]));
        let Demand { mut local, mut of_partners, .. } = self.permitted[action].clone();
        let mut entrusted = Ok(caller.is_understood);
        for &(callee, made_as) in &caller.calls {
            let needs = self.entry(access, caller.domain, callee, Depth::Permitted);
            let needs = needs.and_then(|needs| match made_as {
                CallAs::Itself if needs.holds(&access.network.token_of(caller.service)) => {
                    Ok(AllOf::always())
                }
                CallAs::Itself => Ok(AllOf::never()),
                _ => needs.map(|part| Ok(access.simplified(caller.domain, part.clone()))),
            });
            entrusted = entrusted.and_then(|so_far| {
                Ok(so_far && needs.as_ref().map_err(|&limit| limit)?.holds(&empty))
            });
            let tightened = |known: Known| match known? {
                so_far if so_far.is_never() => Ok(so_far),
                so_far => so_far.and(needs.as_ref().map_err(|&limit| limit)?).map(Arc::new),
            };
            (local, of_partners) = (tightened(local), of_partners.map(tightened));
        }
        access.demand(action, local, of_partners, entrusted)
    }

    /// What a closed token in `from` needs, over all routes. Loans are not counted.
    pub fn entry(
        &self,
        access: &Access,
        from: Id,
        action: usize,
        depth: Depth,
    ) -> Result<AllOf, TooComplex> {
        checkpoint();
        let demand = match depth {
            Depth::Admitted => &self.admitted[action],
            Depth::Permitted => &self.permitted[action],
        };
        let provider = access.network.actions[action].domain;
        let mut needs = AllOf::never();
        for way in access.ways(from, action) {
            if self.assume == Assume::Unmet
                && access.terms(way).is_some_and(|terms| terms.can_lapse())
            {
                continue;
            }
            let on_route = match (way.route, way.agreement) {
                (Route::Federated, _) if from == ANY_MEMBER => {
                    AllOf::clone(&*demand.federated.clone()?)
                }
                (Route::Federated, _) => access
                    .program
                    .before_all(Exchange::Outbound(from), &*demand.federated.clone()?)?,
                (Route::Direct, Some(agreement)) => {
                    let arrived = demand.of_partners.as_ref().unwrap_or(&demand.local).clone()?;
                    access.program.before_all(Exchange::Direct { agreement, provider }, &arrived)?
                }
                (Route::Entrusted, _) if demand.entrusted? => {
                    access.authorized(from, action)?.into()
                }
                (Route::Local, _) => AllOf::clone(&*demand.local.clone()?),
                _ => continue,
            };
            needs = if needs.is_never() { on_route } else { needs.or(&on_route)? };
        }
        Ok(needs)
    }

    /// Whether any federated token at all could take the action.
    pub fn is_open_to_federation(&self, action: usize) -> bool {
        !self.permitted[action].federated.as_ref().is_ok_and(|needs| needs.is_never())
    }

    /// What a federated token needs to be permitted, if that could be worked out.
    pub fn federated(&self, action: usize) -> Option<&AllOf> {
        self.permitted[action].federated.as_deref().ok()
    }

    /// What a holder of `origin` needs of their own claims.
    pub fn of_holders(
        &self,
        access: &Access,
        origin: Id,
        action: usize,
        depth: Depth,
    ) -> Result<AllOf, TooComplex> {
        let closed = self.entry(access, origin, action, depth)?;
        access.program.before_all(Exchange::Home(origin), &closed)
    }
}

impl Access {
    fn demand(
        &self,
        action: usize,
        local: Known,
        of_partners: Option<Known>,
        entrusted: Result<bool, TooComplex>,
    ) -> Demand {
        let callee = &self.network.actions[action];
        let federated = match callee.is_promoted {
            true => (of_partners.as_ref().unwrap_or(&local).clone())
                .and_then(|local| self.program.before_all(Exchange::Inbound(callee.domain), &local))
                .map(Arc::new),
            false => Ok(Arc::new(AllOf::never())),
        };
        Demand { local, of_partners, federated, entrusted }
    }

    /// Only the federated contract is known, and what a border summary admits; on the other routes
    /// nothing can be ruled out.
    fn imported_demand(&self, action: usize, assume: Assume) -> Demand {
        let callee = &self.network.actions[action];
        let is_open = assume != Assume::Certain && callee.is_understood;
        let unknown = || if is_open { Formula::always() } else { Formula::never() };
        let federated = match callee.admits.clone().unwrap_or_else(unknown) {
            nobody if nobody.is_never() => Ok(AllOf::never()),
            admits => (self.contract_met(action, assume.worst_allowed())).map(|contract| {
                AllOf::of([contract, admits].into_iter().filter(|it| !it.is_always()))
            }),
        };
        Demand {
            local: Ok(Arc::new(if is_open { AllOf::always() } else { AllOf::never() })),
            of_partners: None,
            federated: federated.map(Arc::new),
            entrusted: Ok(is_open),
        }
    }

    fn admits(&self, action: usize, assume: Assume, worst: Attainability) -> Known {
        let rules = self.network.actions[action].rules.iter();
        let rules = rules.filter(|rule| assume != Assume::Unmet || rule.request.is_empty());
        let rules = Formula::of_lists(rules.map(|rule| rule.claims.clone()))?;
        Ok(Arc::new(AllOf::of([self.contract_met(action, worst)?, rules])))
    }

    /// What meets an alternative whose attainability is `worst` or better.
    pub(super) fn contract_met(
        &self,
        action: usize,
        worst: Attainability,
    ) -> Result<Formula, TooComplex> {
        alternatives::formula(&self.network.actions[action].contract, worst)
    }

    fn authorized(&self, from: Id, action: usize) -> Result<Formula, TooComplex> {
        Formula::of_lists(self.network.authorize_rules(from, action).map(|(_, all)| all.clone()))
    }

    /// The same demand on a closed token, without what derive rows make redundant. In a role
    /// hierarchy this keeps one set where there would be one for each combination of seniors.
    pub(super) fn simplified(&self, domain: Id, formula: Formula) -> Formula {
        const WORTH_IT: usize = 2000;
        if !(2..=WORTH_IT).contains(&formula.size())
            || !self.program.has_rows(Table::Derive(domain))
        {
            return formula;
        }
        let closure = |set: &[Atom]| {
            self.program.pass(
                Exchange::Home(domain),
                &self.program.token_of(set.iter().filter_map(|atom| atom.fact())),
            )
        };
        let mut sets: Vec<Set> = formula.sets().to_vec();
        for set in sets.iter_mut().filter(|set| set.len() > 1) {
            for index in (0..set.len()).rev() {
                let atom = set.remove(index);
                if !closure(set).meets(atom) {
                    set.insert(index, atom);
                }
            }
        }
        for index in (0..sets.len()).rev() {
            let (set, closed) = (&sets[index], closure(&sets[index]));
            let follows = |atom: &Atom| closed.meets(*atom) || set.contains(atom);
            let mut others = sets.iter().enumerate().filter(|&(other, _)| other != index);
            if others.any(|(_, weaker)| weaker.iter().all(follows)) {
                sets.swap_remove(index);
            }
        }
        Formula::any_of(sets).unwrap_or(formula)
    }
}
