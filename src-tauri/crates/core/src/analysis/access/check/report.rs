//! The findings of one check, and its tests' results.

use jiff::Timestamp;
use serde::Serialize;

use super::finding::Finding;
use crate::contract::Severity;
use crate::model::{Id, Outcome};

/// For escalations and duty conflicts, which do not depend on the time.
pub(super) const ANY_TIME: Timestamp = Timestamp::UNIX_EPOCH;

/// All that one check of a federation found.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Report {
    /// Errors first.
    pub findings: Vec<Finding>,
    /// One for each saved test. One that fails is also a finding.
    pub tests: Vec<TestResult>,
}

/// How one saved test came out.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TestResult {
    /// The test's record.
    pub id: Id,
    /// Whether the decision was the expected one; false if none could be reached.
    pub passed: bool,
    /// The decision that the test asks for.
    pub expected: Outcome,
    /// What was decided, and why.
    pub summary: String,
}

impl Report {
    /// How many findings have this severity. Accepted ones are notes.
    pub fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.severity == severity).count()
    }
}
