//! Hidden files and folders that are written before they are put in place. Each is locked for as
//! long as its writer lives, which tells those that a killed program left.

use std::collections::VecDeque;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use tempfile::{NamedTempFile, TempDir};

use super::stopping::Writing;
use crate::base::limits::FOLDER_FILES;
use crate::base::{Error, Result, lock};

const PREFIX: &str = ".entente-draft-";
const RANDOM_CHARACTERS: usize = 10;

/// A folder of drafts. It is removed, with what is still in it, when it is dropped.
pub(crate) struct Drafts {
    folder: TempDir,
    _lock: Option<File>,
    _writing: Writing,
}

impl Drafts {
    /// The umask narrows `mode`.
    pub fn inside(folder: &Path, mode: u32) -> io::Result<Self> {
        let (builder, writing) = (prepared(folder, mode)?, Writing::begin());
        let folder = builder.tempdir_in(folder)?;
        let lock = File::open(folder.path()).ok().filter(|folder| folder.lock().is_ok());
        Ok(Self { folder, _lock: lock, _writing: writing })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// An empty draft.
    pub fn file(&self) -> io::Result<NamedTempFile> {
        tempfile::Builder::new().make_in(self.path(), |path| File::create_new(path))
    }

    pub fn rename(mut self, to: &Path) -> io::Result<()> {
        fs::rename(self.path(), to).map(|()| self.folder.disable_cleanup(true))
    }
}

/// A single empty draft. The umask narrows `mode`.
pub(crate) fn draft_inside(folder: &Path, mode: u32) -> io::Result<NamedTempFile> {
    let draft = prepared(folder, mode)?.tempfile_in(folder)?;
    // Where there are no locks, its age tells.
    let _ = draft.as_file().lock();
    Ok(draft)
}

fn prepared(folder: &Path, _mode: u32) -> io::Result<tempfile::Builder<'static, 'static>> {
    // A folder that did not exist yet was drafted beside its place.
    std::path::absolute(folder)?.ancestors().take(2).for_each(clear_drafts);
    let mut builder = tempfile::Builder::new();
    builder.prefix(PREFIX).rand_bytes(RANDOM_CHARACTERS);
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(_mode));
    Ok(builder)
}

/// Removes the drafts in `folder` whose writers are gone. What cannot be removed stays.
pub(crate) fn clear_drafts(folder: &Path) {
    if was_just_cleared(folder) {
        return;
    }
    for entry in fs::read_dir(folder).into_iter().flatten().flatten().take(FOLDER_FILES) {
        let name = entry.file_name();
        let random = name.to_str().and_then(|name| name.strip_prefix(PREFIX));
        if random.is_some_and(|random| random.len() == RANDOM_CHARACTERS)
            && is_abandoned(&entry.path()).unwrap_or(false)
        {
            let _ = fs::remove_file(entry.path()).or_else(|_| fs::remove_dir_all(entry.path()));
        }
    }
}

fn is_abandoned(draft: &Path) -> io::Result<bool> {
    const TIME_TO_LOCK: Duration = Duration::from_secs(60);
    const TIME_TO_WRITE: Duration = Duration::from_secs(24 * 60 * 60);
    let facts = draft.symlink_metadata()?;
    // A writer puts nothing in before it has the lock.
    let is_begun = match facts.file_type() {
        kind if kind.is_dir() => fs::read_dir(draft)?.next().is_some(),
        kind if kind.is_file() => facts.len() > 0,
        _ => return Ok(false),
    };
    let age = facts.modified()?.elapsed().unwrap_or_default();
    if !is_begun && age < TIME_TO_LOCK {
        return Ok(false);
    }
    Ok(match File::open(draft).map_err(TryLockError::Error).and_then(|it| it.try_lock()) {
        Ok(()) => true,
        Err(TryLockError::WouldBlock) => false,
        Err(TryLockError::Error(_)) => age > TIME_TO_WRITE,
    })
}

/// A folder that was just made need not be searched for drafts.
pub(super) fn note_empty(folder: &Path) {
    was_just_cleared(&std::path::absolute(folder).unwrap_or_default());
}

/// A thousand contracts written into one folder must not list it a thousand times.
fn was_just_cleared(folder: &Path) -> bool {
    const REMEMBERED: usize = 16;
    static CLEARED: Mutex<VecDeque<(PathBuf, Instant)>> = Mutex::new(VecDeque::new());
    let mut cleared = lock(&CLEARED);
    let now = Instant::now();
    cleared.retain(|&(_, at)| now - at < Duration::from_secs(1));
    let place = cleared.iter().position(|(known, _)| known.as_os_str() == folder.as_os_str());
    let known = place.and_then(|place| cleared.remove(place));
    cleared.push_front(known.unwrap_or_else(|| (folder.to_owned(), now)));
    cleared.truncate(REMEMBERED);
    place.is_some()
}

pub(crate) fn created(folder: &Path) -> Result<&Path> {
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    match fs::create_dir(folder) {
        Ok(()) => note_empty(folder),
        Err(_) => fs::create_dir_all(folder)
            .map_err(|error| Error::io(folder, "create the folder", &error))?,
    }
    Ok(folder)
}

/// The folder that holds `path`, which is created if need be.
pub(crate) fn folder_for(path: &Path) -> Result<&Path> {
    created(path.parent().unwrap_or(Path::new("")))
}

/// By its kind alone, since the cause may name a draft.
pub(crate) fn unwritten(path: &Path, cause: &io::Error) -> Error {
    Error::io(path, "write the file", &cause.kind().into())
}

pub(crate) fn drafts_beside(path: &Path) -> Result<Drafts> {
    Drafts::inside(folder_for(path)?, 0o700).map_err(|error| unwritten(path, &error))
}

/// An empty file in the folder of `path`.
pub(crate) fn draft_beside(path: &Path) -> Result<NamedTempFile> {
    // The umask decides who may read it, as for any other file.
    draft_inside(folder_for(path)?, 0o666).map_err(|error| unwritten(path, &error))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn drafts_are_abandoned_only_once_their_writer_is_gone() {
        let folder = TempDir::new().unwrap();
        let (one, several) = (
            draft_inside(folder.path(), 0o666).unwrap(),
            Drafts::inside(folder.path(), 0o700).unwrap(),
        );
        fs::write(one.path(), "half").unwrap();
        fs::write(several.path().join("a"), "half").unwrap();
        let abandoned = || [one.path(), several.path()].map(|it| is_abandoned(it).unwrap());
        assert_eq!(abandoned(), [false; 2]);
        one.as_file().unlock().unwrap();
        several._lock.as_ref().unwrap().unlock().unwrap();
        assert_eq!(abandoned(), [true; 2]);
    }
}
