//! The findings of one check, and its tests' results.

use jiff::Timestamp;
use serde::Serialize;

use super::finding::Finding;
use crate::contract::Severity;
use crate::model::{Id, Outcome};

/// For escalations and duty conflicts, which do not depend on the time.
pub(super) const ANY_TIME: Timestamp = Timestamp::UNIX_EPOCH;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Report {
    /// Errors first.
    pub findings: Vec<Finding>,
    pub tests: Vec<TestResult>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TestResult {
    pub id: Id,
    pub passed: bool,
    pub expected: Outcome,
    /// What was decided, and why.
    pub summary: String,
}

impl Report {
    pub fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.severity == severity).count()
    }
}
