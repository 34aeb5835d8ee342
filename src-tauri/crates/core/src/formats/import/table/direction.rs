//! Which way a table says that its rows run.

use super::columns::Column;
use super::header::HeadedSheet;
use crate::base::{Error, Result};
use crate::formats::import::importer::ImportAs;
use crate::formats::import::sheet::Cell;

/// What a cell of the column `direction` says.
pub(crate) fn direction(cell: &Cell) -> Result<Option<ImportAs>> {
    match cell.text()?.to_lowercase().as_str() {
        "" => Ok(None),
        "both" | "↔" | "<->" => Ok(Some(ImportAs::Both)),
        "outbound" | "out" => Ok(Some(ImportAs::Outbound)),
        "inbound" | "in" => Ok(Some(ImportAs::Inbound)),
        other => Err(Error::unknown("direction", other, ["outbound", "inbound", "both"])),
    }
}

/// The one direction that a name or a heading mentions, as `City inbound rows` does.
pub(crate) fn direction_in(text: &str) -> Option<ImportAs> {
    let lower = text.to_lowercase().replace("-bound", "bound");
    let mentions = |words: [&str; 2]| words.iter().any(|word| lower.contains(word));
    match (mentions(["outbound", "outgoing"]), mentions(["inbound", "incoming"])) {
        (true, false) => Some(ImportAs::Outbound),
        (false, true) => Some(ImportAs::Inbound),
        _ => direction(&Cell::of(text)).ok().flatten().filter(|&it| it != ImportAs::Both),
    }
}

impl HeadedSheet<'_> {
    /// What the sheet's name or a heading says of the rows that say nothing, and which said it.
    pub fn own_direction(&self) -> Option<(ImportAs, String)> {
        let named = self.sheet.name.as_deref().and_then(direction_in);
        let headed = || {
            let above = self.sheet.rows[..self.position].iter().filter(|row| !row.is_hidden);
            let words = above.flat_map(|row| &row.cells).map(|cell| cell.raw.trim());
            direction_in(&Vec::from_iter(words).join(" "))
        };
        let said = |by: &str, way| (way, by.to_owned());
        named.map(|way| said("the sheet", way)).or_else(|| Some(said("the heading", headed()?)))
    }

    /// What its rows say taken together, or else what the sheet says.
    pub fn stated_direction(&self) -> Option<ImportAs> {
        let stated = |cell: &Cell| direction(cell).ok().flatten();
        let cells = self.entries().map(|entry| entry.cell(self.position(Column::Direction)));
        let together = |a, b| if a == b { a } else { ImportAs::Both };
        cells.filter_map(stated).reduce(together).or_else(|| Some(self.own_direction()?.0))
    }
}
