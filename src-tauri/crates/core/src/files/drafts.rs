//! The hidden folder in which files are written before they are put in place, and clearing those
//! that a killed program left.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use tempfile::{NamedTempFile, TempDir};

use super::stopping::Writing;
use crate::limits::FOLDER_FILES;

const PREFIX: &str = ".entente-draft-";
const RANDOM_CHARACTERS: usize = 10;
/// Locked until its writer ends, in whatever way. It is empty until it has been locked.
const LOCK: &str = "lock";

/// Removed, with what is still in it, when it is dropped.
pub(crate) struct Drafts {
    folder: TempDir,
    _lock: File,
    _writing: Writing,
}

impl Drafts {
    pub fn inside(folder: &Path) -> io::Result<Self> {
        // A folder that did not exist yet was drafted beside its place.
        std::path::absolute(folder)?.ancestors().take(2).for_each(clear_drafts);
        let writing = Writing::begin();
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let folder = builder.prefix(PREFIX).rand_bytes(RANDOM_CHARACTERS).tempdir_in(folder)?;
        let lock = File::create(folder.path().join(LOCK))?;
        // Where there are no locks, nobody gets this one either, and the folder is left alone.
        let _ = lock.lock();
        lock.set_len(1)?;
        Ok(Self { folder, _lock: lock, _writing: writing })
    }

    /// The place of a draft.
    pub fn path(&self, number: usize) -> PathBuf {
        self.folder.path().join(number.to_string())
    }

    /// An empty draft.
    pub fn file(&self) -> io::Result<NamedTempFile> {
        tempfile::Builder::new().make_in(self.folder.path(), |path| File::create_new(path))
    }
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
            && entry.file_type().is_ok_and(|kind| kind.is_dir())
            && is_abandoned(&entry.path()).unwrap_or(false)
        {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}

fn is_abandoned(drafts: &Path) -> io::Result<bool> {
    const TIME_TO_LOCK: Duration = Duration::from_secs(60);
    let lock = drafts.join(LOCK);
    if lock.metadata().is_ok_and(|lock| lock.is_file() && lock.len() > 0) {
        return Ok(File::options().write(true).open(lock)?.try_lock().is_ok());
    }
    Ok(drafts.metadata()?.modified()?.elapsed().is_ok_and(|age| age > TIME_TO_LOCK))
}

/// A thousand contracts written into one folder must not list it a thousand times.
fn was_just_cleared(folder: &Path) -> bool {
    const REMEMBERED: usize = 16;
    static CLEARED: Mutex<VecDeque<(PathBuf, Instant)>> = Mutex::new(VecDeque::new());
    let mut cleared = CLEARED.lock().unwrap_or_else(PoisonError::into_inner);
    cleared.retain(|(_, at)| at.elapsed() < Duration::from_secs(1));
    let is_known = cleared.iter().any(|(known, _)| known == folder);
    if !is_known {
        cleared.push_front((folder.to_owned(), Instant::now()));
        cleared.truncate(REMEMBERED);
    }
    is_known
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drafts_are_abandoned_only_once_their_writer_is_gone() {
        let folder = TempDir::new().unwrap();
        let drafts = Drafts::inside(folder.path()).unwrap();
        fs::write(drafts.path(0), "half").unwrap();
        let Drafts { folder: kept, _lock: lock, .. } = drafts;
        assert!(!is_abandoned(kept.path()).unwrap());
        lock.unlock().unwrap();
        assert!(is_abandoned(kept.path()).unwrap());
    }
}
