//! The entries of a workspace's history.

use crate::base::keywords;
use jiff::Timestamp;
use serde::Serialize;

/// What an entry of the history did.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum HistoryAction {
    /// Made the workspace. It is the first entry.
    Create,
    /// Made a new change.
    Edit,
    /// Took an edit back.
    Undo,
    /// Made an undone edit again.
    Redo,
}

keywords! { HistoryAction { Create = "create", Edit = "edit", Undo = "undo", Redo = "redo" } }

/// One step in a workspace's history. An undo is a step too, and removes none.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct HistoryEntry {
    /// Its number. Later entries have higher ones, and there may be gaps.
    pub revision: u32,
    /// When it was made, by its author's clock.
    #[cfg_attr(feature = "typescript", ts(type = "string"))]
    pub at: Timestamp,
    /// `ENTENTE_AUTHOR`, or else the login name. Nothing verifies it.
    pub author: String,
    /// Whether it created, edited, undid or redid.
    pub action: HistoryAction,
    /// The edit that was made, undone or redone.
    pub summary: String,
    /// Why, if its author said.
    pub reason: Option<String>,
    /// Whether this is an edit that is not in force any more.
    pub undone: bool,
}

/// An entry that a search has found.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct HistoryMatch {
    /// As the history lists it.
    #[serde(flatten)]
    pub entry: HistoryEntry,
    /// The record or field that matched, if the entry's own words did not.
    pub changed: Option<String>,
}

/// The summaries of the edits that undo and redo would act on.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct UndoRedo {
    /// `None` if there is nothing to undo.
    pub undo: Option<String>,
    /// `None` if there is nothing to redo.
    pub redo: Option<String>,
}
