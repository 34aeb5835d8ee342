//! The formats that can be imported, and what a file can be imported as.

use serde::{Deserialize, Serialize};

use crate::base::{Error, ErrorCode, Keyword, Place};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "ForeignFormat"))]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum ImportFormat {
    WsFederationMetadata,
    SamlMetadata,
    SamlToken,
    Shibboleth,
    LdapSchema,
    Wso2,
    Keycloak,
    Table,
    Workbook,
    Vocabulary,
    Ldif,
}

impl ImportFormat {
    pub fn title(self) -> &'static str {
        match self {
            Self::WsFederationMetadata => "WS-Federation metadata",
            Self::SamlMetadata => "SAML metadata",
            Self::SamlToken => "SAML token",
            Self::Shibboleth => "Shibboleth attributes",
            Self::LdapSchema => "LDAP schema",
            Self::Ldif => "LDAP entries",
            Self::Wso2 => "WSO2 claim configuration",
            Self::Keycloak => "Keycloak realm export",
            Self::Table => "Table",
            Self::Workbook => "Workbook",
            Self::Vocabulary => "Built-in vocabulary",
        }
    }

    /// What users call one of its parts.
    pub fn part_noun(self) -> &'static str {
        match self {
            Self::WsFederationMetadata | Self::SamlMetadata => "entity",
            Self::SamlToken => "subject",
            Self::Wso2 => "dialect",
            Self::Keycloak => "realm",
            Self::Workbook => "sheet",
            _ => "part",
        }
    }

    /// Whether its parts are unrelated, so that taking them all is rarely what is meant.
    pub(super) fn needs_choice(self) -> bool {
        !matches!(self, Self::Wso2 | Self::SamlToken)
    }
}

pub(super) const KINDS: &str = "Choose WS-Federation or SAML metadata, a SAML token, a Shibboleth attribute \
    map or registry, an LDAP schema or entries, a WSO2 claim configuration, a Keycloak realm export, or a \
    table with a header row.";

pub(crate) fn wrong_kind(message: impl Into<String>) -> Error {
    Error::new(ErrorCode::WrongKind, message)
}

pub(crate) fn entries_only() -> Error {
    wrong_kind("this LDAP file defines no attribute types")
        .hint("It holds directory entries: import it as users.")
}

pub(super) fn malformed(line: u32, message: impl Into<String>, hint: &str) -> Error {
    Error::new(ErrorCode::Malformed, message).hint(hint).at(Place::line("", line))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum ImportAs {
    Attributes,
    Outbound,
    Inbound,
    /// Each row in the direction that it states, or else both ways.
    Both,
    Users,
}

impl ImportAs {
    pub const ALL: [Self; 5] =
        [Self::Attributes, Self::Outbound, Self::Inbound, Self::Both, Self::Users];
}

impl Keyword for ImportAs {
    const WORDS: &'static [(Self, &'static str)] = &[
        (Self::Attributes, "attributes"),
        (Self::Outbound, "outbound"),
        (Self::Inbound, "inbound"),
        (Self::Both, "both"),
        (Self::Users, "users"),
    ];
}
