//! Demands in each domain's own words: who can reach this, and how does their rule read here?

use jiff::Timestamp;
use rayon::prelude::*;
use serde::Serialize;

use super::alternatives::Alternative;
use super::decide::{RequestContext, Walk};
use super::demand_cache::{Assume, Demands, Depth};
use super::engine::Access;
use super::network::Target;
use super::route::Route;
use crate::analysis::logic::{AllOf, Exchange, Formula, TooComplex};
use crate::base::Result;
use crate::base::text::{dedupe, listing};
use crate::model::{Agreement, Attainability, Domain, Id, Outcome, Service, Table};

/// Who can reach one action. Terms and request conditions are taken as in the matrix.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Audience {
    /// The action that was asked about.
    pub target: Target,
    /// The actions that it calls, directly or not.
    pub chain: Vec<Target>,
    /// The imported services among it and its chain. What is needed is then not all: their
    /// providers decide.
    pub imported: Vec<String>,
    /// What it and its chain demand besides claims, or may: each a sentence.
    pub credentials: Vec<String>,
    /// One for each domain, the provider's included.
    pub domains: Vec<DomainAudience>,
}

/// Who of one domain can reach an action.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct DomainAudience {
    /// The callers' home.
    pub domain: Id,
    /// Those by which its callers can try the service. With none, nobody gets in.
    pub routes: Vec<Route>,
    /// What the whole chain needs, in claims that the domain's users hold.
    pub permitted: Needs,
    /// What the first hop needs, if that is less.
    pub admitted: Option<Needs>,
    /// The listed users who are permitted.
    pub users: Vec<Id>,
    /// Those for whom it is not known.
    pub unknown: Vec<Id>,
}

/// What a caller must hold, in words.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Needs {
    /// Any one of these sets of conditions will do. None: nobody. An empty one: anyone.
    pub sets: Vec<Vec<String>>,
    /// How many further sets there are.
    pub more: usize,
    /// Whether a limit was hit, so that nothing is known.
    pub incomplete: bool,
}

/// A provider's permit rule, as it reads for one partner.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct RestatedRule {
    /// The provider's service that has the rule.
    pub service: Id,
    /// `None` for every action.
    pub action: Option<String>,
    /// Its conditions as written, in the provider's attributes.
    pub rule: String,
    /// In the partner's attributes.
    pub needs: Needs,
    /// Conditions on the request, which stay as they are.
    pub request: Vec<String>,
}

/// One service against the domains.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct GridRow {
    /// The service that is called.
    pub service: Id,
    /// How many actions it has.
    pub actions: usize,
    /// In the order in which the domains were given.
    pub cells: Vec<GridCell>,
}

/// One service against one domain: counts of the service's actions; `None` where a limit was hit.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct GridCell {
    /// The callers' home.
    pub domain: Id,
    /// Those whose contract some possible holder meets, at home or through the federation.
    pub contract_met: Option<usize>,
    /// Those that some possible holder is permitted, by any route.
    pub permitted: Option<usize>,
    /// Of the rest, those for which it is not known.
    pub unknown: usize,
}

impl Access {
    /// Who of each domain can reach an action at `now`. `None` is the service's only action.
    pub fn audience(&self, service: Id, action: Option<&str>, now: Timestamp) -> Result<Audience> {
        if let Some(remaining) = self.without_ended(now)? {
            return remaining.audience(service, action, now);
        }
        let action = self.network.action(&self.fed, service, action)?;
        let demands = self.demands(Assume::Met);
        let of_domain = |&domain: &Id| {
            let needs = |depth| {
                let closed = demands.entry(self, domain, action, depth);
                self.needs(closed.and_then(|closed| self.possible(domain, &closed)))
            };
            let (permitted, admitted) = (needs(Depth::Permitted), needs(Depth::Admitted));
            let (mut users, mut unknown) = (Vec::new(), Vec::new());
            for user in self.users_of(domain) {
                let occasion = RequestContext { at: now, user: Some(user), request: None };
                let token = self.network.token_of(user);
                match Walk::of(self, domain, token, action, &occasion).outcome() {
                    Outcome::Permit => users.push(user),
                    Outcome::Unknown => unknown.push(user),
                    Outcome::Deny => {}
                }
            }
            DomainAudience {
                domain,
                routes: self.routes(domain, service),
                admitted: (admitted != permitted).then_some(admitted),
                permitted,
                users,
                unknown,
            }
        };
        let mut chain = vec![action];
        let (mut seen, mut next) = (rustc_hash::FxHashSet::from_iter([action]), 0);
        while let Some(&caller) = chain.get(next) {
            let callees = self.network.actions[caller].calls.iter().map(|&(callee, _)| callee);
            chain.extend(callees.filter(|&callee| seen.insert(callee)));
            next += 1;
        }
        let imported =
            chain.iter().map(|&at| &self.network.actions[at]).filter(|it| it.is_imported);
        let mut imported: Vec<String> = imported.map(|it| self.fed.name_of(it.service)).collect();
        dedupe(&mut imported);
        Ok(Audience {
            imported,
            credentials: chain.iter().filter_map(|&it| self.credentials_in_words(it)).collect(),
            target: self.target(action),
            chain: chain[1..].iter().map(|&callee| self.target(callee)).collect(),
            domains: self.domains.par_iter().map(of_domain).collect(),
        })
    }

