//! Finding a table's header, whatever stands above it and however it is spelled.

use super::{Cell, Sheet, SheetRow};
use crate::import::{ImportAs, wrong_kind};
use crate::{Error, Result};

/// How far down the header may be.
pub(super) const HEADER_ROWS: usize = 50;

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

/// A column's spellings, as [`key`] gives them. Where several are there, the earliest counts.
type Spellings = &'static [(Column, &'static [&'static str])];

const MAPPING: Spellings = &[
    (
        Column::LocalAttribute,
        &["localattribute", "localattributes", "localclaim", "localattr", "localattributename"],
    ),
    (Column::LocalValue, &["localvalue", "localvalues"]),
    (
        Column::FederatedAttribute,
        &[
            "federatedattribute",
            "federatedattributes",
            "federationattribute",
            "federatedclaim",
            "federatedattributename",
        ],
    ),
    (Column::FederatedValue, &["federatedvalue", "federatedvalues", "federationvalue"]),
    (Column::Conditions, &["conditions", "condition", "when", "if", "onlyif"]),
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
const USERS: Spellings = &[
    (Column::User, &["user", "username", "login", "userid", "name", "uid", "samaccountname"]),
    (Column::Attribute, &["attribute"]),
    (Column::Value, &["value"]),
    (Column::Holds, &["holds", "claims"]),
];

/// A title without case, separators and a remark in brackets.
fn key(title: &str) -> String {
    let title = title.split('(').next().unwrap_or(title);
    title.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn spellings(reading: ImportAs) -> Spellings {
    match reading {
        ImportAs::Attributes => ATTRIBUTES,
        ImportAs::Outbound | ImportAs::Inbound | ImportAs::Both => MAPPING,
        ImportAs::Users => USERS,
    }
}

/// A sheet with its header found.
pub(in crate::import) struct Headed<'a> {
    sheet: &'a Sheet,
    position: usize,
    columns: Vec<(Column, usize)>,
}

/// A row below the header.
#[derive(Clone, Copy)]
pub(in crate::import) struct Entry<'a> {
    table: &'a Headed<'a>,
    row: &'a SheetRow,
}

fn find(sheet: &Sheet, reading: ImportAs) -> Option<Headed<'_>> {
    let candidates = sheet.rows.iter().take(HEADER_ROWS).enumerate().map(|(position, row)| {
        let keys: Vec<String> = row.cells.iter().map(|cell| key(&cell.raw)).collect();
        let column = |&(column, words): &(Column, &[&str])| {
            Some((column, words.iter().find_map(|word| keys.iter().position(|key| key == word))?))
        };
        Headed { sheet, position, columns: spellings(reading).iter().filter_map(column).collect() }
    });
    let is_enough = |table: &Headed| match reading {
        ImportAs::Attributes => table.has(Column::Name) || table.has(Column::Uri),
        ImportAs::Users => table.has(Column::User),
        _ => table.has(Column::LocalAttribute) || table.has(Column::FederatedAttribute),
    };
    // A title may be one of the words too, but it stands alone in its row. Below the first row
    // that is more than a title, the same words are data.
    let mut candidates = candidates.filter(is_enough).peekable();
    let first = candidates.peek().map(|table| (table.position, table.columns.clone()));
    candidates
        .find(|table| table.titles().count() > 1)
        .or_else(|| first.map(|(position, columns)| Headed { sheet, position, columns }))
}

/// How well the sheet is headed, for comparing ways to split a text.
pub(super) fn header_score(sheet: &Sheet) -> Option<(usize, usize)> {
    let found = ImportAs::ALL.into_iter().filter_map(|reading| find(sheet, reading));
    found.map(|table| (table.columns.len(), table.titles().count())).max()
}

pub(in crate::import) fn fits(sheet: &Sheet, reading: ImportAs) -> bool {
    find(sheet, reading).is_some()
}

/// What a cell of the column `direction` says.
pub(in crate::import) fn direction(cell: &Cell) -> Result<Option<ImportAs>> {
    match cell.text()?.to_lowercase().as_str() {
        "" => Ok(None),
        "both" | "↔" | "<->" => Ok(Some(ImportAs::Both)),
        "outbound" | "out" => Ok(Some(ImportAs::Outbound)),
        "inbound" | "in" => Ok(Some(ImportAs::Inbound)),
        other => Err(Error::unknown("direction", other, ["outbound", "inbound", "both"])),
    }
}

