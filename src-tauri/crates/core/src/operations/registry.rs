//! The federation's registry: publishing, its versions, search, and pushing it to Apicurio.

use std::path::{Path, PathBuf};

use tracing::instrument;

use super::saving::{self, Confirm};
use super::workspace::Workspace;
pub use crate::analysis::registry::{listings, marked_for_publishing, review, search};
use crate::base::{Error, ErrorCode, Result};
use crate::contract::Contract;
pub use crate::contract::differences;
use crate::io::files::Outputs;
pub use crate::io::network::apicurio::{Credentials, PushRequest, PushStatus, Pushed, push};
use crate::model::{Applied, ContractId, Id, Publication};

/// Publishes all the services or none, if the workspace is still at the version `seen` of their
/// [`review`]. One that is published as it stands gets no new version.
#[instrument(skip_all, fields(services = services.len()))]
pub fn publish(workspace: &mut Workspace, services: &[Id], seen: u32) -> Result<Applied> {
    workspace.apply_as_seen(crate::io::workspace::publishing(services), seen, None)
}

/// A published version and its promoted files, on offer or not.
pub fn read_version(workspace: &Workspace, id: ContractId) -> Result<(Publication, Contract)> {
    let unknown = || Error::new(ErrorCode::Unknown, "this workspace has no such version");
    let publication = workspace.federation().publication(id).ok_or_else(unknown)?;
    Ok((publication.clone(), workspace.published_contract(publication)?))
}

/// Writes what [`read_version`] gave inside `folder/DOMAIN/NAME/vN/`, and gives its root file.
#[instrument(skip_all, fields(?folder))]
pub fn save_version(
    (publication, contract): &(Publication, Contract),
    folder: &Path,
    confirm: impl Confirm,
) -> Result<PathBuf> {
    saving::save(&Outputs::publication(publication, contract, folder), confirm)
}
