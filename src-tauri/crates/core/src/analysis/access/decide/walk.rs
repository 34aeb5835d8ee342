//! Every call that one call leads to, and which of them fail.

use std::borrow::Cow;

use jiff::Timestamp;
use rustc_hash::FxHashMap;

use crate::analysis::access::engine::Access;
use crate::analysis::access::route::{Route, RouteChoice};
use crate::analysis::logic::Token;
use crate::base::limits::DECISION_CALLS;
use crate::model::{Attainability, CallAs, Id, Outcome};

#[derive(Clone)]
pub(crate) struct RequestContext {
    pub at: Timestamp,
    /// A listed user, whose loans count at the first hop.
    pub user: Option<Id>,
    /// `None` takes request conditions and terms as met.
    pub request: Option<Token>,
}

/// What let a call in.
#[derive(Debug, Clone, Copy)]
pub(super) enum Justification {
    /// An index into the service's `permit`.
    Permit(usize),
    Authorize(Id),
    Loan(Id),
    /// The service is imported, and nothing that is known of it stops the call.
    Provider,
    /// The service is imported, and its provider's border summary admits the token.
    Summary,
}

pub(super) struct RouteAttempt {
    pub way: RouteChoice,
    /// In the callee's domain, closed.
    pub token: Token,
    pub ground: Option<Justification>,
    /// The calls made in turn, in the order of the action's own.
    pub onward: Vec<usize>,
    /// The first of them that was found to fail.
    pub failed: Option<usize>,
    /// Whether it rests on what is not known, here or further on: an imported service's rules, or
    /// whether partners have a credential.
    pub is_in_doubt: bool,
}

pub(super) struct Call {
    pub from: Id,
    pub token: Token,
    pub action: usize,
    pub tries: Vec<RouteAttempt>,
}

/// The first call is the one that was asked about.
pub(crate) struct Walk {
    pub(super) calls: Vec<Call>,
    pub is_cut_short: bool,
}

impl RouteAttempt {
    pub fn succeeds(&self) -> bool {
        self.ground.is_some() && self.failed.is_none()
    }

    fn is_certain(&self) -> bool {
        self.succeeds() && !self.is_in_doubt
    }
}

impl Call {
    /// Whether nothing that is known stops it.
    pub fn passes(&self) -> bool {
        self.tries.iter().any(RouteAttempt::succeeds)
    }

    pub fn outcome(&self) -> Outcome {
        match self.tries.iter().any(RouteAttempt::is_certain) {
            true => Outcome::Permit,
            false if self.passes() => Outcome::Unknown,
            false => Outcome::Deny,
        }
    }

    /// The route to tell of: one that is certain, else one that succeeds, else one that admits.
    pub fn best(&self) -> Option<usize> {
        let first = |test: fn(&RouteAttempt) -> bool| self.tries.iter().position(test);
        first(RouteAttempt::is_certain)
            .or_else(|| first(RouteAttempt::succeeds))
            .or_else(|| first(|one| one.ground.is_some()))
    }

    /// The attempt at the index that [`Self::best`] gives.
    pub fn taken(&self) -> Option<&RouteAttempt> {
        self.best().map(|best| &self.tries[best])
    }
}

impl Walk {
    pub fn of(
        access: &Access,
        from: Id,
        token: Token,
        action: usize,
        occasion: &RequestContext,
    ) -> Self {
        let mut walk = Self {
            calls: vec![Call { from, token, action, tries: Vec::new() }],
            is_cut_short: false,
        };
        // A loan counts for the first call only, so a borrower's first call is like no later one.
        #[expect(clippy::mutable_key_type, reason = "only a token's facts are hashed")]
        let mut known: FxHashMap<(Id, usize, Token), usize> = FxHashMap::default();
        let is_borrower = || occasion.user.is_some_and(|it| access.network.loans.contains_key(&it));
        if !access.network.actions[action].calls.is_empty() && !is_borrower() {
            known.insert((from, action, walk.calls[0].token.clone()), 0);
        }
        let mut next = 0;
        while next < walk.calls.len().min(DECISION_CALLS) {
            let mut tries = access.tries(&walk.calls[next], occasion, next == 0);
            let callee = &access.network.actions[walk.calls[next].action];
            for one in tries.iter_mut().filter(|one| one.ground.is_some()) {
                for &(action, made_as) in &callee.calls {
                    let token = if made_as == CallAs::Itself {
                        access.network.token_of(callee.service)
                    } else {
                        one.token.clone()
                    };
                    let entry = known.entry((callee.domain, action, token));
                    one.onward.push(*entry.or_insert_with_key(|(from, _, token)| {
                        let (from, token) = (*from, token.clone());
                        walk.calls.push(Call { from, token, action, tries: Vec::new() });
                        walk.calls.len() - 1
                    }));
                }
            }
            walk.calls[next].tries = tries;
            next += 1;
        }
        if walk.calls[0].tries.iter().any(|one| !one.onward.is_empty()) {
            let callers = walk.callers();
            walk.spread_failures(&callers);
            if access.network.has_doubts() {
                walk.spread_doubts(&callers);
            }
        }
        walk.is_cut_short = next < walk.calls.len() && !walk.passes();
        walk
    }

