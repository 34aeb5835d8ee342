//! Telling whether the file at a workspace's path is still the one that was read.

use std::path::Path;

use rusqlite::{Connection, OptionalExtension};

use super::fault::StoreResult;
use crate::base::{Error, Result};

/// What the file system says of the file. Any write changes it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Stamp {
    identity: (u64, u64),
    changed: (i64, i64),
    modified: Option<std::time::SystemTime>,
    pub length: u64,
}

impl Stamp {
    pub fn of(path: &Path) -> Result<Self> {
        let file = path.metadata().map_err(|error| Error::io(path, "read the file", &error))?;
        #[cfg(unix)]
        let (identity, changed) = {
            use std::os::unix::fs::MetadataExt;
            ((file.dev(), file.ino()), (file.ctime(), file.ctime_nsec()))
        };
        // Windows lets nothing be moved over a file that SQLite has open.
        #[cfg(not(unix))]
        let (identity, changed) = Default::default();
        Ok(Self { identity, changed, modified: file.modified().ok(), length: file.len() })
    }

    pub fn is_same_file(&self, other: &Self) -> bool {
        self.identity == other.identity
    }
}

/// An entry of the history. Files that both have it share all that came before it.
#[derive(Debug, Clone, PartialEq, Eq)]
struct Mark(u32, String);

impl Mark {
    fn last(connection: &Connection, condition: &str) -> rusqlite::Result<Option<Self>> {
        let query = format!(
            "SELECT revision, concat_ws(' ', at, author, action, next_id, summary) FROM history
             WHERE {condition} ORDER BY revision DESC LIMIT 1"
        );
        let read = |row: &rusqlite::Row| Ok(Self(row.get(0)?, row.get(1)?));
        connection.prepare_cached(&query)?.query_row([], read).optional()
    }
}

/// How far a file's history had come.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Lineage {
    newest: Option<Mark>,
    /// The newest entry that stays, which one of users' loans may not.
    lasting: Option<Mark>,
}

/// What a file is to the one that was read.
pub(super) enum Relation {
    /// The same, or one with further entries.
    Continues,
    /// The newest entry, of users' loans, has given way to another.
    LoansFolded,
    Other,
}

impl Lineage {
    pub fn of(connection: &Connection) -> StoreResult<Self> {
        Ok(Self {
            newest: Mark::last(connection, "true")?,
            lasting: Mark::last(connection, "action != 'edit' OR state IS NOT NULL")?,
        })
    }

    pub fn relation_to(&self, connection: &Connection) -> StoreResult<Relation> {
        if Mark::last(connection, "true")? == self.newest {
            return Ok(Relation::Continues);
        }
        let has = |mark: &Option<Mark>| {
            let revision = mark.as_ref().map_or(0, |mark| mark.0);
            Mark::last(connection, &format!("revision = {revision}")).map(|found| found == *mark)
        };
        Ok(if has(&self.newest)? {
            Relation::Continues
        } else if has(&self.lasting)? {
            Relation::LoansFolded
        } else {
            Relation::Other
        })
    }
}
