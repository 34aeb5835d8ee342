//! A likely row, with its reasons.

use serde::{Deserialize, Serialize};

use crate::model::{Id, Term};

/// A domain's attribute and a federated one that probably mean the same.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Suggestion {
    /// By URI.
    pub local: String,
    pub federated: String,
    pub local_id: Id,
    pub federated_id: Id,
    /// From 0 to 1. It ranks suggestions, and is no probability.
    pub score: f64,
    /// 1 for the best of those for its local attribute.
    pub rank: usize,
    /// The strongest first.
    pub reasons: Vec<String>,
    /// What accepting draws; none if the values must be paired by hand.
    pub lines: Vec<SuggestedLine>,
    /// What accepting leaves undone.
    pub note: Option<String>,
    /// The escalations that accepting this one alone would open, or why that is not known.
    pub escalations: Vec<String>,
}

/// A line that runs both ways.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SuggestedLine {
    pub local: Term,
    pub federated: Term,
}
