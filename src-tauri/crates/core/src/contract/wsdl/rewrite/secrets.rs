//! Rule 6: deployment secrets go.

use super::markup::{Markup, Tag};
use crate::base::xml::Element;
use crate::base::xml::namespaces::{is_policy, is_security_policy};
use crate::contract::diagnostic::{Diagnostic, DiagnosticCode};
use crate::contract::rewrite::{ChangeKind, Splice};
use crate::contract::token::TokenRequirement;

/// How Metro and WSS4J name a key store's password: what stands before and after `pass`.
const PASSWORD_NAMES: [(&str, &str); 5] = [
    ("store", ""),
    ("key", ""),
    ("keystore.", "word"),
    ("truststore.", "word"),
    ("private.", "word"),
];

pub(super) fn remove(markup: &Markup) -> Vec<Splice> {
    let mut splices = Vec::new();
    markup.document.root().walk(|element| {
        let Some(why) = secret(element) else { return true };
        let edit = match element.parent().filter(|parent| parent.is(is_policy, "ExactlyOne")) {
            // References to the policy must still resolve.
            _ if element.is(is_policy, "Policy") => {
                (element.content().unwrap_or_default(), String::new())
            }
            // The alternative that it stood for is still open to callers.
            Some(choice) => markup.replace(element, &[Tag::new(choice.prefix(), "All")]),
            None => markup.remove(element.span()),
        };
        let summary = format!("{} is removed: {why}", element.name());
        splices.push(Splice::new(ChangeKind::Secret, summary, edit));
        false
    });
    for comment in markup.document.comments() {
        if passwords(&markup.document.text[comment.clone()]).next().is_some() {
            let summary = "A comment is removed: it holds a key-store password";
            splices.push(Splice::new(ChangeKind::Secret, summary, markup.remove(comment.clone())));
        }
    }
    splices
}

fn secret(element: Element) -> Option<String> {
    let is_private = || {
        element.attributes().any(|it| it.is_named("visibility") && it.value().trim() == "private")
    };
    let is_in_policy = || element.lineage().any(|above| is_policy(above.namespace()));
    // These are no assertions, and without them the contract would ask for less than it must.
    let is_part_of_requirement = || {
        matches!(element.name(), "RequestSecurityTokenTemplate" | "PolicyReference")
            || (element.lineage())
                .any(|above| above.name() == "Claims" || above.is(is_security_policy, "Issuer"))
    };
    if let Some(product) = element.configures() {
        Some(format!("it configures {product}"))
    } else if is_private() && is_in_policy() && !is_part_of_requirement() {
        Some("it is marked private".to_owned())
    } else {
        None
    }
}

/// The warning for a token that goes with a private assertion.
pub(super) fn hides(element: Element, token: &TokenRequirement) -> Option<Diagnostic> {
    element.lineage().find_map(secret).map(|why| {
        let message =
            format!("this token is removed ({why}), so the promoted contract does not ask for it");
        let hint = "If callers need it, move it out of the private assertion in the original.";
        Diagnostic::new(DiagnosticCode::NoRequirement, message, hint).at(token.place.clone())
    })
}

/// Where a password's name is followed by a value.
fn passwords(text: &str) -> impl Iterator<Item = usize> {
    const CORE: &str = "pass";
    let found = memchr::memmem::find_iter(text.as_bytes(), CORE).filter_map(|at| {
        let end = at + CORE.len();
        let (before, after) = PASSWORD_NAMES.iter().find(|(before, after)| {
            text[..at].ends_with(before) && text[end..].starts_with(after)
        })?;
        Some(at - before.len()..end + after.len())
    });
    let has_value = |end: usize| {
        let rest = text[end..].trim_start();
        rest.starts_with('=')
            || (text[..end].ends_with(".password") && rest.starts_with(['"', '\'']))
    };
    found.filter(move |name| has_value(name.end)).map(|name| name.start)
}
