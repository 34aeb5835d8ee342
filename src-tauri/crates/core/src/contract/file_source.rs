//! Where imports are looked for: a folder tree, an archive, or a contract taken in before.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::file::{File, Source};
use super::paths::{file_name, folder_of};
use super::wsdl::SectionKind;
use crate::base::Result;

pub(crate) trait FileSource {
    fn get(&self, path: &str) -> Result<Option<Arc<Source>>>;

    fn folder(&self, path: &str) -> Arc<Folder>;

    /// The files directly in a folder that may hold policy attachments.
    fn attachments(&self, folder: &str) -> Arc<[File]>;

    /// The path of a file that differs from this one only in letter case, past `from`.
    fn in_any_case(&self, path: &str, from: usize) -> Option<String>;

    /// The file that a location names from some folder above its importer. It will go by the
    /// `wanted` path, where the importer looks for it.
    fn elsewhere(&self, _importer: &str, _location: &str, _wanted: &str) -> Option<Arc<Source>> {
        None
    }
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
pub(crate) struct Folders {
    indexed: Mutex<FxHashMap<String, Arc<Folder>>>,
    attachments: Mutex<FxHashMap<String, Arc<[File]>>>,
}

impl Folders {
    pub fn get(&self, path: &str, files: impl FnOnce() -> Vec<File>) -> Arc<Folder> {
        let mut known = self.indexed.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(path.to_owned()).or_insert_with(|| Arc::new(Folder::of(&files()))).clone()
    }

    /// `files` gives those of the folder whose names it is asked for.
    pub fn attachments(
        &self,
        path: &str,
        files: impl FnOnce(fn(&str) -> bool) -> Vec<File>,
    ) -> Arc<[File]> {
        let mut known = self.attachments.lock().unwrap_or_else(PoisonError::into_inner);
        let found = || files(may_name_attachments).into_iter();
        let found = || found().filter(|file| file.source.mentions_attachments()).collect();
        known.entry(path.to_owned()).or_insert_with(found).clone()
    }
}

/// Reading every WSDL and schema of a folder, for each contract in it, would cost too much.
fn may_name_attachments(name: &str) -> bool {
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    !["wsdl", "xsd"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// Files that are in memory already.
pub(crate) struct MemoryFiles {
    files: BTreeMap<String, File>,
    folders: Folders,
    /// The paths, by their lower case.
    spellings: OnceLock<FxHashMap<String, String>>,
}

impl MemoryFiles {
    pub fn of(files: &[File]) -> Self {
        let files = files.iter().map(|file| (file.path.clone(), file.clone())).collect();
        Self { files, folders: Folders::default(), spellings: OnceLock::new() }
    }

    fn directly_in(&self, folder: &str, is_wanted: fn(&str) -> bool) -> Vec<File> {
        let is_in = |file: &&File| folder_of(&file.path) == folder && is_wanted(&file.path);
        let after = self.files.range(folder.to_owned()..).map(|(_, file)| file);
        after.take_while(|file| file.path.starts_with(folder)).filter(is_in).cloned().collect()
    }
}

impl FileSource for MemoryFiles {
    fn get(&self, path: &str) -> Result<Option<Arc<Source>>> {
        Ok(self.files.get(path).map(|file| file.source.clone()))
    }

    fn folder(&self, path: &str) -> Arc<Folder> {
        self.folders.get(path, || self.directly_in(path, |_| true))
    }

    fn attachments(&self, folder: &str) -> Arc<[File]> {
        self.folders.attachments(folder, |is_wanted| self.directly_in(folder, is_wanted))
    }

    fn in_any_case(&self, path: &str, from: usize) -> Option<String> {
        let in_lower_case =
            || self.files.keys().map(|it| (it.to_lowercase(), it.clone())).collect();
        let found = self.spellings.get_or_init(in_lower_case).get(&path.to_lowercase())?;
        found.starts_with(path.get(..from)?).then(|| found.clone())
    }
}
