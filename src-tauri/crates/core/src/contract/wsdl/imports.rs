//! Follows a root file's imports: by location, then among the files beside the importer, then
//! among all that were chosen.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::attachments::Subjects;
use super::document::{RESPELLED, SectionKind};
use super::folder;
use super::import::{Import, imports};
use crate::base::limits::{CONTRACT_BYTES, CONTRACT_FILES, IMPORT_DEPTH, MIB};
use crate::base::text::{listing, quoted_list};
use crate::base::{Error, ErrorCode, Place, Result};
use crate::contract::diagnostic::{Diagnostic, DiagnosticCode, Remedy};
use crate::contract::file::File;
use crate::contract::file_source::FileSource;
use crate::contract::paths::{self, Target, file_name, folder_of};
use crate::contract::reading::{FoundImport, ImportClosure, ImportLink};

impl File {
    /// Whether it holds only policies, of which some are attached to these subjects.
    pub(super) fn attaches_to(&self, subjects: &Subjects) -> bool {
        self.parsed().is_ok_and(|parsed| {
            parsed.sections.iter().all(|section| section.kind == SectionKind::Policy)
                && subjects.are_named_in(parsed)
        })
    }
}

pub(super) fn reach(root: File, files: &dyn FileSource) -> Result<ImportClosure> {
    let top = folder_of(&root.path).len();
    let reached = ImportClosure { top, ..ImportClosure::default() };
    let mut search = Search { reached, known: FxHashMap::default(), depths: Vec::new(), bytes: 0 };
    let root_path = root.path.clone();
    search.take(root, 0).map_err(|error| error.named(&root_path))?;
    search.follow_imports(0, files)?;
    let imported = search.reached.files.len();
    for file in search.attached_beside(&folder::attachments(files, folder_of(&root_path)))? {
        let index = search.take(file, 1).map_err(|error| error.named(&root_path))?;
        search.reached.beside.push(index);
    }
    search.follow_imports(imported, files)?;
    Ok(search.reached)
}

struct Search {
    reached: ImportClosure,
    known: FxHashMap<String, usize>,
    depths: Vec<usize>,
    bytes: u64,
}

impl Search {
    /// The file's number, which it may have already.
    fn take(&mut self, file: File, depth: usize) -> Result<usize> {
        let next = self.reached.files.len();
        let index = *self.known.entry(file.path.clone()).or_insert(next);
        if index == next {
            self.bytes += file.source.bytes().len() as u64;
            self.depths.push(depth);
            self.reached.files.push(file);
            if depth > IMPORT_DEPTH || next == CONTRACT_FILES || self.bytes > CONTRACT_BYTES {
                return Err(too_large());
            }
        } else if !Arc::ptr_eq(&self.reached.files[index].source, &file.source)
            && self.reached.files[index].source.bytes() != file.source.bytes()
        {
            let name = file_name(&file.path);
            let message = format!("two different files would have to be this `{name}`");
            return Err(Error::invalid(message).hint("Put each import where its location says."));
        }
        Ok(index)
    }

    fn follow_imports(&mut self, mut from: usize, files: &dyn FileSource) -> Result<()> {
        while let Some(importer) = self.reached.files.get(from).cloned() {
            let mut seen: FxHashMap<(String, String), Option<usize>> = FxHashMap::default();
            for import in imports(importer.parsed()?) {
                let key = (import.location.clone(), import.namespace.clone());
                if !seen.contains_key(&key) {
                    let place = || Place::line(&importer.path, import.element.line());
                    let file = self.reached.find(&importer, &import, files)?;
                    let to = file.map(|file| self.take(file, self.depths[from] + 1)).transpose();
                    seen.insert(key.clone(), to.map_err(|error| error.at(place()))?);
                }
                let (part, location) = (import.element.id, import.location);
                let link = |to| ImportLink { from, part, location, to };
                self.reached.links.extend(seen[&key].map(link));
            }
            from += 1;
        }
        Ok(())
    }

