//! Finding a table's header, whatever stands above it and however it is spelled.

use super::columns::{Column, ColumnChoice, MAPPING, choosable, key, spellings, spells};
use crate::base::text::listing;
use crate::base::{Error, Result};
use crate::formats::import::errors::wrong_kind;
use crate::formats::import::importer::ImportAs;
use crate::formats::import::sheet::{Cell, Sheet, SheetRow, letters};

/// How far down the header may be.
pub(super) const HEADER_ROWS: usize = 50;

/// A sheet with its header found.
#[derive(Clone)]
pub(crate) struct HeadedSheet<'a> {
    pub(crate) sheet: &'a Sheet,
    pub(super) position: usize,
    pub(crate) columns: Vec<(Column, usize)>,
}

/// A row below the header.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub(super) table: &'a HeadedSheet<'a>,
    pub(crate) row: &'a SheetRow,
}

fn find(sheet: &Sheet, reading: ImportAs) -> Option<HeadedSheet<'_>> {
    let rows = || sheet.rows.iter().enumerate().take(HEADER_ROWS);
    let rows = |is_hidden: bool| rows().filter(move |(_, row)| row.is_hidden == is_hidden);
    let rows = rows(false).chain(rows(true));
    let rows = rows.filter(|(position, _)| sheet.header.is_none_or(|it| it == *position));
    let candidates = rows.map(|(position, row)| {
        let title = |(at, cell): (usize, &Cell)| match sheet.ignored.contains(&at) {
            true => String::new(),
            false => key(&cell.raw),
        };
        let keys: Vec<String> = row.cells.iter().enumerate().map(title).collect();
        let column = |&(column, words): &(Column, &[&str])| {
            let at = words.iter().find_map(|word| keys.iter().position(|key| spells(key, word)));
            Some((column, at?))
        };
        let columns = spellings(reading).iter().filter_map(column).collect();
        HeadedSheet { sheet, position, columns }
    });
    let is_enough = |table: &HeadedSheet| match reading {
        ImportAs::Attributes => table.has(Column::Name) || table.has(Column::Uri),
        ImportAs::Users => table.has(Column::User),
        _ => table.has(Column::LocalAttribute) || table.has(Column::FederatedAttribute),
    };
    // A title may be one of the words too, but it stands alone in its row. Below the first row
    // that is more than a title, the same words are data.
    let mut candidates = candidates.filter(is_enough).peekable();
    let first = candidates.peek().filter(|table| !table.titles().all(|(_, it)| is_syntax(it)));
    let first = first.cloned();
    candidates.find(|table| table.titles().count() > 1).or(first)
}

/// `name:` and `[user]` are lines of a configuration file, and no titles.
fn is_syntax(title: &str) -> bool {
    title.starts_with(['[', '{', '<', '-', '#']) || title.ends_with([':', '=', '{', '[', ';'])
}

/// The row that names columns we know, or else the first of the widest near the top.
pub(super) fn likely_header(sheet: &Sheet) -> usize {
    let found = ImportAs::ALL.into_iter().filter_map(|reading| find(sheet, reading));
    let known = found.max_by_key(|table| table.columns.len()).map(|table| table.position);
    let width = |row: &SheetRow| row.cells.iter().filter(|cell| !cell.is_empty()).count();
    let rows = || sheet.rows.iter().take(HEADER_ROWS).map(width);
    let widest = rows().max().unwrap_or(0);
    known.or_else(|| rows().position(|width| width * 2 > widest)).unwrap_or(0)
}

/// How well the sheet is headed, for comparing ways to split a text.
pub(super) fn header_score(sheet: &Sheet) -> Option<(usize, usize)> {
    let found = ImportAs::ALL.into_iter().filter_map(|reading| find(sheet, reading));
    found.map(|table| (table.columns.len(), table.titles().count())).max()
}

pub(crate) fn fits(sheet: &Sheet, reading: ImportAs) -> bool {
    find(sheet, reading).is_some()
}

