//! Where imports are looked for: a folder tree, an archive, or a contract taken in before.

use std::any::{Any, TypeId};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::file::{File, Source};
use super::paths::folder_of;
use crate::base::{Result, lock};

pub(crate) trait FileSource {
    fn get(&self, path: &str) -> Result<Option<Arc<Source>>>;

    /// The files directly in a folder that have a wanted name and may be part of a contract.
    fn files_in(&self, folder: &str, is_wanted: fn(&str) -> bool) -> Vec<File>;

    fn indexes(&self) -> &FolderIndexes;

    /// The path of a file that differs from this one only in letter case, past `from`.
    fn in_any_case(&self, path: &str, from: usize) -> Option<String>;

    /// Where else an import may lie.
    fn chosen(&self) -> Option<Chosen<'_>> {
        None
    }
}

/// All that a user chose together.
#[derive(Clone, Copy)]
pub(crate) struct Chosen<'a> {
    /// Each under its source: a path that begins with what was chosen, and so is fit to be shown.
    pub files: &'a MemoryFiles,
    /// The source of a file, from the path by which it was reached.
    pub source_of: &'a dyn Fn(&str) -> String,
    /// Whether they were chosen for this one contract, so that a file of any name may be meant.
    pub is_for_it: bool,
}

/// What readers have worked out about folders, once for all the contracts in them.
#[derive(Default)]
pub(crate) struct FolderIndexes(Mutex<FxHashMap<(TypeId, String), Arc<dyn Any + Send + Sync>>>);

impl FolderIndexes {
    pub fn get<T: Any + Send + Sync>(&self, folder: &str, index: impl Fn() -> T) -> Arc<T> {
        let mut known = lock(&self.0);
        let entry = known.entry((TypeId::of::<T>(), folder.to_owned()));
        let found = entry.or_insert_with(|| Arc::new(index())).clone();
        found.downcast().unwrap_or_else(|_| Arc::new(index()))
    }
}

/// Files that are in memory already.
pub(crate) struct MemoryFiles {
    pub(super) files: BTreeMap<String, File>,
    indexes: FolderIndexes,
    /// The paths, by their lower case.
    spellings: OnceLock<FxHashMap<String, String>>,
}

impl MemoryFiles {
    pub fn of(files: &[File]) -> Self {
        let files = files.iter().map(|file| (file.path.clone(), file.clone())).collect();
        Self { files, indexes: FolderIndexes::default(), spellings: OnceLock::new() }
    }
}

impl FileSource for MemoryFiles {
    fn get(&self, path: &str) -> Result<Option<Arc<Source>>> {
        Ok(self.files.get(path).map(|file| file.source.clone()))
    }

    fn files_in(&self, folder: &str, is_wanted: fn(&str) -> bool) -> Vec<File> {
        let is_in = |file: &&File| folder_of(&file.path) == folder && is_wanted(&file.path);
        let after = self.files.range(folder.to_owned()..).map(|(_, file)| file);
        after.take_while(|file| file.path.starts_with(folder)).filter(is_in).cloned().collect()
    }

    fn indexes(&self) -> &FolderIndexes {
        &self.indexes
    }

    fn in_any_case(&self, path: &str, from: usize) -> Option<String> {
        let in_lower_case =
            || self.files.keys().map(|it| (it.to_lowercase(), it.clone())).collect();
        let found = self.spellings.get_or_init(in_lower_case).get(&path.to_lowercase())?;
        found.starts_with(path.get(..from)?).then(|| found.clone())
    }
}
