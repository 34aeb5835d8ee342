//! A change as it is asked for.

use serde::{Deserialize, Serialize};

use crate::model::*;

/// A row as people write it, in the names of this workspace.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct RowDraft {
    /// Its conditions, such as `role=chief`. All must hold.
    pub when: Vec<String>,
    /// The attribute or claim that it grants, or a copy such as `mail as {}@north.example`.
    pub grant: String,
}

/// A change as it is asked for. With no `before` it adds, and with no `after` it removes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[expect(clippy::large_enum_variant, reason = "a box would break the released fields")]
pub enum ChangeDraft {
    /// A row of the table that is negotiated.
    Row {
        /// The row to replace or remove.
        before: Option<RowDraft>,
        /// The row to have.
        after: Option<RowDraft>,
    },
    /// A federated attribute.
    Attribute {
        /// The name of the attribute to change or remove.
        before: Option<String>,
        /// What it is to be.
        after: Option<AttributeDefinition>,
    },
    /// Entrusts a service of the provider to the partner.
    Entrust {
        /// Its name, without the domain's.
        service: String,
        /// Whether the partner is to decide who may call it; false takes that back.
        entrusted: bool,
    },
    /// The terms of the agreement.
    Terms {
        /// All of them, in place of the present ones.
        terms: Terms,
    },
    /// A service of the domain, with its contract as it promotes now.
    Contract {
        /// Its name, without the domain's.
        service: String,
        /// The leaks that may leave with it, by name.
        accepted: Vec<String>,
    },
    /// Asks the federation to offer a service no longer.
    Withdrawal {
        /// Its name, without the domain's.
        service: String,
    },
    /// The domain's border summary as its tables are now, in the place of one that the proposal has.
    Border {
        /// Whether it also says whom the domain's actions admit.
        admits: bool,
    },
    /// One of the domain's token services.
    TokenService {
        /// The issuer that its tokens name.
        address: String,
        /// False to take it off the list.
        listed: bool,
    },
    /// One of the domain's scopes.
    Scope {
        /// What follows the `@`.
        scope: String,
        /// False to take it off the list.
        listed: bool,
    },
    /// A certificate that signs the domain's tokens.
    Certificate {
        /// As PEM or base64, or the fingerprint of one that is on record.
        certificate: String,
        /// False to have it trusted no longer.
        listed: bool,
    },
    /// The certificate that this side will sign its proposals with next.
    Rollover {
        /// As PEM or base64.
        next: String,
        /// The last day, in UTC, on which the present one counts beside it, as `2027-12-31`.
        until: String,
    },
    /// All that this workspace has in force on the subject, for a side that lacks it.
    InForce,
    /// From [`differences`](super::differences()).
    #[serde(skip)]
    Ready(Amendment),
}

pub(super) fn terms_of(fed: &Federation, subject: Subject) -> Terms {
    subject.agreement(fed).map(|(_, agreement)| agreement.terms.clone()).unwrap_or_default()
}

impl Proposal {
    pub(super) fn live_items(&self) -> impl Iterator<Item = &ProposalItem> {
        self.items.iter().filter(|item| item.is_live())
    }
}
