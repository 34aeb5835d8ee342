//! Standard attributes to start a federation from. Each is an ordinary table of attributes.

use serde::Serialize;

use super::file::ImportFile;
use super::format::ImportFormat;
use super::part::ImportPart;
use super::table;
use crate::base::{Error, Result};

#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Vocabulary {
    pub name: &'static str,
    pub title: &'static str,
    pub summary: &'static str,
    #[serde(skip)]
    table: &'static str,
}

pub const VOCABULARIES: [Vocabulary; 3] = [
    Vocabulary {
        name: "eduperson",
        title: "eduPerson",
        summary: "Affiliations, entitlements and identifiers of research and education",
        table: include_str!("vocabularies/eduperson.csv"),
    },
    Vocabulary {
        name: "ldap",
        title: "LDAP person",
        summary: "Names, addresses and posts, as directories hold them",
        table: include_str!("vocabularies/ldap.csv"),
    },
    Vocabulary {
        name: "ws-identity",
        title: "WS-* identity claims",
        summary: "The claims that AD FS, WCF and Apache CXF know",
        table: include_str!("vocabularies/ws-identity.csv"),
    },
];

impl ImportFile {
    /// One of the [`VOCABULARIES`], by name.
    pub fn vocabulary(name: &str) -> Result<Self> {
        let found = VOCABULARIES.iter().find(|known| known.name.eq_ignore_ascii_case(name));
        let names = VOCABULARIES.iter().map(|known| known.name);
        let vocabulary = found.ok_or_else(|| Error::unknown("vocabulary", name, names))?;
        let mut part = ImportPart::default();
        if let Some(sheet) = table::read_text(vocabulary.table)?.sheet {
            let table = table::HeadedSheet::of(&sheet, super::format::ImportAs::Attributes)?;
            part.attributes = table::attributes(&table, &mut Vec::new())?;
        }
        let name = vocabulary.title.to_owned();
        Ok(Self { name, format: ImportFormat::Vocabulary, parts: vec![part], notes: Vec::new() })
    }
}
