//! The ways in which one token becomes another.

use crate::model::{Agreement, Domain, Federation, Id, Table};

/// A way in which one token becomes another.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Exchange {
    /// From a holder's own claims to their closed token.
    Home(Id),
    /// From a domain's closed token to a federated one.
    Outbound(Id),
    /// From a federated token to a domain's closed one.
    Inbound(Id),
    /// From a partner's closed token to the provider's.
    Direct { agreement: Id, provider: Id },
}

impl Exchange {
    pub(super) fn all(fed: &Federation) -> impl Iterator<Item = Self> {
        let of_domain = |(id, _)| [Self::Home(id), Self::Outbound(id), Self::Inbound(id)];
        let direct =
            |(agreement, it): (Id, &Agreement)| Self::Direct { agreement, provider: it.domain };
        fed.all::<Domain>().flat_map(of_domain).chain(fed.all().map(direct))
    }

    /// The table that is applied once.
    pub fn table(self) -> Option<Table> {
        match self {
            Self::Home(_) => None,
            Self::Outbound(domain) => Some(Table::Outbound(domain)),
            Self::Inbound(domain) => Some(Table::Inbound(domain)),
            Self::Direct { agreement, .. } => Some(Table::Agreement(agreement)),
        }
    }

    /// The table under which the result is then closed.
    pub fn closure(self) -> Option<Table> {
        match self {
            Self::Outbound(_) => None,
            Self::Home(domain) | Self::Inbound(domain) | Self::Direct { provider: domain, .. } => {
                Some(Table::Derive(domain))
            }
        }
    }
}
