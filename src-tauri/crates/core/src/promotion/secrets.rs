//! Rule 6: deployment secrets go.

use std::sync::LazyLock;

use aho_corasick::AhoCorasick;

use super::markup::{Markup, Tag};
use super::splice::Splice;
use super::{ChangeKind, PromotedFile};
use crate::contract::namespaces::is_policy;
use crate::xml::Element;
use crate::{Diagnostic, DiagnosticCode, Place};

const METRO_CONFIGURATION: [&str; 4] = [
    "http://schemas.sun.com/2006/03/wss/server",
    "http://schemas.sun.com/2006/03/wss/client",
    "http://schemas.sun.com/ws/2006/05/trust/server",
    "http://schemas.sun.com/ws/2006/05/trust/client",
];

/// How Metro and WSS4J name a key store's password.
static PASSWORD_NAMES: LazyLock<Option<AhoCorasick>> = LazyLock::new(|| {
    AhoCorasick::new([
        "storepass",
        "keypass",
        "keystore.password",
        "truststore.password",
        "private.password",
    ])
    .ok()
});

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
            .any(|found| found.name() == "visibility" && found.value().trim() == "private")
    };
    if METRO_CONFIGURATION.contains(&element.namespace()) {
        Some("it configures Metro")
    } else if element.name() == "RampartConfig" {
        Some("it configures Rampart")
    } else if is_private() && element.lineage().any(|above| is_policy(above.namespace())) {
        Some("it is marked private")
    } else {
        None
    }
}

/// Where a password's name is followed by a value.
fn passwords(text: &str) -> impl Iterator<Item = usize> {
    let found = PASSWORD_NAMES.iter().flat_map(move |names| names.find_iter(text));
    let has_value = |end: usize| {
        let rest = text[end..].trim_start();
        rest.starts_with('=')
            || (text[..end].ends_with(".password") && rest.starts_with(['"', '\'']))
    };
    found.filter(move |name| has_value(name.end())).map(|name| name.start())
}

/// Passwords in assertions that rule 6 does not know.
pub(super) fn leftovers(file: &PromotedFile) -> Vec<Diagnostic> {
    let warn = |offset| {
        let hint = "Mark its assertion `visibility=\"private\"`, or remove it from the original.";
        Diagnostic::new(
            DiagnosticCode::Password,
            "the promoted contract seems to hold a key-store password",
            hint,
        )
        .at(Place::line(file.path(), file.lines().line(offset)))
    };
    passwords(file.text()).map(warn).collect()
}
