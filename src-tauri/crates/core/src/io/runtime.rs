//! A runtime on a workspace's file.

use std::path::Path;
use std::sync::Arc;

use jiff::Timestamp;

use super::audit::AuditLog;
use super::files::read_keyring;
use super::workspace::Workspace;
use crate::base::Result;
use crate::changes::Edit;
use crate::model::{Federation, Loan};
use crate::runtime::{FederationStore, Keyring, Runtime, RuntimeOptions};

impl Runtime {
    /// Makes the keys that are missing, and the log if there is none.
    pub fn open(workspace: &Path, options: RuntimeOptions) -> Result<Self> {
        let workspace = Workspace::open(workspace)?;
        let path = workspace.path().to_owned();
        Self::on(Box::new(workspace), || Ok(Box::new(AuditLog::open(&path)?)), options)
    }
}

impl FederationStore for Workspace {
    fn current(&mut self) -> Result<&Arc<Federation>> {
        self.refresh().map(|_| self.federation())
    }

    fn keyring(&mut self, fed: &Federation, folder: &Path, now: Timestamp) -> Result<Keyring> {
        read_keyring(folder, fed, self, now)
    }

    fn apply_for_user(
        &mut self,
        like: &Loan,
        reason: &str,
        plan: &dyn Fn(&Federation) -> Result<Edit>,
        log: &mut dyn FnMut() -> Result<()>,
    ) -> Result<()> {
        self.record_loan(like, reason, plan, log)
    }
}
