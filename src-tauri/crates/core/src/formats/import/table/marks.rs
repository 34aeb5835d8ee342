//! What a workbook hides or strikes out, which the library that reads its values does not tell.

use std::io::{BufRead, BufReader, Cursor};

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::{FxHashMap, FxHashSet};
use zip::ZipArchive;

use crate::base::Result;
use crate::base::limits::TABLE_COLUMNS;
use crate::base::xml::local_name;
use crate::formats::import::sheet::damaged;

/// Rows and columns count from 0.
#[derive(Default)]
pub(super) struct Marks {
    pub hidden_rows: FxHashSet<u32>,
    pub hidden_columns: Vec<usize>,
    /// The cells in which some of the words are struck out.
    pub struck: FxHashSet<(u32, u32)>,
    /// Whether conditional formatting may strike cells out.
    pub has_striking_rule: bool,
}

pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// The file of each sheet, by its name.
    sheets: FxHashMap<String, String>,
    struck_strings: FxHashSet<usize>,
    /// The formats of conditional formatting that strike out.
    striking_formats: FxHashSet<usize>,
}

enum Seen<'a> {
    Open(&'a str, &'a BytesStart<'a>),
    Text(&'a str),
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut package = Self {
            archive,
            sheets: FxHashMap::default(),
            struck_strings: FxHashSet::default(),
            striking_formats: FxHashSet::default(),
        };
        let (mut targets, mut sheets) = (FxHashMap::default(), FxHashMap::default());
        package.scan("_rels/workbook.xml.rels", |seen| {
            if let Seen::Open("Relationship", tag) = seen {
                targets.extend(get(tag, "Id").zip(get(tag, "Target")));
            }
        })?;
        package.scan("workbook.xml", |seen| {
            if let Seen::Open("sheet", tag) = seen {
                let target = get(tag, "id").and_then(|id| targets.get(&id).cloned());
                sheets.extend(get(tag, "name").zip(target));
            }
        })?;
        package.sheets = sheets;
        package.struck_strings = package.striking("sharedStrings.xml", "si")?;
        package.striking_formats = package.striking("styles.xml", "dxf")?;
        Ok(package)
    }

    /// The positions of the `item` elements that strike something out.
    fn striking(&mut self, file: &str, item: &str) -> Result<FxHashSet<usize>> {
        let (mut found, mut count) = (FxHashSet::default(), 0usize);
        self.scan(file, |seen| match seen {
            Seen::Open(name, _) if name == item => count += 1,
            Seen::Open("strike", tag) if strikes(tag) => found.extend(count.checked_sub(1)),
            _ => {}
        })?;
        Ok(found)
    }

    pub fn marks(&mut self, sheet: &str) -> Result<Marks> {
        let file = self.sheets.get(sheet).cloned().unwrap_or_default();
        let (strings, formats) = (self.struck_strings.clone(), self.striking_formats.clone());
        let mut marks = Marks::default();
        // A row or a cell need not say where it is.
        let (mut next_row, mut next_column, mut cell, mut is_shared) = (0u32, 0u32, (0, 0), false);
        let is_found = self.scan(&file, |seen| match seen {
            Seen::Open("col", tag) if is_hidden(tag, "width") => {
                let (first, last) = (number(tag, "min"), number(tag, "max"));
                let columns = first.unwrap_or(1).max(1) - 1..last.unwrap_or(0).min(TABLE_COLUMNS);
                let room = TABLE_COLUMNS - marks.hidden_columns.len();
                marks.hidden_columns.extend(columns.take(room));
            }
            Seen::Open("row", tag) => {
                let row = number(tag, "r").map_or(next_row, |it| (it as u32).saturating_sub(1));
                (cell.0, next_row, next_column) = (row, row.saturating_add(1), 0);
                marks.hidden_rows.extend(is_hidden(tag, "ht").then_some(row));
            }
            Seen::Open("c", tag) => {
                cell.1 = get(tag, "r").and_then(|it| column_of(&it)).unwrap_or(next_column);
                next_column = cell.1.saturating_add(1);
                is_shared = !strings.is_empty() && get(tag, "t").is_some_and(|kind| kind == "s");
            }
            Seen::Open("strike", tag) if strikes(tag) => drop(marks.struck.insert(cell)),
            Seen::Open("cfRule", tag) => {
                marks.has_striking_rule |=
                    number(tag, "dxfId").is_some_and(|format| formats.contains(&format));
            }
            Seen::Open("v" | "f", _) => {}
            // Whatever follows the cells belongs to none of them.
            Seen::Open("extLst" | "conditionalFormatting", _) => cell = (u32::MAX, u32::MAX),
            Seen::Text(text) if is_shared && !text.trim().is_empty() => {
                let is_struck = text.trim().parse().is_ok_and(|index| strings.contains(&index));
                marks.struck.extend(is_struck.then_some(cell));
                is_shared = false;
            }
            _ => {}
        })?;
        if is_found { Ok(marks) } else { Err(damaged(format!("the sheet `{sheet}` is missing"))) }
    }

    /// Whether the file is there. Programs differ in the case and the folder that they give it.
    fn scan(&mut self, file: &str, visit: impl FnMut(Seen)) -> Result<bool> {
        let wanted = format!("/{}", file.trim_start_matches(['/', '.']).to_lowercase());
        let names = self
            .archive
            .file_names()
            .map(|name| name.map(|name| format!("/{}", name.replace('\\', "/").to_lowercase())));
        let fitting = names.enumerate().filter_map(|(index, name)| {
            name.ok().filter(|name| name.ends_with(&wanted)).map(|name| (name.len(), index))
        });
        let Some((_, index)) = fitting.min() else { return Ok(false) };
        let entry = self.archive.by_index(index).map_err(damaged)?;
        each_event(BufReader::new(entry), visit).map(|()| true)
    }
}

fn each_event(xml: impl BufRead, mut visit: impl FnMut(Seen)) -> Result<()> {
    let (mut reader, mut buffer) = (Reader::from_reader(xml), Vec::new());
    reader.config_mut().check_end_names = false;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => {
                visit(Seen::Open(local_name(tag.name().0), &tag))
            }
            Event::Text(text) => visit(Seen::Text(&text)),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

fn get(tag: &BytesStart, name: &str) -> Option<String> {
    let mut all = tag.attributes();
    let found = all.with_checks(false).flatten().find(|it| local_name(it.key.0) == name)?;
    quick_xml::escape::unescape(&found.value).ok().map(String::from)
}

fn number(tag: &BytesStart, name: &str) -> Option<usize> {
    get(tag, name)?.parse().ok()
}

fn is_hidden(tag: &BytesStart, size: &str) -> bool {
    matches!(get(tag, "hidden").as_deref(), Some("1" | "true"))
        || get(tag, size).is_some_and(|it| it.parse() == Ok(0.0))
}

fn strikes(tag: &BytesStart) -> bool {
    !matches!(get(tag, "val").as_deref(), Some("0" | "false"))
}

/// `B7` is in column 1.
fn column_of(reference: &str) -> Option<u32> {
    let mut letters = reference.bytes().take_while(u8::is_ascii_alphabetic);
    let add = |sum: u32, letter: u8| {
        sum.checked_mul(26)?.checked_add(u32::from(letter.to_ascii_uppercase() - b'A') + 1)
    };
    letters.try_fold(0, add)?.checked_sub(1)
}