/// What the sheet may be, the likeliest first.
pub(in crate::import) fn readings(sheet: &Sheet) -> Vec<ImportAs> {
    let likelihood = |reading: ImportAs| {
        let table = find(sheet, reading)?;
        Some(match reading {
            ImportAs::Outbound | ImportAs::Inbound | ImportAs::Both => {
                4 + u8::from(table.stated_direction() == Some(reading))
            }
            ImportAs::Users if key(table.title(table.columns.first()?.1)) != "name" => 3,
            ImportAs::Attributes if table.columns.len() > 1 => 2,
            ImportAs::Users if table.titles().count() > 1 => 1,
            _ => 0,
        })
    };
    let mut found: Vec<_> =
        ImportAs::ALL.into_iter().filter_map(|it| Some((likelihood(it)?, it))).collect();
    found.sort_by_key(|&(likelihood, _)| std::cmp::Reverse(likelihood));
    found.into_iter().map(|(_, reading)| reading).collect()
}

impl<'a> Headed<'a> {
    pub fn of(sheet: &'a Sheet, reading: ImportAs) -> Result<Self> {
        let table = find(sheet, reading).ok_or_else(|| {
            let (what, columns) = match reading {
                ImportAs::Attributes => ("attributes", "`name` or `uri`"),
                ImportAs::Users => ("users", "`user`, and one for each attribute"),
                _ => ("a mapping", MAPPING_TITLES),
            };
            wrong_kind(format!("none of the first {HEADER_ROWS} rows is a header for {what}"))
                .hint(format!("Begin the table with a row that names its columns: {columns}."))
        })?;
        table.check_repeats()?;
        if spellings(reading) == MAPPING {
            table.check_mapping()?;
        }
        table.check_widths()?;
        Ok(table)
    }

    /// What its rows say taken together, or else what the sheet's name says.
    fn stated_direction(&self) -> Option<ImportAs> {
        let stated = |cell: &Cell| direction(cell).ok().flatten();
        let cells = self.entries().map(|entry| entry.cell(self.position(Column::Direction)));
        let together = |a, b| if a == b { a } else { ImportAs::Both };
        let named = || stated(&Cell::of(self.sheet.name.as_deref()?));
        cells.filter_map(stated).reduce(together).or_else(named)
    }

