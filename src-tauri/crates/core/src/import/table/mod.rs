//! Tables as people save and paste them: CSV, TSV and XLSX, in and out.

mod attributes;
mod cell;
mod columns;
mod delimited;
mod direction;
mod export;
mod header;
mod marks;
mod saved;
mod unread;
mod workbook;

pub(super) use self::attributes::attributes;
pub(super) use self::cell::{Cell, split_list, truth};
pub use self::columns::ColumnChoice;
pub(super) use self::columns::{Column, USER_TITLES, choosable, key};
pub(super) use self::delimited::read_text;
pub(super) use self::direction::{direction, direction_in};
pub use self::export::{TableFormat, table_files};
pub(super) use self::header::{Entry, Headed, fits, readings, says};
pub(crate) use self::workbook::is_workbook;
pub(super) use self::workbook::read_workbook;
use crate::limits::{TABLE_CELLS, TABLE_COLUMNS};
use crate::{Error, ErrorCode, Place};

/// What a `conditions` cell says of a row that has none.
pub(super) const ALWAYS: &str = "always";
/// What a `values` cell says of an attribute that is closed and lists no value yet.
const NO_VALUES: &str = "(none)";

/// The rows that are not empty.
#[derive(Debug, Clone, Default)]
pub(super) struct Sheet {
    /// Only a workbook's sheets have one.
    name: Option<String>,
    rows: Vec<SheetRow>,
    /// Which of the rows is the header, if the user has named its columns.
    header: Option<usize>,
    /// The columns that the user has said are not to be read.
    ignored: Vec<usize>,
    hidden_columns: Vec<usize>,
    notes: Vec<String>,
}

#[derive(Debug, Clone)]
struct SheetRow {
    /// From 1, as the spreadsheet or editor shows it.
    number: u32,
    cells: Vec<Cell>,
    is_hidden: bool,
}

impl SheetRow {
    fn cell(&self, at: usize) -> &Cell {
        static EMPTY: Cell = Cell { raw: String::new(), doubt: None, is_struck: false };
        self.cells.get(at).unwrap_or(&EMPTY)
    }
}

impl Sheet {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    fn note_decoding(&mut self) {
        let note = "Cells written as `X'…'`, as csvde does, are decoded.";
        if !self.notes.iter().any(|known| known == note) {
            self.notes.push(note.to_owned());
        }
    }

    /// Says where the error is, in the words of a spreadsheet. `column` counts from 0.
    fn locate(&self, mut error: Error, row: u32, column: Option<(usize, &str)>) -> Error {
        let sheet = self.name.as_ref().map(|name| format!("sheet `{name}`, ")).unwrap_or_default();
        let cell = column.map(|(at, title)| {
            let letters = columns::letters(at);
            let title = if title.is_empty() { String::new() } else { format!(" ({title})") };
            format!(", column {letters}{title}")
        });
        error.message = format!("{sheet}row {row}{}: {}", cell.unwrap_or_default(), error.message);
        error.at(Place { column: column.map(|(at, _)| at as u32 + 1), ..Place::line("", row) })
    }
}

fn too_large() -> Error {
    let message = format!("the table has more than {TABLE_COLUMNS} columns or {TABLE_CELLS} cells");
    Error::new(ErrorCode::TooLarge, message).hint("Remove what is not needed, or split it.")
}
