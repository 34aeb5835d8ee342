//! How two contracts differ, and whether that can turn away callers of the older one.

use serde::Serialize;

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ContractDifference {
    pub text: String,
    pub can_turn_away: bool,
}

impl ContractDifference {
    pub(crate) fn breaking(text: impl Into<String>) -> Self {
        Self { text: text.into(), can_turn_away: true }
    }

    pub(super) fn harmless(text: impl Into<String>) -> Self {
        Self { text: text.into(), can_turn_away: false }
    }
}
