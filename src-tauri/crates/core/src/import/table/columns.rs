//! The columns that mean something, how they are spelled, and what the user says of the others.

use serde::{Deserialize, Serialize};

use super::header::{HEADER_ROWS, likely_header};
use super::{Cell, Sheet};
use crate::import::ImportAs;
use crate::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::import) enum Column {
    LocalAttribute,
    LocalValue,
    FederatedAttribute,
    FederatedValue,
    Conditions,
    Direction,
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
];
/// An account's name comes before a person's, which two people may share.
#[rustfmt::skip]
pub(in crate::import) const USER_TITLES: &[&str] = &[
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
pub(in crate::import) fn key(title: &str) -> String {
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
    pub const IGNORE: &str = "ignore";

    pub fn new(column: impl Into<String>, means: impl Into<String>) -> Self {
        Self { column: column.into(), means: means.into() }
    }
}

/// Marks an error that saying which column is which would mend.
pub(in crate::import) fn choosable(error: Error) -> Error {
    error.on("columns")
}

pub(super) fn letters(at: usize) -> String {
    rust_xlsxwriter::column_number_to_name(at as u16)
}

impl Sheet {
    /// The titles of the row that is most likely the header. An untitled column has none.
    pub fn titles(&self) -> Vec<String> {
        let header = likely_header(self);
        let below = self.rows.get(header..).unwrap_or_default();
        let last = below.iter().filter_map(|row| row.cells.iter().rposition(|it| !it.is_empty()));
        let width = last.max().map_or(0, |at| at + 1);
        (0..width).map(|at| below[0].cell(at).raw.trim().to_owned()).collect()
    }

    /// The sheet with the titles that the user gives its columns.
    pub fn retitled(&self, choices: &[ColumnChoice], reading: ImportAs) -> Result<Self> {
        let by_title = |row: usize, title: &str| {
            let cells = self.rows.get(row)?.cells.iter().map(|cell| cell.raw.trim());
            let wanted = title.trim().to_lowercase();
            cells.map(str::to_lowercase).position(|it| it == wanted && !it.is_empty())
        };
        let titled = |row: usize, it: &ColumnChoice| {
            by_title(row, &it.column).or_else(|| by_title(row, &it.means))
        };
        let holds_all = |row: &usize| choices.iter().all(|it| titled(*row, it).is_some());
        let likely = likely_header(self);
        let header = [likely].into_iter().chain(0..HEADER_ROWS).find(holds_all).unwrap_or(likely);
        let width = self.titles().len().max(self.rows.get(header).map_or(0, |it| it.cells.len()));
        let find = |text: &str| {
            by_title(header, text).or_else(|| (0..width).find(|&at| letters(at) == text.trim()))
        };
        let is_meaning = |text: &str| {
            let mut words = reading.columns().into_iter().chain([ColumnChoice::IGNORE]);
            words.any(|word| spells(&key(text), word))
        };
        let mut sheet = Self { header: Some(header), ..self.clone() };
        let mut chosen = Vec::new();
        for ColumnChoice { column, means } in choices {
            // On a command line, either may be written first.
            let is_reversed = find(means).is_some()
                && (find(column).is_none() || (is_meaning(column) && !is_meaning(means)));
            let (column, means) = if is_reversed { (means, column) } else { (column, means) };
            let titles = self.rows.get(header).into_iter().flat_map(|row| &row.cells);
            let unknown = || Error::unknown("column", column, titles.map(|it| it.raw.trim()));
            let at = find(column).ok_or_else(unknown).map_err(choosable)?;
            if reading != ImportAs::Users && !is_meaning(means) {
                return Err(choosable(Error::unknown("kind of column", means, reading.columns())));
            }
            chosen.push((at, means));
        }
        for &(at, means) in &chosen {
            let cells = &mut sheet.rows[header].cells;
            cells.resize(cells.len().max(at + 1), Cell::default());
            if key(means) == ColumnChoice::IGNORE {
                sheet.ignored.push(at);
            } else {
                cells[at] = Cell::of(means.trim());
            }
        }
        Ok(sheet)
    }
}
