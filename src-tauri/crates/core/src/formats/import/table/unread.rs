//! What of a table is not read. It is listed, or refused if a row might be wider without it.

use super::columns::{Column, MAPPING, choosable, key, spells};
use super::header::{Entry, HeadedSheet, MAPPING_TITLES};
use crate::base::text::listing;
use crate::base::{Error, Result};
use crate::formats::import::sheet::letters;

const LISTED: usize = 8;

impl<'a> HeadedSheet<'a> {
    /// The rows above the header, the columns without a title, and how cells were read.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.sheet.notes.clone();
        let above = self.sheet.rows[..self.position].iter();
        let above = above.filter(|row| !row.cell(0).raw.to_lowercase().starts_with("sep="));
        let above = listing(above.map(|row| format!("row {}", row.number)), LISTED);
        if !above.is_empty() {
            notes.push(format!("What is above the header is not read: {above}."));
        }
        let mut untitled = Vec::from_iter(self.entries().flat_map(Entry::untitled));
        untitled.sort_unstable();
        untitled.dedup();
        let note = |at| format!("Column {} has no title, and is not read.", letters(at));
        notes.extend(untitled.into_iter().map(note));
        let note = |&at: &usize| format!("Column {} is ignored, as you said.", letters(at));
        notes.extend(self.sheet.ignored.iter().map(note));
        let hidden = self.columns.iter().filter(|(_, at)| self.is_hidden(*at));
        let note =
            |&(_, at): &(_, _)| format!("The column “{}” is hidden, and is read.", self.title(at));
        notes.extend(hidden.map(note));
        notes
    }

    pub fn is_hidden(&self, at: usize) -> bool {
        self.sheet.hidden_columns.contains(&at)
    }

    /// Passing over a misspelled or a second column of values or conditions would widen every row.
    pub(super) fn check_unread_titles(&self) -> Result<()> {
        let missing = || MAPPING[..5].iter().filter(|(column, _)| !self.has(*column));
        for (at, title) in self.others() {
            let title_key = key(title);
            let is_near = |word: &str| {
                title_key.contains(&key(word)) || strsim::osa_distance(&title_key, &key(word)) <= 2
            };
            let is_known = MAPPING.iter().flat_map(|it| it.1).any(|it| spells(&title_key, it));
            let message = if is_known {
                format!("`{title}` is the name of a column that is there already")
            } else if missing().any(|(_, words)| is_near(words[0]))
                || title_key.contains("condition")
            {
                format!("`{title}` is nearly the name of a column")
            } else {
                continue;
            };
            let hint = format!("Write {MAPPING_TITLES} or `conditions`, or name it otherwise.");
            return Err(self.fault(Some(at), choosable(Error::invalid(message).hint(hint))));
        }
        Ok(())
    }
}

impl<'a> Entry<'a> {
    /// The columns in which it has something, and that have no title.
    fn untitled(self) -> impl Iterator<Item = usize> {
        let cells = self.row.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty());
        let is_untitled = move |at: &usize| {
            self.table.title(*at).is_empty() && !self.table.sheet.ignored.contains(at)
        };
        cells.map(|(at, _)| at).filter(is_untitled)
    }

    /// Refuses a cell of a mapping row that is under no title: it may be a condition.
    pub fn check_untitled(self) -> Result<()> {
        // pandas and R number the rows in a first column that has no title.
        let is_index = |at: &usize| *at == 0 && self.row.cell(0).raw.trim().parse::<u32>().is_ok();
        let Some(at) = self.untitled().find(|at| !is_index(at)) else { return Ok(()) };
        let message = "this cell is under no title, and the row may be wider without it";
        let hint = "Move it to `conditions`, or give its column a title such as `remarks`.";
        self.refuse_unread(at, message, hint)
    }

    /// Why the spreadsheet shows the row as withdrawn, if it does.
    pub fn withdrawal(self) -> Option<&'static str> {
        let read = self.table.columns.iter().map(|&(_, at)| self.row.cell(at));
        let mut filled = read.filter(|cell| !cell.is_empty());
        if self.row.is_hidden {
            Some("is hidden")
        } else if !filled.clone().any(|cell| cell.is_struck) {
            None
        } else if filled.all(|cell| cell.is_struck) {
            Some("is struck out")
        } else {
            Some("is partly struck out")
        }
    }

    /// A cell beside a mapping row that says that it is not in force, such as `Status: rejected`.
    pub fn verdict_against(self) -> Option<String> {
        const STATES: [&str; 5] = ["status", "state", "decision", "approval", "action"];
        const AGAINST: [&str; 13] = [
            "withdrawn",
            "rejected",
            "declined",
            "denied",
            "deny",
            "deleted",
            "delete",
            "removed",
            "remove",
            "revoked",
            "obsolete",
            "retired",
            "disabled",
        ];
        const FLAGS: [&str; 6] = ["enabled", "active", "approved", "agreed", "accepted", "inforce"];
        self.table.others().find_map(|(at, title)| {
            let (title_key, said) = (key(title), self.row.cell(at).raw.trim());
            let word = said.to_lowercase();
            let is_against = (STATES.contains(&&*title_key) && AGAINST.contains(&&*word))
                || (FLAGS.contains(&&*title_key) && super::cell::truth(said) == Some(false))
                || (AGAINST.contains(&&*title_key) && super::cell::truth(said) == Some(true));
            is_against.then(|| format!("says “{title}: {said}”"))
        })
    }

    /// What to call a row that is skipped.
    pub fn name(self) -> &'a str {
        let naming = [Column::User, Column::LocalAttribute, Column::Name, Column::Uri];
        let cells = naming.into_iter().map(|it| self.cell(self.table.position(it)));
        let mut texts = cells.chain(&self.row.cells).map(|cell| cell.raw.trim());
        texts.find(|text| !text.is_empty()).unwrap_or_default()
    }
}
