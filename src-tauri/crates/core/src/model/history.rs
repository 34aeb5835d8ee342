//! The entries of a workspace's history.

use jiff::Timestamp;
use serde::Serialize;

use crate::base::Keyword;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum HistoryAction {
    Create,
    Edit,
    Undo,
    Redo,
}

impl Keyword for HistoryAction {
    const WORDS: &'static [(Self, &'static str)] = &[
        (Self::Create, "create"),
        (Self::Edit, "edit"),
        (Self::Undo, "undo"),
        (Self::Redo, "redo"),
    ];
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct HistoryEntry {
    pub revision: u32,
    #[cfg_attr(feature = "typescript", ts(type = "string"))]
    pub at: Timestamp,
    pub author: String,
    pub action: HistoryAction,
    /// The edit that was made, undone or redone.
    pub summary: String,
    /// Why, if its author said.
    pub reason: Option<String>,
    /// Whether this is an edit that is not in force any more.
    pub undone: bool,
}

/// The summaries of the edits that undo and redo would act on.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct UndoRedo {
    pub undo: Option<String>,
    pub redo: Option<String>,
}
