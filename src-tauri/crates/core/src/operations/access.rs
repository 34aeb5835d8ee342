//! Who gets in. An [`Access`] is one version of a federation, compiled; the questions that are
//! not functions here are its methods.

use std::path::Path;

use jiff::Timestamp;
use tracing::{info, instrument};

use super::workspace::{Workspace, read_federation};
pub use crate::analysis::access::{Access, compare};
use crate::analysis::access::{Cause, Decision, DecisionRequest, Effort, Report};
use crate::base::text::{count, dedupe};
use crate::base::{Keyword, Result};
use crate::changes::Edit;
use crate::contract::Severity;
use crate::model::Id;

/// Reads a workspace or a description, and compiles it.
pub fn open(path: &Path) -> Result<Access> {
    Access::new(read_federation(path)?)
}

/// Decides one call as of the moment `at`, and explains it hop by hop.
#[instrument(skip_all)]
pub fn decide(access: &Access, question: &DecisionRequest, at: Timestamp) -> Result<Decision> {
    let mut decision = access.decide(question, at)?;
    decision.denial.iter_mut().try_for_each(|denial| access.warn_of(&mut denial.mends))?;
    info!(decision = decision.decision.word(), "decided");
    Ok(decision)
}

/// Finds escalations, duty conflicts and other faults among everyone who could hold a domain's
/// claims, and runs the saved tests.
#[instrument(skip_all)]
pub fn check(access: &Access, at: Timestamp) -> Report {
    let report = access.check(at);
    info!(findings = report.findings.len(), errors = report.count(Severity::Error), "checked");
    report
}

/// What to change first, given what [`check`] has reported as of the same moment.
pub fn causes(access: &Access, report: &Report, at: Timestamp, effort: Effort) -> Vec<Cause> {
    access.causes(&access.checkup_of(report, at), effort)
}

/// Makes accepted findings count again, as one edit. Gives each acceptance in words.
/// [`Access::accepting`] plans the edit that accepts them.
#[instrument(skip_all, fields(acceptances = ids.len()))]
pub fn withdraw_acceptances(workspace: &mut Workspace, mut ids: Vec<Id>) -> Result<Vec<String>> {
    ids.sort_unstable();
    dedupe(&mut ids);
    let withdrawn = Vec::from_iter(ids.iter().map(|&id| workspace.federation().describe(id)));
    let summary = match withdrawn.as_slice() {
        [only] => format!("Remove {only}"),
        all => format!("Remove {}", count(all.len(), "accepted finding")),
    };
    let edits = ids.into_iter().map(|id| Edit::Remove { id, cascade: false }).collect();
    workspace.apply_as_seen(Edit::Batch { summary, edits }, workspace.version(), None)?;
    Ok(withdrawn)
}
