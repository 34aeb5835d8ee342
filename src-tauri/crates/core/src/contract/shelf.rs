//! Where imports are looked for: a folder tree, an archive, or a contract taken in before.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::imports::File;
use super::paths::{file_name, folder_of};
use super::source::{SectionKind, Source};
use crate::Result;

pub(crate) trait Shelf {
    fn get(&self, path: &str) -> Result<Option<Arc<Source>>>;

    fn folder(&self, path: &str) -> Arc<Folder>;
}

/// The readable documents directly in one folder, indexed once for all that import from it.
#[derive(Default)]
pub(crate) struct Folder {
    by_name: FxHashMap<String, Vec<File>>,
    by_namespace: FxHashMap<(SectionKind, String), Vec<File>>,
}

impl Folder {
    fn of(files: &[File]) -> Self {
        let (mut folder, mut seen) = (Self::default(), FxHashSet::default());
        for file in files {
            let Ok(parsed) = file.parsed() else { continue };
            let name = file_name(&file.path).to_ascii_lowercase();
            folder.by_name.entry(name).or_default().push(file.clone());
            if !seen.insert(file.source.bytes()) {
                continue;
            }
            let keys: FxHashSet<_> =
                parsed.sections.iter().map(|part| (part.kind, part.namespace.clone())).collect();
            for key in keys {
                folder.by_namespace.entry(key).or_default().push(file.clone());
            }
        }
        folder
    }

    /// Whatever the letter case.
    pub(super) fn named(&self, name: &str) -> impl Iterator<Item = &File> {
        self.by_name.get(&name.to_ascii_lowercase()).into_iter().flatten()
    }

    /// Copies of one file count once.
    pub(super) fn defining(
        &self,
        kind: SectionKind,
        namespace: &str,
    ) -> impl Iterator<Item = &File> {
        self.by_namespace.get(&(kind, namespace.to_owned())).into_iter().flatten()
    }
}

/// The folders that were asked for so far.
#[derive(Default)]
pub(crate) struct Folders(Mutex<FxHashMap<String, Arc<Folder>>>);

impl Folders {
    pub fn get(&self, path: &str, files: impl FnOnce() -> Vec<File>) -> Arc<Folder> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(path.to_owned()).or_insert_with(|| Arc::new(Folder::of(&files()))).clone()
    }
}

/// Files that are in memory already.
pub(crate) struct Bundle {
    files: BTreeMap<String, File>,
    folders: Folders,
}

impl Bundle {
    pub fn of(files: &[File]) -> Self {
        let files = files.iter().map(|file| (file.path.clone(), file.clone())).collect();
        Self { files, folders: Folders::default() }
    }
}

impl Shelf for Bundle {
    fn get(&self, path: &str) -> Result<Option<Arc<Source>>> {
        Ok(self.files.get(path).map(|file| file.source.clone()))
    }

    fn folder(&self, path: &str) -> Arc<Folder> {
        self.folders.get(path, || {
            let after = self.files.range(path.to_owned()..).map(|(_, file)| file);
            let within = after.take_while(|file| file.path.starts_with(path));
            within.filter(|file| folder_of(&file.path) == path).cloned().collect()
        })
    }
}
