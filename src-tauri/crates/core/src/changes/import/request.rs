//! What is to be imported where, and the plan that comes of it.

use serde::{Deserialize, Serialize};

use crate::changes::edit::Edit;
use crate::formats::import::ImportAs;
use crate::formats::import::table::ColumnChoice;
use crate::model::Id;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Destination {
    Federation,
    Domain { id: Id },
    NewDomain { name: String },
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ImportRequest {
    pub into: Destination,
    pub reading: ImportAs,
    /// The ids of the parts to take; none for those that are plainly meant.
    pub parts: Vec<String>,
    /// Whether a table of rows or users may add the attributes and values that it mentions.
    pub declare: bool,
    /// A name for a token's user, in place of its subject.
    pub user: Option<String>,
    /// What the columns of a table are, where their titles do not say.
    #[serde(default)]
    pub columns: Vec<ColumnChoice>,
}

impl ImportRequest {
    pub fn new(into: Destination, reading: ImportAs) -> Self {
        Self { into, reading, parts: Vec::new(), declare: false, user: None, columns: Vec::new() }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "PlanEffect"))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum PlanEffect {
    Add,
    Change,
    Skip,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PlanItem {
    pub effect: PlanEffect,
    /// Such as `attribute` or `token service`.
    pub kind: &'static str,
    pub name: String,
    /// What it is, what changes, or why it is skipped.
    pub detail: String,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ImportPlan {
    /// As history will list it.
    pub summary: String,
    /// The ids of the parts that it takes.
    pub parts: Vec<String>,
    pub added: usize,
    pub changed: usize,
    pub skipped: usize,
    pub items: Vec<PlanItem>,
    /// What was assumed or left out.
    pub notes: Vec<String>,
    /// The escalations that it would open.
    pub escalations: Vec<String>,
    #[serde(skip)]
    pub(super) edits: Vec<Edit>,
}

impl ImportPlan {
    /// The whole import, as one step of history.
    pub fn edit(&self) -> Edit {
        Edit::Batch { summary: self.summary.clone(), edits: self.edits.clone() }
    }
}