    /// For each call, the calls and routes that make it.
    fn callers(&self) -> Vec<Vec<(usize, usize)>> {
        let mut callers = vec![Vec::new(); self.calls.len()];
        for (caller, call) in self.calls.iter().enumerate() {
            for (route, one) in call.tries.iter().enumerate() {
                one.onward.iter().for_each(|&callee| callers[callee].push((caller, route)));
            }
        }
        callers
    }

    /// A call fails only for a reason that lies outside any cycle it is in.
    fn spread_failures(&mut self, callers: &[Vec<(usize, usize)>]) {
        let mut failing: std::collections::VecDeque<usize> =
            (0..self.calls.len()).filter(|&call| !self.calls[call].passes()).collect();
        while let Some(callee) = failing.pop_front() {
            for &(caller, route) in &callers[callee] {
                let call = &mut self.calls[caller];
                if call.tries[route].failed.is_none() {
                    call.tries[route].failed = Some(callee);
                    failing.extend((!call.passes()).then_some(caller));
                }
            }
        }
    }

    fn spread_doubts(&mut self, callers: &[Vec<(usize, usize)>]) {
        let is_unknown = |call: &Call| call.outcome() == Outcome::Unknown;
        let mut unknown: Vec<usize> =
            (0..self.calls.len()).filter(|&call| is_unknown(&self.calls[call])).collect();
        while let Some(callee) = unknown.pop() {
            for &(caller, route) in &callers[callee] {
                let call = &mut self.calls[caller];
                if !std::mem::replace(&mut call.tries[route].is_in_doubt, true) {
                    unknown.extend(is_unknown(call).then_some(caller));
                }
            }
        }
    }

    pub fn passes(&self) -> bool {
        self.calls[0].passes()
    }

    pub fn outcome(&self) -> Outcome {
        self.calls[0].outcome()
    }

    pub fn is_admitted(&self) -> bool {
        self.calls[0].best().is_some()
    }

    /// From the first call to the one that no route admits; empty if the first passes.
    pub(super) fn path_to_failure(&self) -> Vec<usize> {
        let next = |&call: &usize| self.calls[call].taken()?.failed;
        std::iter::successors((!self.passes()).then_some(0), next).collect()
    }
}

impl Access {
    fn tries(&self, call: &Call, occasion: &RequestContext, is_first: bool) -> Vec<RouteAttempt> {
        let callee = &self.network.actions[call.action];
        let ways = self.ways(call.from, call.action);
        let open = ways.into_iter().filter(|&way| self.breach(way, occasion).is_none());
        open.map(|way| {
            let sent = match way.route {
                Route::Entrusted => Cow::Owned(call.token.filtered(|_| false)),
                _ => Cow::Borrowed(&call.token),
            };
            let token = way
                .exchanges(call.from, callee.domain)
                .into_iter()
                .fold(sent, |token, exchange| Cow::Owned(self.program.pass(exchange, &token)))
                .into_owned();
            let met = callee.met_by(&token, way.route);
            let is_undecided = way.route != Route::Entrusted
                && met.is_some_and(|it| it.attainability_on(way.route) == Attainability::Undecided);
            let ground = if !callee.is_understood {
                None
            } else if way.route == Route::Entrusted {
                let loan = || {
                    self.loan(occasion.user.filter(|_| is_first)?, call.action, occasion.at).ok()
                };
                self.authorization(call.from, call.action, &call.token)
                    .map(Justification::Authorize)
                    .or_else(|| loan().map(Justification::Loan))
            } else if let Some(admits) = callee.admits_on(way.route) {
                (met.is_some() && admits.holds(&token)).then_some(Justification::Summary)
            } else if callee.is_imported {
                (!way.ends_in_federation || met.is_some()).then_some(Justification::Provider)
            } else {
                let is_met = |atoms| {
                    occasion.request.as_ref().is_none_or(|request| request.meets_all(atoms))
                };
                let mut rules = callee.rules.iter();
                let rule = rules.find(|it| token.meets_all(&it.claims) && is_met(&it.request));
                rule.filter(|_| met.is_some()).map(|rule| Justification::Permit(rule.index))
            };
            RouteAttempt {
                way,
                token,
                ground,
                onward: Vec::new(),
                failed: None,
                is_in_doubt: is_undecided
                    || (callee.is_imported && callee.admits_on(way.route).is_none()),
            }
        })
        .collect()
    }

    /// Why the terms close a route on this occasion, if they do.
    pub(super) fn breach(&self, way: RouteChoice, occasion: &RequestContext) -> Option<String> {
        self.terms(way).filter(|_| occasion.request.is_some())?.breach(occasion.at)
    }
}
