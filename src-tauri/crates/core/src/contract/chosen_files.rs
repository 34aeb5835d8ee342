//! The files that a user chose together, as a place to look for imports that lie elsewhere.

use std::sync::Arc;

use super::file::{File, Source};
use super::file_source::{Chosen, FileSource, FolderIndexes};
use crate::base::Result;

/// Where imports are looked for first, and the chosen files for those that are not there.
pub(super) struct ChosenFiles<'a> {
    pub inner: &'a dyn FileSource,
    pub chosen: Chosen<'a>,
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

    fn chosen(&self) -> Option<Chosen<'_>> {
        Some(self.chosen)
    }
}
