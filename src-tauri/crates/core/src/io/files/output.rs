//! Writing files so that they appear whole or not at all.

use std::borrow::Cow;
use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::base::{Error, ErrorCode, Result};
use crate::io::disk::{
    Drafts, Writing, clear_drafts, created, draft_inside, folder_for, head, unwritten,
};

/// Files that are ready to be written, so that the user can be asked about those that they replace.
#[derive(Debug)]
pub struct Outputs<'a> {
    files: Vec<(PathBuf, Cow<'a, [u8]>)>,
}

impl<'a> Outputs<'a> {
    /// The main file comes first.
    pub(crate) fn of<B: Into<Cow<'a, [u8]>>>(
        files: impl IntoIterator<Item = (PathBuf, B)>,
    ) -> Self {
        Self { files: files.into_iter().map(|(path, bytes)| (path, bytes.into())).collect() }
    }

    /// Where the files will be written, the main one first.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.files.iter().map(|(path, _)| path.clone()).collect()
    }

    /// Every file that is there with other content, which writing would lose.
    pub fn replaced(&self) -> Vec<PathBuf> {
        let differing = self.files.iter().filter(|(path, bytes)| {
            path.symlink_metadata().is_ok() && !path.is_dir() && !holds(path, bytes)
        });
        differing.map(|(path, _)| path.clone()).collect()
    }

    /// Puts no file in place until all are written, and returns the main file's path.
    pub fn write(&self) -> Result<PathBuf> {
        let files = Vec::from_iter(self.files.iter().map(|(path, bytes)| (&**path, &**bytes)));
        let first = match files[..] {
            [] => return Ok(PathBuf::new()),
            [(only, bytes)] => return write_file(only, bytes).map(|()| only.to_owned()),
            [(first, _), ..] => first,
        };
        let holds_all = |folder: &&Path| files.iter().all(|(path, _)| path.starts_with(folder));
        let folder = first.ancestors().skip(1).find(holds_all).unwrap_or(Path::new(""));
        let is_new = folder.symlink_metadata().is_err_and(|it| it.kind() == ErrorKind::NotFound);
        // A path that ends in `..` is no name to rename a folder to.
        if is_new && folder.file_name().is_some() {
            write_folder(folder, &files)?;
        } else {
            write_each(folder, &files)?;
        }
        Ok(first.to_owned())
    }
}

/// Writes or replaces a file.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<()> {
    // Until it has the mode of the file that it replaces, nobody else can open it.
    let is_there = check_replaceable(path)?;
    let mode = if is_there { 0o600 } else { 0o666 };
    let (folder, _writing) = (folder_for(path)?, Writing::begin());
    let mut draft = draft_inside(folder, mode).map_err(|error| unwritten(path, &error))?;
    (draft.as_file_mut().write_all(bytes))
        .and_then(|()| if is_there { keep_access(path, draft.path()) } else { Ok(()) })
        .and_then(|()| draft.persist(path).map(drop).map_err(|failure| failure.error))
        .map_err(|error| Error::io(path, "write the file", &error))
}

/// Refuses a path that holds something else than a file of this `kind`, such as the key or the
/// workspace.
pub(super) fn check_may_hold(path: &Path, kind: &str, is_one: fn(&Path) -> bool) -> Result<()> {
    if !path.is_dir() && (head(path).is_empty() || is_one(path)) {
        return Ok(());
    }
    let message = format!("this exists already, and is no {kind}");
    Err(Error::new(ErrorCode::AlreadyExists, message).hint("Choose another name.").in_file(path))
}

pub(super) fn holds(path: &Path, bytes: &[u8]) -> bool {
    path.metadata().is_ok_and(|there| there.is_file() && there.len() == bytes.len() as u64)
        && fs::read(path).is_ok_and(|there| there == bytes)
}

