//! Standard attributes to start a federation from. Each is an ordinary table of attributes.

use serde::Serialize;

use super::importer::{Holds, Importer};

/// No file is one.
pub(crate) const VOCABULARY: Importer = Importer {
    title: "Built-in vocabulary",
    holds: Holds::Attributes,
    part_noun: "part",
    is_one_whole: false,
    advised_as: "",
    listed_as: "",
    read: |_, _| Ok(None),
};

/// A standard set of attributes, built into the program.
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Vocabulary {
    /// What [`ImportFile::vocabulary`](super::ImportFile::vocabulary) takes, such as `eduperson`.
    pub name: &'static str,
    /// Its name for people.
    pub title: &'static str,
    /// What sort of attributes it has.
    pub summary: &'static str,
    #[serde(skip)]
    pub(super) table: &'static str,
}

/// Every vocabulary, in the order to offer them.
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
