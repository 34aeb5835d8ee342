//! What a denial says beyond "no": near misses, and the smallest changes that would fix it.
//!
//! Each change to claims or records is tried before it is offered.

use std::sync::Arc;

use super::decision::{Denial, Fix, Hop};
use super::question::{DecisionRequest, EncodedRequest};
use super::walk::{Call, RouteAttempt, Walk};
use crate::analysis::access::demand_cache::{Assume, Depth};
use crate::analysis::access::engine::Access;
use crate::analysis::access::route::{ANY_MEMBER, Route};
use crate::analysis::logic::{Atom, Exchange, Fact, Formula, Set, Token};
use crate::base::Result;
use crate::base::text::{dedupe, dedupe_by, likeness, listing};
use crate::model::edit::add_row;
use crate::model::{Attainability, Federation, Outcome, Row, Service, Source, Table, Term};

impl Access {
    pub(super) fn denial(
        &self,
        asked: &EncodedRequest,
        walk: &Walk,
        path: &[usize],
        index: usize,
        hop: &Hop,
    ) -> Denial {
        let call = &walk.calls[path[path.len() - 1]];
        let missing = hop.routes.iter().map(|route| &route.missing).min_by_key(|it| it.len());
        Denial {
            hop: index,
            reason: self.reason(call, asked, index == 0),
            missing: missing.cloned().unwrap_or_default(),
            near_misses: self.near_misses(asked, walk, path),
            mends: Vec::new(),
        }
    }

    /// Values on the way that look like one which a rule or a row asks for.
    pub(super) fn near_misses(
        &self,
        asked: &EncodedRequest,
        walk: &Walk,
        path: &[usize],
    ) -> Vec<String> {
        let (mut held, mut tables, mut lacking) =
            (self.program.token_of([]), vec![Table::Derive(asked.home)], Vec::new());
        for call in path.iter().map(|&call| &walk.calls[call]) {
            call.token.facts().iter().for_each(|&fact| _ = held.insert(fact));
            for one in &call.tries {
                let mut token = call.token.clone();
                for via in one.way.exchanges(call.from, self.network.actions[call.action].domain) {
                    token = self.program.pass(via, &token);
                    token.facts().iter().for_each(|&fact| _ = held.insert(fact));
                    tables.extend(via.table().into_iter().chain(via.closure()));
                }
                if one.ground.is_none() {
                    lacking.extend(self.lack(call, one, asked, false).claims);
                }
            }
        }
        let rules = tables.iter().flat_map(|&table| self.program.rules_of(table));
        let conditions = rules.flat_map(|rule| &rule.when);
        let value = |fact| self.claim_of(fact).value;
        let mut found = Vec::new();
        for (atom, any_attribute) in
            lacking.iter().map(|atom| (atom, true)).chain(conditions.map(|atom| (atom, false)))
        {
            let Some(wanted) = atom.fact().filter(|_| !held.meets(*atom)) else { continue };
            let alike =
                held.facts().iter().filter(|it| any_attribute || it.attribute == wanted.attribute);
            if let Some(&near) = alike.rev().find(|&&fact| {
                value(fact) != value(wanted) && likeness(&value(fact)) == likeness(&value(wanted))
            }) {
                let text = |fact| self.fact_text(fact);
                let (near, wanted) = (text(near), text(wanted));
                found.push(format!("`{near}` is not `{wanted}`: values are exact."));
            }
        }
        dedupe(&mut found);
        found
    }

