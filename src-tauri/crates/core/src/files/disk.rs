//! Reading files within the limits, and folders as a shelf for imports.

use std::fs;
use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::contract::{Contract, File, Folder, Folders, Shelf, Source};
use crate::limits::{FILE_BYTES, FOLDER_FILES, MIB};
use crate::xml::Document;
use crate::{Error, ErrorCode, Result};

/// Refuses folders, and pipes and devices, which could make a reader wait for ever.
pub(crate) fn check_is_file(path: &Path) -> Result<u64> {
    let metadata = fs::metadata(path).map_err(|error| Error::io(path, "read the file", &error))?;
    if metadata.is_file() {
        return Ok(metadata.len());
    }
    let what = if metadata.is_dir() { "a folder, not a file" } else { "not an ordinary file" };
    Err(Error::new(ErrorCode::WrongKind, format!("this is {what}"))
        .hint("Name a file.")
        .in_file(path))
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    if check_is_file(path)? > FILE_BYTES {
        return Err(Error::new(
            ErrorCode::TooLarge,
            format!("the file is larger than {} MiB", FILE_BYTES / MIB),
        )
        .hint("Check that this is the right file, or split it.")
        .in_file(path));
    }
    fs::read(path).map_err(|error| Error::io(path, "read the file", &error))
}

/// Enough of a file to tell its kind.
pub(super) fn head(path: &Path) -> Vec<u8> {
    first_bytes(path, 4096)
}

/// The first bytes of an ordinary file; none if it cannot be read.
pub(super) fn first_bytes(path: &Path, length: u64) -> Vec<u8> {
    let mut head = Vec::new();
    let read = |head| fs::File::open(path).and_then(|file| file.take(length).read_to_end(head));
    if path.is_file() && read(&mut head).is_ok() { head } else { Vec::new() }
}

/// An absolute path with `/` and no `..`, which is how a shelf names files.
pub(super) fn shelf_path(path: &Path) -> Result<String> {
    let failed = |error| Error::io(path, "find the file", &error);
    let mut absolute = std::path::absolute(path).map_err(failed)?;
    if absolute.components().any(|part| part == Component::ParentDir) {
        let mut resolved = PathBuf::new();
        for part in absolute.components() {
            if part == Component::ParentDir {
                // Above a link is the parent of what it points to.
                if resolved.is_symlink() {
                    resolved = resolved.canonicalize().map_err(failed)?;
                }
                resolved.pop();
            } else {
                resolved.push(part);
            }
        }
        absolute = resolved;
    }
    Ok(absolute.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"))
}

/// Reads each file once, however many contracts import it.
#[derive(Default)]
pub(super) struct Disk {
    sources: Mutex<FxHashMap<String, Arc<Source>>>,
    folders: Folders,
    /// For each folder that was searched, its entries by their names in lower case.
    spellings: Mutex<FxHashMap<String, FxHashMap<String, String>>>,
}

fn lock<T>(cache: &Mutex<T>) -> MutexGuard<'_, T> {
    cache.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Disk {
    pub fn contract(&self, path: &Path) -> Result<Contract> {
        let root = self.file(path)?;
        let shown = path.display().to_string();
        root.source.parsed(&shown)?;
        Contract::gather(root, self)?.checked().map_err(|error| error.named(&shown))
    }

    pub fn file(&self, path: &Path) -> Result<File> {
        let key = shelf_path(path)?;
        Ok(File { source: self.source(&key, path)?, path: key })
    }

    fn documents_in(&self, folder: &str, is_wanted: fn(&str) -> bool) -> Vec<File> {
        let paths =
            names_in(folder).filter(|name| is_wanted(name)).map(|it| folder.to_owned() + &it);
        let mut paths = Vec::from_iter(paths.filter(|it| Document::may_be(&head(Path::new(it)))));
        paths.sort_unstable();
        let file =
            |path: String| Some(File { source: self.source(&path, Path::new(&path)).ok()?, path });
        paths.into_iter().filter_map(file).collect()
    }

    fn source(&self, key: &str, path: &Path) -> Result<Arc<Source>> {
        if let Some(source) = lock(&self.sources).get(key) {
            return Ok(source.clone());
        }
        let source = Arc::new(Source::new(read_bytes(path)?));
        Ok(lock(&self.sources).entry(key.to_owned()).or_insert(source).clone())
    }
}

impl Shelf for Disk {
    fn get(&self, path: &str) -> Result<Option<Arc<Source>>> {
        let is_known = lock(&self.sources).contains_key(path);
        (is_known || Path::new(path).is_file())
            .then(|| self.source(path, Path::new(path)))
            .transpose()
    }

    fn folder(&self, folder: &str) -> Arc<Folder> {
        self.folders.get(folder, || self.documents_in(folder, |_| true))
    }

    fn attachments(&self, folder: &str) -> Arc<[File]> {
        self.folders.attachments(folder, |is_wanted| self.documents_in(folder, is_wanted))
    }

    fn in_any_case(&self, path: &str, from: usize) -> Option<String> {
        let (mut found, mut spellings) = (path.get(..from)?.to_owned(), lock(&self.spellings));
        for step in path[from..].split('/') {
            let names = spellings.entry(found.clone()).or_insert_with_key(|folder| {
                let mut names = Vec::from_iter(names_in(folder));
                names.sort_unstable();
                names.into_iter().map(|name| (name.to_lowercase(), name)).collect()
            });
            found += names.get(&step.to_lowercase())?;
            found.push('/');
        }
        found.pop();
        Some(found)
    }
}

fn names_in(folder: &str) -> impl Iterator<Item = String> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().take(FOLDER_FILES);
    entries.filter_map(|entry| entry.file_name().into_string().ok())
}