    fn credentials_in_words(&self, action: usize) -> Option<String> {
        let alternatives = &self.network.actions[action].contract;
        alternatives.iter().find(|it| !it.besides.is_empty())?;
        let words = |own: &Alternative| {
            let all = listing(&own.besides, 4);
            match own.attainability {
                _ if all.is_empty() => "nothing more".to_owned(),
                Attainability::Open => all,
                Attainability::Undecided => format!("{all} (not said whether partners have that)"),
                Attainability::Closed => format!("{all} (closed to partners)"),
            }
        };
        let mut ways = Vec::from_iter(alternatives.iter().map(words));
        dedupe(&mut ways);
        let ways = ways.join(", or ");
        Some(format!("Besides claims, {} demands {ways}.", self.action_text(action)))
    }

    /// Each permit rule of the provider, in the attributes of the agreement's partner.
    pub fn restated_rules(&self, agreement: Id) -> Result<Vec<RestatedRule>> {
        let Agreement { domain: provider, from: partner, .. } = *self.fed.require(agreement)?;
        let mut restated = Vec::new();
        for (id, service) in
            self.fed.all::<Service>().filter(|(_, service)| service.domain == provider)
        {
            for rule in &service.permit {
                let (request, claims): (Vec<_>, Vec<_>) =
                    rule.when.iter().partition(|it| self.program.is_request(it.attribute));
                let demand = Formula::all_of(claims.into_iter().map(|it| self.program.atom(it)));
                // With no rows there is no direct route, even for a rule that asks nothing.
                let has_rows = self.program.has_rows(Table::Agreement(agreement));
                let needs = if has_rows {
                    self.program.before(Exchange::Direct { agreement, provider }, &demand)
                } else {
                    Ok(Formula::never())
                };
                restated.push(RestatedRule {
                    service: id,
                    action: rule.action.clone(),
                    rule: self.fed.conditions_text(&rule.when),
                    needs: self.needs(needs.map(|needs| self.simplified(partner, needs))),
                    request: request.into_iter().map(|it| self.fed.condition_text(it)).collect(),
                });
            }
        }
        Ok(restated)
    }

    /// Services against the domains that might call them.
    pub fn grid(&self, services: &[Id], domains: &[Id]) -> Result<Vec<GridRow>> {
        domains.iter().try_for_each(|&id| self.fed.require::<Domain>(id).map(drop))?;
        let (possible, certain) = (self.demands(Assume::Met), self.demands(self.certain()));
        let cell = |service: Id, own: &Service, domain: Id| {
            let provider = own.domain;
            let count = |needs: &dyn Fn(usize) -> Result<AllOf, TooComplex>| {
                let is_possible = |action| {
                    Some(usize::from(self.holder(domain, &needs(action).ok()?).ok()?.is_some()))
                };
                self.network.actions_of(service).map(is_possible).sum()
            };
            let federated =
                [Exchange::Inbound(provider), Exchange::Outbound(domain), Exchange::Home(domain)];
            let steps = match own.imported {
                Some(_) => &federated[1..],
                None if domain == provider => &federated[2..],
                None => &federated,
            };
            let worst =
                if domain == provider { Attainability::Closed } else { Attainability::Undecided };
            let contract = |action| {
                steps.iter().try_fold(self.contract_met(action, worst)?.into(), |after, &via| {
                    self.program.before_all(via, &after)
                })
            };
            let reached = |demands: &Demands| -> Option<usize> {
                count(&|action| demands.of_holders(self, domain, action, Depth::Permitted))
            };
            let permitted = reached(certain);
            let unknown =
                self.network.has_doubts().then(|| reached(possible)?.checked_sub(permitted?));
            GridCell {
                domain,
                contract_met: count(&contract),
                permitted: permitted.filter(|_| unknown != Some(None)),
                unknown: unknown.flatten().unwrap_or(0),
            }
        };
        let row = |&id: &Id| {
            let service = self.fed.require::<Service>(id)?;
            Ok(GridRow {
                service: id,
                actions: self.network.actions_of(id).len(),
                cells: domains.iter().map(|&domain| cell(id, service, domain)).collect(),
            })
        };
        services.par_iter().map(row).collect()
    }

    /// The sets that some possible holder meets: of their own claims, or, where hierarchies make
    /// too many of those to read, of the closed token, in which a role stands for its seniors too.
    fn possible(&self, domain: Id, closed: &AllOf) -> Result<Formula, TooComplex> {
        const READABLE: usize = 2000;
        let own = self.program.before_all(Exchange::Home(domain), closed)?;
        let mut sets = Vec::new();
        if own.combinations() > READABLE {
            let shortest = |formula| self.simplified(domain, formula);
            let closed = closed.map(|part| Ok(shortest(part.clone())))?.multiplied(shortest)?;
            for set in closed.sets() {
                sets.extend(self.holder(domain, &self.at_home(domain, set)?)?.map(|_| set.clone()));
            }
            return Formula::any_of(sets);
        }
        let own = own.multiplied(|product| product)?;
        for atoms in own.sets().iter().filter_map(|set| self.with_single_integers(set)) {
            let alone = Formula::all_of(atoms);
            let holder = self.holder(domain, &alone.clone().into())?;
            sets.extend(holder.and_then(|_| alone.sets().first().cloned()));
        }
        Formula::any_of(sets)
    }

    fn needs(&self, formula: Result<Formula, TooComplex>) -> Needs {
        const SHOWN: usize = 100;
        let Ok(formula) = formula else { return Needs { incomplete: true, ..Needs::default() } };
        let mut sets: Vec<_> = formula.sets().iter().collect();
        sets.sort_by_key(|set| set.len());
        let shown = sets.iter().take(SHOWN);
        let texts = shown.map(|set| set.iter().map(|&atom| self.atom_text(atom)).collect());
        Needs { sets: texts.collect(), more: sets.len().saturating_sub(SHOWN), incomplete: false }
    }
}
