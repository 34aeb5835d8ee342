//! What an administrator does beside a running gateway: issuing first tokens, and reading its log.

use std::path::Path;

use super::workspace::Workspace;
use crate::base::Result;
use crate::io::audit::AuditLog;
pub use crate::io::audit::AuditQuery;
use crate::runtime::{AuditEntry, HomeTokenRequest, Runtime, RuntimeOptions};

/// A signed SAML assertion, to present to the gateway. Keys that the folder `keys` lacks are made.
#[tracing::instrument(skip_all, fields(?keys))]
pub fn issue_token(
    workspace: &Workspace,
    keys: &Path,
    wanted: &HomeTokenRequest,
) -> Result<String> {
    Runtime::open(workspace.path(), RuntimeOptions::new(keys))?.first_token(wanted)
}

/// The tokens and decisions that match, newest first, in the log of the workspace at this path.
#[tracing::instrument(skip_all, fields(?workspace))]
pub fn search_log(workspace: &Path, query: &AuditQuery) -> Result<Vec<AuditEntry>> {
    AuditLog::search(workspace, query)
}
