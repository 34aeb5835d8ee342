//! `wsp:PolicyAttachment`: policies that name their subject from outside it.

use rustc_hash::FxHashMap;

use super::bound::BoundOperation;
use super::document::{Parsed, SectionKind};
use super::elements::{ElementRef, Files};
use super::naming::component_name;
use crate::base::xml::Element;
use crate::base::xml::namespaces::{is_policy, is_wsdl};
use crate::contract::diagnostic::{Diagnostic, DiagnosticCode};

#[derive(Default)]
pub(super) struct Attachments {
    by_subject: FxHashMap<ElementRef, Vec<ElementRef>>,
    everywhere: Vec<ElementRef>,
}

impl Attachments {
    pub fn read(
        files: &Files,
        bound: &[BoundOperation],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let found = files.landmarks().filter(|(_, it)| it.is(is_policy, "PolicyAttachment"));
        let found = Vec::from_iter(found);
        let mut attachments = Self::default();
        if found.is_empty() {
            return attachments;
        }
        let mut subjects = Subjects::default();
        let mut all = Vec::from_iter(bound.iter().flat_map(|it| &it.subjects).copied());
        crate::base::text::dedupe(&mut all);
        all.into_iter().for_each(|subject| subjects.add(subject, files.element(subject)));
        for (at, attachment) in found {
            // A file beside the contract may speak of other contracts too.
            let is_beside = files.reached.beside.contains(&at.file);
            for scope in scopes(attachment).iter().filter(|scope| !is_reply(&scope.name)) {
                let known = subjects.named_by(scope, is_beside);
                for &subject in &known {
                    attachments.by_subject.entry(subject).or_default().push(at);
                }
                if is_beside || !known.is_empty() {
                    continue;
                }
                let name = &scope.name;
                attachments.everywhere.push(at);
                let message = format!(
                    "this attachment's subject `{name}` is not in the contract; it is taken to apply to every operation"
                );
                let hint =
                    "Name the subject as `#wsdl11.binding(NAME)` does, or by the port's address.";
                diagnostics.push(
                    Diagnostic::new(DiagnosticCode::UnknownSubject, message, hint)
                        .at(files.place(at)),
                );
            }
        }
        attachments
    }

    /// Adds the attachments that apply to any of the subjects.
    pub fn extend(&self, subjects: &mut Vec<ElementRef>) {
        if self.by_subject.is_empty() && self.everywhere.is_empty() {
            return;
        }
        let attached = subjects.iter().filter_map(|subject| self.by_subject.get(subject)).flatten();
        let attached: Vec<ElementRef> = attached.chain(&self.everywhere).copied().collect();
        subjects.extend(attached);
        crate::base::text::dedupe(subjects);
    }
}

/// What an `AppliesTo` names.
#[derive(Default)]
struct Scope {
    /// An endpoint's address, or an element identifier such as `wsdl11.binding(Hello)`.
    name: String,
    /// What stands before an identifier's `#`.
    namespace: String,
}

fn scopes(attachment: Element) -> Vec<Scope> {
    let scope = |scope: Element| {
        let text = scope.child("Address").unwrap_or(scope).text();
        match text.trim().split_once("#wsdl") {
            Some((namespace, pointer)) => {
                Scope { name: format!("wsdl{pointer}"), namespace: namespace.to_owned() }
            }
            None => Scope { name: text.trim().to_owned(), namespace: String::new() },
        }
    };
    let all = Vec::from_iter(attachment.parts("AppliesTo").flat_map(Element::children).map(scope));
    if all.is_empty() { vec![Scope::default()] } else { all }
}

pub(super) fn is_only_for_replies(element: Element) -> bool {
    element.is(is_policy, "PolicyAttachment")
        && scopes(element).iter().all(|scope| is_reply(&scope.name))
}

/// A contract's parts, by the names that an attachment may give them, each with its namespace.
#[derive(Default)]
pub(super) struct Subjects(FxHashMap<String, Vec<(ElementRef, String)>>);

