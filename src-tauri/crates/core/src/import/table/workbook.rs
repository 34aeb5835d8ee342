//! XLSX workbooks. A cell is read as it shows, or marked where that cannot be known.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, SheetType, Xlsx};

use super::{Cell, Sheet, SheetRow, too_large};
use crate::import::{Part, wrong_kind};
use crate::limits::{ARCHIVE_BYTES, MIB, TABLE_CELLS, TABLE_COLUMNS};
use crate::{Error, ErrorCode, Result};

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(in crate::import) fn read_workbook(bytes: &[u8]) -> Result<Vec<Part>> {
    check_archive(bytes)?;
    let mut book = Book::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = sheets.map(|sheet| sheet.name.clone()).collect();
    let (mut parts, mut budget) = (Vec::new(), TABLE_CELLS);
    for name in names {
        let mut grid = Grid { rows: BTreeMap::new(), budget };
        grid.read(&mut book, &name)?;
        budget = grid.budget;
        let row = |(index, cells): (u32, _)| SheetRow { number: index.saturating_add(1), cells };
        let rows: Vec<SheetRow> = grid.rows.into_iter().map(row).collect();
        if !rows.is_empty() {
            parts.push(Part::of_sheet(&name, Sheet { name: Some(name.clone()), rows }));
        }
    }
    if parts.is_empty() {
        return Err(wrong_kind("the workbook is empty").hint("Check that it was saved."));
    }
    Ok(parts)
}

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    let archive = zip::ZipArchive::new(Cursor::new(bytes));
    archive.is_ok_and(|archive| archive.index_for_name("[Content_Types].xml").is_some())
}

fn damaged(cause: impl Display) -> Error {
    Error::new(ErrorCode::Malformed, format!("this workbook cannot be read: {cause}"))
        .hint("Open it in a spreadsheet, and save it again as .xlsx or CSV.")
}

/// Unpacks it once without keeping anything, as the sizes that an archive states may be false.
fn check_archive(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if !is_workbook(bytes) {
        return Err(wrong_kind("this archive is not an XLSX workbook")
            .hint("Save the table as .xlsx or CSV, or unpack the archive."));
    }
    let mut budget = ARCHIVE_BYTES;
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).map_err(damaged)?.take(budget + 1);
        let size = std::io::copy(&mut entry, &mut std::io::sink()).map_err(damaged)?;
        budget = budget.checked_sub(size).ok_or_else(|| {
            let message = format!("the workbook unpacks to more than {} MiB", ARCHIVE_BYTES / MIB);
            Error::new(ErrorCode::TooLarge, message).hint("Save the one sheet as CSV.")
        })?;
    }
    Ok(())
}

struct Grid {
    rows: BTreeMap<u32, Vec<Cell>>,
    /// How many more cells may be kept.
    budget: usize,
}

impl Grid {
    fn read(&mut self, book: &mut Book, name: &str) -> Result<()> {
        let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
            let format = format.map_or("General", |format| &format.format_code);
            self.put(cell.get_position(), shown(cell.get_value(), format))?;
        }
        drop(reader);
        // Left empty, such a cell would turn its row into "copy every value".
        let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = reader.next_cell_with_formula().map_err(damaged)? {
            if cell.formula.is_some() && cell.value == DataRef::Empty {
                self.put(cell.pos, doubtful("", "a formula that was never calculated"))?;
            }
        }
        drop(reader);
        // A cell that is merged downwards belongs to each of its rows.
        for area in book.merge_cells_by_sheet_name(name).map_err(damaged)? {
            let ((top, column), (bottom, _)) = (area.start, area.end);
            let cell = self.rows.get(&top).and_then(|row| row.get(column as usize)).cloned();
            let Some(cell) = cell.filter(|_| top < bottom) else { continue };
            let below: Vec<u32> = self.rows.range(top + 1..=bottom).map(|(&row, _)| row).collect();
            self.budget = self.budget.checked_sub(below.len()).ok_or_else(too_large)?;
            below.into_iter().try_for_each(|row| self.put((row, column), cell.clone()))?;
        }
        Ok(())
    }

    fn put(&mut self, (row, column): (u32, u32), cell: Cell) -> Result<()> {
        let column = column as usize;
        if cell.is_empty() {
            return Ok(());
        }
        let cells = self.rows.entry(row).or_default();
        let more = (column + 1).saturating_sub(cells.len());
        let left = self.budget.checked_sub(more).filter(|_| column < TABLE_COLUMNS);
        self.budget = left.ok_or_else(too_large)?;
        cells.resize(cells.len() + more, Cell::default());
        cells[column] = cell;
        Ok(())
    }
}

fn doubtful(raw: impl Into<String>, doubt: &'static str) -> Cell {
    Cell { raw: raw.into(), doubt: Some(doubt) }
}

fn shown(value: &DataRef, format: &str) -> Cell {
    match value {
        DataRef::Empty => Cell::default(),
        DataRef::String(text) => Cell::of(text),
        DataRef::SharedString(text) => Cell::of(*text),
        DataRef::Int(whole) => number(*whole as f64, format),
        DataRef::Float(float) => number(*float, format),
        DataRef::Bool(flag) => doubtful(flag.to_string(), "a truth value, whose case is not kept"),
        DataRef::Error(_) => doubtful("", "an error"),
        _ => doubtful("", "a date or time, whose spelling is not kept"),
    }
}

fn number(number: f64, format: &str) -> Cell {
    const EXACT_BELOW: f64 = 1e15;
    let is_count = number.fract() == 0.0 && number >= 0.0;
    if number.abs() >= EXACT_BELOW {
        doubtful("", "a number too long for a spreadsheet to keep exactly")
    } else if ["general", "@", ""].contains(&format.to_ascii_lowercase().as_str()) {
        Cell::of(number.to_string())
    } else if is_count && format.bytes().all(|digit| digit == b'0') {
        Cell::of(format!("{:0>width$}", number.to_string(), width = format.len().min(255)))
    } else if number.fract() == 0.0 && ["0", "#,##0"].contains(&format) {
        Cell::of(number.to_string())
    } else {
        doubtful("", "a number that is shown in another form than it is stored")
    }
}
