//! Elements as text that is equal only if they mean the same. Nothing here is signed or hashed.

use crate::base::xml::Element;
use crate::base::xml::namespaces::{is_schema, is_wsdl};

/// Attributes of WSDL and XML Schema whose values are qualified names.
const REFERENCES: [&str; 12] = [
    "base",
    "binding",
    "element",
    "extends",
    "interface",
    "itemType",
    "memberTypes",
    "message",
    "ref",
    "refer",
    "substitutionGroup",
    "type",
];

pub(super) fn is_prose(element: Element) -> bool {
    element.is(is_wsdl, "documentation")
        || (element.is(is_schema, "annotation")
            && element.children().all(|child| child.name() == "documentation"))
}

/// `leaves_out` is asked about every element in turn, and says whether to pass over it.
pub(super) fn write<'a>(
    element: Element<'a>,
    text: &mut String,
    leaves_out: &mut dyn FnMut(Element<'a>, &mut String) -> bool,
) {
    if is_prose(element) || leaves_out(element, text) {
        return;
    }
    *text += &opening(element);
    element.children().for_each(|child| write(child, text, leaves_out));
    text.push('>');
}

/// The element's name, attributes and own text.
pub(super) fn opening(element: Element) -> String {
    let value = |name: &str, value: &str| {
        if !REFERENCES.contains(&name) {
            return with_prefixes(element, value);
        }
        // An undeclared prefix resolves to nothing, as that of `urn:a` does.
        let resolve = |word: &str| match element.resolve(word) {
            (namespace, _) if namespace.is_empty() => format!("{word:?}"),
            resolved => format!("{resolved:?}"),
        };
        value.split_whitespace().map(resolve).collect()
    };
    let mut attributes: Vec<_> = (element.attributes())
        .filter(|found| found.declares().is_none())
        .map(|found| (found.namespace(), found.name(), value(found.name(), &found.value())))
        .collect();
    attributes.sort();
    let own = element.text();
    let own = if own.trim().is_empty() { String::new() } else { with_prefixes(element, &own) };
    format!("<{:?} {} {attributes:?} {own}", element.namespace(), element.name())
}

/// Any text may be a path or a name, which changes its meaning when a prefix does.
fn with_prefixes(element: Element, text: &str) -> String {
    let is_in_name = |c: char| c.is_alphanumeric() || "-_.".contains(c);
    let prefixes = (text.match_indices(':'))
        .filter_map(|(at, _)| text[..at].rsplit(|c| !is_in_name(c)).next())
        .filter(|prefix| !prefix.is_empty());
    let bound = Vec::from_iter(prefixes.filter_map(|prefix| element.namespace_of(prefix)));
    format!("{text:?}{bound:?}")
}
