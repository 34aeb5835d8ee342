//! An attribute, or a condition on one, as XML. Proposals and bundles spell it alike.

use crate::base::xml::Element;
use crate::base::xml::strict::{fault, known, needed, optional, parsed, value};
use crate::base::xml::write::{element, given, text};
use crate::base::{Keyword, Result};
use crate::model::{AttributeDefinition, AttributePurpose, Bound, Pattern, PortableTerm, Test};

const TESTS: [&str; 6] = ["is", "below", "at-most", "above", "at-least", "like"];
pub(crate) const MARKS: [&str; 2] = ["scoped", "purpose"];

pub(crate) fn write_marks(own: &AttributeDefinition) -> Vec<(&'static str, Option<String>)> {
    vec![
        (MARKS[0], own.scoped.then(|| "true".to_owned())),
        (MARKS[1], own.purpose.and_then(|it| given(it.word()))),
    ]
}

pub(crate) fn read_marks(own: Element) -> Result<(bool, Option<AttributePurpose>)> {
    let scoped = optional(own, MARKS[0], |text| text.parse().ok())?;
    Ok((scoped.unwrap_or(false), optional(own, MARKS[1], Keyword::from_word)?))
}

pub(crate) fn write_definition(
    name: &str,
    own: &AttributeDefinition,
    test: Option<&Test>,
) -> String {
    let test = match test {
        Some(Test::Is(value)) => (TESTS[0], given(value)),
        Some(Test::Below(bound)) => (TESTS[1], given(bound.0)),
        Some(Test::AtMost(bound)) => (TESTS[2], given(bound.0)),
        Some(Test::Above(bound)) => (TESTS[3], given(bound.0)),
        Some(Test::AtLeast(bound)) => (TESTS[4], given(bound.0)),
        Some(Test::Like(pattern)) => (TESTS[5], given(pattern.items_text())),
        Some(Test::Any) | None => (TESTS[0], None),
    };
    let attributes = vec![
        ("name", given(&own.name)),
        test,
        ("uri", given(&own.uri)),
        ("type", given(own.value_type.word())),
        ("closed", given(own.values.is_some())),
        ("label", own.label.clone()),
        ("description", own.description.clone()),
    ];
    let values = own.values.iter().flatten().map(|value| text("value", Vec::new(), value));
    element(name, [attributes, write_marks(own)].concat(), values.collect())
}

pub(super) fn read_mention(mention: Element) -> Result<PortableTerm> {
    let bound = |key| parsed(mention, key).map(Bound);
    let stated = TESTS.iter().enumerate().filter(|(_, key)| mention.attribute(key).is_some());
    let test = match Vec::from_iter(stated)[..] {
        [] => Test::Any,
        [(0, key)] => Test::Is(parsed(mention, key)?),
        [(5, key)] => Test::Like(needed(mention, key, |text| Pattern::parse(text).ok())?.into()),
        [(index, key)] => {
            [Test::Below, Test::AtMost, Test::Above, Test::AtLeast][index - 1](bound(key)?)
        }
        _ => return Err(fault(mention, "a condition has one test".to_owned())),
    };
    Ok(PortableTerm { attribute: read_definition(mention, &TESTS)?, test })
}

pub(crate) fn read_definition(own: Element, further: &[&str]) -> Result<AttributeDefinition> {
    let is_closed: bool = parsed(own, "closed")?;
    let keys = [&["name", "uri", "type", "closed"], &MARKS[..], further].concat();
    known(own, &keys, if is_closed { &["value"] } else { &[] })?;
    let (scoped, purpose) = read_marks(own)?;
    Ok(AttributeDefinition {
        scoped,
        purpose,
        name: parsed(own, "name")?,
        uri: needed(own, "uri", |uri| {
            Some(uri.to_owned()).filter(|uri| !uri.is_empty() && uri.trim() == uri)
        })?,
        value_type: needed(own, "type", Keyword::from_word)?,
        values: is_closed.then(|| own.parts("value").map(Element::text).collect()),
        label: value(own, "label"),
        description: value(own, "description"),
    })
}
