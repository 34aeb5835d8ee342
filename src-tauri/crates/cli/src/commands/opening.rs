//! Opening the workspace and the key that a command names.

use std::path::Path;

use entente_core::Result;
use entente_core::base::signing::Signer;
use entente_core::operations::keys::KeyPaths;
use entente_core::operations::workspace::Workspace;

use crate::output::Output;

/// Opens a workspace in its turn among other writers, unless nothing is to be changed.
pub fn open_to_edit(path: &Path, dry_run: bool, output: &mut Output) -> Result<Workspace> {
    if dry_run {
        return Workspace::open(path);
    }
    output.acts();
    Workspace::open_to_edit(path)
}

/// A password on the command line would show in the list of processes.
pub fn read_signer(key: &Path, certificate: Option<&Path>) -> Result<Signer> {
    let paths = KeyPaths { key: key.into(), certificate: certificate.map(Into::into) };
    paths.signer(std::env::var("ENTENTE_KEY_PASSWORD").ok().as_deref())
}
