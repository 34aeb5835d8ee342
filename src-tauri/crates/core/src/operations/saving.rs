//! Writing results whole or not at all, and asking before files are lost.

use std::path::PathBuf;

use crate::base::Result;
use crate::io::files::Outputs;
pub use crate::io::files::write_file;
pub use crate::io::finish_writing;

/// Is called once before anything is written, with the files that would be replaced by other
/// content. There may be none. If it fails, nothing is written and the operation fails with it.
pub trait Confirm: FnOnce(&[PathBuf]) -> Result<()> {}

impl<F: FnOnce(&[PathBuf]) -> Result<()>> Confirm for F {}

/// Gives the main file's path.
pub(super) fn save(files: &Outputs, confirm: impl Confirm) -> Result<PathBuf> {
    confirm(&files.replaced())?;
    files.write().inspect(|main| tracing::info!(?main, "saved"))
}