impl Subjects {
    pub fn of(files: &[&Parsed]) -> Self {
        let mut subjects = Self::default();
        for (file, parsed) in files.iter().enumerate() {
            for wsdl in parsed.sections_of(SectionKind::Wsdl) {
                wsdl.walk(|part| {
                    let is_part = part.id != wsdl.id && is_wsdl(part.namespace());
                    if is_part {
                        subjects.add(ElementRef { file, node: part.id }, part);
                    }
                    is_part || part.id == wsdl.id
                });
            }
        }
        subjects
    }

    fn add(&mut self, at: ElementRef, element: Element) {
        let namespace = element.lineage().find_map(|above| above.get("targetNamespace"));
        for identifier in identifiers(element) {
            self.0.entry(identifier).or_default().push((at, namespace.clone().unwrap_or_default()));
        }
    }

    /// Within a contract's own files a name is enough; from outside, its namespace must fit too.
    fn named_by(&self, scope: &Scope, is_outside: bool) -> Vec<ElementRef> {
        let is_file = || scope.namespace.is_empty() || scope.namespace.ends_with(".wsdl");
        let fits =
            |(_, own): &&(ElementRef, String)| !is_outside || *own == scope.namespace || is_file();
        let mut found = Vec::from_iter(self.0.get(&scope.name).into_iter().flatten().filter(fits));
        // Some servers name an endpoint by the end of its address.
        if scope.name.len() > 1 && scope.name.starts_with('/') {
            let ending = self.0.iter().filter(|(address, _)| address.ends_with(&scope.name));
            found.extend(ending.flat_map(|(_, subjects)| subjects));
        }
        found.into_iter().map(|&(at, _)| at).collect()
    }

    /// Whether an attachment of the file is for one of these.
    pub fn are_named_in(&self, file: &Parsed) -> bool {
        let attachments = file.landmarks().filter(|it| it.is(is_policy, "PolicyAttachment"));
        attachments.flat_map(scopes).any(|scope| !self.named_by(&scope, true).is_empty())
    }

    /// How the text of a file would name them.
    pub fn spellings(&self) -> impl Iterator<Item = String> {
        self.0.iter().flat_map(|(name, subjects)| {
            subjects.iter().map(move |(_, namespace)| match name.starts_with("wsdl") {
                true => format!("{namespace}#{name}"),
                false => format!(">{name}<"),
            })
        })
    }
}

fn is_reply(identifier: &str) -> bool {
    let kind = identifier.split('(').next().unwrap_or_default();
    kind.starts_with("wsdl")
        && (kind.ends_with(".output")
            || kind.to_lowercase().contains("fault")
            || identifier.ends_with("/Out)"))
}

/// The names by which an attachment may mean this element.
fn identifiers(element: Element) -> Vec<String> {
    let is_component = |above: &Element| !matches!(above.name(), "definitions" | "description");
    let mut lineage: Vec<Element> = element.lineage().take_while(is_component).collect();
    lineage.reverse();
    let kinds: Vec<&str> = lineage.iter().map(|part| part.name()).collect();
    let path =
        lineage.iter().take(2).map(|&part| component_name(part)).collect::<Vec<_>>().join("/");
    let mut identifiers = match kinds.as_slice() {
        // What is attached to a whole document applies to each of its port types and bindings.
        [kind @ ("portType" | "interface" | "binding")] => vec![
            format!("wsdl11.{kind}({path})"),
            format!("wsdl.{kind}({path})"),
            "wsdl11.definitions()".to_owned(),
            "wsdl.description()".to_owned(),
        ],
        [kind] | ["service", kind] => {
            vec![format!("wsdl11.{kind}({path})"), format!("wsdl.{kind}({path})")]
        }
        [kind, "operation"] => {
            vec![format!("wsdl11.{kind}Operation({path})"), format!("wsdl.{kind}Operation({path})")]
        }
        [kind, "operation", "input"] => vec![
            format!("wsdl11.{kind}Operation.input({path})"),
            format!("wsdl.{kind}MessageReference({path}/In)"),
        ],
        _ => Vec::new(),
    };
    identifiers.extend(element.get("address"));
    let addresses = element.children().filter(|child| child.name() == "address");
    identifiers.extend(addresses.filter_map(|child| child.get("location")));
    identifiers
}
