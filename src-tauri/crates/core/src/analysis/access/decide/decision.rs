//! A decision, with its reasons.

use serde::Serialize;

use crate::analysis::access::network::Target;
use crate::analysis::access::route::Route;
use crate::analysis::access::witness::RowRef;
use crate::model::{CallAs, Id, Outcome, Row};

/// The answer to a [`DecisionRequest`](crate::analysis::access::DecisionRequest), with its reasons.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Decision {
    /// For the call and all the calls that it leads to.
    pub decision: Outcome,
    /// The decision and its reason, in a sentence.
    pub summary: String,
    /// The caller's own claims.
    pub holds: Vec<String>,
    /// The derive rows that fired at home.
    pub derived_by: Vec<RowRef>,
    /// Each call, followed by the calls that it makes.
    pub hops: Vec<Hop>,
    /// Where and why it fails, if a hop does.
    pub denial: Option<Denial>,
    /// Whether it was denied only because the search hit a limit.
    pub incomplete: bool,
}

/// One call in the chain that a decision follows.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Hop {
    /// The hop whose action makes this call.
    pub parent: Option<usize>,
    /// How many calls lie above it; 0 for the first hop.
    pub depth: usize,
    /// The domain that the call comes from; `*` for any member.
    pub from: String,
    /// That domain's record; for any member, the federation's settings.
    pub from_id: Id,
    /// The action that is called.
    #[serde(flatten)]
    pub target: Target,
    /// `None` for the first hop.
    #[serde(rename = "as")]
    pub made_as: Option<CallAs>,
    /// The token before, in the caller's domain.
    pub token: Vec<String>,
    /// False where `decision` is unknown.
    pub permitted: bool,
    /// For this call and those that it leads to.
    pub decision: Outcome,
    /// Whether its service is, so that a route which admits only leaves the call to the provider,
    /// unless it does so by a border summary.
    pub is_imported: bool,
    /// An earlier hop that is the same call with the same token. Its own calls are listed there.
    pub repeats: Option<usize>,
    /// Each open route, tried on its own.
    pub routes: Vec<Attempt>,
    /// The one of `routes` that the later hops follow.
    pub taken: Option<usize>,
    /// The routes from another domain that cannot be tried. None for a call within a domain.
    pub closed_routes: Vec<ClosedRoute>,
}

/// One route of a hop, tried with the caller's token.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Attempt {
    /// The route that is tried.
    pub route: Route,
    /// Whether it admits this call, whatever becomes of later ones.
    pub admitted: bool,
    /// The token in the federation, on the federated route.
    pub federated: Option<Vec<String>>,
    /// The token after, closed in the provider's domain; empty if `is_followed` is false.
    pub token: Vec<String>,
    /// False where the provider's inbound table is not known.
    pub is_followed: bool,
    /// Whether the provider's border summary decides in place of its rules.
    pub by_summary: bool,
    /// The rows that fired on the way, in order.
    pub rows: Vec<RowRef>,
    /// Claims that no row took across.
    pub dropped: Vec<String>,
    /// The rule or loan that admits the call.
    pub rule: Option<String>,
    /// Otherwise, the least that is missing.
    pub missing: Vec<String>,
    /// What an admitted caller must bring besides the token, such as `a password`.
    pub besides: Vec<String>,
    /// Why it is not known whether a partner can meet the contract, if that is so.
    pub undecided: Option<String>,
}

/// A route that a hop cannot try.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ClosedRoute {
    /// Never the local one.
    pub route: Route,
    /// Why, such as that the service is not promoted.
    pub reason: String,
}

/// Where and why a call fails, and what might let it through.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Denial {
    /// The hop that no route admits.
    pub hop: usize,
    /// Why that hop fails, in words.
    pub reason: String,
    /// The least that is missing on its most promising route.
    pub missing: Vec<String>,
    /// Values on the way that look like one which a rule or a row asks for, in a sentence each.
    pub near_misses: Vec<String>,
    /// The smallest comes first.
    pub mends: Vec<Fix>,
}

/// A change that might turn a denial into a permit.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Fix {
    /// What to do, for a person to read.
    pub text: String,
    /// Whether it was tried, and the whole call was then permitted.
    pub permits: bool,
    /// What was decided then, if it was tried.
    pub decision: Option<Outcome>,
    /// The rows to add, if that is the change. They let in others with the same claims too.
    pub rows: Vec<Row>,
    /// The escalations and duty conflicts that those rows would open, in a sentence each. Only
    /// [`decide`](crate::operations::access::decide) looks for them.
    pub opens: Vec<String>,
}

impl Fix {
    pub(super) fn advice(text: String) -> Self {
        Self { text, permits: false, decision: None, rows: Vec::new(), opens: Vec::new() }
    }

    pub(super) fn tried(text: String, decision: Outcome) -> Self {
        Self {
            permits: decision == Outcome::Permit,
            decision: Some(decision),
            ..Self::advice(text)
        }
    }
}