    pub(super) fn fixes(&self, question: &DecisionRequest, asked: &EncodedRequest) -> Vec<Fix> {
        let walk = self.walk(asked);
        let failing = walk.path_to_failure().pop().filter(|_| !walk.is_cut_short);
        let Some(call) = failing.map(|call| &walk.calls[call]) else {
            return Vec::new();
        };
        let callee = &self.network.actions[call.action];
        let mut fixes: Vec<(usize, Fix)> = Vec::from_iter(self.more_claims(asked));
        for one in &call.tries {
            let lack = self.lack(call, one, asked, false);
            if !lack.request.is_empty() && lack.claims.is_empty() && lack.other.is_empty() {
                fixes.push((0, self.other_request(asked, &lack.request)));
            }
            if let Some(rows) = self
                .missing_rows(call, one, &lack.claims)
                .filter(|rows| !rows.is_empty() && lack.other.is_empty())
            {
                let add = |fed: &mut Federation| {
                    rows.iter().for_each(|row| _ = add_row(fed, row.clone()));
                    Ok(())
                };
                let texts = rows.iter().map(|row| format!("the {}", self.fed.table_row_text(row)));
                let text = format!("Add {}.", listing(texts, 4));
                let (size, decision) = (rows.len(), self.tried(question, asked, add));
                fixes.extend(decision.map(|it| (size, Fix { rows, ..Fix::tried(text, it) })));
            }
        }
        let (service, provider) =
            (self.fed.name_of(callee.service), self.fed.name_of(callee.domain));
        let is_kept_at_home =
            |own: &Service| !own.promoted && own.domain != call.from && !own.is_from_bundle();
        if self.fed.get(callee.service).is_some_and(is_kept_at_home) {
            let decision = self.tried(question, asked, |fed| {
                fed.change::<Service>(callee.service, |own| own.promoted = true)
            });
            let decision = decision.filter(|&decision| decision != Outcome::Deny);
            fixes.extend(decision.map(|it| (1, Fix::tried(format!("Promote {service}."), it))));
        }
        let (ways, partner) = (self.ways(call.from, call.action), self.fed.name_of(call.from));
        let is_closed = call.from != callee.domain
            && !callee.contract.is_empty()
            && callee.contract.iter().all(|it| it.attainability == Attainability::Closed);
        let advice = if let Some(&way) =
            ways.iter().find(|&&way| self.breach(way, &asked.occasion).is_some())
        {
            self.terms(way).map(|terms| format!("Call within the terms of {provider}'s agreement from {partner} ({terms}), or change them."))
        } else if call.from == ANY_MEMBER && (ways.is_empty() || callee.is_imported) {
            fixes.is_empty().then(|| match ways.is_empty() {
                true => format!("Promote {service}, and map federated claims to what it needs."),
                false => format!("Ask {provider} whom it admits to {service}."),
            })
        } else if ways.is_empty() {
            Some(format!(
                "Open a route: give {provider} an agreement from {partner} with rows, or promote {service} and map its claims."
            ))
        } else if !callee.is_understood {
            Some(format!("Complete the contract of {service}: its promotion says what is missing."))
        } else if ways.iter().all(|way| way.route == Route::Entrusted) {
            Some(format!(
                "Add an authorize rule of {partner} for {}.",
                self.action_text(call.action)
            ))
        } else if is_closed {
            Some(format!(
                "If partners have what {service} demands, say so on its page, or with `entente service --partners-have`. Otherwise give its contract an alternative with an issued token."
            ))
        } else if callee.admits.is_some() {
            fixes.is_empty().then(|| {
                format!(
                    "Map attributes of {partner} to what the border summary of {provider} admits."
                )
            })
        } else if callee.is_imported {
            fixes.is_empty().then(|| {
                format!("Map attributes of {partner} to what the contract of {service} demands.")
            })
        } else if callee.contract.iter().all(|it| it.claims.iter().any(|it| it.any_of.is_empty())) {
            Some(format!(
                "Complete the contract of {service}, and declare the claims that it demands in {provider}."
            ))
        } else {
            (callee.rules.is_empty() || fixes.is_empty())
                .then(|| format!("Add a permit rule to {}.", self.action_text(call.action)))
        };
        fixes.extend(advice.map(|text| (usize::MAX, Fix::advice(text))));
        fixes.sort_by_key(|(size, fix)| {
            (!fix.permits, fix.decision != Some(Outcome::Unknown), *size)
        });
        dedupe_by(&mut fixes, |(_, fix)| fix.text.clone());
        fixes.into_iter().map(|(_, fix)| fix).collect()
    }

    /// The decision after the change; `None` if it is not allowed.
    pub(super) fn tried(
        &self,
        question: &DecisionRequest,
        asked: &EncodedRequest,
        change: impl FnOnce(&mut Federation) -> Result<()>,
    ) -> Option<Outcome> {
        let (fed, _) = self.fed.changed_by(|fed| change(fed).map(|()| String::new())).ok()?;
        Self::new(Arc::new(fed)).ok()?.outcome(question, asked.occasion.at).ok()
    }

    fn other_request(&self, asked: &EncodedRequest, lacking: &[Atom]) -> Fix {
        let mut changed = asked.clone();
        if let Some(request) = &mut changed.occasion.request {
            for fact in lacking.iter().filter_map(|&atom| self.program.sample(atom)) {
                request.insert(fact);
            }
        }
        let claims = listing(lacking.iter().map(|&atom| self.atom_text(atom)), 8);
        let text = format!("Call with {claims} in the request.");
        Fix::tried(text, self.walk(&changed).outcome())
    }

