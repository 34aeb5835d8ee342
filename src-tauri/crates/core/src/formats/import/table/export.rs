//! Attributes, mappings and users as tables that read back to the same records.

use std::fmt::Display;

use rust_xlsxwriter::{Format, Workbook, XlsxError};
use serde::Deserialize;

use super::cell::{guarded, join_list};
use crate::base::limits::{FILE_BYTES, MIB, TABLE_CELLS};
use crate::base::{Error, ErrorCode, Keyword, Result, keywords, safe_name};
use crate::formats::held::NotHeld;
use crate::formats::import::importer::ImportAs;
use crate::formats::import::sheet::{ALWAYS, NO_VALUES};
use crate::formats::layout::FileNames;
use crate::model::{Domain, Federation, Id, Row, Table, Test, User};

/// The kind of file that tables are exported as.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum TableFormat {
    /// A file for each table.
    Csv,
    /// A workbook for each domain, with a sheet for each table.
    Xlsx,
}

keywords! { TableFormat { Csv = "csv", Xlsx = "xlsx" } }

impl TableFormat {
    /// What it writes, in a line.
    pub fn writes(self) -> &'static str {
        match self {
            Self::Csv => "Attributes, outbound and inbound rows, and users: a file for each table",
            Self::Xlsx => "The same tables: a workbook for each domain, and one for the federation",
        }
    }

    /// What to know before editing its files.
    pub fn usage(self) -> &'static str {
        match self {
            Self::Csv => "A file for each table. A spreadsheet that opens one may turn 007 into 7.",
            Self::Xlsx => {
                "A workbook for each domain. Its cells are typed as text, so it is safe to edit."
            }
        }
    }
}

/// The header, then the rows.
type Rows = Vec<Vec<String>>;

/// File names and contents: those of one domain, or else of the federation and every domain. Of
/// a domain that is kept elsewhere, only the outbound rows that are here, with their attributes.
pub fn table_files(
    fed: &Federation,
    domain: Option<Id>,
    format: TableFormat,
) -> Result<Vec<(String, Vec<u8>)>> {
    let owners: Vec<Option<Id>> = match domain {
        Some(id) => vec![fed.require::<Domain>(id).map(|_| Some(id))?],
        None => [None].into_iter().chain(fed.all::<Domain>().map(|(id, _)| Some(id))).collect(),
    };
    let (mut files, mut stems) = (Vec::new(), FileNames::default());
    let not_held = NotHeld::among(fed, domain);
    for owner in owners {
        let wanted =
            owner.map_or_else(|| "federation".to_owned(), |id| safe_name(&fed.name_of(id)));
        // Names that differ only in case are one file on Windows and macOS.
        let stem = stems.claim(&wanted);
        let mut tables = vec![(ImportAs::Attributes, attributes(fed, owner))];
        if let Some(id) = owner.filter(|&id| not_held.has(id)) {
            match mapping(fed, Table::Outbound(id)) {
                outbound if outbound.len() > 1 => tables.push((ImportAs::Outbound, outbound)),
                _ if domain.is_some() => return Err(not_held.refusal()),
                _ => continue,
            }
        } else if let Some(id) = owner {
            tables.push((ImportAs::Outbound, mapping(fed, Table::Outbound(id))));
            tables.push((ImportAs::Inbound, mapping(fed, Table::Inbound(id))));
            tables.push((ImportAs::Users, users(fed, id)));
        }
        let cells = tables.iter().flat_map(|(_, rows)| rows).map(Vec::len).sum::<usize>();
        if cells > TABLE_CELLS {
            return Err(unreadable(&stem));
        }
        match format {
            TableFormat::Csv => {
                for (kind, rows) in &tables {
                    files.push((format!("{stem}-{}.csv", kind.word()), csv(rows)?));
                }
            }
            TableFormat::Xlsx => {
                let name = format!("{stem}.xlsx");
                let bytes = workbook(&tables).map_err(|error| unwritable(error).named(&name))?;
                files.push((name, bytes));
            }
        }
    }
    match files.iter().find(|(_, bytes)| bytes.len() as u64 > FILE_BYTES) {
        Some((name, _)) => Err(unreadable(name)),
        None => Ok(files),
    }
}

fn unreadable(name: &str) -> Error {
    let size = FILE_BYTES / MIB;
    let message = format!(
        "this table would have more than {TABLE_CELLS} cells or {size} MiB, and could not be imported again"
    );
    Error::new(ErrorCode::TooLarge, message).hint("Export a description instead.").named(name)
}

