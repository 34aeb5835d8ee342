//! Making a workspace equal to a description, or taking one domain from another workspace.

use std::path::Path;
use std::sync::Arc;

use tracing::instrument;

use super::workspace::{Workspace, read_federation};
use crate::base::Result;
use crate::changes::Edit;
pub use crate::changes::apply::ApplyPlan;
use crate::model::{Applied, Domain, Federation};

/// A description or another workspace, read once: what is applied is what was previewed.
#[derive(Debug, Clone)]
pub struct ApplySource {
    name: String,
    federation: Arc<Federation>,
}

impl ApplySource {
    /// Reads the file, with the contracts that it names.
    pub fn read(path: &Path) -> Result<Self> {
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        Ok(Self::new(name, read_federation(path)?))
    }

    /// A federation that history is to call `name`.
    pub fn new(name: impl Into<String>, federation: Arc<Federation>) -> Self {
        Self { name: name.into(), federation }
    }

    /// As history will call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The names of the domains that can be taken from it alone.
    pub fn domains(&self) -> Vec<String> {
        let partners = self.federation.domains_kept_elsewhere();
        let own = self.federation.all::<Domain>().filter(|(id, _)| !partners.contains(id));
        own.map(|(_, domain)| domain.name.clone()).collect()
    }
}

/// What would make the workspace equal to `source`, but for its history, publications, proposals
/// and what it has received. With a `domain`, only that one's attributes, users, services, derive
/// rows and conflicts are taken.
#[instrument(name = "plan_apply", skip_all)]
pub fn plan(
    workspace: &mut Workspace,
    source: &ApplySource,
    domain: Option<&str>,
) -> Result<Arc<ApplyPlan>> {
    let history = workspace.remembered()?;
    let source = (&*source.name, &*source.federation);
    ApplyPlan::new(workspace.federation(), source, domain, &history).map(Arc::new)
}

/// Carries out a plan as one edit, if the workspace is still at the version `seen`.
#[instrument(skip_all)]
pub fn apply(
    workspace: &mut Workspace,
    plan: Arc<ApplyPlan>,
    seen: u32,
    reason: Option<&str>,
) -> Result<Applied> {
    workspace.apply_as_seen(Edit::Apply { plan }, seen, reason)
}
