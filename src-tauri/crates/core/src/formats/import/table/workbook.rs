//! XLSX workbooks. A cell is read as it shows, or marked where that cannot be known.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::marks::{Marks, Package};
use crate::base::limits::{ARCHIVE_BYTES, MIB, TABLE_CELLS, TABLE_COLUMNS};
use crate::base::{Error, ErrorCode, Result};
use crate::formats::import::errors::wrong_kind;
use crate::formats::import::importer::{Holds, Importer, Input};
use crate::formats::import::part::ImportPart;
use crate::formats::import::sheet::{Cell, Sheet, SheetRow, damaged, too_large};

pub(crate) const WORKBOOK: Importer = Importer {
    title: "Workbook",
    holds: Holds::Table,
    part_noun: "sheet",
    is_one_whole: false,
    advised_as: "",
    listed_as: "or in XLSX",
    read: |input, notes| match input {
        Input::Bytes(bytes) if bytes.starts_with(b"PK\x03\x04") => {
            read_workbook(bytes, notes).map(Some)
        }
        _ => Ok(None),
    },
};

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

fn read_workbook(bytes: &[u8], notes: &mut Vec<String>) -> Result<Vec<ImportPart>> {
    check_archive(bytes)?;
    let (mut book, mut package) =
        (Book::new(Cursor::new(bytes)).map_err(damaged)?, Package::open(bytes)?);
    let sheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let (shown, hidden): (Vec<_>, Vec<_>) =
        sheets.cloned().partition(|it| it.visible == SheetVisible::Visible);
    notes.extend(
        hidden.iter().map(|it| format!("The sheet “{}” is hidden, and is left out.", it.name)),
    );
    let (mut parts, mut budget) = (Vec::new(), TABLE_CELLS);
    for name in shown.into_iter().map(|sheet| sheet.name) {
        let sheet = Sheet { name: Some(name.clone()), ..Sheet::default() };
        let mut grid = Grid { sheet, rows: BTreeMap::new(), marks: package.marks(&name)?, budget };
        grid.read(&mut book, &name)?;
        budget = grid.budget;
        if !grid.rows.is_empty() {
            parts.push(ImportPart::of_sheet(&name, grid.into_sheet()));
        }
    }
    match (parts.is_empty(), hidden.first()) {
        (false, _) => Ok(parts),
        (true, None) => Err(wrong_kind("the workbook is empty").hint("Check that it was saved.")),
        (true, Some(sheet)) => Err(wrong_kind(format!(
            "the sheet `{}` is hidden, and no other holds anything",
            sheet.name
        ))
        .hint("Unhide the sheet that is meant.")),
    }
}

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    let archive = zip::ZipArchive::new(Cursor::new(bytes));
    archive.is_ok_and(|archive| archive.index_for_name("[Content_Types].xml").is_some())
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
    sheet: Sheet,
    marks: Marks,
    rows: BTreeMap<u32, Vec<Cell>>,
    /// How many more cells may be kept.
    budget: usize,
}

impl Grid {
    fn into_sheet(self) -> Sheet {
        let Self { mut sheet, marks, rows, .. } = self;
        let row = |(index, cells): (u32, _)| {
            let is_hidden = marks.hidden_rows.contains(&index);
            SheetRow { number: index.saturating_add(1), cells, is_hidden }
        };
        sheet.rows = rows.into_iter().map(row).collect();
        sheet.hidden_columns = marks.hidden_columns;
        if marks.has_striking_rule {
            let note =
                "The sheet strikes cells out by a rule, which is not followed: such rows are read.";
            sheet.notes.push(note.to_owned());
        }
        sheet
    }

    fn read(&mut self, book: &mut Book, name: &str) -> Result<()> {
        let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            let (style, position) = (reader.styles().get(style), cell.get_position());
            let format = style.and_then(|style| style.number_format.as_ref());
            let format = format.map_or("General", |format| &format.format_code);
            let is_struck = self.marks.struck.contains(&position)
                || style.and_then(|it| it.font.as_ref()).is_some_and(|it| it.has_strikethrough());
            let mut cell = shown(cell.get_value(), format);
            if cell.doubt.is_none() {
                let is_decoded;
                (cell, is_decoded) = Cell::saved(&cell.raw);
                if is_decoded {
                    self.sheet.note_decoding();
                }
            }
            self.put(position, Cell { is_struck, ..cell })?;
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
        self.budget =
            left.ok_or_else(|| self.sheet.locate(too_large(), row.saturating_add(1), None))?;
        cells.resize(cells.len() + more, Cell::default());
        cells[column] = cell;
        Ok(())
    }
}

fn doubtful(raw: impl Into<String>, doubt: &'static str) -> Cell {
    Cell { doubt: Some(doubt), ..Cell::of(raw) }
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
