//! The log's file, and its entries.

use std::path::{Path, PathBuf};
use std::time::Duration;

use jiff::Timestamp;
use rusqlite::{Connection, OpenFlags, OptionalExtension, params};
use rusqlite_migration::{M, MigrationDefinitionError, Migrations};

use crate::base::{Error, ErrorCode, Keyword, Result};
use crate::runtime::{AuditEntry, AuditEvent, AuditStore};

/// The schema version is the number of these. Append only.
const MIGRATIONS: &[M] = &[M::up(include_str!("0001-initial.sql"))];

/// Leads from a token to the entry that issued it. It is no migration, which would lock earlier
/// releases out of the log.
const BY_TOKEN: &str =
    "CREATE INDEX IF NOT EXISTS entries_by_token ON entries (token) WHERE token != ''";

/// The compliance log: an entry for each token that a gateway issued and each request to it.
#[derive(Debug)]
pub struct AuditLog {
    pub(super) connection: Connection,
    pub(super) path: PathBuf,
}

impl AuditLog {
    /// `NAME.entente-audit`, beside the workspace.
    pub fn path_of(workspace: &Path) -> PathBuf {
        workspace.with_extension("entente-audit")
    }

    /// Opens a workspace's log, which is created if need be.
    pub(crate) fn open(workspace: &Path) -> Result<Self> {
        let path = Self::path_of(workspace);
        let mut options = std::fs::OpenOptions::new();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        // Closing a second handle on an open database would drop SQLite's locks on it.
        if !path.exists() {
            let created = options.append(true).create(true).open(&path);
            created.map_err(|error| Error::io(&path, "create the compliance log", &error))?;
        }
        let absolute = std::path::absolute(&path)
            .map_err(|error| Error::io(&path, "find the file", &error))?;
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let mut connection =
            Connection::open_with_flags(absolute, flags).map_err(|it| failed(&path, it))?;
        // With a write-ahead log an entry survives the process without waiting for the disk.
        let settings =
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA trusted_schema = OFF;";
        (connection
            .busy_timeout(Duration::from_secs(10))
            .and_then(|()| connection.execute_batch(settings)))
        .map_err(|it| failed(&path, it))?;
        Migrations::from_slice(MIGRATIONS).to_latest(&mut connection).map_err(
            |error| match error {
                rusqlite_migration::Error::MigrationDefinition(
                    MigrationDefinitionError::DatabaseTooFarAhead,
                ) => Error::new(ErrorCode::Newer, "this compliance log is a later release's")
                    .hint("Update Entente to open it.")
                    .in_file(&path),
                other => failed(&path, other),
            },
        )?;
        connection.execute_batch(BY_TOKEN).map_err(|it| failed(&path, it))?;
        Ok(Self { connection, path })
    }
}

impl AuditStore for AuditLog {
    fn entry(&self, number: i64) -> Result<Option<AuditEntry>> {
        let select = "SELECT * FROM entries WHERE number = ?";
        let found = self.connection.query_row(select, [number], read_entry);
        found.optional().map_err(|error| failed(&self.path, error))
    }

    /// Strangers choose some of the text, so it is cut short.
    fn append(&self, entry: &AuditEntry) -> Result<i64> {
        const LONGEST: usize = 4000;
        let AuditEntry {
            at, event, party, subject, service, action, token, presented, detail, ..
        } = entry;
        let [party, subject, service, action, token, presented, detail] =
            [party, subject, service, action, token, presented, detail]
                .map(|it| &it[..it.floor_char_boundary(LONGEST)]);
        let (at, event) = (at.as_millisecond(), event.word());
        let values = params![at, event, party, subject, service, action, token, presented, detail];
        let insert = "INSERT INTO entries VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)";
        (self.connection.prepare_cached(insert))
            .and_then(|mut statement| statement.execute(values))
            .map(|_| self.connection.last_insert_rowid())
            .map_err(|error| failed(&self.path, error))
    }
}

pub(super) fn read_entry(row: &rusqlite::Row) -> rusqlite::Result<AuditEntry> {
    Ok(AuditEntry {
        number: row.get("number")?,
        at: Timestamp::from_millisecond(row.get("at")?).unwrap_or_default(),
        event: AuditEvent::from_word(&row.get::<_, String>("event")?).unwrap_or_default(),
        party: row.get("party")?,
        subject: row.get("subject")?,
        user: String::new(),
        service: row.get("service")?,
        action: row.get("action")?,
        token: row.get("token")?,
        presented: row.get("presented")?,
        detail: row.get("detail")?,
    })
}

pub(super) fn failed(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorCode::Io, format!("the compliance log cannot be used: {cause}"))
        .hint(
            "Check the disk and the file's permissions, or move the file away to start a new log.",
        )
        .in_file(path)
}
