//! Rule 6: deployment secrets go.

use super::markup::{Markup, Tag};
use super::splice::Splice;
use super::{ChangeKind, PromotedFile};
use crate::contract::Token;
use crate::contract::namespaces::{is_policy, is_security_policy};
use crate::xml::Element;
use crate::{Diagnostic, DiagnosticCode, Place};

const METRO_CONFIGURATION: [&str; 4] = [
    "http://schemas.sun.com/2006/03/wss/server",
    "http://schemas.sun.com/2006/03/wss/client",
    "http://schemas.sun.com/ws/2006/05/trust/server",
    "http://schemas.sun.com/ws/2006/05/trust/client",
];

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
        let is_choice = |parent: &Element| parent.is(is_policy, "ExactlyOne");
        let edit = match element.parent().filter(is_choice) {
            // References to the policy must still resolve.
            _ if element.is(is_policy, "Policy") => {
                (element.content().unwrap_or_default(), String::new())
            }
            // The alternative that it stood for is still open to callers.
            Some(choice) => markup.replace(element, &[Tag::new(choice.prefix(), "All")]),
            None => markup.remove(element.span()),
        };
        splices.push(Splice::new(
            ChangeKind::Secret,
            format!("{} is removed: {why}", element.name()),
            edit,
        ));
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

fn secret(element: Element) -> Option<&'static str> {
    let is_private = || {
        element
            .attributes()
            .any(|found| found.is_named("visibility") && found.value().trim() == "private")
    };
    let is_in_policy = || element.lineage().any(|above| is_policy(above.namespace()));
    // These are no assertions, and without them the token would ask for less than it must.
    let is_part_of_requirement = || {
        element.name() == "RequestSecurityTokenTemplate"
            || (element.lineage())
                .any(|above| above.name() == "Claims" || above.is(is_security_policy, "Issuer"))
    };
    if METRO_CONFIGURATION.contains(&element.namespace()) {
        Some("it configures Metro")
    } else if element.name() == "RampartConfig" {
        Some("it configures Rampart")
    } else if is_private() && is_in_policy() && !is_part_of_requirement() {
        Some("it is marked private")
    } else {
        None
    }
}

/// The warning for a token that goes with a private assertion.
pub(super) fn hides(element: Element, token: &Token) -> Option<Diagnostic> {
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

/// Passwords where rule 6 does not reach: in assertions that it does not know, and in addresses.
pub(super) fn leftovers(file: &PromotedFile) -> Vec<Diagnostic> {
    let text = file.text();
    let mut offsets: Vec<usize> = passwords(text).chain(password_settings(text)).collect();
    offsets.sort_unstable();
    let mut lines: Vec<u32> = offsets.into_iter().map(|at| file.lines().line(at)).collect();
    lines.dedup();
    let warn = |line| {
        let hint = "Mark its assertion `visibility=\"private\"`, or remove it from the original.";
        Diagnostic::new(
            DiagnosticCode::Password,
            "the promoted contract seems to hold a password",
            hint,
        )
        .at(Place::line(file.path(), line))
    };
    lines.into_iter().map(warn).collect()
}

/// As in `keyPassword="…"` or `?password=…`, unless the value is empty.
fn password_settings(text: &str) -> impl Iterator<Item = usize> {
    const ENDING: &str = "assword=";
    memchr::memmem::find_iter(text.as_bytes(), ENDING).filter(|at| {
        let value = &text[at + ENDING.len()..];
        value
            .strip_prefix(['"', '\''])
            .unwrap_or(value)
            .starts_with(|c: char| !"\"'&<> /".contains(c))
    })
}
