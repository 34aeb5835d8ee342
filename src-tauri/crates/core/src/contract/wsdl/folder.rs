//! The documents of one folder, for imports that name no file.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::document::SectionKind;
use crate::contract::file::File;
use crate::contract::file_source::FileSource;
use crate::contract::paths::file_name;

/// The readable documents directly in one folder, indexed once for all that import from it.
#[derive(Default)]
pub(super) struct Folder {
    by_name: FxHashMap<String, Vec<File>>,
    by_namespace: FxHashMap<(SectionKind, String), Vec<File>>,
}

impl Folder {
    pub fn at(files: &dyn FileSource, path: &str) -> Arc<Self> {
        files.indexes().get(path, || Self::of(files.files_in(path, |_| true).iter()))
    }

    pub fn of<'a>(files: impl Iterator<Item = &'a File>) -> Self {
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

/// The files directly in a folder that may hold policy attachments.
pub(super) fn attachments(files: &dyn FileSource, folder: &str) -> Arc<Vec<File>> {
    let named = || files.files_in(folder, may_name_attachments).into_iter();
    files.indexes().get(folder, || named().filter(|it| it.source.mentions_attachments()).collect())
}

/// Reading every WSDL and schema of a folder, for each contract in it, would cost too much.
fn may_name_attachments(name: &str) -> bool {
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    !["wsdl", "xsd"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}
