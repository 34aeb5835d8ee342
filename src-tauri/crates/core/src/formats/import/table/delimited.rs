//! CSV, TSV and what a spreadsheet puts on the clipboard.

use super::header::{HEADER_ROWS, header_score, likely_header};
use crate::base::limits::{TABLE_CELLS, TABLE_COLUMNS};
use crate::base::text::Lines;
use crate::base::{Error, ErrorCode, Result};
use crate::formats::import::errors::unknown_format;
use crate::formats::import::importer::{Holds, Importer, Input};
use crate::formats::import::part::ImportPart;
use crate::formats::import::sheet::{Cell, Sheet, SheetRow, too_large};

pub(crate) const TABLE: Importer = Importer {
    title: "Table",
    holds: Holds::Table,
    part_noun: "part",
    is_one_whole: false,
    advised_as: "a table with a header row",
    listed_as: "Mappings, attributes or users in CSV or TSV",
    read: |input, _| match input {
        Input::OtherText(text) => Ok(Some(vec![read_text(text)?])),
        _ => Ok(None),
    },
};

pub(crate) fn read_text(text: &str) -> Result<ImportPart> {
    // With a last line break, a quote that is never closed always shows as a cell of two lines.
    let text = format!("{text}\n");
    let first = text.split(['\r', '\n']).next().unwrap_or_default().trim_matches('"');
    let stated = match first.to_ascii_lowercase().as_bytes() {
        [b's', b'e', b'p', b'=', delimiter, ..] if delimiter.is_ascii() => Some(*delimiter),
        _ => None,
    };
    // The right delimiter is the one under which the first rows hold the best header.
    let candidates = stated.map_or(b"|;\t,".to_vec(), |delimiter| vec![delimiter]);
    let (mut headed, mut shaped, mut too_wide) = (Vec::new(), Vec::new(), None);
    for delimiter in candidates {
        let mut sheet = Sheet::default();
        // Any other fault is reported by the reading that counts.
        let fault = parse(&text, delimiter, HEADER_ROWS, &mut sheet).err();
        too_wide = too_wide.or(fault.filter(|error| error.code == ErrorCode::TooLarge));
        headed.extend(header_score(&sheet).map(|score| (score, delimiter)));
        shaped.extend(even_width(&sheet).map(|width| (width, delimiter)));
    }
    let headed = headed.into_iter().max_by_key(|&(score, _)| score);
    let (known, titles) = headed.map_or((0, 0), |(score, _)| score);
    if let Some(error) = too_wide.filter(|_| titles <= 1) {
        return Err(error);
    } else if known < 3 && is_configuration(&text) {
        let message = "this looks like YAML or another configuration file, and is no table";
        return Err(unknown_format(message));
    }
    // With titles of the user's own, they will say which column is which.
    let shaped = || shaped.iter().max_by_key(|(width, _)| width).map(|&(_, delimiter)| delimiter);
    let Some(delimiter) = headed.map(|(_, delimiter)| delimiter).or_else(shaped) else {
        return Err(unknown_format("this is not a kind of file that Entente imports").hint(
            "A mapping's header is `local attribute`, `local value`, `federated \
             attribute`, `federated value`; attributes need `name` or `uri`, and users `user`.",
        ));
    };
    let mut sheet = Sheet::default();
    parse(&text, delimiter, usize::MAX, &mut sheet)?;
    Ok(ImportPart::of_sheet("table", sheet))
}

/// How many columns it has, if it has the shape of a table whatever its titles say.
fn even_width(sheet: &Sheet) -> Option<usize> {
    const LONGEST_TITLE: usize = 80;
    let [header, rows @ ..] = sheet.rows.get(likely_header(sheet)..)? else { return None };
    let width = header.cells.len();
    let is_even = rows.iter().filter(|row| row.cells.len() == width).count() * 4 > rows.len() * 3;
    let is_title = |cell: &Cell| cell.raw.len() <= LONGEST_TITLE && !cell.raw.contains(['=', '{']);
    (width > 1 && is_even && header.cells.iter().all(is_title)).then_some(width)
}

/// Whether most lines are like `key: value`, `- item`, `key = value` or `[section]`.
fn is_configuration(text: &str) -> bool {
    let is_setting = |line: &str| {
        let is_in_key = |c: char| c.is_alphanumeric() || "_-./\"'".contains(c);
        let rest = line.trim_start_matches(is_in_key);
        let is_keyed = rest.len() < line.len()
            && (rest == ":" || rest.starts_with(": ") || rest.trim_start().starts_with("= "));
        is_keyed || line.starts_with("- ") || line == "---" || line.starts_with('[')
    };
    let lines = text.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with('#'));
    let settings = Vec::from_iter(lines.take(4 * HEADER_ROWS).map(is_setting));
    settings.iter().filter(|&&it| it).count() * 3 >= settings.len().max(1) * 2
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
        let mut is_decoded = false;
        let cell = |field| {
            let (cell, was_encoded) = match padded(field, raw).and_then(|it| it.strip_suffix('"')) {
                Some(inside) => Cell::saved(&inside.replace("\"\"", "\"")),
                None => Cell::saved(as_text_formula(field).unwrap_or(field)),
            };
            is_decoded |= was_encoded;
            cell
        };
        let row = SheetRow { number, cells: record.iter().map(cell).collect(), is_hidden: false };
        if is_decoded {
            sheet.note_decoding();
        }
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