    /// Those of the candidates whose attachments name parts of what was reached.
    fn attached_beside(&self, candidates: &[File]) -> Result<Vec<File>> {
        let mut candidates = Vec::from_iter(candidates.iter().cloned());
        candidates.retain(|file| !self.known.contains_key(&file.path));
        if candidates.is_empty() {
            return Ok(candidates);
        }
        let subjects = subjects_of(&self.reached.files)?;
        let mut attached = Vec::new();
        for file in candidates {
            match file.parsed() {
                Ok(_) if file.attaches_to(&subjects) => attached.push(file),
                Err(error) if subjects.spellings().any(|name| file.source.mentions(&name)) => {
                    let hint = "It attaches a policy to the contract beside it. Mend it, or save its attachments in a file of their own.";
                    return Err(Error { code: ErrorCode::Malformed, ..error }.hint(hint));
                }
                _ => {}
            }
        }
        Ok(attached)
    }
}

pub(super) fn subjects_of(files: &[File]) -> Result<Subjects> {
    Ok(Subjects::of(&files.iter().map(File::parsed).collect::<Result<Vec<_>>>()?))
}

fn too_large() -> Error {
    let size = CONTRACT_BYTES / MIB;
    let message =
        format!("the imports go past {CONTRACT_FILES} files, {IMPORT_DEPTH} levels or {size} MiB");
    Error::new(ErrorCode::TooLarge, message)
        .hint("Remove the imports that the service does not need.")
}

impl ImportClosure {
    fn find(
        &mut self,
        importer: &File,
        import: &Import,
        files: &dyn FileSource,
    ) -> Result<Option<File>> {
        let chosen = files.chosen();
        if let Some(file) = chosen.and_then(|it| self.beside_source(importer, import, it)) {
            return Ok(Some(self.placed(importer, import, file)));
        }
        let mut why = "is not among the files".to_owned();
        let mut is_respelled = false;
        let targets = paths::targets(&importer.path, &import.location);
        // What was written on Windows may differ from the disk in any letter's case.
        let in_other_case = targets.iter().filter_map(|target| {
            Some(Target { path: files.in_any_case(&target.path, target.top)?, top: target.top })
        });
        for target in targets.iter().cloned().chain(in_other_case) {
            let Some(source) = files.get(&target.path)? else { continue };
            match source.parsed(&target.path) {
                Ok(_) => {
                    self.top = self.top.min(target.top);
                    return Ok(Some(File { path: target.path, source }));
                }
                Err(error) if error.code == ErrorCode::WrongKind => {
                    is_respelled |= error.field == Some(RESPELLED);
                    why = format!("was left out, as {}", error.message)
                }
                Err(error) => return Err(error),
            }
        }
        if import.is_inline() {
            return Ok(Some(importer.clone()));
        }
        let mut candidates = import.candidates(importer, files)?;
        if candidates.len() > 1 {
            let names = quoted_list(candidates.iter().take(5).map(|file| file_name(&file.path)));
            why = format!("could be any of {names}");
        } else if let Some(file) = candidates.pop() {
            return Ok(Some(file));
        }
        // Files further off do not settle which of those beside it is meant.
        let chosen = chosen.filter(|it| candidates.is_empty() || it.is_for_it);
        let mut found = chosen.map(|it| self.elsewhere(importer, import, it)).unwrap_or_default();
        if found.len() > 1 {
            let paths = listing(found.iter().map(|file| format!("`{}`", file.path)), 3);
            why = format!("is not where it says, and could be any of {paths}");
        } else if let Some(file) = found.pop() {
            let named =
                if import.location.is_empty() { &import.namespace } else { &import.location };
            let found = FoundImport { location: named.clone(), source: file.path.clone() };
            if !self.found_elsewhere.contains(&found) {
                self.found_elsewhere.push(found);
            }
            return Ok(Some(self.placed(importer, import, file)));
        }
        // A missing policy is reported where references are resolved. A schema import with no
        // location leaves it to the reader's tools to know the namespace.
        let is_by_namespace = import.kind == SectionKind::Wsdl && import.location.is_empty();
        let name = if is_by_namespace { &import.namespace } else { &import.location };
        if (import.kind != SectionKind::Policy || is_respelled) && !name.is_empty() {
            let hint = "Add the missing file to the same domain, and it joins this service. Entente fetches nothing unasked.";
            let message = format!("the import `{name}` {why}");
            let warning = Diagnostic::new(DiagnosticCode::MissingImport, message, hint)
                .remedy(Remedy::SupplyFile { location: name.clone() });
            if import.kind == SectionKind::Wsdl {
                self.missing_part.get_or_insert_with(|| name.clone());
            }
            self.warnings.push(warning.at(Place::line(&importer.path, import.element.line())));
        }
        Ok(None)
    }
}