/// One rename makes all the files appear.
fn write_folder(folder: &Path, files: &[(&Path, &[u8])]) -> Result<()> {
    let failed = |error: io::Error| Error::io(folder, "create the folder", &error.kind().into());
    let drafts = Drafts::inside(folder_for(folder)?, 0o777).map_err(failed)?;
    for (path, bytes) in files {
        let inside = path.components().skip(folder.components().count());
        let drafted = drafts.path().join(PathBuf::from_iter(inside));
        drafted.parent().map(fs::create_dir_all).transpose().map_err(failed)?;
        fs::write(drafted, bytes).map_err(|error| Error::io(path, "write the file", &error))?;
    }
    match drafts.rename(folder) {
        // Another program has made it meanwhile.
        Err(_) if folder.is_dir() => write_each(folder, files),
        renamed => renamed.map_err(failed),
    }
}

/// Beside files that must stay, each takes a rename of its own. The first is put in place last.
fn write_each(folder: &Path, files: &[(&Path, &[u8])]) -> Result<()> {
    files.iter().try_for_each(|(path, _)| check_replaceable(path).map(drop))?;
    let folder = created(folder)?;
    let drafts = Drafts::inside(folder, 0o700).map_err(|error| unwritten(files[0].0, &error))?;
    let draft_of = |number: usize| drafts.path().join(number.to_string());
    for (number, (path, bytes)) in files.iter().enumerate() {
        let draft = draft_of(number);
        (fs::write(&draft, bytes).and_then(|()| keep_access(path, &draft)))
            .map_err(|error| Error::io(path, "write the file", &error))?;
    }
    // A folder that cannot be written must show before any file is replaced.
    let mut checked = folder;
    for (path, _) in files {
        let own = folder_for(path)?;
        if own != checked {
            clear_drafts(own);
            tempfile::tempfile_in(own).map_err(|error| unwritten(path, &error))?;
            checked = own;
        }
    }
    files.iter().enumerate().rev().try_for_each(|(number, &(path, bytes))| {
        match fs::rename(draft_of(number), path) {
            // Its folder is on another disk.
            Err(error) if error.kind() == ErrorKind::CrossesDevices => write_file(path, bytes),
            renamed => renamed.map_err(|error| Error::io(path, "write the file", &error)),
        }
    })
}

/// Gives a draft the owner, group and mode of the file that it replaces, as far as it may.
#[cfg(unix)]
fn keep_access(path: &Path, draft: &Path) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    let Ok(old) = path.metadata() else { return Ok(()) };
    let has_group =
        draft.metadata()?.gid() == old.gid() || chown(draft, None, Some(old.gid())).is_ok();
    // Another group gets no more than everyone had.
    let group = if has_group { 0o070 } else { (old.mode() & 0o007) << 3 };
    let mode = old.mode() & (0o707 | group);
    if draft.metadata()?.mode() & 0o777 != mode {
        fs::set_permissions(draft, fs::Permissions::from_mode(mode))?;
    }
    // Only root may give a file away.
    let _ = chown(draft, Some(old.uid()), None);
    Ok(())
}

#[cfg(not(unix))]
fn keep_access(_path: &Path, _draft: &Path) -> io::Result<()> {
    Ok(())
}

/// Renaming would fail on a folder only after other files were replaced, and would replace a
/// read-only file, a pipe or a device without a word. Says whether there is a file.
fn check_replaceable(path: &Path) -> Result<bool> {
    let (what, hint) = match path.metadata() {
        Ok(there) if there.is_dir() => {
            return Err(unwritten(path, &ErrorKind::IsADirectory.into()));
        }
        Ok(there) if !there.is_file() => ("this is not an ordinary file", "Choose another place."),
        Ok(there) if there.permissions().readonly() => {
            ("this file is read-only", "Make it writable, or choose another place.")
        }
        there => return Ok(there.is_ok()),
    };
    let error = Error::new(ErrorCode::Io, format!("{what}, so nothing was written"));
    Err(error.hint(hint).in_file(path))
}
