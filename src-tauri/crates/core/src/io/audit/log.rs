//! The log's file, and its entries.

use std::path::{Path, PathBuf};
use std::time::Duration;

use jiff::Timestamp;
use rusqlite::{Connection, OpenFlags, OptionalExtension, params};
use rusqlite_migration::{M, MigrationDefinitionError, Migrations};
use serde::Deserialize;

use crate::base::{Error, ErrorCode, Keyword, Result};
use crate::runtime::{AuditEntry, AuditEvent, AuditStore};

/// The schema version is the number of these. Append only.
const MIGRATIONS: &[M] = &[M::up(include_str!("0001-initial.sql"))];

/// Which entries of the log to find. All that is given must match.
#[derive(Debug, Clone, Default, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct AuditQuery {
    /// Anywhere in an entry, whatever the letter case.
    pub text: String,
    /// Only entries of this kind.
    pub event: Option<AuditEvent>,
    /// The whole `ISSUER/SUBJECT`.
    pub subject: Option<String>,
    /// The whole `DOMAIN/NAME`.
    pub service: Option<String>,
    /// A token's id or number, as issued or presented.
    pub token: Option<String>,
    /// The earliest moment, included.
    #[cfg_attr(feature = "typescript", ts(type = "string | null"))]
    pub since: Option<Timestamp>,
    /// The latest moment, included.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", ts(skip))]
    pub until: Option<Timestamp>,
    /// At most so many of the newest; `None` for all.
    pub limit: Option<u32>,
}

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
        Ok(Self { connection, path })
    }

    /// The entries of a workspace's log that match, newest first. None if it was never served.
    pub fn search(workspace: &Path, query: &AuditQuery) -> Result<Vec<AuditEntry>> {
        if !Self::path_of(workspace).exists() {
            return Ok(Vec::new());
        }
        let log = Self::open(workspace)?;
        log.entries(query).map_err(|error| failed(&log.path, error))
    }

    fn entries(&self, query: &AuditQuery) -> rusqlite::Result<Vec<AuditEntry>> {
        let mut statement = self.connection.prepare(
            "SELECT * FROM entries
             WHERE (?1 = '' OR instr(lower(concat_ws(' ', number, event, party, subject, service, action, token, presented, detail)), lower(?1)))
               AND (?2 IS NULL OR event = ?2) AND (?3 IS NULL OR subject = ?3) AND (?4 IS NULL OR service = ?4)
               AND (?5 IS NULL OR ?5 IN (token, presented)) AND (?6 IS NULL OR at >= ?6)
               AND (?8 IS NULL OR at <= ?8)
             ORDER BY number DESC LIMIT coalesce(?7, -1)",
        )?;
        let AuditQuery { text, event, subject, service, token, since, until, limit } = query;
        let event = event.map(Keyword::word);
        let [since, until] = [since, until].map(|at| at.map(Timestamp::as_millisecond));
        let values = params![text.trim(), event, subject, service, token, since, limit, until];
        statement.query_map(values, read_entry)?.collect()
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

fn read_entry(row: &rusqlite::Row) -> rusqlite::Result<AuditEntry> {
    Ok(AuditEntry {
        number: row.get("number")?,
        at: Timestamp::from_millisecond(row.get("at")?).unwrap_or_default(),
        event: AuditEvent::from_word(&row.get::<_, String>("event")?).unwrap_or_default(),
        party: row.get("party")?,
        subject: row.get("subject")?,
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
