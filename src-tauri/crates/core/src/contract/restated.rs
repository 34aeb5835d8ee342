//! What a token of a contract is to become.

use serde::Serialize;

use super::file::PartNumber;
use crate::base::Id;

/// What a token of the original contract becomes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct RestatedToken {
    /// False for a token that is left whole: a kept issuer's, or one that blocks as foreign.
    pub is_promoted: bool,
    /// What the promoted token lists.
    pub claims: Vec<FederatedClaim>,
    /// For each of the token's own claims.
    #[serde(skip)]
    pub(crate) outcomes: Vec<ClaimOutcome>,
}

/// A claim that a promoted token lists, in the federation's attributes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FederatedClaim {
    /// The federated attribute.
    pub attribute: Id,
    /// The attribute's name.
    pub name: String,
    /// The attribute's URI, by which the promoted contract names it.
    pub uri: String,
    /// `None` where no one value is needed, or the dialect has no values.
    pub value: Option<String>,
    /// Whether a token without it still meets the promoted contract.
    pub optional: bool,
    /// The index of the first local claim that it stands for; `None` if it is only also requested.
    #[serde(skip)]
    pub(crate) stands_for: Option<usize>,
    /// Whether the permit rules are why it is listed.
    #[serde(skip)]
    pub(crate) is_stated: bool,
    /// The list that it stands in, if the token has one.
    #[serde(skip)]
    pub(crate) list: Option<PartNumber>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum ClaimOutcome {
    /// Federated claims yield it, through these rows.
    Yielded {
        attributes: Vec<Id>,
        rows: Vec<Id>,
    },
    Dropped,
    /// It stays as it is, in a preview that cannot be saved.
    Blocks,
}

impl RestatedToken {
    /// The rows through which federated claims yield the token's own.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Id> {
        self.outcomes.iter().flat_map(ClaimOutcome::rows)
    }

    /// The indices of the token's own claims that block the promotion.
    pub(crate) fn blocking(&self) -> impl Iterator<Item = usize> {
        (0..self.outcomes.len()).filter(|&index| self.outcomes[index] == ClaimOutcome::Blocks)
    }

    /// Each attribute is listed once per `Claims`: mandatory wins, and a value stays if all agree.
    pub(crate) fn list(&mut self, claim: FederatedClaim) {
        let key = (claim.attribute, claim.list);
        match self.claims.iter_mut().find(|known| (known.attribute, known.list) == key) {
            Some(known) => {
                known.optional &= claim.optional;
                known.value.take_if(|value| Some(&*value) != claim.value.as_ref());
            }
            None => self.claims.push(claim),
        }
    }
}

impl ClaimOutcome {
    pub(crate) fn rows(&self) -> Vec<Id> {
        if let Self::Yielded { rows, .. } = self { rows.clone() } else { Vec::new() }
    }
}
