//! Demands in each domain's own words: who can reach this, and how does their rule read here?

use jiff::Timestamp;
use rayon::prelude::*;
use serde::Serialize;

use super::alternatives::Alternative;
use super::audience_summary::{AudienceSummary, Standing};
use super::decide::{RequestContext, Walk};
use super::demand_cache::{Assume, Depth};
use super::engine::Access;
use super::members::OtherMembers;
use super::network::{Operation, Target};
use super::route::{ANY_MEMBER, Route};
use crate::analysis::logic::{AllOf, Exchange, Formula, TooComplex};
use crate::base::Result;
use crate::base::text::{dedupe, listing};
use crate::model::{Agreement, Attainability, Id, Outcome, Service, Table};

/// Who can reach one action. Terms and request conditions are taken as in the matrix.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Audience {
    /// The action that was asked about.
    pub target: Target,
    /// The answer in a few sentences.
    pub summary: String,
    /// The actions that it calls, directly or not.
    pub chain: Vec<Target>,
    /// The imported services among it and its chain. What is needed is then not all: their
    /// providers decide.
    pub imported: Vec<String>,
    /// The imported services among them whose providers' border summaries say whom they admit.
    pub by_summary: Vec<String>,
    /// What the whole chain needs of a federated token. `None` if every member's tables are here.
    pub any_member: Option<Needs>,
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
    /// Whether anyone of it gets in.
    pub standing: Standing,
    /// Those by which its callers can try the service. With none, nobody gets in.
    pub routes: Vec<Route>,
    /// What the whole chain needs, in claims that the domain's users hold.
    pub permitted: Needs,
    /// What the first hop needs, if that is less.
    pub admitted: Option<Needs>,
    /// If a border summary stands for its tables, what it can send of [`Audience::any_member`].
    pub sends: Option<Needs>,
    /// Whether neither its outbound table nor a summary is here, so that `permitted` says nothing
    /// of the federated route.
    pub is_unseen: bool,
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

impl Needs {
    fn standing(&self, is_certain: impl FnOnce() -> bool) -> Standing {
        match self.sets.is_empty() {
            true if !self.incomplete => Standing::Nobody,
            false if is_certain() => Standing::Reaches,
            _ => Standing::Unknown,
        }
    }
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

impl Access {
    /// Who of each domain can reach an action at `now`. `None` is the service's only action.
    pub fn audience(&self, service: Id, action: Option<&str>, now: Timestamp) -> Result<Audience> {
        if let Some(remaining) = self.without_ended(now)? {
            return remaining.audience(service, action, now);
        }
        let action = self.network.action(&self.fed, service, action)?;
        let demands = self.demands(Assume::Met);
        let (members, provider) =
            (OtherMembers::of(&self.fed), self.network.actions[action].domain);
        let federated = members.exist.then(|| {
            self.possible(ANY_MEMBER, &demands.entry(self, ANY_MEMBER, action, Depth::Permitted)?)
        });
        let is_open =
            federated.as_ref().is_some_and(|it| !it.as_ref().is_ok_and(Formula::is_never));
        // Without doubts, whatever meets the needs is permitted.
        let certain = self.network.has_doubts().then(|| self.demands(Assume::Certain));
        let is_certain = |origin, sender: Option<Id>| {
            certain.is_none_or(|demands| {
                let closed = demands.entry(self, origin, action, Depth::Permitted);
                let sets = closed.and_then(|closed| self.possible(origin, &closed));
                let sets = sets.and_then(|all| match sender {
                    Some(member) => self.sendable(member, &all),
                    None => Ok(all),
                });
                sets.is_ok_and(|sets| !sets.is_never())
            })
        };
        let of_domain = |&domain: &Id| {
            let is_partner = domain != provider;
            let sends =
                federated.as_ref().filter(|_| is_partner && members.summed_up.contains(&domain));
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
            let sends =
                sends.map(|all| self.needs(all.clone().and_then(|it| self.sendable(domain, &it))));
            let is_unseen = is_partner && is_open && self.cannot_see_tokens_of(domain, &members);
            let standing = Standing::of_users(&users, &unknown)
                .min(permitted.standing(|| is_certain(domain, None)))
                .min(sends.as_ref().map_or(Standing::Nobody, |sends| {
                    sends.standing(|| is_certain(ANY_MEMBER, Some(domain)))
                }))
                .min(if is_unseen { Standing::Unknown } else { Standing::Nobody });
            DomainAudience {
                domain,
                standing,
                routes: self.routes(domain, service),
                admitted: (admitted != permitted).then_some(admitted),
                permitted,
                sends,
                is_unseen,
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
        let services = |is_wanted: &dyn Fn(&Operation) -> bool| {
            let wanted =
                chain.iter().map(|&at| &self.network.actions[at]).filter(|it| is_wanted(it));
            let mut names = Vec::from_iter(wanted.map(|it| self.fed.name_of(it.service)));
            dedupe(&mut names);
            names
        };
        let domains: Vec<DomainAudience> = self.domains.par_iter().map(of_domain).collect();
        let any_member = federated.clone().map(|sets| self.needs(sets));
        let mut summary = AudienceSummary {
            any_member: any_member.as_ref().map(|it| it.standing(|| is_certain(ANY_MEMBER, None))),
            ..AudienceSummary::default()
        };
        for own in &domains {
            summary.domains.push((self.fed.name_of(own.domain), own.standing));
            summary.permitted_users += own.users.len();
            summary.unknown_users += own.unknown.len();
            summary.listed_users += self.users_of(own.domain).len();
        }
        Ok(Audience {
            summary: summary.to_string(),
            imported: services(&|it| self.network.is_left_to_provider(it)),
            by_summary: services(&|it| it.admits.is_some()),
            any_member,
            credentials: chain.iter().filter_map(|&it| self.credentials_in_words(it)).collect(),
            target: self.target(action),
            chain: chain[1..].iter().map(|&callee| self.target(callee)).collect(),
            domains,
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

    /// Those of the federated sets that a member's summary lets it send.
    fn sendable(&self, member: Id, sets: &Formula) -> Result<Formula, TooComplex> {
        let mut sendable = Vec::new();
        for set in sets.sets() {
            let goal = Formula::all_of(set.iter().copied()).into();
            sendable.extend(self.sent_by(member, &goal, &[Formula::never()])?.map(|_| set.clone()));
        }
        Formula::any_of(sendable)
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
