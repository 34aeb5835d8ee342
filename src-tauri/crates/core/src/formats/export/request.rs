//! What to export, and the files that come of it.

use std::sync::Arc;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::analysis::access::Matching;
use crate::base::Keyword;
use crate::model::{Federation, HistoryEntry, Id};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum ExportFormat {
    Xacml,
    Xslt,
    Datalog,
    Cxf,
    Adfs,
    Keycloak,
    Report,
}

impl Keyword for ExportFormat {
    const WORDS: &'static [(Self, &'static str)] = &[
        (Self::Xacml, "xacml"),
        (Self::Xslt, "xslt"),
        (Self::Datalog, "datalog"),
        (Self::Cxf, "cxf"),
        (Self::Adfs, "adfs"),
        (Self::Keycloak, "keycloak"),
        (Self::Report, "report"),
    ];
}

impl ExportFormat {
    /// Whether a file of this name is written only while some agreement lasts.
    pub(crate) fn may_leave(self, name: &str) -> bool {
        let extension = match self {
            Self::Xacml => return name == AUTHORIZE_FILE,
            Self::Datalog | Self::Report => return false,
            Self::Xslt => ".xsl",
            Self::Cxf => ".jexl",
            Self::Adfs => ".rules",
            Self::Keycloak => ".json",
        };
        name.starts_with("from-") && name.ends_with(extension)
    }
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ExportRequest {
    pub format: ExportFormat,
    /// `None` for every domain.
    pub domain: Option<Id>,
    /// Says which loans count in Datalog, and dates the report.
    pub now: Timestamp,
    /// The user's word that something else enforces terms, which a mapping table cannot.
    pub terms_elsewhere: bool,
    /// What the report's changes are measured from.
    pub baseline: Option<Baseline>,
}

impl ExportRequest {
    pub fn new(format: ExportFormat, domain: Option<Id>, now: Timestamp) -> Self {
        Self { format, domain, now, terms_elsewhere: false, baseline: None }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Export {
    pub files: Vec<ExportFile>,
    /// What whoever deploys these files must know.
    pub notes: Vec<String>,
    pub(crate) format: ExportFormat,
    /// Those of the domains that it covers, with or without files.
    pub(crate) folders: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExportFile {
    /// Relative, with `/`, and safe on every system.
    pub path: String,
    pub text: String,
}

/// The version that a report's changes are measured from.
#[derive(Debug, Clone)]
pub struct Baseline {
    /// Such as `entry 12` or a file's name.
    pub(crate) name: String,
    pub(crate) federation: Arc<Federation>,
    pub(crate) matching: Matching,
    /// The history since then, oldest first, if it is known.
    pub(crate) entries: Vec<HistoryEntry>,
}

impl Baseline {
    /// Another file's federation.
    pub fn named(name: impl Into<String>, federation: Arc<Federation>) -> Self {
        Self { name: name.into(), federation, matching: Matching::ByName, entries: Vec::new() }
    }
}

pub(super) const AUTHORIZE_FILE: &str = "authorize.xml";
