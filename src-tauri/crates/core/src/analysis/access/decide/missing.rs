//! What a route's token lacks, in words.

use super::question::EncodedRequest;
use super::walk::{Call, RouteAttempt};
use crate::analysis::access::engine::Access;
use crate::analysis::access::route::Route;
use crate::analysis::logic::{Atom, Token};
use crate::base::Keyword;
use crate::base::text::{dedupe, listing};
use crate::model::Attainability;

/// The least that a route's token lacks.
#[derive(Default)]
pub(super) struct Missing {
    pub claims: Vec<Atom>,
    pub request: Vec<Atom>,
    /// What no claim would mend.
    pub other: Vec<String>,
}

impl Access {
    pub(super) fn lack(
        &self,
        call: &Call,
        one: &RouteAttempt,
        asked: &EncodedRequest,
        is_first: bool,
    ) -> Missing {
        let callee = &self.network.actions[call.action];
        let unmet = |token: &Token, atoms: &[Atom]| {
            atoms.iter().copied().filter(|&atom| !token.meets(atom)).collect::<Vec<_>>()
        };
        let nothing = |why: &str| Missing { other: vec![why.to_owned()], ..Missing::default() };
        if !callee.is_understood {
            return nothing("what its contract demands is only partly known");
        }
        if one.way.route == Route::Entrusted {
            let rules = self.network.authorize_rules(call.from, call.action);
            let nearest = rules.map(|(_, atoms)| unmet(&call.token, atoms)).min_by_key(Vec::len);
            let none = nearest
                .is_none()
                .then(|| format!("{} has no authorize rule for it", self.fed.name_of(call.from)));
            let borrower = asked.occasion.user.filter(|_| is_first);
            let loans =
                borrower.and_then(|user| self.loan(user, call.action, asked.occasion.at).err());
            return Missing {
                claims: nearest.unwrap_or_default(),
                request: Vec::new(),
                other: none.into_iter().chain(loans.unwrap_or_default()).collect(),
            };
        }
        let of_contract = callee.contract.iter().map(|alternative| {
            let lacking = || alternative.claims.iter().filter(|claim| !claim.is_in(&one.token));
            let undeclared = lacking().filter(|claim| claim.any_of.is_empty()).map(|claim| {
                let holder = self.holder_of_token(call, one);
                format!("the contract demands {}, which {holder} does not declare", claim.text)
            });
            let is_closed = alternative.attainability_on(one.way.route) == Attainability::Closed;
            Missing {
                claims: lacking().filter_map(|claim| claim.any_of.first().copied()).collect(),
                request: Vec::new(),
                other: undeclared.chain(is_closed.then(|| alternative.obstacle.clone())).collect(),
            }
        });
        let request = asked.occasion.request.as_ref();
        let of_rules = callee.rules.iter().map(|rule| Missing {
            claims: unmet(&one.token, &rule.claims),
            request: request.map(|request| unmet(request, &rule.request)).unwrap_or_default(),
            other: Vec::new(),
        });
        let size = |lack: &Missing| (lack.other.len(), lack.claims.len(), lack.request.len());
        let admits = callee.admits_on(one.way.route);
        let of_summary = (admits.iter().flat_map(|admits| admits.sets()))
            .map(|set| Missing { claims: unmet(&one.token, set), ..Missing::default() });
        let mut lack = match of_rules.chain(of_summary).min_by_key(size) {
            None if admits.is_some() => nothing("the action admits nobody through the federation"),
            None if !callee.is_imported => nothing("the action has no permit rule"),
            nearest => nearest.unwrap_or_default(),
        };
        let contract = of_contract
            .min_by_key(size)
            .unwrap_or_else(|| nothing("its contract's policy cannot be met"));
        let mut more = contract.claims;
        more.retain(|&atom| !lack.claims.iter().any(|known| known.implies(atom)));
        lack.claims.extend(more);
        lack.other.extend(contract.other);
        dedupe(&mut lack.claims);
        lack
    }

    /// Whose attributes a route's token is judged in.
    fn holder_of_token(&self, call: &Call, one: &RouteAttempt) -> String {
        match one.way.route {
            _ if one.way.ends_in_federation => "the federation".to_owned(),
            Route::Entrusted => self.fed.name_of(call.from),
            _ => self.fed.name_of(self.network.actions[call.action].domain),
        }
    }

    pub(super) fn lack_texts(&self, lack: Missing) -> Vec<String> {
        let claims = lack.claims.iter().map(|&atom| self.atom_text(atom));
        let request = lack.request.iter().map(|&atom| self.atom_text(atom) + " in the request");
        claims.chain(request).chain(lack.other).collect()
    }

    /// Why no route admits the call, in a clause.
    pub(super) fn reason(&self, call: &Call, asked: &EncodedRequest, is_first: bool) -> String {
        let ways = self.ways(call.from, call.action);
        let is_all_open = !ways.is_empty() && call.tries.len() == ways.len();
        let closed_routes = if is_all_open { Vec::new() } else { self.closed_routes(call, asked) };
        if ways.is_empty() {
            let mut closed: Vec<&str> = closed_routes.iter().map(|it| it.reason.as_str()).collect();
            closed.dedup();
            return format!("no route is open ({})", closed.join("; "));
        }
        let lapsed =
            closed_routes.iter().find(|closed| ways.iter().any(|way| way.route == closed.route));
        let on_route = |one: &RouteAttempt| {
            let Missing { claims, request, other } = self.lack(call, one, asked, is_first);
            let list = |atoms: &[Atom]| listing(atoms.iter().map(|&atom| self.atom_text(atom)), 8);
            let domain = self.holder_of_token(call, one);
            let claims = (!claims.is_empty())
                .then(|| format!("the token in {domain} lacks {}", list(&claims)));
            let request =
                (!request.is_empty()).then(|| format!("the request lacks {}", list(&request)));
            let mut all =
                claims.into_iter().chain(request).chain(other).collect::<Vec<_>>().join(", and ");
            let callee = &self.network.actions[call.action];
            if callee.admits_on(one.way.route).is_some_and(|admits| !admits.holds(&one.token)) {
                all += &format!(", by the border summary of {}", self.fed.name_of(callee.domain));
            }
            if ways.len() > 1 {
                format!("on the {} route {all}", one.way.route.word())
            } else {
                all
            }
        };
        let lapsed = lapsed.map(|closed| closed.reason.clone());
        Vec::from_iter(call.tries.iter().map(on_route).chain(lapsed)).join("; ")
    }
}
