//! The moment whose state an answer is about.

use jiff::Timestamp;
use serde::Serialize;

/// When a federation was in the state that is shown.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Moment {
    /// The time itself.
    #[cfg_attr(feature = "typescript", ts(type = "string"))]
    pub at: Timestamp,
    /// The last entry of the history by then; `None` for the present.
    pub entry: Option<u32>,
    /// What the history cannot tell of that time, in a sentence each.
    pub doubts: Vec<String>,
}

impl Moment {
    /// The present, which is `now`.
    pub fn present(now: Timestamp) -> Self {
        Self { at: now, entry: None, doubts: Vec::new() }
    }

    /// Such as `As of 2027-03-01 10:00 UTC, after entry 12 of the history.`
    pub fn heading(&self) -> String {
        let entry = self.entry.map(|entry| format!(", after entry {entry} of the history"));
        format!("As of {} UTC{}.", self.at.strftime("%Y-%m-%d %H:%M"), entry.unwrap_or_default())
    }
}
