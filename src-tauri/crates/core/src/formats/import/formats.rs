//! The table of import formats. A new one is a file with an [`Importer`], and a line here.

use std::collections::BTreeMap;

use serde::Serialize;

use super::importer::{Holds, Importer};
use super::{keycloak, ldap, metadata, shibboleth, table, token, vocabularies, wso2};

macro_rules! formats {
    ($($format:ident = $number:literal, $importer:path;)+) => {
        /// A kind of file that can be imported. It is told from the content.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
        #[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
        #[non_exhaustive]
        #[serde(rename_all = "kebab-case")]
        pub enum ImportFormat {
            $(#[doc = "One of the formats in `docs/importing.md`."] $format = $number),+
        }

        impl ImportFormat {
            pub(super) const ALL: &[Self] = &[$(Self::$format),+];

            pub(crate) fn importer(self) -> &'static Importer {
                match self {
                    $(Self::$format => &$importer),+
                }
            }
        }
    };
}

// In the order in which they are tried. The numbers were released, and order the lists.
formats! {
    WsFederationMetadata = 0, metadata::WS_FEDERATION_METADATA;
    SamlMetadata = 1, metadata::SAML_METADATA;
    SamlToken = 2, token::SAML_TOKEN;
    Keycloak = 6, keycloak::KEYCLOAK_REALM;
    LdapSchema = 4, ldap::LDAP_SCHEMA;
    Ldif = 10, ldap::LDAP_ENTRIES;
    Shibboleth = 3, shibboleth::SHIBBOLETH;
    Wso2 = 5, wso2::WSO2_CLAIMS;
    Table = 7, table::TABLE;
    Workbook = 8, table::WORKBOOK;
    Vocabulary = 9, vocabularies::VOCABULARY;
}

impl ImportFormat {
    /// Such as `SAML metadata`.
    pub fn title(self) -> &'static str {
        self.importer().title
    }

    /// What users call one of its parts.
    pub fn part_noun(self) -> &'static str {
        self.importer().part_noun
    }

    /// Whether its parts are sheets of rows and columns.
    pub fn is_tabular(self) -> bool {
        self.importer().holds == Holds::Table
    }

    /// A sentence that names every kind of file that can be imported.
    pub fn advice() -> String {
        let mut all =
            Vec::from_iter(Self::importers().map(|it| it.advised_as).filter(|it| !it.is_empty()));
        let last = all.pop().unwrap_or_default();
        format!("Choose {}, or {last}.", all.join(", "))
    }

    /// What one may want to import, each with the kinds of file that have it.
    pub fn by_content() -> Vec<(&'static str, String)> {
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for importer in Self::importers().filter(|it| !it.listed_as.is_empty()) {
            let group = match importer.holds {
                Holds::TokenService => (0, "A domain"),
                Holds::Attributes => (1, "Attributes"),
                Holds::Subject | Holds::Accounts => (2, "Users"),
                Holds::Table => (3, "Tables"),
            };
            groups.entry(group).or_default().push(importer.listed_as);
        }
        groups.into_iter().map(|((_, heading), words)| (heading, words.join(", "))).collect()
    }

    fn importers() -> impl Iterator<Item = &'static Importer> {
        let mut all = Self::ALL.to_vec();
        all.sort_by_key(|&format| format as u8);
        all.into_iter().map(Self::importer)
    }
}
