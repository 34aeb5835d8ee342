//! Writes indented XML, in which users' text stays text.

use super::text::escape;

pub(crate) const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// One with no value is left out.
pub(crate) type Attributes = Vec<(&'static str, Option<String>)>;

pub(crate) fn given(value: impl ToString) -> Option<String> {
    Some(value.to_string())
}

pub(crate) fn spelled(attributes: Attributes, separator: &str) -> String {
    attributes
        .into_iter()
        .filter_map(|(key, value)| Some(format!("{separator}{key}=\"{}\"", escape(&value?))))
        .collect()
}

/// Each child is indented one step further; no text has a raw line break.
pub(crate) fn element(name: &str, attributes: Attributes, children: String) -> String {
    match (spelled(attributes, " "), children.is_empty()) {
        (attributes, true) => format!("<{name}{attributes}/>\n"),
        (attributes, false) => format!("<{name}{attributes}>\n{}</{name}>\n", indented(&children)),
    }
}

pub(crate) fn indented(lines: &str) -> String {
    lines.lines().map(|line| format!("  {line}\n")).collect()
}

pub(crate) fn text(name: &str, attributes: Attributes, text: &str) -> String {
    format!("<{name}{}>{}</{name}>\n", spelled(attributes, " "), escape(text))
}
