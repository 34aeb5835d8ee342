//! A walk, told hop by hop.

use rustc_hash::FxHashMap;

use super::decision::{Attempt, ClosedRoute, Decision, Hop};
use super::question::EncodedRequest;
use super::walk::{Call, Justification, RouteAttempt, Walk};
use crate::analysis::access::alternatives::Alternative;
use crate::analysis::access::engine::Access;
use crate::analysis::access::route::{ANY_MEMBER, Route};
use crate::analysis::logic::{Atom, Exchange, Token};
use crate::base::text::{dedupe, listing};
use crate::model::{Attainability, Authorization, Id, Outcome, Row, Service};

pub(crate) struct Failure {
    pub summary: String,
    pub calls: Vec<String>,
    /// The rows that brought the caller as far as the failing call.
    pub rows: Vec<Id>,
}

impl Access {
    pub(crate) fn explained(&self, asked: &EncodedRequest, caller: &str) -> Decision {
        let walk = self.walk(asked);
        let path = walk.path_to_failure();
        let (mut hops, mut told): (Vec<Hop>, FxHashMap<usize, usize>) = Default::default();
        let mut pending = vec![(0, None, None)];
        while let Some((index, parent, made_as)) = pending.pop() {
            let call = &walk.calls[index];
            let mut hop = self.hop(call, asked, index == 0);
            let depth = parent.map_or(0, |parent: usize| hops[parent].depth + 1);
            (hop.parent, hop.depth, hop.made_as, hop.repeats) =
                (parent, depth, made_as, told.get(&index).copied());
            if let (None, Some(taken)) = (hop.repeats, hop.taken) {
                let onward =
                    call.tries[taken].onward.iter().zip(&self.network.actions[call.action].calls);
                for (&next, &(_, made_as)) in onward.rev() {
                    pending.push((next, Some(hops.len()), Some(made_as)));
                }
            }
            told.entry(index).or_insert(hops.len());
            hops.push(hop);
        }
        let failing = path.last().and_then(|call| told.get(call)).copied();
        let denial = failing.map(|hop| self.denial(asked, &walk, &path, hop, &hops[hop]));
        let (_, derivations) = self.program.trace(Exchange::Home(asked.home), &asked.own);
        Decision {
            decision: walk.outcome(),
            summary: self.summary(asked, &walk, caller),
            holds: self.token_texts(&asked.own),
            derived_by: self.row_refs(derivations.iter().map(|firing| firing.row)),
            hops,
            denial,
            incomplete: walk.is_cut_short,
        }
    }

    /// The little that a finding tells of a denial.
    pub(crate) fn failure(&self, asked: &EncodedRequest, caller: &str) -> Failure {
        let walk = self.walk(asked);
        let path: Vec<&Call> =
            walk.path_to_failure().into_iter().map(|call| &walk.calls[call]).collect();
        let mut rows = Vec::new();
        for call in &path {
            let mut token = call.token.clone();
            let way = call.taken().map(|it| it.way).filter(|way| way.route != Route::Entrusted);
            let provider = self.network.actions[call.action].domain;
            for exchange in way.into_iter().flat_map(|way| way.exchanges(call.from, provider)) {
                let firings;
                (token, firings) = self.program.trace(exchange, &token);
                rows.extend(firings.iter().filter(|it| it.crosses).map(|it| it.row));
            }
        }
        Failure {
            summary: self.summary(asked, &walk, caller),
            calls: path.iter().map(|call| self.action_text(call.action)).collect(),
            rows,
        }
    }

    fn summary(&self, asked: &EncodedRequest, walk: &Walk, caller: &str) -> String {
        let target = self.action_text(asked.action);
        match walk.path_to_failure().pop() {
            _ if walk.is_cut_short => {
                format!("{caller} may not call {target}: it leads to too many calls to follow.")
            }
            None if walk.outcome() == Outcome::Unknown => self.left_open(walk, caller, &target),
            None => {
                let call = &walk.calls[0];
                let met = call.taken().and_then(|taken| self.met(call, taken));
                let besides = met.filter(|it| !it.besides.is_empty());
                let besides = besides.map(|it| format!(", with {}", listing(&it.besides, 4)));
                let (besides, trusted) =
                    (besides.unwrap_or_default(), self.summaries_trusted(walk));
                format!("{caller} may call {target}{besides}{trusted}.")
            }
            Some(0) => format!(
                "{caller} may not call {target}: {}.",
                self.reason(&walk.calls[0], asked, true)
            ),
            Some(failing) => {
                let call = &walk.calls[failing];
                let (at, reason) = (self.action_text(call.action), self.reason(call, asked, false));
                format!("{caller} is admitted to {target}, but the call to {at} fails: {reason}.")
            }
        }
    }

