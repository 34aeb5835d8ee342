//! Creating and opening a federation. Edits, undo and redo are methods of the [`Workspace`].

use std::path::Path;
use std::sync::Arc;

use tracing::instrument;

use crate::base::{Error, ErrorCode, Result};
pub use crate::formats::examples::{EXAMPLES, Example, open as example};
pub use crate::io::files::{is_workspace, read_federation};
pub use crate::io::workspace::Workspace;
use crate::model::{Federation, Id, Settings};

/// The extension of a workspace's file.
pub const EXTENSION: &str = "entente";

/// A federation with no domains, and the attributes of the built-in `vocabularies`.
pub fn new_federation(
    name: &str,
    token_service: &str,
    vocabularies: &[String],
) -> Result<Federation> {
    let empty = Federation::new(Settings::new(name, token_service))?;
    vocabularies
        .iter()
        .try_fold(empty, |fed, name| crate::changes::import::with_vocabulary(fed, name))
}

/// Opens an example as a copy inside `folder`. A copy that was changed is left alone.
#[instrument(skip_all, fields(name = name))]
pub fn open_example(name: &str, folder: &Path) -> Result<Workspace> {
    let federation = example(name)?;
    let (mut path, mut copies) = (folder.join(format!("{name}.{EXTENSION}")), 1);
    while path.exists() {
        let is_untouched = |copy: &Workspace| copy.log().is_ok_and(|log| log.len() == 1);
        if let Some(copy) = Workspace::open(&path).ok().filter(is_untouched) {
            return Ok(copy);
        }
        copies += 1;
        path = folder.join(format!("{name}-{copies}.{EXTENSION}"));
    }
    Workspace::create(&path, &federation)
}

/// The federation to save something from, unless the file has moved on from the version `seen`.
pub fn federation_as_seen(workspace: &mut Workspace, seen: u32) -> Result<Arc<Federation>> {
    workspace.refresh()?;
    if workspace.version() == seen {
        return Ok(workspace.federation().clone());
    }
    Err(Error::new(ErrorCode::Stale, "the federation changed meanwhile, so nothing was saved")
        .hint("Look at the preview as it is now, then save again."))
}

/// The services with these names, written `DOMAIN/NAME`, each once.
pub fn find_services(fed: &Federation, names: &[String]) -> Result<Vec<Id>> {
    let mut services = names.iter().map(|name| fed.find_service(name)).collect::<Result<_>>()?;
    crate::base::text::dedupe(&mut services);
    Ok(services)
}
