//! Tables as people save and paste them: CSV, TSV and XLSX, in and out.

mod attributes;
mod cell;
mod delimited;
mod export;
mod header;
mod workbook;

pub(super) use self::attributes::attributes;
pub(super) use self::cell::{Cell, split_list};
pub(super) use self::delimited::read_text;
pub use self::export::{TableFormat, table_files};
pub(super) use self::header::{Column, Entry, Headed, direction, fits, readings};
pub(crate) use self::workbook::is_workbook;
pub(super) use self::workbook::read_workbook;
use crate::limits::{TABLE_CELLS, TABLE_COLUMNS};
use crate::{Error, ErrorCode, Place};

/// What a `conditions` cell says of a row that has none.
pub(super) const ALWAYS: &str = "always";
/// What a `values` cell says of an attribute that is closed and lists no value yet.
const NO_VALUES: &str = "(none)";

/// The rows that are not empty.
#[derive(Debug, Default)]
pub(super) struct Sheet {
    /// Only a workbook's sheets have one.
    name: Option<String>,
    rows: Vec<SheetRow>,
}

#[derive(Debug)]
struct SheetRow {
    /// From 1, as the spreadsheet or editor shows it.
    number: u32,
    cells: Vec<Cell>,
}

impl Sheet {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Says where the error is, in the words of a spreadsheet. `column` counts from 0.
    fn locate(&self, mut error: Error, row: u32, column: Option<(usize, &str)>) -> Error {
        let sheet = self.name.as_ref().map(|name| format!("sheet `{name}`, ")).unwrap_or_default();
        let cell = column.map(|(at, title)| {
            let letters = rust_xlsxwriter::column_number_to_name(at as u16);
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
