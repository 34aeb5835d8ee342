//! What is remembered of each action's demands.

use std::sync::Arc;

use crate::analysis::logic::{AllOf, TooComplex};
use crate::model::Attainability;

/// How to take what no holder carries.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Assume {
    /// Terms and request conditions are met, imported services admit whoever meets their contract,
    /// and partners have the credentials of which nothing is said.
    Met,
    /// As `Met`, but terms and request conditions are not.
    Unmet,
    /// As `Met`, but imported services admit only whom a border summary names, and partners lack
    /// those credentials.
    Certain,
}

impl Assume {
    /// Of the alternatives that a partner is taken to be able to meet.
    pub fn worst_allowed(self) -> Attainability {
        if self == Self::Certain { Attainability::Open } else { Attainability::Undecided }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Depth {
    /// Admitted at the first hop.
    Admitted,
    /// Permitted, with every call that follows.
    Permitted,
}

#[derive(Debug)]
pub(super) struct Demands {
    pub(super) assume: Assume,
    pub(super) admitted: Vec<Demand>,
    pub(super) permitted: Vec<Demand>,
}

pub(super) type Known = Result<Arc<AllOf>, TooComplex>;

/// One action's demand, in the forms that its routes need.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Demand {
    /// Of the closed token in the action's own domain.
    pub(super) local: Known,
    /// The same for a token that a partner arrives with, if that is more.
    pub(super) of_partners: Option<Known>,
    /// Of a federated token.
    pub(super) federated: Known,
    /// Whether the calls that it makes succeed with the empty token of the entrusted route.
    pub(super) entrusted: Result<bool, TooComplex>,
}
