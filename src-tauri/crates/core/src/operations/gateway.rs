//! What an administrator does beside a running gateway: issuing first tokens, and reading its log.

use std::path::Path;

use super::workspace::Workspace;
use crate::Result;
use crate::audit::AuditLog;
pub use crate::audit::{AuditEntry, AuditEvent, AuditQuery};
use crate::runtime::{FirstToken, Options, Runtime};

/// A signed SAML assertion, to present to the gateway. Keys that the folder `keys` lacks are made.
#[tracing::instrument(skip_all, fields(?keys))]
pub fn issue_token(workspace: &Workspace, keys: &Path, wanted: &FirstToken) -> Result<String> {
    Runtime::open(workspace.path(), Options::new(keys))?.first_token(wanted)
}

/// The tokens and decisions that match, newest first, in the log of the workspace at this path.
#[tracing::instrument(skip_all, fields(?workspace))]
pub fn search_log(workspace: &Path, query: &AuditQuery) -> Result<Vec<AuditEntry>> {
    AuditLog::search(workspace, query)
}
