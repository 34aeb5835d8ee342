//! The compiled rules, for exports, which must mean what decisions mean.

use jiff::Timestamp;

use super::demand_cache::Depth;
use super::engine::Access;
use super::network::Actions;
use crate::analysis::logic::{AllOf, Atom, Formula, Program, TooComplex};
use crate::model::{Attainability, CallAs, Id};

/// What one action asks at its own hop, and the calls that it makes.
pub(crate) struct Guard<'a> {
    pub service: Id,
    pub domain: Id,
    pub action: &'a str,
    pub is_imported: bool,
    /// False if its contract is only partly known, so that it admits nobody.
    pub is_understood: bool,
    /// What meets the contract on every route.
    pub contract: Result<Formula, TooComplex>,
    /// What meets it on the local route, if that is less.
    pub at_home: Option<Result<Formula, TooComplex>>,
    /// Whether a caller must bring more than claims, which no exported rule checks.
    pub demands_more: bool,
    pub rules: Vec<GuardRule<'a>>,
    /// Indices into [`Access::guards`].
    pub calls: &'a [(usize, CallAs)],
}

pub(crate) struct GuardRule<'a> {
    /// Its place in the service's `permit`.
    pub index: usize,
    pub claims: &'a [Atom],
    pub request: &'a [Atom],
}

impl Access {
    pub(crate) fn program(&self) -> &Program {
        &self.program
    }

    /// In the order of [`targets`](Self::targets).
    pub(crate) fn guards(&self) -> Vec<Guard<'_>> {
        let guards = self.network.actions.iter().enumerate().map(|(index, own)| Guard {
            service: own.service,
            domain: own.domain,
            action: &own.name,
            is_imported: own.is_imported,
            is_understood: own.is_understood,
            contract: self.contract_met(index, Attainability::Open),
            at_home: own
                .asks_more_of_partners()
                .then(|| self.contract_met(index, Attainability::Closed)),
            demands_more: own.contract.iter().any(|it| !it.besides.is_empty()),
            rules: (own.rules.iter())
                .map(|it| GuardRule { index: it.index, claims: &it.claims, request: &it.request })
                .collect(),
            calls: &own.calls,
        });
        guards.collect()
    }

    /// The places among the guards of the actions that a name stands for.
    pub(crate) fn guards_of(
        &self,
        service: Id,
        action: Option<&str>,
    ) -> crate::base::Result<Actions> {
        self.network.named(&self.fed, service, action)
    }

    /// What a closed token in `from` needs for a call and all that follow it, as in the matrix.
    pub(crate) fn chain_demand(&self, from: Id, action: usize) -> Result<AllOf, TooComplex> {
        self.demands(self.certain()).entry(self, from, action, Depth::Permitted)
    }

    pub(crate) fn has_loan(&self, user: Id, action: usize, at: Timestamp) -> bool {
        self.loan(user, action, at).is_ok()
    }
}
