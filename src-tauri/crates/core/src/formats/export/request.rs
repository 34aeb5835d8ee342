//! What to export, and the files that come of it.

use jiff::Timestamp;

use super::files::{Baseline, ExportFile};
use super::formats::ExportFormat;
use crate::model::Id;

/// What to export.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ExportRequest {
    /// The language to write in.
    pub format: ExportFormat,
    /// `None` for every domain.
    pub domain: Option<Id>,
    /// Says which loans count in Datalog, and what has ended in the report.
    pub now: Timestamp,
    /// The user's word that something else enforces terms, which a mapping table cannot.
    pub terms_elsewhere: bool,
    /// What the report's changes are measured from.
    pub baseline: Option<Baseline>,
    /// When the federation was in this state. With none, the report is headed with no day.
    pub as_of: Option<crate::model::Moment>,
    /// Signed files with their text, for the report to list and save; `None` leaves them out.
    pub signed_files: Option<Vec<(crate::model::SignedFile, String)>>,
}

impl ExportRequest {
    /// With no baseline, and nothing said of terms.
    pub fn new(format: ExportFormat, domain: Option<Id>, now: Timestamp) -> Self {
        Self {
            format,
            domain,
            now,
            terms_elsewhere: false,
            baseline: None,
            as_of: None,
            signed_files: None,
        }
    }
}

/// An export in memory, to be shown or saved.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Export {
    /// May be none, as for agreements where there are none.
    pub files: Vec<ExportFile>,
    /// What whoever deploys these files must know.
    pub notes: Vec<String>,
    pub(crate) format: ExportFormat,
    /// Those of the domains that it covers, with or without files.
    pub(crate) folders: Vec<String>,
}
