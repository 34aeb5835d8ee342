//! What importing a bundle does.

use serde::Serialize;

use crate::base::keywords;
use crate::formats::bundle::BundleSummary;
use crate::model::Federation;

/// What importing a bundle does.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct BundleImport {
    /// As history lists it.
    pub summary: String,
    /// What the bundle says of itself.
    pub bundle: BundleSummary,
    /// Whether a later bundle, or a later version of one of its services, is here already.
    pub is_older: bool,
    /// What is added, changed, removed or skipped.
    pub changes: Vec<BundleChange>,
    /// What the user should know first, such as that an attribute stays although the bundle lacks
    /// it.
    pub warnings: Vec<String>,
}

/// One thing that importing a bundle does to the workspace.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct BundleChange {
    /// What happens to it.
    pub effect: BundleEffect,
    /// The record or setting, in words.
    pub what: String,
    /// May be empty.
    pub detail: String,
}

/// What importing a bundle does to one record or setting.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum BundleEffect {
    /// It is new to the workspace.
    Add,
    /// The workspace has it, and it changes.
    Change,
    /// The bundle does not have it, and nothing here uses it.
    Remove,
    /// The bundle's is not taken, as the workspace has its own.
    Skip,
}

keywords! {
    BundleEffect { Add = "add", Change = "change", Remove = "remove", Skip = "skip" }
}

pub(super) struct Importer<'a> {
    pub(super) fed: &'a mut Federation,
    pub(super) report: BundleImport,
}
