//! What looks like policy and is not read. It makes the requirements unknown.

use super::elements::{ElementRef, Files};
use crate::base::xml::Element;
use crate::base::xml::namespaces::{is_policy, is_schema, is_security_policy, respelled};
use crate::contract::diagnostic::{Diagnostic, DiagnosticCode};

/// One diagnostic for each namespace of each file, at its first use.
pub(super) fn find(files: &Files) -> Vec<Diagnostic> {
    let mut found: Vec<(ElementRef, &str)> = Vec::new();
    for (at, element) in files.landmarks() {
        let is_settings = || element.lineage().any(|above| above.configures().is_some());
        found.extend(other_policy_namespace(element).filter(|_| !is_settings()).map(|it| (at, it)));
    }
    for (file, parsed) in files.parsed.iter().enumerate() {
        let document = &parsed.document;
        // A respelled schema hides types, and no requirement.
        let is_slip = |namespace: &&str| respelled(namespace).is_some_and(|it| !is_schema(it));
        for namespace in document.namespaces().filter(is_slip) {
            document.root().walk(|element| {
                let is_used = element.namespace() == namespace
                    || element.attributes().any(|it| it.namespace() == namespace);
                found.extend(is_used.then_some((ElementRef { file, node: element.id }, namespace)));
                !is_used && !element.is_aside()
            });
        }
    }
    found.sort_by_key(|(at, _)| (at.file, at.node));
    crate::base::text::dedupe_by(&mut found, |&(at, namespace)| (at.file, namespace));
    found.into_iter().map(|(at, namespace)| diagnose(files, at, namespace)).collect()
}

/// The namespace in which the element uses WS-Policy's names, if that is not WS-Policy's.
fn other_policy_namespace<'a>(element: Element<'a>) -> Option<&'a str> {
    // With the prefix of the assertion around it, a nested policy is still read as a part of that.
    let is_nested = || {
        element.is(is_security_policy, "Policy")
            && element.lineage().any(|above| is_policy(above.namespace()))
    };
    let own = matches!(element.name(), "Policy" | "PolicyReference" | "PolicyAttachment")
        .then(|| element.namespace())
        .filter(|_| !is_nested());
    let listed = element.attributes().find(|it| it.is_named("PolicyURIs")).map(|it| it.namespace());
    own.into_iter().chain(listed).find(|namespace| !is_policy(namespace))
}

fn diagnose(files: &Files, at: ElementRef, namespace: &str) -> Diagnostic {
    let (name, place) = (files.element(at).name(), crate::base::text::namespace_words(namespace));
    let hint = match respelled(namespace) {
        Some(meant) => format!("A namespace is compared letter by letter. Write `{meant}`."),
        None => "Restate it in WS-Policy, or remove it if it asks nothing of callers.".to_owned(),
    };
    let message = format!("`{name}` in {place} is not read, so the requirements are unknown");
    Diagnostic::new(DiagnosticCode::NotUnderstood, message, hint).at(files.place(at))
}
