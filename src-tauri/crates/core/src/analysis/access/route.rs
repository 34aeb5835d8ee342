//! The routes by which a call reaches a service.

use serde::Serialize;
use smallvec::SmallVec;

use crate::analysis::logic::Exchange;
use crate::base::keywords;
use crate::model::*;

/// The origin `*`. It takes a domain's place for callers of whom only the federated token is known:
/// they hold federated claims, and have no rows, conflicts or agreements.
pub(super) const ANY_MEMBER: Id = Id::SETTINGS;

/// Its name where a domain's would stand.
pub(super) const ANY_MEMBER_NAME: &str = "*";

/// A way by which a call reaches a service. `docs/access.md` says when each is open.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Route {
    /// Within one domain: the token stays as it is.
    Local,
    /// To a promoted service, through the caller's outbound table and the provider's inbound one.
    Federated,
    /// Through the rows of the provider's agreement from the caller's domain.
    Direct,
    /// The provider leaves the decision to the caller's domain, and no claim crosses.
    Entrusted,
}

keywords! {
    Route { Local = "local", Federated = "federated", Direct = "direct", Entrusted = "entrusted" }
}

/// A route, with the agreement that it rests on.
#[derive(Debug, Clone, Copy)]
pub(super) struct RouteChoice {
    pub route: Route,
    pub agreement: Option<Id>,
    /// Whether the token can be followed only as far as the federation: to an imported service.
    pub ends_in_federation: bool,
}

impl RouteChoice {
    /// The exchanges that a token passes on this route. On the entrusted one it is emptied first.
    pub fn exchanges(self, from: Id, to: Id) -> SmallVec<[Exchange; 2]> {
        match (self.route, self.agreement) {
            _ if self.ends_in_federation && from == ANY_MEMBER => SmallVec::new(),
            _ if from == ANY_MEMBER => std::iter::once(Exchange::Inbound(to)).collect(),
            _ if self.ends_in_federation => std::iter::once(Exchange::Outbound(from)).collect(),
            (Route::Federated, _) => [Exchange::Outbound(from), Exchange::Inbound(to)].into(),
            (Route::Direct, Some(agreement)) => {
                std::iter::once(Exchange::Direct { agreement, provider: to }).collect()
            }
            (Route::Entrusted, _) => std::iter::once(Exchange::Home(to)).collect(),
            _ => SmallVec::new(),
        }
    }
}
