//! Who gets in: one call decided forwards, and all holders at once by working backwards from
//! what services demand. No I/O, and the time is an argument.
//!
//! `docs/access.md` gives the model.

mod alternatives;
mod callable;
mod check;
mod compare;
mod compiled;
mod crossings;
mod current;
mod decide;
mod demands;
mod holders;
mod live;
mod loans;
mod matrix;
mod network;
mod questions;
mod words;

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

pub use self::check::{
    AcceptanceReview, AcceptanceStatus, Crossing, Finding, FindingChoice, Report, Shortlist,
    TestResult, Unlisted,
};
pub use self::compare::{
    AccessChange, Comparison, Matching, OtherChange, OtherKind, UserChange, Verdict, compare,
};
pub(crate) use self::compiled::Guard;
pub use self::decide::{Attempt, ClosedRoute, Decision, Denial, Hop, Mend, Question};
use self::demands::{Assume, Demands};
pub use self::matrix::{Matrix, Reach};
use self::network::Network;
pub use self::network::{Route, Target};
pub use self::questions::{Audience, DomainAudience, GridCell, GridRow, Needs, RestatedRule};
pub use self::words::{RowRef, Witness};
use crate::Result;
use crate::logic::{Answer, Codes, Program, Strangers};
use crate::model::{Domain, Federation, Id, Service};

/// One version of a federation, compiled. What one question works out, later ones reuse; it can
/// be asked from several threads.
#[derive(Debug)]
pub struct Access {
    fed: Arc<Federation>,
    program: Program,
    network: Network,
    domains: Vec<Id>,
    /// Names the value that stands for all those which the federation never mentions.
    other: Strangers,
    demands: [OnceLock<Demands>; 3],
    /// For each domain, the holders who break one of its conflicts.
    forbidden: FxHashMap<Id, OnceLock<Answer>>,
    row_texts: OnceLock<FxHashMap<Id, OnceLock<Arc<str>>>>,
    remaining: current::Remaining,
}

impl Access {
    /// Fails if a contract cannot be read: nothing could then be said of its service.
    pub fn new(fed: Arc<Federation>) -> Result<Self> {
        let codes = codes_of(&[&fed])?;
        Self::with(fed, codes)
    }

    fn with(fed: Arc<Federation>, codes: Arc<Codes>) -> Result<Self> {
        let mut other = Strangers::default();
        other.code(&crate::text::unique_name("other", |name| codes.code(name).is_some()));
        let program = Program::with(&fed, codes);
        let network = Network::of(&fed, &program)?;
        let domains: Vec<Id> = fed.all::<Domain>().map(|(id, _)| id).collect();
        let forbidden = domains.iter().map(|&id| (id, OnceLock::new())).collect();
        let (demands, row_texts, remaining) = Default::default();
        Ok(Self { fed, program, network, domains, other, demands, forbidden, row_texts, remaining })
    }

    pub fn federation(&self) -> &Arc<Federation> {
        &self.fed
    }

    /// Every action of every service, in the order that matrices use.
    pub fn targets(&self) -> Vec<Target> {
        (0..self.network.actions.len()).map(|action| self.target(action)).collect()
    }

    /// What gives only permits. Where nothing is in doubt that is no second piece of work.
    fn certain(&self) -> Assume {
        if self.network.has_doubts() { Assume::Certain } else { Assume::Met }
    }

    fn demands(&self, assume: Assume) -> &Demands {
        self.demands[assume as usize].get_or_init(|| Demands::of(self, assume))
    }
}

/// Codes for every value that the federations or their contracts mention.
fn codes_of(federations: &[&Federation]) -> Result<Arc<Codes>> {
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
