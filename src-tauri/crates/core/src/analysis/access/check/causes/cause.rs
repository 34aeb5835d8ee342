//! What is said of a cause.

use serde::Serialize;

use super::step::ChangeStep;
use crate::base::text::{count, listing};
use crate::contract::Severity;
use crate::model::{FindingCode, Id};

/// The row, rule or call behind some findings.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Cause {
    /// What is wrong, for a person to read.
    pub message: String,
    /// That of its gravest finding; never a note.
    pub severity: Severity,
    /// How many findings its `change` ends. With none, how many it stands for.
    pub findings: usize,
    /// The kind of finding that it is mostly about.
    pub code: FindingCode,
    /// Tells it from the other causes, also across checks.
    pub key: String,
    /// The message of one of its findings, unless its own says as much.
    pub example: Option<String>,
    /// The usual remedies.
    pub hint: String,
    /// Where to change something.
    pub records: Vec<CauseRecord>,
    /// The best change that was tried, if any helps.
    pub change: Option<OfferedChange>,
    /// Whether a change might be found, but the effort allowed was spent.
    pub is_untried: bool,
    /// Whether it is several rows together, of which none was found to be enough alone.
    pub is_joint: bool,
    /// Its findings' places in the check, in order.
    #[serde(skip)]
    pub(in crate::analysis::access) members: Vec<usize>,
    #[serde(skip)]
    pub(super) errors: usize,
}

/// A record that a cause names.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct CauseRecord {
    /// Its id.
    pub id: Id,
    /// Such as `inbound row a=1 → b=2 of CUS`.
    pub text: String,
}

/// A change that was made on a copy, with what a check of that copy showed. It was made alone,
/// so making another first may alter the counts.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct OfferedChange {
    /// What to do, as a command with no full stop.
    pub text: String,
    /// `ends` and `opens` in a sentence.
    pub result: String,
    /// Who would lose or gain access, in a sentence or two.
    pub access: String,
    /// The findings that no longer count after it.
    pub ends: FindingCounts,
    /// Those that count only after it.
    pub opens: FindingCounts,
    /// The messages of the first few of those, errors first.
    pub opened: Vec<String>,
    /// What [`OfferedChange::edit`] does, in order.
    pub steps: Vec<ChangeStep>,
}

/// A number of findings that are no notes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FindingCounts {
    /// Of those that fail a check.
    pub errors: usize,
    /// Of the others.
    pub warnings: usize,
}

impl FindingCounts {
    pub(super) fn of(severities: impl IntoIterator<Item = Severity>) -> Self {
        let mut counts = Self::default();
        for severity in severities {
            counts.errors += usize::from(severity == Severity::Error);
            counts.warnings += usize::from(severity == Severity::Warning);
        }
        counts
    }

    /// Errors and warnings together.
    pub fn total(self) -> usize {
        self.errors + self.warnings
    }

    /// `2 errors and 1 warning`; empty for none.
    pub(super) fn text(self) -> String {
        let parts = [(self.errors, "error"), (self.warnings, "warning")].into_iter();
        listing(parts.filter(|part| part.0 > 0).map(|(number, noun)| count(number, noun)), 2)
    }
}
