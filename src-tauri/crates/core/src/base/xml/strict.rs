//! Reads Entente's own XML files, of which nothing unknown is passed over.

use super::document::Element;
use crate::base::error::{Error, ErrorCode, Place, Result};

pub(crate) fn fault(element: Element, what: String) -> Error {
    Error::new(ErrorCode::Malformed, what)
        .hint("Ask its sender to export it again, and check that you both run the same Entente.")
        .at(Place::line("", element.line()))
}

/// The element, if it has no other attributes and children than these.
pub(crate) fn known<'a>(
    element: Element<'a>,
    keys: &[&str],
    children: &[&str],
) -> Result<Element<'a>> {
    let attributes = element.attributes().filter(|own| own.declares().is_none());
    let key = attributes
        .filter(|own| !keys.contains(&own.name()) || !own.namespace().is_empty())
        .map(|own| own.name())
        .next();
    let is_ours = |child: &Element| {
        children.contains(&child.name())
            && (child.namespace() == element.namespace() || child.name() == "Signature")
    };
    match key.or_else(|| element.children().find(|child| !is_ours(child)).map(Element::name)) {
        Some(name) => {
            Err(fault(element, format!("`{name}` has no meaning in `{}`", element.name())))
        }
        None => Ok(element),
    }
}

pub(crate) fn value(element: Element, key: &str) -> Option<String> {
    element.attribute(key).map(|found| found.value().into_owned())
}

pub(crate) fn optional<T>(
    element: Element,
    key: &str,
    read: impl Fn(&str) -> Option<T>,
) -> Result<Option<T>> {
    value(element, key)
        .map(|text| {
            read(&text).ok_or_else(|| fault(element, format!("`{key}` cannot be `{text}`")))
        })
        .transpose()
}

pub(crate) fn needed<T>(
    element: Element,
    key: &str,
    read: impl Fn(&str) -> Option<T>,
) -> Result<T> {
    optional(element, key, read)?
        .ok_or_else(|| fault(element, format!("`{}` lacks `{key}`", element.name())))
}

pub(crate) fn parsed<T: std::str::FromStr>(element: Element, key: &str) -> Result<T> {
    needed(element, key, |text| text.parse().ok())
}

pub(crate) fn only<'a>(parent: Element<'a>, name: &'a str) -> Result<Option<Element<'a>>> {
    parent.parts(name).nth(1).map_or(Ok(parent.parts(name).next()), |second| {
        Err(fault(second, format!("`{name}` is given twice")))
    })
}

/// Whether this release can read a file of this `kind`, judging by its root's `format`.
pub(crate) fn check_format(root: Element, kind: &str, newest: u32) -> Result<()> {
    let format: u32 = parsed(root, "format")?;
    if (1..=newest).contains(&format) {
        return Ok(());
    }
    let message = format!("this {kind} has format {format}, and this Entente reads up to {newest}");
    Err(Error::new(ErrorCode::Newer, message).hint("Update Entente to open it."))
}
