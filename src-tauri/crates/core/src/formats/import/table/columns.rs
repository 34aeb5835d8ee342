//! The columns that mean something, how they are spelled, and what the user says of the others.

use serde::{Deserialize, Serialize};

use crate::base::Error;
use crate::formats::import::importer::ImportAs;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Column {
    LocalAttribute,
    LocalValue,
    FederatedAttribute,
    FederatedValue,
    Conditions,
    Direction,
    Except,
    IgnoreCase,
    Scoped,
    Name,
    Uri,
    Type,
    Source,
    Values,
    Value,
    Label,
    Description,
    User,
    Attribute,
    Holds,
}

/// A column's spellings. The first is its own, and where several are there the earliest counts.
pub(super) type Spellings = &'static [(Column, &'static [&'static str])];

#[rustfmt::skip]
pub(super) const MAPPING: Spellings = &[
    (Column::LocalAttribute, &[
        "local attribute", "localattributes", "localclaim", "localattr", "localattributename",
        "ourattribute", "ourclaim", "ownattribute", "internalattribute", "domainattribute",
    ]),
    (Column::LocalValue, &[
        "local value", "localvalues", "ourvalue", "ownvalue", "internalvalue", "domainvalue",
    ]),
    (Column::FederatedAttribute, &[
        "federated attribute", "federatedattributes", "federationattribute", "federatedclaim",
        "federatedattributename", "theirattribute", "theirclaim", "externalattribute",
    ]),
    (Column::FederatedValue, &[
        "federated value", "federatedvalues", "federationvalue", "theirvalue", "externalvalue",
    ]),
    (Column::Conditions, &["conditions", "condition", "when", "if", "onlyif", "onlywhen"]),
    (Column::Direction, &["direction"]),
    (Column::Except, &["except"]),
    (Column::IgnoreCase, &["ignore case"]),
];
const ATTRIBUTES: Spellings = &[
    (Column::Name, &["name", "attribute", "attributename", "friendlyname"]),
    (Column::Uri, &["uri", "attributeuri", "claimuri", "claimtype", "urn"]),
    (Column::Type, &["type", "datatype", "valuetype"]),
    (Column::Source, &["source"]),
    (Column::Values, &["values", "allowedvalues", "possiblevalues"]),
    (Column::Value, &["value"]),
    (Column::Label, &["label", "displayname"]),
    (Column::Description, &["description"]),
    (Column::Scoped, &["scoped"]),
];
/// An account's name comes before a person's, which two people may share.
#[rustfmt::skip]
pub(crate) const USER_TITLES: &[&str] = &[
    "user", "username", "login", "userid", "uid", "samaccountname", "accountname", "loginname",
    "logonname", "userlogonname", "userprincipalname", "upn", "eppn", "edupersonprincipalname",
    "name",
];
const USERS: Spellings = &[
    (Column::User, USER_TITLES),
    (Column::Attribute, &["attribute"]),
    (Column::Value, &["value"]),
    (Column::Holds, &["holds", "claims"]),
];

/// A title without case, separators and a remark in brackets.
pub(crate) fn key(title: &str) -> String {
    let title = title.split('(').next().unwrap_or(title);
    title.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether a title's [`key`] is this spelling.
pub(super) fn spells(key: &str, word: &str) -> bool {
    key.bytes().eq(word.bytes().filter(|&byte| byte != b' '))
}

pub(super) fn spellings(reading: ImportAs) -> Spellings {
    match reading {
        ImportAs::Attributes => ATTRIBUTES,
        ImportAs::Outbound | ImportAs::Inbound | ImportAs::Both => MAPPING,
        ImportAs::Users => USERS,
    }
}

impl ImportAs {
    /// What a column can be taken for. In a table of users it can be an attribute too.
    pub fn columns(self) -> Vec<&'static str> {
        spellings(self).iter().map(|(_, words)| words[0]).collect()
    }
}

/// What the user says that a column is.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ColumnChoice {
    /// Its title, or its letter.
    pub column: String,
    /// One of [`ImportAs::columns`], an attribute, or `ignore`.
    pub means: String,
}

impl ColumnChoice {
    /// What `means` is for a column that is not to be read.
    pub const IGNORE: &str = "ignore";

    /// Neither is checked until a table is read with it.
    pub fn new(column: impl Into<String>, means: impl Into<String>) -> Self {
        Self { column: column.into(), means: means.into() }
    }
}

/// Marks an error that saying which column is which would mend.
pub(crate) fn choosable(error: Error) -> Error {
    error.on("columns")
}