    fn header(&self) -> &'a SheetRow {
        &self.sheet.rows[self.position]
    }

    pub fn title(&self, at: usize) -> &'a str {
        self.header().cells.get(at).map_or("", |cell| cell.raw.trim())
    }

    fn titles(&self) -> impl Iterator<Item = (usize, &'a str)> {
        let titles = self.header().cells.iter().map(|cell| cell.raw.trim()).enumerate();
        titles.filter(|(_, title)| !title.is_empty())
    }

    /// The titled columns that have no fixed meaning.
    pub fn others(&self) -> impl Iterator<Item = (usize, &'a str)> {
        self.titles().filter(|(at, _)| self.columns.iter().all(|(_, known)| known != at))
    }

    pub fn position(&self, column: Column) -> Option<usize> {
        self.columns.iter().find(|(known, _)| *known == column).map(|&(_, at)| at)
    }

    pub fn has(&self, column: Column) -> bool {
        self.position(column).is_some()
    }

    /// Without the header, which pasting tables together repeats.
    pub fn entries(&'a self) -> impl Iterator<Item = Entry<'a>> {
        let is_header = |row: &SheetRow| {
            self.titles().count() > 1
                && self.titles().all(|(at, t)| row.cells.get(at).is_some_and(|c| c.raw.trim() == t))
        };
        let rows = self.sheet.rows[self.position + 1..].iter().filter(move |row| !is_header(row));
        rows.map(|row| Entry { table: self, row })
    }

    pub fn fault(&self, at: Option<usize>, error: Error) -> Error {
        self.sheet.locate(error, self.header().number, at.map(|at| (at, self.title(at))))
    }

    fn check_repeats(&self) -> Result<()> {
        let is_repeat = |&(_, title): &(usize, &str)| {
            self.columns.iter().any(|&(_, at)| key(self.title(at)) == key(title))
        };
        self.others().find(is_repeat).map_or(Ok(()), |(at, _)| {
            let error = Error::invalid("this column is there twice").hint("Remove or rename one.");
            Err(self.fault(Some(at), error))
        })
    }

    /// Passing over a misspelled column of values or conditions would widen every row.
    fn check_mapping(&self) -> Result<()> {
        let missing = || MAPPING[..5].iter().filter(|(column, _)| !self.has(*column));
        for (at, title) in self.others() {
            let is_near = |word: &str| {
                key(title).contains(word) || { strsim::osa_distance(&key(title), word) <= 2 }
            };
            if missing().any(|(_, words)| is_near(words[0])) || key(title).contains("condition") {
                let error = Error::invalid(format!("`{title}` is nearly the name of a column"))
                    .hint(format!("Write {MAPPING_TITLES} or `conditions`, or name it otherwise."));
                return Err(self.fault(Some(at), error));
            }
        }
        let only_attributes = self.has(Column::LocalAttribute)
            && self.has(Column::FederatedAttribute)
            && !self.has(Column::LocalValue)
            && !self.has(Column::FederatedValue)
            && self.others().next().is_none();
        let names = ["local attribute", "local value", "federated attribute", "federated value"];
        let absent = MAPPING.iter().zip(names).find(|((column, _), _)| !self.has(*column));
        absent.filter(|_| !only_attributes).map_or(Ok(()), |(_, name)| {
            let error = Error::invalid(format!("the column `{name}` is missing"))
                .hint(format!("A mapping has the columns {MAPPING_TITLES}."));
            Err(self.fault(None, error))
        })
    }

    /// In a text, a cell past the header means that a delimiter has cut a value in two.
    fn check_widths(&self) -> Result<()> {
        let width = self.titles().last().map_or(0, |(at, _)| at + 1).max(self.header().cells.len());
        let rows = self.sheet.rows[self.position..].iter().filter(|_| self.sheet.name.is_none());
        for row in rows {
            if let Some(at) = (width..row.cells.len()).find(|&at| !row.cells[at].is_empty()) {
                let error = Error::invalid("this row has more cells than the header")
                    .hint("Put a value that holds the delimiter in quotes: \"CN=Staff,O=X\".");
                return Err(self.sheet.locate(error, row.number, Some((at, ""))));
            }
        }
        Ok(())
    }
}

const MAPPING_TITLES: &str =
    "`local attribute`, `local value`, `federated attribute`, `federated value`";

impl<'a> Entry<'a> {
    pub fn number(self) -> u32 {
        self.row.number
    }

    pub fn cell(self, at: Option<usize>) -> &'a Cell {
        static EMPTY: Cell = Cell { raw: String::new(), doubt: None };
        at.and_then(|at| self.row.cells.get(at)).unwrap_or(&EMPTY)
    }

    /// Whether all the columns with a fixed meaning are empty, as beside a remark in the margin.
    pub fn is_blank(self) -> bool {
        self.table.columns.iter().all(|&(_, at)| self.cell(Some(at)).is_empty())
    }

    pub fn text(self, column: Column) -> Result<&'a str> {
        self.read(column, Cell::text)
    }

    /// What `read` makes of a cell; its error gains the row and column.
    pub fn read<T>(self, column: Column, read: impl FnOnce(&'a Cell) -> Result<T>) -> Result<T> {
        self.read_at(self.table.position(column), read)
    }

    pub fn read_at<T>(
        self,
        at: Option<usize>,
        read: impl FnOnce(&'a Cell) -> Result<T>,
    ) -> Result<T> {
        read(self.cell(at)).map_err(|error| {
            self.table.sheet.locate(error, self.row.number, at.map(|at| (at, self.table.title(at))))
        })
    }

    pub fn refuse<T>(self, column: Column, message: impl Into<String>, hint: &str) -> Result<T> {
        self.read(column, |_| Err(Error::invalid(message).hint(hint)))
    }
}
