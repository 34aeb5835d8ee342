//! `wsp:PolicyAttachment`: policies that name their subject from outside it.

use rustc_hash::FxHashMap;

use super::namespaces::is_policy;
use super::operations::{Way, component_name};
use super::requirements::{Files, Spot};
use crate::xml::Element;
use crate::{Diagnostic, DiagnosticCode};

#[derive(Default)]
pub(super) struct Attachments {
    by_subject: FxHashMap<Spot, Vec<Spot>>,
    everywhere: Vec<Spot>,
}

impl Attachments {
    pub fn read(files: &Files, ways: &[Way], diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut found = Vec::new();
        files.walk(|at, element| {
            found.extend(element.is(is_policy, "PolicyAttachment").then_some(at))
        });
        let mut attachments = Self::default();
        if found.is_empty() {
            return attachments;
        }
        let mut subjects: FxHashMap<String, Vec<Spot>> = FxHashMap::default();
        for &subject in ways.iter().flat_map(|way| &way.subjects) {
            for identifier in identifiers(files.element(subject)) {
                let known = subjects.entry(identifier).or_default();
                known.extend((!known.contains(&subject)).then_some(subject));
            }
        }
        for at in found {
            let scopes = files.element(at).parts("AppliesTo").flat_map(Element::children);
            let mut named: Vec<String> = scopes.map(named_subject).collect();
            if named.is_empty() {
                named.push(String::new());
            }
            for name in named.iter().filter(|name| !is_reply(name)) {
                if let Some(known) = subjects.get(name) {
                    known.iter().for_each(|&subject| {
                        attachments.by_subject.entry(subject).or_default().push(at)
                    });
                    continue;
                }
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
    pub fn extend(&self, subjects: &mut Vec<Spot>) {
        let attached = subjects.iter().filter_map(|subject| self.by_subject.get(subject)).flatten();
        let attached: Vec<Spot> = attached.chain(&self.everywhere).copied().collect();
        subjects.extend(attached);
        crate::text::dedupe(subjects);
    }
}

/// An endpoint's address, or an element identifier such as `wsdl11.binding(Hello)`.
fn named_subject(scope: Element) -> String {
    let text = scope.children().find(|child| child.name() == "Address").unwrap_or(scope).text();
    let text = text.trim();
    text.split_once("#wsdl")
        .map_or_else(|| text.to_owned(), |(_, pointer)| format!("wsdl{pointer}"))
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
        [kind] | ["service", kind] => {
            vec![format!("wsdl11.{kind}({path})"), format!("wsdl.{kind}({path})")]
        }
        [kind, "operation"] => {
            vec![format!("wsdl11.{kind}Operation({path})"), format!("wsdl.{kind}Operation({path})")]
        }
        [kind, "operation", "input"] => {
            vec![
                format!("wsdl11.{kind}Operation.input({path})"),
                format!("wsdl.{kind}MessageReference({path}/In)"),
            ]
        }
        _ => Vec::new(),
    };
    identifiers.extend(element.get("address"));
    identifiers.extend(
        element
            .children()
            .filter(|child| child.name() == "address")
            .filter_map(|child| child.get("location")),
    );
    identifiers
}
