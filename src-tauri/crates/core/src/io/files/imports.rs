//! Files to import.

use std::path::Path;

use crate::base::{Error, Result};
use crate::formats::import::ImportFile;

impl ImportFile {
    /// Reads a file and tells its format by its content. Nothing is imported yet.
    #[tracing::instrument(name = "read_import", skip_all, fields(?path))]
    pub fn open(path: &Path) -> Result<Self> {
        crate::io::disk::check_is_file(path)?;
        let file = std::fs::File::open(path).map_err(|it| Error::io(path, "read the file", &it))?;
        Self::read_from(&path.display().to_string(), file)
    }
}
