//! Follows a root file's imports: by location, then by namespace among the files beside it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::attachments::Subjects;
use super::document::{Parsed, RESPELLED, Section, SectionKind};
use super::folder::{self, Folder};
use crate::base::limits::{CONTRACT_BYTES, CONTRACT_FILES, IMPORT_DEPTH, MIB};
use crate::base::text::quoted_list;
use crate::base::xml::Element;
use crate::base::xml::namespaces::{is_policy, is_schema, is_wsdl};
use crate::base::{Error, ErrorCode, Place, Result};
use crate::contract::diagnostic::{Diagnostic, DiagnosticCode};
use crate::contract::file::File;
use crate::contract::file_source::FileSource;
use crate::contract::paths::{self, Target, file_name, folder_of};
use crate::contract::reading::{ImportClosure, ImportLink};

impl File {
    pub(super) fn parsed(&self) -> Result<&Parsed> {
        self.source.parsed(&self.path)
    }

    /// Whether it holds only policies, of which some are attached to these subjects.
    pub(super) fn attaches_to(&self, subjects: &Subjects) -> bool {
        self.parsed().is_ok_and(|parsed| {
            parsed.sections.iter().all(|section| section.kind == SectionKind::Policy)
                && subjects.are_named_in(parsed)
        })
    }
}

struct Import<'a> {
    element: Element<'a>,
    kind: SectionKind,
    location: String,
    namespace: String,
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

/// The policies that an element refers to, as it spells them.
pub(super) fn policy_uris(element: Element) -> Vec<String> {
    if element.is(is_policy, "PolicyReference") {
        // Metro also takes `wsp:URI`.
        let uri = element.attributes().find(|found| {
            found.name() == "URI" && (found.namespace().is_empty() || is_policy(found.namespace()))
        });
        return vec![uri.map(|uri| uri.value().trim().to_owned()).unwrap_or_default()];
    }
    let listed =
        element.attributes().find(|it| it.is_named("PolicyURIs") && is_policy(it.namespace()));
    listed.map_or_else(Vec::new, |it| it.value().split_whitespace().map(str::to_owned).collect())
}

fn imports(parsed: &Parsed) -> Vec<Import<'_>> {
    let mut imports = Vec::new();
    for element in parsed.landmarks() {
        if matches!(element.name(), "import" | "include" | "redefine" | "override") {
            imports.extend(import_of(element));
        }
        for uri in policy_uris(element) {
            let location = uri.split('#').next().unwrap_or_default().to_owned();
            if !location.is_empty() {
                let kind = SectionKind::Policy;
                imports.push(Import { element, kind, location, namespace: uri });
            }
        }
    }
    imports
}

fn import_of(element: Element) -> Option<Import> {
    let (kind, key) = match element.namespace() {
        namespace if is_wsdl(namespace) => (SectionKind::Wsdl, "location"),
        namespace if is_schema(namespace) => (SectionKind::Schema, "schemaLocation"),
        _ => return None,
    };
    let namespace = match element.name() {
        "import" => element.get("namespace"),
        _ => element.parent()?.get("targetNamespace"),
    };
    let location = element.get(key).unwrap_or_default();
    Some(Import { element, kind, location, namespace: namespace.unwrap_or_default() })
}

