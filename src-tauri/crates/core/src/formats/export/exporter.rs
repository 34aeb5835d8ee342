//! What an export format says of itself.

use serde::Serialize;

use super::builder::ExportBuilder;
use super::checks::Logic;
use crate::base::Result;

/// A format, as help and the app present it.
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ExportFormatInfo {
    /// Such as `XACML 3.0`.
    pub title: &'static str,
    /// Which options apply to it.
    pub kind: ExportKind,
    /// What it is for, in a few words.
    pub purpose: &'static str,
    /// What it writes, in a line.
    pub writes: &'static str,
    /// How to put it to use. `docs/exports.md` has the whole.
    pub usage: &'static str,
    /// What it was tested against, and what not.
    pub tested: Option<&'static str>,
}

/// What an export holds, in the order in which the app lists them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum ExportKind {
    /// Who may call what, for a decision point.
    Policies,
    /// Rows for a token service, which cannot keep an agreement's terms.
    Mappings,
    /// The whole federation, for another tool to reason about.
    Model,
    /// A document for people, which shows the changes since a baseline.
    Report,
}

pub(super) struct Exporter {
    pub info: ExportFormatInfo,
    pub write: fn(&mut ExportBuilder, &Logic) -> Result<()>,
    /// How the names begin and end of the files that are written only while an agreement lasts.
    pub of_agreements: Option<(&'static str, &'static str)>,
}
