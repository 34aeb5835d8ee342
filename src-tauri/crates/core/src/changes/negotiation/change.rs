//! A change as it is asked for.

use serde::{Deserialize, Serialize};

use crate::model::*;

/// A row as people write it, in the names of this workspace.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct RowDraft {
    pub when: Vec<String>,
    pub grant: String,
}

/// A change as it is asked for. With no `before` it adds, and with no `after` it removes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum ChangeDraft {
    Row {
        before: Option<RowDraft>,
        after: Option<RowDraft>,
    },
    /// `before` is the name of a federated attribute.
    Attribute {
        before: Option<String>,
        after: Option<AttributeDefinition>,
    },
    /// A service of the provider, by its own name.
    Entrust {
        service: String,
        entrusted: bool,
    },
    Terms {
        terms: Terms,
    },
    /// A service of the domain, by its own name, with its contract as it promotes now.
    Contract {
        service: String,
        /// The leaks that may leave with it, by name.
        accepted: Vec<String>,
    },
    /// Asks the federation to offer a service no longer.
    Withdrawal {
        service: String,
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
