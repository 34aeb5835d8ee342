//! Imports that do not lie where they say: finding them among the chosen files, and giving them
//! a place in the contract at which they are found again.

use percent_encoding::percent_decode_str;

use super::document::SectionKind;
use super::folder::Folder;
use super::import::Import;
use crate::base::text::{dedupe_by, unique_name};
use crate::contract::file::File;
use crate::contract::file_source::{Chosen, FileSource};
use crate::contract::paths::{self, file_name, folder_of};
use crate::contract::reading::ImportClosure;
use crate::contract::rewrite::is_file_name;

impl ImportClosure {
    /// What the location leads to from where a moved importer really lies.
    pub(super) fn beside_source(
        &self,
        importer: &File,
        import: &Import,
        chosen: Chosen,
    ) -> Option<File> {
        let path = paths::plain_target(self.moved.get(&importer.path)?, &import.location)?;
        chosen.files.files.get(&path).filter(|file| file.parsed().is_ok()).cloned()
    }

    /// The chosen files that the import may mean, by the best evidence that there is for any.
    /// Copies of one file count once.
    pub(super) fn elsewhere(&self, importer: &File, import: &Import, chosen: Chosen) -> Vec<File> {
        let moved = self.moved.get(&importer.path).cloned();
        let source = moved.unwrap_or_else(|| (chosen.source_of)(&importer.path));
        let is_met = |file: &&File| {
            file.source.bytes() != importer.source.bytes()
                && file.parsed().is_ok_and(|parsed| import.is_met_by(parsed))
        };
        if let Some(file) = above(&source, &import.location, chosen).filter(is_met) {
            return vec![file.clone()];
        }
        let may_be = |file: &&File| {
            let both = importer.parsed().ok().zip(file.parsed().ok());
            is_met(file) && both.is_some_and(|(own, parsed)| import.may_be(own, parsed))
        };
        let all = chosen.files.indexes().get("", || Folder::of(chosen.files.files.values()));
        let location = percent_decode_str(&import.location).decode_utf8_lossy();
        let mut found = Vec::from_iter(all.named(file_name(&location)).filter(may_be));
        let likeness = |file: &&File| paths::shared_tail(&file.path, &location);
        let best = found.iter().map(likeness).max();
        found.retain(|file| Some(likeness(file)) == best);
        if found.is_empty() && (import.kind != SectionKind::Schema || !location.is_empty()) {
            // Unrelated contracts share namespaces, so that alone is too little.
            let is_meant = |file: &&File| {
                let answers = || file.parsed().is_ok_and(|parsed| import.is_answered_by(parsed));
                chosen.is_for_it || (!is_file_name(&location) && answers())
            };
            let defining = all.defining(import.kind, &import.namespace);
            found.extend(defining.filter(may_be).filter(is_meant));
        }
        // Of copies, the nearest is the one whose own imports are meant.
        let nearness = |file: &File| {
            file.path.split('/').zip(source.split('/')).take_while(|(a, b)| a == b).count()
        };
        found.sort_by_key(|file| std::cmp::Reverse(nearness(file)));
        dedupe_by(&mut found, |&file| file.source.bytes());
        found.into_iter().cloned().collect()
    }

    /// A chosen file under the path that its import names, or beside its importer if that path is
    /// none, or leaves the contract's folder.
    pub(super) fn placed(&mut self, importer: &File, import: &Import, file: File) -> File {
        let target = paths::targets(&importer.path, &import.location).into_iter().next();
        let is_place = !import.location.is_empty() && !import.location.contains('?');
        let is_place =
            is_place && (import.kind != SectionKind::Policy || is_file_name(&import.location));
        let path = match target.filter(|target| is_place && target.top >= self.top) {
            Some(target) => target.path,
            None => {
                let (name, stem) = (file_name(&file.path), paths::stem(&file.path));
                let path = |own: &str| {
                    format!("{}{own}{}", folder_of(&importer.path), &name[stem.len()..])
                };
                let is_taken = |stem: &str| {
                    let mut named =
                        self.files.iter().filter(|it| it.path.eq_ignore_ascii_case(&path(stem)));
                    named.any(|it| it.source.bytes() != file.source.bytes())
                };
                path(&unique_name(stem, is_taken))
            }
        };
        self.moved.entry(path.clone()).or_insert(file.path);
        File { path, source: file.source }
    }
}

/// Build tools take a location such as `src/main/resources/a.wsdl` from the project's folder, and
/// not from its importer's. The nearest folder comes first.
fn above<'a>(importer: &str, location: &str, chosen: Chosen<'a>) -> Option<&'a File> {
    let folders = importer.rmatch_indices('/').map(|(at, _)| &importer[..=at]).chain([""]);
    let spellings = [location, file_name(location)].into_iter();
    let mut targets = spellings
        .filter(|_| !paths::is_absolute(location))
        .flat_map(|it| folders.clone().filter_map(move |folder| paths::plain_target(folder, it)));
    targets.find_map(|path| chosen.files.files.get(&path))
}
