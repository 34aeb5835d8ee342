//! `marks.xml`: which federated attributes are scoped, and which are identities. It is a file of its
//! own, since earlier releases refuse what they do not know in the list of attributes.

use super::archive::Files;
use super::content::{read_file, write_file};
use crate::base::Result;
use crate::base::xml::strict::{fault, known, parsed};
use crate::base::xml::write::{element, given};
use crate::formats::proposal::{MARKS, read_marks, write_marks};
use crate::model::AttributeDefinition;

const PATH: &str = "marks.xml";

pub(super) fn write(attributes: &[AttributeDefinition]) -> Option<(String, Vec<u8>)> {
    let one = |own: &AttributeDefinition| {
        element(
            "attribute",
            [vec![("uri", given(&own.uri))], write_marks(own)].concat(),
            String::new(),
        )
    };
    let all = String::from_iter(attributes.iter().filter(|own| own.is_marked()).map(one));
    (!all.is_empty()).then(|| (PATH.to_owned(), write_file("marks", all)))
}

pub(super) fn read(files: &Files, attributes: &mut [AttributeDefinition]) -> Result<()> {
    let marked = read_file(files, PATH, "marks", |root| {
        for own in known(root, &[], &["attribute"])?.children() {
            let uri: String = parsed(known(own, &[&["uri"], &MARKS[..]].concat(), &[])?, "uri")?;
            let attribute = attributes.iter_mut().find(|attribute| attribute.uri == uri);
            let attribute = attribute
                .ok_or_else(|| fault(own, format!("the bundle has no attribute `{uri}`")))?;
            (attribute.scoped, attribute.purpose) = read_marks(own)?;
        }
        Ok(())
    });
    marked.map(drop)
}