impl Import<'_> {
    /// Whether another section of the same file is what it asks for.
    fn is_inline(&self) -> bool {
        let own = self.element.parent().map(|parent| parent.id);
        let mut found = false;
        self.element.document.root().walk(|element| {
            let fits = match self.kind {
                SectionKind::Wsdl => {
                    element.is(is_wsdl, "definitions") || element.is(is_wsdl, "description")
                }
                SectionKind::Schema => element.is(is_schema, "schema"),
                SectionKind::Policy => element.is(is_policy, "Policy"),
            };
            found |= fits
                && own != Some(element.id)
                && self.kind.namespace_of(element) == self.namespace;
            !fits && !element.is(is_schema, "schema")
        });
        found
    }

    /// Whether a file of the right name has the right kind and namespace too.
    fn is_met_by(&self, parsed: &Parsed) -> bool {
        // WSDL 1.1 lets `wsdl:import` name a schema.
        let fits = |section: &Section| {
            section.namespace == self.namespace
                && (section.kind == self.kind || self.kind == SectionKind::Wsdl)
        };
        self.kind == SectionKind::Policy || parsed.sections.iter().any(fits)
    }

    /// The files beside the importer that it may mean, narrowed as far as is safe.
    fn candidates(&self, importer: &File, files: &dyn FileSource) -> Result<Vec<File>> {
        let folder = Folder::at(files, folder_of(&importer.path));
        let is_other = |file: &&File| file.path != importer.path;
        for file in folder.named(file_name(&self.location)).filter(is_other) {
            if self.is_met_by(file.parsed()?) {
                return Ok(vec![file.clone()]);
            }
        }
        let own = importer.parsed()?;
        let mut candidates: Vec<File> = (folder.defining(self.kind, &self.namespace))
            .filter(is_other)
            .filter(|file| file.parsed().is_ok_and(|parsed| self.may_be(own, parsed)))
            .cloned()
            .collect();
        if self.kind == SectionKind::Wsdl && candidates.len() > 1 {
            let needed = self.referred_names();
            let supplies = |file: &File| {
                file.parsed().is_ok_and(|parsed| !defined_names(parsed).is_disjoint(&needed))
            };
            if candidates.iter().any(supplies) {
                candidates.retain(supplies);
            }
        }
        Ok(candidates)
    }

    /// Unrelated contracts often share a namespace. Taking one in would give this service the
    /// other's requirements.
    fn may_be(&self, importer: &Parsed, candidate: &Parsed) -> bool {
        match self.kind {
            SectionKind::Wsdl => {
                !(importer.serves && candidate.serves)
                    && defined_names(importer).is_disjoint(&defined_names(candidate))
            }
            SectionKind::Schema => candidate.is_schema_only(),
            SectionKind::Policy => true,
        }
    }

    /// The bindings, port types and messages of the imported namespace that the importer uses.
    fn referred_names(&self) -> FxHashSet<(&'static str, String, String)> {
        let mut names = FxHashSet::default();
        self.element.document.root().walk(|element| {
            for (attribute, kind) in [
                ("binding", "binding"),
                ("type", "portType"),
                ("interface", "interface"),
                ("message", "message"),
            ] {
                let reference =
                    element.reference(attribute).filter(|_| is_wsdl(element.namespace()));
                names.extend(reference.map(|(namespace, name)| (kind, namespace, name)));
            }
            !is_schema(element.namespace())
        });
        names
    }
}

fn defined_names(parsed: &Parsed) -> FxHashSet<(&'static str, String, String)> {
    let mut names = FxHashSet::default();
    for wsdl in parsed.sections_of(SectionKind::Wsdl) {
        let namespace = wsdl.get("targetNamespace").unwrap_or_default();
        for kind in ["binding", "portType", "interface", "message"] {
            names.extend(
                wsdl.parts(kind)
                    .filter_map(|part| Some((kind, namespace.clone(), part.get("name")?))),
            );
        }
    }
    names
}

impl ImportClosure {
    fn find(
        &mut self,
        importer: &File,
        import: &Import,
        files: &dyn FileSource,
    ) -> Result<Option<File>> {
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
        if let Some(Target { path, top }) = targets.into_iter().next() {
            let source = files.elsewhere(&importer.path, &import.location, &path);
            let file = source.map(|source| File { path, source });
            if file.as_ref().is_some_and(|it| it.parsed().is_ok_and(|it| import.is_met_by(it))) {
                self.top = self.top.min(top);
                return Ok(file);
            }
        }
        // A missing policy is reported where references are resolved. A schema import with no
        // location leaves it to the reader's tools to know the namespace.
        let is_by_namespace = import.kind == SectionKind::Wsdl && import.location.is_empty();
        let name = if is_by_namespace { &import.namespace } else { &import.location };
        if (import.kind != SectionKind::Policy || is_respelled) && !name.is_empty() {
            let hint = "Save it beside this file and add the contract again. Entente fetches nothing unasked.";
            let message = format!("the import `{name}` {why}");
            let warning = Diagnostic::new(DiagnosticCode::MissingImport, message, hint);
            self.warnings.push(warning.at(Place::line(&importer.path, import.element.line())));
        }
        Ok(None)
    }
}
