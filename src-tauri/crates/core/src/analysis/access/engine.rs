//! One version of a federation, compiled.

use super::stand_ins;
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::demand_cache::{Assume, Demands};
use super::network::{Network, Operation, Target};
use super::route::{Route, RouteChoice};
use crate::analysis::logic::{Answer, Codes, Program};
use crate::base::Result;
use crate::model::*;

/// One version of a federation, compiled. What one question works out, later ones reuse; it can
/// be asked from several threads.
#[derive(Debug)]
pub struct Access {
    pub(crate) fed: Arc<Federation>,
    pub(super) program: Program,
    pub(super) network: Network,
    pub(super) domains: Vec<Id>,
    pub(super) demands: [OnceLock<Demands>; 3],
    /// For each domain, the holders who break one of its conflicts.
    pub(super) forbidden: FxHashMap<Id, OnceLock<Answer>>,
    pub(super) row_texts: OnceLock<FxHashMap<Id, OnceLock<Arc<str>>>>,
    pub(super) remaining: Remaining,
    with_stand_ins: OnceLock<Option<Box<WithStandIns>>>,
    /// Ids from this one on are those of stand-ins.
    first_stand_in: Id,
}

impl Access {
    /// Fails if a contract cannot be read: nothing could then be said of its service.
    pub fn new(fed: Arc<Federation>) -> Result<Self> {
        let codes = codes_of(&[&fed])?;
        Self::with(fed, codes)
    }

    pub(super) fn with(fed: Arc<Federation>, codes: Arc<Codes>) -> Result<Self> {
        let program = Program::with(&fed, codes);
        let network = Network::of(&fed, &program)?;
        let domains: Vec<Id> = fed.all::<Domain>().map(|(id, _)| id).collect();
        let forbidden = domains.iter().map(|&id| (id, OnceLock::new())).collect();
        let (demands, row_texts, remaining) = Default::default();
        Ok(Self {
            with_stand_ins: OnceLock::new(),
            first_stand_in: Id(u32::MAX),
            fed,
            program,
            network,
            domains,
            demands,
            forbidden,
            row_texts,
            remaining,
        })
    }

    /// The version that it was compiled from.
    pub fn federation(&self) -> &Arc<Federation> {
        &self.fed
    }

    /// Whether the values that callers have brought along take so much memory that whoever keeps
    /// it for long should compile the federation again.
    pub(crate) fn is_crowded(&self) -> bool {
        const MOST: usize = 16 << 20;
        self.program.codes.unlisted_bytes() > MOST
    }

    pub(super) fn every_action(&self) -> Range<usize> {
        0..self.network.actions.len()
    }

    /// Every action of every service, in the order that matrices use.
    pub fn targets(&self) -> Vec<Target> {
        self.every_action().map(|action| self.target(action)).collect()
    }

    /// The federation in which the other members' border summaries stand in for their tables, if
    /// there are any.
    pub(super) fn with_stand_ins(&self) -> Option<&WithStandIns> {
        let compile = || {
            let (mut fed, origins) = stand_ins::with_stand_ins(&self.fed)?;
            // With every summary at hand, no caller is unseen.
            if self.fed.domains_not_summed_up().is_empty() {
                fed.change::<Settings>(Id::SETTINGS, |it| it.bundle_date = None).ok()?;
            }
            let mut access = Self::with(Arc::new(fed), self.program.codes.clone()).ok()?;
            (access.with_stand_ins, access.first_stand_in) = (None.into(), Id(self.fed.next_id));
            Some(Box::new(WithStandIns { access, origins }))
        };
        self.with_stand_ins.get_or_init(compile).as_deref()
    }

    pub(super) fn is_stand_in(&self, id: Id) -> bool {
        id >= self.first_stand_in
    }

    /// What gives only permits. Where nothing is in doubt that is no second piece of work.
    pub(super) fn certain(&self) -> Assume {
        if self.network.has_doubts() { Assume::Certain } else { Assume::Met }
    }

    pub(super) fn demands(&self, assume: Assume) -> &Demands {
        self.demands[assume as usize].get_or_init(|| Demands::of(self, assume))
    }
}

#[derive(Debug)]
pub(super) struct WithStandIns {
    pub access: Access,
    /// By row.
    pub origins: FxHashMap<Id, stand_ins::Origin>,
}

/// Codes for every value that the federations or their contracts mention.
pub(super) fn codes_of(federations: &[&Federation]) -> Result<Arc<Codes>> {
    use rayon::prelude::*;
    let mut codes = Codes::default();
    for fed in federations {
        codes.learn(fed);
        let contracts: Vec<_> =
            fed.all::<Service>().filter_map(|(_, service)| fed.contract_of(service)).collect();
        for requirements in
            contracts.par_iter().map(|contract| contract.requirements()).collect::<Vec<_>>()
        {
            let claims = requirements?.tokens.iter().flat_map(|token| &token.claims);
            claims.flat_map(|claim| claim.values()).for_each(|value| codes.intern(value));
        }
    }
    Ok(Arc::new(codes))
}

/// The federation without its ended agreements, as it was last asked for, with those agreements.
#[derive(Debug, Default)]
pub(super) struct Remaining(pub(super) Mutex<Option<(Vec<Id>, Arc<Access>)>>);

impl Access {
    /// The routes from a domain to an action that are open while their terms hold.
    pub(super) fn ways(&self, from: Id, action: usize) -> SmallVec<[RouteChoice; 3]> {
        let callee = &self.network.actions[action];
        let way = |route, agreement| RouteChoice {
            route,
            agreement,
            ends_in_federation: callee.is_imported && route == Route::Federated,
        };
        let mut ways = SmallVec::new();
        if from == callee.domain {
            ways.push(way(Route::Local, None));
            return ways;
        }
        ways.extend(callee.is_promoted.then_some(way(Route::Federated, None)));
        if let Some(id) = self.network.agreement(callee.domain, from) {
            let has_rows = self.program.has_rows(Table::Agreement(id));
            let agreement = self.fed.get::<Agreement>(id);
            let entrusts = agreement.is_some_and(|it| it.entrusts.contains(&callee.service));
            ways.extend(has_rows.then_some(way(Route::Direct, Some(id))));
            ways.extend(entrusts.then_some(way(Route::Entrusted, Some(id))));
        }
        ways
    }

    /// The routes by which a domain's callers can try a service.
    pub fn routes(&self, from: Id, service: Id) -> Vec<Route> {
        self.ways_to(from, service).map(|way| way.route).collect()
    }

    /// The routes to a service, which are the same for each of its actions.
    pub(super) fn ways_to(&self, from: Id, service: Id) -> impl Iterator<Item = RouteChoice> {
        self.network.actions_of(service).take(1).flat_map(move |action| self.ways(from, action))
    }

    pub(super) fn terms(&self, way: RouteChoice) -> Option<&Terms> {
        Some(&self.fed.get::<Agreement>(way.agreement?)?.terms)
    }

    pub(super) fn target(&self, action: usize) -> Target {
        let Operation { service, domain, name, .. } = &self.network.actions[action];
        Target {
            service: self.fed.name_of(*service),
            service_id: *service,
            domain_id: *domain,
            action: name.clone(),
        }
    }
}
