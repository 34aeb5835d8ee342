//! Writing a file so that it appears whole or not at all.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::{Error, ErrorCode, Result};

/// An empty file in the folder of `path`, which is created if need be.
pub(crate) fn draft_beside(path: &Path) -> Result<NamedTempFile> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder).map_err(|error| Error::io(folder, "create the folder", &error))?;
    let mut builder = tempfile::Builder::new();
    // The umask decides who may read it, as for any other file.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder
        .prefix(".entente-")
        .tempfile_in(folder)
        .map_err(|error| Error::io(path, "write the file", &error.kind().into()))
}

/// Writes or replaces a file.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<()> {
    write_files([(path, bytes)])
}

/// Replaces no file until all are written. The first one is put in place last.
pub(super) fn write_files<'a>(files: impl IntoIterator<Item = (&'a Path, &'a [u8])>) -> Result<()> {
    let mut drafts = Vec::new();
    for (path, bytes) in files {
        check_replaceable(path)?;
        let mut draft = draft_beside(path)?;
        draft
            .as_file_mut()
            .write_all(bytes)
            .map_err(|error| Error::io(path, "write the file", &error))?;
        drafts.push((draft.into_temp_path(), path));
    }
    drafts.into_iter().rev().try_for_each(|(draft, path)| {
        draft.persist(path).map_err(|failure| Error::io(path, "write the file", &failure.error))
    })
}

/// Renaming would fail on a folder only after other files were replaced, and would replace a
/// read-only file without a word.
fn check_replaceable(path: &Path) -> Result<()> {
    match path.metadata() {
        Ok(there) if there.is_dir() => {
            Err(Error::io(path, "write the file", &ErrorKind::IsADirectory.into()))
        }
        Ok(there) if there.permissions().readonly() => {
            Err(Error::new(ErrorCode::Io, "this file is read-only, so nothing was written")
                .hint("Make it writable, or choose another place.")
                .in_file(path))
        }
        _ => Ok(()),
    }
}
