//! A runtime on a workspace's file.

use std::path::Path;
use std::sync::{Arc, Mutex};

use super::audit::AuditLog;
use super::workspace::Workspace;
use crate::base::Result;
use crate::runtime::{Directory, Runtime, RuntimeOptions};

impl Runtime {
    /// Makes the keys that are missing, and the log if there is none.
    pub fn open(workspace: &Path, options: RuntimeOptions) -> Result<Self> {
        let mut workspace = Workspace::open(workspace)?;
        let directory = Directory::of(&mut workspace, &options)?;
        let log = Mutex::new(AuditLog::open(workspace.path())?);
        Ok(Self { options, state: Mutex::new((workspace, Arc::new(directory))), log })
    }
}