    /// Such as `, by the border summary of la`, if a permit rests on any.
    fn summaries_trusted(&self, walk: &Walk) -> String {
        let (mut pending, mut seen) = (vec![0], rustc_hash::FxHashSet::default());
        let mut providers = std::collections::BTreeSet::new();
        while let Some(index) = pending.pop() {
            let call = &walk.calls[index];
            let Some(taken) = call.taken().filter(|_| seen.insert(index)) else { continue };
            pending.extend(&taken.onward);
            if matches!(taken.ground, Some(Justification::Summary)) {
                providers.insert(self.fed.name_of(self.network.actions[call.action].domain));
            }
        }
        match providers.len() {
            0 => String::new(),
            1 => format!(", by the border summary of {}", listing(providers, 1)),
            _ => format!(", by the border summaries of {}", listing(providers, 4)),
        }
    }

    /// The alternative of the contract by which a route admits the call.
    fn met(&self, call: &Call, one: &RouteAttempt) -> Option<&Alternative> {
        let callee = &self.network.actions[call.action];
        let is_asked = match one.way.route {
            Route::Entrusted => false,
            _ => !callee.is_imported || one.way.ends_in_federation,
        };
        callee.met_by(&one.token, one.way.route).filter(|_| is_asked && one.ground.is_some())
    }

    pub(super) fn undecided(&self, call: &Call, one: &RouteAttempt) -> Option<String> {
        let met = self
            .met(call, one)
            .filter(|it| it.attainability_on(one.way.route) != Attainability::Open);
        met.map(|alternative| alternative.obstacle.clone())
    }

    /// Names the imported services and the credentials on which the decision rests.
    fn left_open(&self, walk: &Walk, caller: &str, target: &str) -> String {
        let (mut pending, mut seen, mut clauses) =
            (vec![0], rustc_hash::FxHashSet::default(), Vec::new());
        let mut undecided = Vec::new();
        while let Some(index) = pending.pop() {
            let call = &walk.calls[index];
            let is_open = call.outcome() == Outcome::Unknown && seen.insert(index);
            let Some(taken) = call.taken().filter(|_| is_open) else {
                continue;
            };
            pending.extend(taken.onward.iter().rev());
            undecided.extend(self.undecided(call, taken).map(|why| match index {
                0 => why,
                _ => format!("for {} {why}", self.action_text(call.action)),
            }));
            let callee = &self.network.actions[call.action];
            if callee.is_imported && callee.admits_on(taken.way.route).is_none() {
                let known = match taken.way.route {
                    Route::Federated => "the contract is met",
                    Route::Entrusted => "the call is authorized",
                    _ => "the route is open",
                };
                clauses.push(match index {
                    0 => known.to_owned(),
                    _ => format!("for {} {known}", self.action_text(call.action)),
                });
            }
        }
        dedupe(&mut clauses);
        dedupe(&mut undecided);
        undecided.truncate(4);
        undecided
            .extend((!clauses.is_empty()).then(|| listing(clauses, 4) + "; the provider decides"));
        format!("It is not known whether {caller} may call {target}: {}.", undecided.join("; "))
    }

    fn hop(&self, call: &Call, asked: &EncodedRequest, is_first: bool) -> Hop {
        Hop {
            parent: None,
            depth: 0,
            from: self.origin_name(call.from),
            from_id: call.from,
            target: self.target(call.action),
            made_as: None,
            token: self.token_texts(&call.token),
            permitted: call.outcome() == Outcome::Permit,
            decision: call.outcome(),
            is_imported: self.network.actions[call.action].is_imported,
            repeats: None,
            routes: call.tries.iter().map(|one| self.attempt(call, one, asked, is_first)).collect(),
            taken: call.best(),
            closed_routes: self.closed_routes(call, asked),
        }
    }

