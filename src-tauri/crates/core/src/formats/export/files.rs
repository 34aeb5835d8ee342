//! The files that come of an export, and what a report compares with.

use std::sync::Arc;

use crate::analysis::access::Matching;
use crate::model::{Federation, HistoryEntry};

/// One file of an export.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExportFile {
    /// Relative, with `/`, and safe on every system.
    pub path: String,
    /// To be written as UTF-8.
    pub text: String,
}

/// The version that a report's changes are measured from.
#[derive(Debug, Clone)]
pub struct Baseline {
    /// Such as `entry 12` or a file's name.
    pub(crate) name: String,
    /// The entry of the history that it is the state after.
    pub(crate) entry: Option<u32>,
    pub(crate) federation: Arc<Federation>,
    pub(crate) matching: Matching,
    /// The history since then, oldest first, if it is known.
    pub(crate) entries: Vec<HistoryEntry>,
}

impl Baseline {
    /// Another file's federation.
    pub fn named(name: impl Into<String>, federation: Arc<Federation>) -> Self {
        Self {
            name: name.into(),
            entry: None,
            federation,
            matching: Matching::ByName,
            entries: Vec::new(),
        }
    }
}
