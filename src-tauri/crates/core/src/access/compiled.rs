//! The compiled rules, for exports, which must mean what decisions mean.

use jiff::Timestamp;

use super::Access;
use super::demands::Depth;
use crate::logic::{AllOf, Atom, Program, TooComplex};
use crate::model::{CallAs, Id};

/// What one action asks at its own hop, and the calls that it makes.
pub(crate) struct Guard<'a> {
    pub service: Id,
    pub domain: Id,
    pub action: &'a str,
    pub is_imported: bool,
    /// The contract's alternatives that a token can meet.
    pub contract: Vec<Vec<Atom>>,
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
        let guards = self.network.actions.iter().map(|own| Guard {
            service: own.service,
            domain: own.domain,
            action: &own.name,
            is_imported: own.is_imported,
            contract: (own.contract.iter())
                .filter_map(|required| required.iter().map(|claim| claim.atom).collect())
                .collect(),
            rules: (own.rules.iter())
                .map(|it| GuardRule { index: it.index, claims: &it.claims, request: &it.request })
                .collect(),
            calls: &own.calls,
        });
        guards.collect()
    }

    /// The place of an action among the guards.
    pub(crate) fn guard_of(&self, service: Id, action: Option<&str>) -> crate::Result<usize> {
        self.network.action(&self.fed, service, action)
    }

    /// What a closed token in `from` needs for a call and all that follow it, as in the matrix.
    pub(crate) fn chain_demand(&self, from: Id, action: usize) -> Result<AllOf, TooComplex> {
        self.demands(self.certain()).entry(self, from, action, Depth::Permitted)
    }

    pub(crate) fn has_loan(&self, user: Id, action: usize, at: Timestamp) -> bool {
        self.loan(user, action, at).is_ok()
    }
}
