//! One import or policy reference, and whether a file is what it asks for.

use rustc_hash::FxHashSet;

use super::document::{Parsed, Section, SectionKind};
use super::folder::Folder;
use crate::base::Result;
use crate::base::xml::Element;
use crate::base::xml::namespaces::{is_policy, is_schema, is_wsdl};
use crate::contract::file::File;
use crate::contract::file_source::FileSource;
use crate::contract::paths::{file_name, folder_of};

pub(super) struct Import<'a> {
    pub element: Element<'a>,
    pub kind: SectionKind,
    pub location: String,
    pub namespace: String,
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

pub(super) fn imports(parsed: &Parsed) -> Vec<Import<'_>> {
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
    pub(super) fn is_inline(&self) -> bool {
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
    pub(super) fn is_met_by(&self, parsed: &Parsed) -> bool {
        // WSDL 1.1 lets `wsdl:import` name a schema.
        let fits = |section: &Section| {
            section.namespace == self.namespace
                && (section.kind == self.kind || self.kind == SectionKind::Wsdl)
        };
        self.kind == SectionKind::Policy || parsed.sections.iter().any(fits)
    }

    /// The files beside the importer that it may mean, narrowed as far as is safe.
    pub(super) fn candidates(&self, importer: &File, files: &dyn FileSource) -> Result<Vec<File>> {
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
    pub(super) fn may_be(&self, importer: &Parsed, candidate: &Parsed) -> bool {
        match self.kind {
            SectionKind::Wsdl => {
                !(importer.serves && candidate.serves)
                    && defined_names(importer).is_disjoint(&defined_names(candidate))
            }
            SectionKind::Schema => candidate.is_schema_only(),
            SectionKind::Policy => true,
        }
    }

    /// Whether the importer uses names of the imported namespace, and `candidate` defines them all.
    pub(super) fn is_answered_by(&self, candidate: &Parsed) -> bool {
        let (mut used, mut defined) = (FxHashSet::default(), FxHashSet::default());
        self.element.document.root().walk(|element| {
            let keys = ["binding", "type", "interface", "message", "element", "base", "ref"];
            let names = keys.into_iter().filter_map(|key| element.reference(key));
            used.extend(names.filter(|(own, _)| *own == self.namespace).map(|(_, name)| name));
            true
        });
        for section in candidate.sections_of(self.kind) {
            defined.extend(section.children().filter_map(|part| part.get("name")));
        }
        // What the importer defines itself may share the namespace.
        self.element.document.root().walk(|element| {
            let is_section =
                |it: Element| it.get("targetNamespace").as_ref() == Some(&self.namespace);
            if let Some(name) =
                element.get("name").filter(|_| element.parent().is_some_and(is_section))
            {
                used.remove(&name);
            }
            true
        });
        !used.is_empty() && used.is_subset(&defined)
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
