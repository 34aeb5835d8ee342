//! Writing files so that they appear whole or not at all.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::{Error, ErrorCode, Result};

const DRAFT: &str = ".entente-";

/// The folder that holds `path`, which is created if need be.
fn folder_for(path: &Path) -> Result<&Path> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder).map_err(|error| Error::io(folder, "create the folder", &error))?;
    Ok(folder)
}

/// An empty file in the folder of `path`.
pub(crate) fn draft_beside(path: &Path) -> Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    // The umask decides who may read it, as for any other file.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder
        .prefix(DRAFT)
        .tempfile_in(folder_for(path)?)
        .map_err(|error| Error::io(path, "write the file", &error.kind().into()))
}

/// Writes or replaces a file.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<()> {
    write_files([(path, bytes)])
}

/// Puts no file in place until all are written.
pub(super) fn write_files<'a>(files: impl IntoIterator<Item = (&'a Path, &'a [u8])>) -> Result<()> {
    let files = Vec::from_iter(files);
    match new_folder_of(&files) {
        Some(folder) => write_folder(folder, &files),
        None => write_each(&files),
    }
}

/// The innermost folder that holds several files, if it is not there yet.
fn new_folder_of<'a>(files: &[(&'a Path, &[u8])]) -> Option<&'a Path> {
    let [(first, _), _, ..] = files else { return None };
    let holds_all = |folder: &&Path| files.iter().all(|(path, _)| path.starts_with(folder));
    let is_new = |folder: &&Path| {
        folder.symlink_metadata().is_err_and(|error| error.kind() == ErrorKind::NotFound)
    };
    // A path that ends in `..` is no name to rename a folder to.
    first.ancestors().skip(1).find(holds_all).filter(|it| it.file_name().is_some()).filter(is_new)
}

/// One rename makes all the files appear.
fn write_folder(folder: &Path, files: &[(&Path, &[u8])]) -> Result<()> {
    let failed =
        |error: std::io::Error| Error::io(folder, "create the folder", &error.kind().into());
    let draft = tempfile::Builder::new().prefix(DRAFT).tempdir_in(folder_for(folder)?);
    let mut draft = draft.map_err(failed)?;
    for (path, bytes) in files {
        let inside = path.components().skip(folder.components().count());
        let drafted = draft.path().join(PathBuf::from_iter(inside));
        folder_for(&drafted)?;
        fs::write(drafted, bytes).map_err(|error| Error::io(path, "write the file", &error))?;
    }
    fs::rename(draft.path(), folder).map_err(failed)?;
    draft.disable_cleanup(true);
    Ok(())
}

/// Beside files that must stay, each takes a rename of its own. The first is put in place last.
fn write_each(files: &[(&Path, &[u8])]) -> Result<()> {
    let mut drafts = Vec::new();
    for &(path, bytes) in files {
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