fn headed(titles: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Rows {
    [titles.iter().map(|&title| title.to_owned()).collect()].into_iter().chain(rows).collect()
}

/// Leaves out the `last` columns unless a row fills one, so that earlier releases read the rest.
fn without_unused(mut rows: Rows, last: usize) -> Rows {
    if rows.iter().skip(1).all(|row| row.iter().rev().take(last).all(String::is_empty)) {
        rows.iter_mut().for_each(|row| row.truncate(row.len() - last));
    }
    rows
}

fn attributes(fed: &Federation, owner: Option<Id>) -> Rows {
    /// A cell of a workbook holds 32,767 characters, so a long list goes on in further rows.
    const VALUES_IN_A_CELL: usize = 50;
    let rows = fed.attributes_of(owner).flat_map(|(_, attribute)| {
        let lists: Vec<String> = match attribute.values.as_deref() {
            None => vec![String::new()],
            Some([]) => vec![NO_VALUES.to_owned()],
            Some(all) => all.chunks(VALUES_IN_A_CELL).map(|it| join_list(it.to_vec())).collect(),
        };
        lists.into_iter().map(|values| {
            vec![
                attribute.name.clone(),
                attribute.uri.clone(),
                attribute.value_type.word().to_owned(),
                attribute.source.word().to_owned(),
                values,
                attribute.label.clone().unwrap_or_default(),
                attribute.description.clone().unwrap_or_default(),
                if attribute.scoped { "yes" } else { "" }.to_owned(),
                attribute.purpose.map_or("", Keyword::word).to_owned(),
            ]
        })
    });
    let titles =
        ["name", "uri", "type", "source", "values", "label", "description", "scoped", "purpose"];
    without_unused(headed(&titles, rows), 2)
}

fn mapping(fed: &Federation, table: Table) -> Rows {
    let is_outbound = matches!(table, Table::Outbound(_));
    let rows = fed.all::<Row>().filter(|(_, row)| row.table == table).map(|(_, row)| {
        let (from, conditions) = match row.when.split_first() {
            None => (Default::default(), ALWAYS.to_owned()),
            Some((first, others)) => {
                let name = fed.name_of(first.attribute);
                let first = match &first.test {
                    Test::Is(value) => [name, value.clone()],
                    Test::Like(_) => [fed.condition_text(first), String::new()],
                    other => [name, other.to_string()],
                };
                (first, join_list(others.iter().map(|condition| fed.condition_text(condition))))
            }
        };
        let to = [fed.name_of(row.grant.attribute), row.grant.value.clone().unwrap_or_default()];
        let template = row.value.as_ref().map(|it| it.0.clone()).unwrap_or_default();
        let (ends, direction) =
            if is_outbound { ([from, to], "outbound") } else { ([to, from], "inbound") };
        ends.into_iter().flatten().chain([conditions, direction.to_owned(), template]).collect()
    });
    let ends = ["local attribute", "local value", "federated attribute", "federated value"];
    without_unused(headed(&[&ends[..], &["conditions", "direction", "value"]].concat(), rows), 1)
}

fn users(fed: &Federation, domain: Id) -> Rows {
    /// A sheet ends at 1,048,576 rows, so beyond this a row lists several claims.
    const MOST_ROWS: usize = 1_000_000;
    const CLAIMS_IN_A_CELL: usize = 50;
    let users = || fed.all::<User>().filter(|(_, user)| user.domain == domain);
    if users().map(|(_, user)| user.holds.len().max(1)).sum::<usize>() > MOST_ROWS {
        let rows = users().flat_map(|(_, user)| {
            let lists = user.holds.chunks(CLAIMS_IN_A_CELL);
            let lists = lists.map(|it| join_list(it.iter().map(|claim| fed.claim_text(claim))));
            let nothing = user.holds.is_empty().then(String::new);
            lists.chain(nothing).map(|holds| vec![user.name.clone(), holds])
        });
        return headed(&["user", "holds"], rows);
    }
    let rows = users().flat_map(|(_, user)| {
        let claims = user.holds.iter().map(|it| (fed.name_of(it.attribute), it.value.clone()));
        let nothing = user.holds.is_empty().then(Default::default);
        claims.chain(nothing).map(|(attribute, value)| vec![user.name.clone(), attribute, value])
    });
    headed(&["user", "attribute", "value"], rows)
}

fn csv(rows: &Rows) -> Result<Vec<u8>> {
    // Without the byte order mark, Excel takes UTF-8 for the local code page.
    let mark = "\u{FEFF}".as_bytes().to_vec();
    let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(mark);
    for row in rows {
        let cells = row.iter().map(|text| guarded(text, false).into_owned());
        writer.write_record(cells).map_err(unwritable)?;
    }
    writer.into_inner().map_err(unwritable)
}

fn workbook(tables: &[(ImportAs, Rows)]) -> Result<Vec<u8>, XlsxError> {
    const WIDEST_PIXELS: u32 = 420;
    let mut book = Workbook::new();
    // As text, what is typed into a cell later keeps its zeros too.
    let text = Format::new().set_num_format("@");
    let title = text.clone().set_bold();
    for (kind, rows) in tables {
        let sheet = book.add_worksheet().set_name(kind.word())?.set_freeze_panes(1, 0)?;
        sheet.set_column_range_format(0, rows.first().map_or(0, Vec::len) as u16, &text)?;
        for (row, cells) in (0..).zip(rows) {
            for (column, cell) in (0..).zip(cells).filter(|(_, cell)| !cell.is_empty()) {
                let format = if row == 0 { &title } else { &text };
                sheet.write_string_with_format(row, column, guarded(cell, true), format)?;
            }
        }
        sheet.set_autofit_max_width(WIDEST_PIXELS).autofit();
    }
    book.save_to_buffer()
}

fn unwritable(cause: impl Display) -> Error {
    Error::new(ErrorCode::TooLarge, format!("the table cannot be written: {cause}"))
        .hint("Export it as CSV or as a description instead.")
}
