//! What importing a bundle does.

use serde::Serialize;

use crate::formats::bundle::BundleSummary;
use crate::model::Federation;

/// What importing a bundle does.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct BundleImport {
    /// As history lists it.
    pub summary: String,
    pub bundle: BundleSummary,
    /// Whether a later bundle, or a later version of one of its services, is here already.
    pub is_older: bool,
    pub changes: Vec<BundleChange>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct BundleChange {
    pub effect: BundleEffect,
    pub what: String,
    /// May be empty.
    pub detail: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum BundleEffect {
    Add,
    Change,
    Remove,
    Skip,
}

impl crate::base::Keyword for BundleEffect {
    const WORDS: &'static [(Self, &'static str)] = &[
        (Self::Add, "add"),
        (Self::Change, "change"),
        (Self::Remove, "remove"),
        (Self::Skip, "skip"),
    ];
}

pub(crate) struct Importer<'a> {
    pub(super) fed: &'a mut Federation,
    pub(super) report: BundleImport,
}
