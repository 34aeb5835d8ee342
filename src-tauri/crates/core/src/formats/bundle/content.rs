//! All that a bundle is made from.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::sync::Arc;

use jiff::Timestamp;

use crate::base::text::{hex, is_xml_character};
use crate::base::xml::strict::fault;
use crate::base::xml::write::{DECLARATION, element, given};
use crate::base::xml::{Document, Element};
use crate::base::{Error, ErrorCode, Result};
use crate::contract::Contract;
use crate::model::{
    Attribute, AttributeDefinition, BorderSummary, Certificate, Deprecation, Federation, Settings,
};

/// All that a bundle is made from. Nothing of a domain's own has a place here.
#[derive(Debug, Clone)]
pub(crate) struct Content {
    pub(crate) date: Timestamp,
    pub(crate) settings: Settings,
    pub(crate) attributes: Vec<AttributeDefinition>,
    pub(crate) services: Vec<Published>,
    /// `None` if the release that made it listed none.
    pub(crate) members: Option<Members>,
    /// All that sign bundles, its own signer among them; or none.
    pub(crate) signers: Vec<Certificate>,
    /// Each with its attribute's URI.
    pub(crate) deprecations: Vec<(String, Deprecation)>,
}

impl Content {
    pub(crate) fn present_members(&self) -> &[Member] {
        self.members.as_ref().map_or(&[], |members| &members.present)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Members {
    pub(crate) present: Vec<Member>,
    /// The names of those that have left.
    pub(crate) former: Vec<String>,
}

#[derive(Debug, Clone)]
pub(crate) struct Member {
    pub(crate) name: String,
    pub(crate) summary: Option<Arc<BorderSummary>>,
}

#[derive(Debug, Clone)]
pub(crate) struct Published {
    pub(crate) domain: String,
    pub(crate) name: String,
    pub(crate) version: u32,
    /// The federation's token service when it was published.
    pub(crate) issuer: String,
    /// For a contract with no operations to name them.
    pub(crate) actions: Vec<String>,
    /// Where its files are in the zip, without a final `/`.
    pub(super) folder: String,
    pub(crate) contract: Arc<Contract>,
}

impl Published {
    pub(crate) fn qualified_name(&self) -> String {
        format!("{}/{}", self.domain, self.name)
    }

    /// The path in the zip of one of its contract's files.
    pub(super) fn path_of(&self, file: &str) -> String {
        format!("{}/{file}", self.folder)
    }
}

pub(super) fn sha256(bytes: &[u8]) -> String {
    hex(&crate::base::signing::digest_of(bytes))
}

/// A path of the zip as a relative URL.
pub(crate) fn link(path: &str) -> String {
    use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
    const UNSAFE: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    utf8_percent_encode(path, UNSAFE).to_string()
}

pub(crate) const NAMESPACE: &str = "urn:entente:bundle";

/// One of the bundle's own XML files.
pub(super) fn write_file(root: &str, children: String) -> Vec<u8> {
    (DECLARATION.to_owned() + &element(root, vec![("xmlns", given(NAMESPACE))], children)).into()
}

/// What `read` makes of such a file's root, if the bundle has the file.
pub(super) fn read_file<T>(
    files: &BTreeMap<String, Vec<u8>>,
    path: &str,
    root: &str,
    read: impl FnOnce(Element) -> Result<T>,
) -> Result<Option<T>> {
    let parse = |bytes: &Vec<u8>| {
        let document = Document::parse(bytes)?;
        match document.root() {
            found if found.is_in(NAMESPACE, root) => read(found),
            found => Err(fault(found, format!("`{root}` is expected here"))),
        }
    };
    files.get(path).map(parse).transpose().map_err(|error| {
        let is_named = error.place.as_ref().is_some_and(|place| !place.file.is_empty());
        if is_named { error } else { error.named(path) }
    })
}

pub(super) fn definitions(fed: &Federation) -> Vec<AttributeDefinition> {
    fed.attributes_of(None).map(|(_, own)| definition(own)).collect()
}

/// A label or a description may hold control characters, which XML cannot.
fn definition(attribute: &Attribute) -> AttributeDefinition {
    let mut own = AttributeDefinition::of(attribute);
    for words in own.label.iter_mut().chain(&mut own.description) {
        *words = words.replace(|c| !is_xml_character(c), " ");
    }
    own
}

pub(super) fn tampered(why: impl Display) -> Error {
    Error::new(ErrorCode::Signature, format!("this bundle is not as it was signed: {why}"))
        .hint("Do not rely on it. Ask the federation for it again.")
}