    /// The fewest further claims with which the caller is permitted and breaks no conflict.
    fn more_claims(&self, asked: &EncodedRequest) -> Option<(usize, Fix)> {
        const TRIED: usize = 50;
        let demands = self.demands(Assume::Met);
        let needs = demands.of_holders(self, asked.home, asked.action, Depth::Permitted).ok()?;
        let forbidden = self.forbidden(asked.home).ok()?;
        let lacking = |set: &Set| {
            self.with_single_integers(set).map(|atoms| {
                atoms.into_iter().filter(|&atom| !asked.own.meets(atom)).collect::<Vec<_>>()
            })
        };
        let cheapest = |product: Formula| {
            let mut sets = product.sets().to_vec();
            sets.sort_by_cached_key(|set| lacking(set).map_or(usize::MAX, |atoms| atoms.len()));
            sets.truncate(4 * TRIED);
            Formula::any_of(sets).unwrap_or(product)
        };
        let needs = needs.map(|part| Ok(cheapest(part.clone()))).ok()?.multiplied(cheapest).ok()?;
        let mut options: Vec<Vec<Atom>> = needs.sets().iter().filter_map(lacking).collect();
        options.sort_by_key(Vec::len);
        let works = |atoms: Vec<Atom>| {
            let is_replaced = |fact: &Fact| {
                atoms.iter().any(|atom| atom.attribute == fact.attribute)
                    && self.program.is_integer(fact.attribute)
            };
            let kept = asked.own.facts().iter().copied().filter(|fact| !is_replaced(fact));
            let own = self
                .program
                .token_of(kept.chain(atoms.iter().filter_map(|&atom| self.program.sample(atom))));
            let own = Some(own).filter(|own| !forbidden.holds(own))?;
            let decision = self.walk(&EncodedRequest { own, ..asked.clone() }).outcome();
            (decision != Outcome::Deny).then_some((atoms, decision))
        };
        let (atoms, decision) = options.into_iter().take(TRIED).find_map(works)?;
        let words = |&atom: &Atom| match self.atom_text(atom) {
            bare if bare == self.fed.name_of(atom.attribute) => format!("a value of {bare}"),
            text => text,
        };
        let user = asked.occasion.user;
        let who = user.map_or_else(|| "the caller".to_owned(), |user| self.fed.name_of(user));
        let text = format!("Give {who} {}.", listing(atoms.iter().map(words), 8));
        Some((atoms.len(), Fix::tried(text, decision)))
    }

    /// Rows that would grant what is lacking to whoever arrives with this token.
    fn missing_rows(&self, call: &Call, one: &RouteAttempt, lacking: &[Atom]) -> Option<Vec<Row>> {
        let provider = self.network.actions[call.action].domain;
        let row = |table, token: &Token, wanted: Atom| {
            // A derived claim is a category, which is what a domain means to map.
            let is_category = |fact: &&Fact| {
                let range = self.program.ranges.get(&fact.attribute);
                range.is_some_and(|range| range.source == Source::Derived)
            };
            let is_text = |fact: &&Fact| !self.program.is_integer(fact.attribute);
            let premise = token.facts().iter().filter(is_text).max_by_key(is_category)?;
            let granted = self.claim_of(wanted.fact()?);
            let grant = Term { attribute: granted.attribute, value: Some(granted.value) };
            let when = vec![(&self.claim_of(*premise)).into()];
            Some(Row::new(table, when, grant))
        };
        let rows = lacking.iter().map(|&wanted| match (one.way.route, one.way.agreement) {
            (Route::Direct, Some(agreement)) => {
                row(Table::Agreement(agreement), &call.token, wanted)
            }
            _ if call.from == ANY_MEMBER => row(Table::Inbound(provider), &call.token, wanted)
                .filter(|_| !one.way.ends_in_federation),
            _ if one.way.ends_in_federation => row(Table::Outbound(call.from), &call.token, wanted),
            (Route::Federated, _) => {
                let federated = self.program.pass(Exchange::Outbound(call.from), &call.token);
                let sources = self.program.yielding(Exchange::Inbound(provider), wanted).ok()?;
                let one_short = sources.sets().iter().find_map(|set| {
                    match set.iter().filter(|&&atom| !federated.meets(atom)).collect::<Vec<_>>()[..]
                    {
                        [&only] => Some(only),
                        _ => None,
                    }
                });
                match one_short {
                    Some(atom) => row(Table::Outbound(call.from), &call.token, atom),
                    None => row(Table::Inbound(provider), &federated, wanted),
                }
            }
            _ => None,
        });
        rows.collect()
    }
}
