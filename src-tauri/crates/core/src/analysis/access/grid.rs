//! How many of each service's actions each domain's callers can take.

use rayon::prelude::*;
use serde::Serialize;

use super::demand_cache::{Assume, Demands, Depth};
use super::engine::Access;
use super::members::OtherMembers;
use super::route::ANY_MEMBER;
use crate::analysis::logic::{AllOf, Exchange, TooComplex};
use crate::base::Result;
use crate::model::{Attainability, Domain, Id, Service};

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
    /// The same for any federated token. `None` if every member's tables are here.
    pub any_member: Option<GridCell>,
}

/// One service against one domain: counts of the service's actions; `None` where a limit was hit.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct GridCell {
    /// The callers' home; for any member, the federation's settings.
    pub domain: Id,
    /// Those whose contract some possible holder meets, at home or through the federation.
    pub contract_met: Option<usize>,
    /// Those that some possible holder is permitted, by any route.
    pub permitted: Option<usize>,
    /// Of the rest, those for which it is not known.
    pub unknown: usize,
}

impl GridCell {
    /// For a domain whose tokens are not known: it may get as far as any member does.
    fn at_most(self, any: &Self) -> Self {
        let possible = any.permitted.map(|permitted| permitted + any.unknown);
        let further = possible.zip(self.permitted).map(|(all, known)| all.saturating_sub(known));
        Self {
            contract_met: any.contract_met,
            permitted: further.and(self.permitted),
            unknown: self.unknown.max(further.unwrap_or(0)),
            ..self
        }
    }
}

impl Access {
    /// Services against the domains that might call them.
    pub fn grid(&self, services: &[Id], domains: &[Id]) -> Result<Vec<GridRow>> {
        domains.iter().try_for_each(|&id| self.fed.require::<Domain>(id).map(drop))?;
        let members = OtherMembers::of(&self.fed);
        let summed_up = self.with_stand_ins().map_or(self, |all| &all.access);
        for access in [self, summed_up] {
            access.demands(Assume::Met);
            access.demands(access.certain());
        }
        let row = |&id: &Id| {
            let service = self.fed.require::<Service>(id)?;
            let any_member = members.exist.then(|| self.grid_cell(id, service, ANY_MEMBER));
            let cell = |&domain: &Id| match &any_member {
                _ if members.summed_up.contains(&domain) => {
                    summed_up.grid_cell(id, service, domain)
                }
                Some(any)
                    if domain != service.domain && self.cannot_see_tokens_of(domain, &members) =>
                {
                    self.grid_cell(id, service, domain).at_most(any)
                }
                _ => self.grid_cell(id, service, domain),
            };
            let cells = domains.iter().map(cell).collect();
            Ok(GridRow {
                service: id,
                actions: self.network.actions_of(id).len(),
                cells,
                any_member,
            })
        };
        services.par_iter().map(row).collect()
    }

    fn grid_cell(&self, service: Id, own: &Service, domain: Id) -> GridCell {
        let provider = own.domain;
        let count = |needs: &dyn Fn(usize) -> Result<AllOf, TooComplex>| {
            let is_possible = |action| {
                Some(usize::from(self.holder(domain, &needs(action).ok()?).ok()?.is_some()))
            };
            self.network.actions_of(service).map(is_possible).sum()
        };
        let is_imported = own.imported.is_some();
        let steps = [
            (!is_imported && domain != provider).then_some(Exchange::Inbound(provider)),
            (domain != ANY_MEMBER && (is_imported || domain != provider))
                .then_some(Exchange::Outbound(domain)),
            Some(Exchange::Home(domain)),
        ];
        let worst =
            if domain == provider { Attainability::Closed } else { Attainability::Undecided };
        let contract = |action| {
            steps
                .iter()
                .flatten()
                .try_fold(self.contract_met(action, worst)?.into(), |after, &via| {
                    self.program.before_all(via, &after)
                })
        };
        let reached = |demands: &Demands| -> Option<usize> {
            count(&|action| demands.of_holders(self, domain, action, Depth::Permitted))
        };
        let permitted = reached(self.demands(self.certain()));
        let unknown = (self.network.has_doubts())
            .then(|| reached(self.demands(Assume::Met))?.checked_sub(permitted?));
        GridCell {
            domain,
            contract_met: count(&contract),
            permitted: permitted.filter(|_| unknown != Some(None)),
            unknown: unknown.flatten().unwrap_or(0),
        }
    }
}