    pub(super) fn closed_routes(&self, call: &Call, asked: &EncodedRequest) -> Vec<ClosedRoute> {
        let callee = &self.network.actions[call.action];
        if call.from == callee.domain {
            return Vec::new();
        }
        let [provider, partner, service] =
            [callee.domain, call.from, callee.service].map(|id| self.fed.name_of(id));
        let (ways, agreement) =
            (self.ways(call.from, call.action), format!("{provider}'s agreement from {partner}"));
        let closed = |route| {
            let reason = match (ways.iter().find(|way| way.route == route), route) {
                (Some(&way), _) => {
                    format!("{agreement} does not hold: {}", self.breach(way, &asked.occasion)?)
                }
                (None, Route::Federated) => format!("{service} is not promoted"),
                _ if call.from == ANY_MEMBER => return None,
                _ if self.network.agreement(callee.domain, call.from).is_none() => {
                    format!("{provider} has no agreement from {partner}")
                }
                (None, Route::Direct) => format!("{agreement} has no rows"),
                _ => format!("{agreement} does not entrust {service}"),
            };
            Some(ClosedRoute { route, reason })
        };
        [Route::Federated, Route::Direct, Route::Entrusted].into_iter().filter_map(closed).collect()
    }

    fn attempt(
        &self,
        call: &Call,
        one: &RouteAttempt,
        asked: &EncodedRequest,
        is_first: bool,
    ) -> Attempt {
        let callee = &self.network.actions[call.action];
        let texts = |token: &Token| self.token_texts(token);
        let (mut token, mut federated, mut rows, mut dropped) =
            (call.token.clone(), None, Vec::new(), Vec::new());
        if one.way.route == Route::Entrusted {
            dropped = texts(&std::mem::replace(&mut token, self.program.token_of([])));
        }
        for exchange in one.way.exchanges(call.from, callee.domain) {
            let (after, firings) = self.program.trace(exchange, &token);
            let crossing = || firings.iter().filter(|firing| firing.crosses);
            let used =
                self.program.token_of(crossing().flat_map(|firing| firing.used.iter().copied()));
            // A claim that meets a fired row's condition has crossed, even if another met it too.
            let conditions = crossing().filter_map(|firing| self.fed.get::<Row>(firing.row));
            let conditions: Vec<Atom> = conditions
                .flat_map(|row| row.when.iter().skip(usize::from(row.grant.value.is_none())))
                .map(|c| self.program.atom(c))
                .collect();
            let is_dropped = |fact| {
                !used.meets(Atom::from(fact))
                    && !conditions.iter().any(|&condition| self.program.is_met_by(condition, fact))
            };
            dropped.extend(texts(&token.filtered(is_dropped)));
            rows.extend(firings.iter().map(|firing| firing.row));
            federated = federated
                .or_else(|| matches!(exchange, Exchange::Outbound(_)).then(|| texts(&after)));
            token = after;
        }
        let missing = match one.ground {
            Some(_) => Vec::new(),
            None => self.lack_texts(self.lack(call, one, asked, is_first)),
        };
        Attempt {
            route: one.way.route,
            admitted: one.ground.is_some(),
            federated,
            token: if one.way.ends_in_federation { Vec::new() } else { texts(&one.token) },
            is_followed: !one.way.ends_in_federation,
            by_summary: callee.admits_on(one.way.route).is_some(),
            rows: self.row_refs(rows),
            dropped,
            rule: one.ground.and_then(|ground| self.ground_text(ground, one, callee.service)),
            missing,
            besides: self.met(call, one).map(|it| it.besides.clone()).unwrap_or_default(),
            undecided: self.undecided(call, one),
        }
    }

    fn ground_text(
        &self,
        ground: Justification,
        one: &RouteAttempt,
        service: Id,
    ) -> Option<String> {
        let when = |conditions: &[_]| match conditions {
            [] => "always".to_owned(),
            _ => format!("when {}", self.fed.conditions_text(conditions)),
        };
        Some(match ground {
            Justification::Permit(index) => format!(
                "permit {}",
                when(&self.fed.get::<Service>(service)?.permit.get(index)?.when)
            ),
            Justification::Authorize(id) => {
                let rule = self.fed.get::<Authorization>(id)?;
                format!("{} authorizes {}", self.fed.name_of(rule.domain), when(&rule.when))
            }
            Justification::Loan(id) => self.fed.describe(id),
            Justification::Summary => "the contract, and the provider's border summary".to_owned(),
            Justification::Provider if one.way.ends_in_federation => {
                "the contract; the provider's rules are not known".to_owned()
            }
            Justification::Provider => "all that is known; the provider's rules are not".to_owned(),
        })
    }
}
