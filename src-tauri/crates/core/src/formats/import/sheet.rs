//! The rows and cells of a table.

use std::fmt::Display;

use crate::base::limits::{TABLE_CELLS, TABLE_COLUMNS};
use crate::base::{Error, ErrorCode, Place};

/// What a `conditions` cell says of a row that has none.
pub(crate) const ALWAYS: &str = "always";
/// What a `values` cell says of an attribute that is closed and lists no value yet.
pub(super) const NO_VALUES: &str = "(none)";

/// The rows that are not empty.
#[derive(Debug, Clone, Default)]
pub(crate) struct Sheet {
    /// Only a workbook's sheets have one.
    pub(super) name: Option<String>,
    pub(super) rows: Vec<SheetRow>,
    /// Which of the rows is the header, if the user has named its columns.
    pub(super) header: Option<usize>,
    /// The columns that the user has said are not to be read.
    pub(super) ignored: Vec<usize>,
    pub(super) hidden_columns: Vec<usize>,
    pub(super) notes: Vec<String>,
}

#[derive(Debug, Clone)]
pub(crate) struct SheetRow {
    /// From 1, as the spreadsheet or editor shows it.
    pub(super) number: u32,
    pub(super) cells: Vec<Cell>,
    pub(super) is_hidden: bool,
}

impl SheetRow {
    pub(super) fn cell(&self, at: usize) -> &Cell {
        static EMPTY: Cell = Cell { raw: String::new(), doubt: None, is_struck: false };
        self.cells.get(at).unwrap_or(&EMPTY)
    }
}

impl Sheet {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn note_decoding(&mut self) {
        let note = "Cells written as `X'…'`, as csvde does, are decoded.";
        if !self.notes.iter().any(|known| known == note) {
            self.notes.push(note.to_owned());
        }
    }

    /// Says where the error is, in the words of a spreadsheet. `column` counts from 0.
    pub(super) fn locate(
        &self,
        mut error: Error,
        row: u32,
        column: Option<(usize, &str)>,
    ) -> Error {
        let sheet = self.name.as_ref().map(|name| format!("sheet `{name}`, ")).unwrap_or_default();
        let cell = column.map(|(at, title)| {
            let letters = letters(at);
            let title = if title.is_empty() { String::new() } else { format!(" ({title})") };
            format!(", column {letters}{title}")
        });
        error.message = format!("{sheet}row {row}{}: {}", cell.unwrap_or_default(), error.message);
        error.at(Place { column: column.map(|(at, _)| at as u32 + 1), ..Place::line("", row) })
    }
}

pub(super) fn too_large() -> Error {
    let message = format!("the table has more than {TABLE_COLUMNS} columns or {TABLE_CELLS} cells");
    Error::new(ErrorCode::TooLarge, message).hint("Remove what is not needed, or split it.")
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Cell {
    pub raw: String,
    /// Why `raw` may not be what was typed: the spreadsheet took it for a date, say.
    pub doubt: Option<&'static str>,
    /// Whether any of its words is struck out.
    pub is_struck: bool,
}

pub(super) fn letters(at: usize) -> String {
    rust_xlsxwriter::column_number_to_name(at as u16)
}

pub(super) fn damaged(cause: impl Display) -> Error {
    Error::new(ErrorCode::Malformed, format!("this workbook cannot be read: {cause}"))
        .hint("Open it in a spreadsheet, and save it again as .xlsx or CSV.")
}
