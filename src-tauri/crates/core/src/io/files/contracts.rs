//! Contracts on disk, with folders as the source of their imports.

use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::sources::STEPS_OF_FILE;
use crate::base::limits::FOLDER_FILES;
use crate::base::{Error, Result, lock};
use crate::contract::{
    Contract, File, FileSource, FolderIndexes, Source, kind_of, may_be_contract, paths,
};
use crate::io::disk::{head, read_bytes};

/// An absolute path with `/` and no `..`, which is how a file source names files.
pub(super) fn source_path(path: &Path) -> Result<String> {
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
    indexes: FolderIndexes,
    /// For each folder that was searched, its entries by their names in lower case.
    spellings: Mutex<FxHashMap<String, FxHashMap<String, String>>>,
}

impl Disk {
    pub fn contract(&self, path: &Path) -> Result<Contract> {
        let root = self.file(path)?;
        let shown = path.display().to_string();
        kind_of(&root.source).open(&root.source, &shown)?;
        Contract::gather(root, self)?.checked().map_err(|error| error.named(&shown))
    }

    pub fn file(&self, path: &Path) -> Result<File> {
        let key = source_path(path)?;
        Ok(File { source: self.source(&key, path)?, path: key })
    }

    fn source(&self, key: &str, path: &Path) -> Result<Arc<Source>> {
        if let Some(source) = lock(&self.sources).get(key) {
            return Ok(source.clone());
        }
        let source = Arc::new(Source::new(read_bytes(path)?));
        Ok(lock(&self.sources).entry(key.to_owned()).or_insert(source).clone())
    }
}

impl FileSource for Disk {
    fn get(&self, path: &str) -> Result<Option<Arc<Source>>> {
        let is_known = lock(&self.sources).contains_key(path);
        (is_known || Path::new(path).is_file())
            .then(|| self.source(path, Path::new(path)))
            .transpose()
    }

    fn files_in(&self, folder: &str, is_wanted: fn(&str) -> bool) -> Vec<File> {
        let paths =
            names_in(folder).filter(|name| is_wanted(name)).map(|it| folder.to_owned() + &it);
        let mut paths = Vec::from_iter(paths.filter(|it| may_be_contract(&head(Path::new(it)))));
        paths.sort_unstable();
        let file =
            |path: String| Some(File { source: self.source(&path, Path::new(&path)).ok()?, path });
        paths.into_iter().filter_map(file).collect()
    }

    fn indexes(&self) -> &FolderIndexes {
        &self.indexes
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

/// Takes in a contract's root file and all that it reaches.
#[tracing::instrument(skip_all, fields(?path))]
pub fn read_contract(path: &Path) -> Result<Contract> {
    let source = paths::tail(&source_path(path)?, STEPS_OF_FILE).to_owned();
    Ok(Disk::default().contract(path)?.found_at(Some(source)))
}