/// Whether the sheet is a mapping whose name or heading gives this direction.
pub(crate) fn says(sheet: &Sheet, reading: ImportAs) -> bool {
    let own = find(sheet, reading).and_then(|table| table.own_direction());
    own.is_some_and(|(way, _)| way == reading)
}

/// What the sheet may be, the likeliest first.
pub(crate) fn readings(sheet: &Sheet) -> Vec<ImportAs> {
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

impl<'a> HeadedSheet<'a> {
    pub fn of(sheet: &'a Sheet, reading: ImportAs) -> Result<Self> {
        let table = find(sheet, reading).ok_or_else(|| {
            let (what, columns) = match reading {
                ImportAs::Attributes => ("attributes", "`name` or `uri`"),
                ImportAs::Users => ("users", "`user`, and one for each attribute"),
                _ => ("a mapping", MAPPING_TITLES),
            };
            let titles = sheet.titles().into_iter().filter(|title| !title.is_empty());
            let titles = listing(titles.map(|title| format!("`{title:.80}`")), 8);
            let message = format!("none of the first {HEADER_ROWS} rows is a header for {what}");
            choosable(wrong_kind(message).hint(format!(
                "It needs the columns {columns}, and has {titles}. Rename them, or say which is which."
            )))
        })?;
        table.check_repeats()?;
        if spellings(reading) == MAPPING {
            table.check_unread_titles()?;
            table.check_mapping()?;
        }
        table.check_widths()?;
        Ok(table)
    }

    fn header(&self) -> &'a SheetRow {
        &self.sheet.rows[self.position]
    }

    pub fn title(&self, at: usize) -> &'a str {
        self.header().cells.get(at).map_or("", |cell| cell.raw.trim())
    }

    fn titles(&self) -> impl Iterator<Item = (usize, &'a str)> {
        let titles = self.header().cells.iter().map(|cell| cell.raw.trim()).enumerate();
        titles.filter(|(at, title)| !title.is_empty() && !self.sheet.ignored.contains(at))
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

    /// The rows that are in force.
    pub fn entries(&'a self) -> impl Iterator<Item = Entry<'a>> {
        self.all_entries().filter(|entry| entry.withdrawal().is_none())
    }

    /// Without the header, which pasting tables together repeats.
    pub fn all_entries(&'a self) -> impl Iterator<Item = Entry<'a>> {
        let titles = Vec::from_iter(self.titles());
        let is_header = move |row: &SheetRow| {
            titles.len() > 1 && titles.iter().all(|&(at, title)| row.cell(at).raw.trim() == title)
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
            Err(self.fault(Some(at), choosable(error)))
        })
    }

    fn check_mapping(&self) -> Result<()> {
        let only_attributes = self.has(Column::LocalAttribute)
            && self.has(Column::FederatedAttribute)
            && !self.has(Column::LocalValue)
            && !self.has(Column::FederatedValue)
            && self.others().next().is_none();
        let absent = MAPPING[..4].iter().find(|(column, _)| !self.has(*column));
        absent.filter(|_| !only_attributes).map_or(Ok(()), |(_, words)| {
            let name = words[0];
            let error = Error::invalid(format!("the column `{name}` is missing"))
                .hint(format!("A mapping has the columns {MAPPING_TITLES}."));
            Err(self.fault(None, choosable(error)))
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

pub(super) const MAPPING_TITLES: &str =
    "`local attribute`, `local value`, `federated attribute`, `federated value`";

impl<'a> Entry<'a> {
    pub fn number(self) -> u32 {
        self.row.number
    }

    pub fn cell(self, at: Option<usize>) -> &'a Cell {
        self.row.cell(at.unwrap_or(usize::MAX))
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

    /// Refuses a cell of a column that is not read. Saying which column is which may mend it.
    pub fn refuse_unread(self, at: usize, message: impl Into<String>, hint: &str) -> Result<()> {
        self.read_at(Some(at), |_| Err(choosable(Error::invalid(message).hint(hint))))
    }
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
