//! What is to be imported where, and the plan that comes of it.

use serde::{Deserialize, Serialize};

use crate::changes::edit::Edit;
use crate::formats::import::ImportAs;
use crate::formats::import::table::ColumnChoice;
use crate::model::Id;

/// Whose the imported records become.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Destination {
    /// The federation itself, for federated attributes.
    Federation,
    /// A domain that is there already.
    Domain {
        /// The domain's record.
        id: Id,
    },
    /// A domain that the import adds.
    NewDomain {
        /// What to call it.
        name: String,
    },
}

/// What to take from a file, as what, and for whom.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ImportRequest {
    /// Whose the records become.
    pub into: Destination,
    /// What the file is taken for.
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
    /// Whether the domain loses the token services and certificates that its metadata does not list.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", ts(as = "Option<bool>", optional))]
    pub drop_unlisted: bool,
}

impl ImportRequest {
    /// Takes the parts that are plainly meant, and lets no table declare what it mentions.
    pub fn new(into: Destination, reading: ImportAs) -> Self {
        Self {
            into,
            reading,
            parts: Vec::new(),
            declare: false,
            user: None,
            columns: Vec::new(),
            drop_unlisted: false,
        }
    }
}

/// What an import does with one thing in its file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "PlanEffect"))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum PlanEffect {
    /// It is new to the federation.
    Add,
    /// It is there already, and changes.
    Change,
    /// It is not taken, or is there already as it is.
    Skip,
    /// The file no longer lists it, and it goes.
    Remove,
}

/// One line of a plan.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PlanItem {
    /// What happens to it.
    pub effect: PlanEffect,
    /// Such as `attribute` or `token service`.
    pub kind: &'static str,
    /// Which one of that kind, in words.
    pub name: String,
    /// What it is, what changes, or why it is skipped.
    pub detail: String,
}

/// What an import would do. Nothing changes until its [`edit`](Self::edit) is applied.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ImportPlan {
    /// As history will list it.
    pub summary: String,
    /// The ids of the parts that it takes.
    pub parts: Vec<String>,
    /// How many of `items` add.
    pub added: usize,
    /// How many change something.
    pub changed: usize,
    /// How many are skipped.
    pub skipped: usize,
    /// How many go.
    pub removed: usize,
    /// What the domain has and its metadata does not list. It goes only with `drop_unlisted`.
    pub unlisted: Vec<String>,
    /// Each thing that is added, changed, skipped or removed.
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
