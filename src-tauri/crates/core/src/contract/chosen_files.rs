//! The files that a user chose together, as a place to look for imports that lie elsewhere.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::file::{File, Source};
use super::file_source::{FileSource, FolderIndexes};
use super::paths;
use crate::base::{Result, lock};

/// Build tools take a location such as `src/main/resources/a.wsdl` from the project's folder, and
/// not from its importer's.
pub(super) struct ChosenFiles<'a> {
    inner: &'a dyn FileSource,
    files: FxHashMap<&'a str, &'a File>,
    /// The true paths of the files that were taken in under the path that their import names.
    origins: Mutex<FxHashMap<String, &'a str>>,
}

impl<'a> ChosenFiles<'a> {
    pub fn among(files: &'a [File], inner: &'a dyn FileSource) -> Self {
        let files = files.iter().map(|file| (file.path.as_str(), file)).collect();
        Self { inner, files, origins: Mutex::default() }
    }
}

impl FileSource for ChosenFiles<'_> {
    fn get(&self, path: &str) -> Result<Option<Arc<Source>>> {
        self.inner.get(path)
    }

    fn files_in(&self, folder: &str, is_wanted: fn(&str) -> bool) -> Vec<File> {
        self.inner.files_in(folder, is_wanted)
    }

    fn indexes(&self) -> &FolderIndexes {
        self.inner.indexes()
    }

    fn in_any_case(&self, path: &str, from: usize) -> Option<String> {
        self.inner.in_any_case(path, from)
    }

    fn elsewhere(&self, importer: &str, location: &str, wanted: &str) -> Option<Arc<Source>> {
        let mut origins = lock(&self.origins);
        let importer = origins.get(importer).copied().unwrap_or(importer);
        // The nearest folder first, and last the top of an archive.
        let folders = importer.rmatch_indices('/').map(|(at, _)| &importer[..=at]).chain([""]);
        let spellings = [location, paths::file_name(location)].into_iter();
        let mut targets = spellings.flat_map(|it| {
            folders.clone().filter_map(move |folder| paths::plain_target(folder, it))
        });
        let found = targets.find_map(|path| self.files.get(path.as_str()).copied())?;
        origins.insert(wanted.to_owned(), &found.path);
        Some(found.source.clone())
    }
}
