//! `deprecations.xml`: the federated attributes and values that are being retired.

use super::archive::Files;
use super::content::{read_file, write_file};
use crate::base::Result;
use crate::base::xml::Element;
use crate::base::xml::strict::{fault, known, only, parsed, value};
use crate::base::xml::write::{element, given};
use crate::model::{AttributeDefinition, Deprecation, Federation, Successor};

const PATH: &str = "deprecations.xml";

/// Each with its attribute's URI.
pub(super) fn of(fed: &Federation) -> Vec<(String, Deprecation)> {
    let attributes = fed.attributes_of(None).map(|(_, own)| own);
    attributes
        .flat_map(|own| own.deprecated.iter().map(|it| (own.uri.clone(), it.clone())))
        .collect()
}

pub(super) fn write(all: &[(String, Deprecation)]) -> Option<(String, Vec<u8>)> {
    let term =
        |uri: &str, value: &Option<String>| vec![("uri", given(uri)), ("value", value.clone())];
    let one = |(uri, Deprecation { value, successor, until }): &(String, Deprecation)| {
        let successor = successor
            .iter()
            .map(|it| element("successor", term(&it.uri, &it.value), String::new()));
        let attributes = [term(uri, value), vec![("until", given(until))]].concat();
        element("deprecated", attributes, successor.collect())
    };
    (!all.is_empty())
        .then(|| (PATH.to_owned(), write_file("deprecations", all.iter().map(one).collect())))
}

pub(super) fn read(
    files: &Files,
    attributes: &[AttributeDefinition],
) -> Result<Vec<(String, Deprecation)>> {
    let uri = |own: Element| {
        let uri: String = parsed(own, "uri")?;
        match attributes.iter().any(|attribute| attribute.uri == uri) {
            true => Ok(uri),
            false => Err(fault(own, format!("the bundle has no attribute `{uri}`"))),
        }
    };
    let successor = |own: Element| {
        known(own, &["uri", "value"], &[])?;
        uri(own).map(|uri| Successor { uri, value: value(own, "value") })
    };
    let one = |own: Element| {
        known(own, &["uri", "value", "until"], &["successor"])?;
        let successor = only(own, "successor")?.map(successor).transpose()?;
        let (value, until) = (value(own, "value"), parsed(own, "until")?);
        Ok((uri(own)?, Deprecation { value, successor, until }))
    };
    let all = read_file(files, PATH, "deprecations", |root| {
        known(root, &[], &["deprecated"])?.children().map(one).collect()
    })?;
    Ok(all.unwrap_or_default())
}
