//! CSV, TSV and what a spreadsheet puts on the clipboard.

use super::header::{HEADER_ROWS, header_score};
use super::{Cell, Sheet, SheetRow, too_large};
use crate::import::{KINDS, Part, wrong_kind};
use crate::limits::{TABLE_CELLS, TABLE_COLUMNS};
use crate::text::Lines;
use crate::{Error, ErrorCode, Result};

pub(in crate::import) fn read_text(text: &str) -> Result<Part> {
    // With a last line break, a quote that is never closed always shows as a cell of two lines.
    let text = format!("{text}\n");
    let first = text.split(['\r', '\n']).next().unwrap_or_default().trim_matches('"');
    let stated = match first.to_ascii_lowercase().as_bytes() {
        [b's', b'e', b'p', b'=', delimiter, ..] if delimiter.is_ascii() => Some(*delimiter),
        _ => None,
    };
    // The right delimiter is the one under which the first rows hold the best header.
    let candidates = stated.map_or(b"|;\t,".to_vec(), |delimiter| vec![delimiter]);
    let score = |delimiter| {
        let mut sheet = Sheet::default();
        // A fault further down is reported by the reading that counts.
        let _ = parse(&text, delimiter, HEADER_ROWS, &mut sheet);
        header_score(&sheet)
    };
    let best = candidates.into_iter().filter_map(|it| Some((score(it)?, it))).max_by_key(|b| b.0);
    let Some((_, delimiter)) = best else {
        return Err(wrong_kind("this is not a kind of file that Entente imports").hint(format!(
            "{KINDS} A mapping's header is `local attribute`, `local value`, `federated \
             attribute`, `federated value`; attributes need `name` or `uri`, and users `user`."
        )));
    };
    let mut sheet = Sheet::default();
    parse(&text, delimiter, usize::MAX, &mut sheet)?;
    Ok(Part::of_sheet("table", sheet))
}

fn parse(text: &str, delimiter: u8, most: usize, sheet: &mut Sheet) -> Result<()> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter);
    let (mut reader, mut record) = (builder.from_reader(text.as_bytes()), csv::StringRecord::new());
    let (lines, mut cells) = (Lines::of(text), 0);
    // A cell of several lines is still one row of the spreadsheet.
    let mut inner_breaks = 0;
    while sheet.rows.len() < most {
        let start = reader.position().byte() as usize;
        let read = reader.read_record(&mut record);
        if !read.map_err(|error| Error::new(ErrorCode::Malformed, error.to_string()))? {
            break;
        }
        let raw = text.get(start..reader.position().byte() as usize).unwrap_or_default();
        let blank = raw.len() - raw.trim_start_matches(['\r', '\n']).len();
        let number = lines.line(start + blank) - inner_breaks;
        cells += record.len();
        if record.len() > TABLE_COLUMNS || cells > TABLE_CELLS {
            return Err(sheet.locate(too_large(), number, None));
        }
        for (column, field) in record.iter().enumerate() {
            let is_multiline = field.contains(['\n', '\r']);
            let is_unclosed =
                is_multiline && !raw.contains(&format!("\"{}\"", field.replace('"', "\"\"")));
            let is_cut = padded(field, raw).is_some_and(|rest| !rest.ends_with('"'));
            if is_unclosed || is_cut {
                let error = Error::new(ErrorCode::Malformed, "a quote opens here and is not closed")
                    .hint("Put the whole cell in quotes, with no space before them, and double a quote inside it.");
                return Err(sheet.locate(error, number, Some((column, ""))));
            }
            if is_multiline {
                inner_breaks += Lines::of(field).line(field.len()) - 1;
            }
        }
        let cell = |field| match padded(field, raw).and_then(|rest| rest.strip_suffix('"')) {
            Some(inside) => Cell::of(inside.replace("\"\"", "\"")),
            None => Cell::of(as_text_formula(field).unwrap_or(field)),
        };
        let row = SheetRow { number, cells: record.iter().map(cell).collect() };
        if !row.cells.iter().all(Cell::is_empty) && !is_markdown_rule(raw) {
            sheet.rows.push(row);
        }
    }
    Ok(())
}

/// What follows the opening quote of a cell typed as `a, "b"`, whose quotes CSV takes as text.
fn padded<'a>(field: &'a str, record: &str) -> Option<&'a str> {
    let rest = field.strip_prefix(' ')?.trim().strip_prefix('"')?;
    (!record.contains(&format!("\"{}\"", field.replace('"', "\"\"")))).then_some(rest)
}

/// The `|---|---|` under the header of a table that was copied from a wiki.
fn is_markdown_rule(line: &str) -> bool {
    line.contains('|') && line.contains("---") && line.trim().chars().all(|c| "|-: ".contains(c))
}

/// `="007"` is how programs keep Excel from dropping zeros.
fn as_text_formula(field: &str) -> Option<&str> {
    field.strip_prefix("=\"")?.strip_suffix('"').filter(|inside| !inside.contains('"'))
}
