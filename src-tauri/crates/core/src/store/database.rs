//! The SQLite file: telling it from others, its schema version, and its failures in plain words.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, ErrorCode as Sqlite, OpenFlags};
use rusqlite_migration::{M, Migrations};

use crate::{Error, ErrorCode};

/// `ENTE`, in the file's header.
const APPLICATION_ID: i32 = 0x454E_5445;
const LOCK_PATIENCE: Duration = Duration::from_secs(10);

/// The schema version is the number of these. Append only.
const MIGRATIONS: &[M] = &[
    M::up(include_str!("migrations/0001-initial.sql")),
    M::up(include_str!("migrations/0002-reasons.sql")),
    M::up(include_str!("migrations/0003-publications.sql")),
];

#[derive(Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error(transparent)]
    Sqlite(#[from] rusqlite::Error),
    #[error(transparent)]
    Json(#[from] serde_json::Error),
    #[error("{0}")]
    Inconsistent(String),
    #[error(transparent)]
    Refused(#[from] Error),
}

impl Fault {
    pub fn explain(self, path: &Path) -> Error {
        let cause = match &self {
            Self::Refused(error) if error.code == ErrorCode::Newer => {
                return error.clone().in_file(path);
            }
            Self::Refused(error) => return error.clone(),
            Self::Sqlite(error) => error.sqlite_error_code(),
            _ => None,
        };
        let (code, what, hint) = match cause {
            Some(Sqlite::DatabaseBusy | Sqlite::DatabaseLocked) => (
                ErrorCode::Busy,
                "another program is holding the workspace",
                "Nothing was changed. Try again when it has finished.",
            ),
            Some(Sqlite::DiskFull) => (
                ErrorCode::Io,
                "the disk is full",
                "Nothing was changed. Free some space and try again.",
            ),
            Some(Sqlite::ReadOnly | Sqlite::CannotOpen | Sqlite::PermissionDenied) => (
                ErrorCode::Io,
                "the workspace cannot be written",
                "Nothing was changed. Check that it is still there, and that it and its folder are writable.",
            ),
            Some(Sqlite::SystemIoFailure) => (
                ErrorCode::Io,
                "the disk reported a failure",
                "Check the disk or the share, and try again.",
            ),
            _ => (
                ErrorCode::Damaged,
                "the workspace is damaged",
                "Restore a backup, or make a new workspace from an exported description.",
            ),
        };
        Error::new(code, format!("{what} ({self})")).hint(hint).in_file(path)
    }
}

/// Whether the file begins as every SQLite database does.
pub(crate) fn is_database(path: &Path) -> crate::Result<bool> {
    const MAGIC: &[u8] = b"SQLite format 3\0";
    crate::files::check_is_file(path)?;
    let mut head = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAGIC.len() as u64).read_to_end(&mut head))
        .map_err(|error| Error::io(path, "read the file", &error))?;
    Ok(head == MAGIC)
}

pub(super) fn create(path: &Path) -> Result<Connection, Fault> {
    let mut connection = connect(path)?;
    connection.pragma_update(None, "application_id", APPLICATION_ID)?;
    migrate(&mut connection)?;
    Ok(connection)
}

pub(super) fn open(path: &Path) -> Result<Connection, Fault> {
    let foreign = || {
        Error::new(ErrorCode::WrongKind, "this is not an Entente workspace")
            .hint("Choose a `.entente` file. To edit a description, make a workspace from it first: `entente init NEW.entente --from FILE`.")
            .in_file(path)
    };
    if !is_database(path)? {
        return Err(foreign().into());
    }
    let mut connection = connect(path)?;
    if pragma(&connection, "application_id")? != i64::from(APPLICATION_ID) {
        return Err(foreign().into());
    }
    if check_version(&connection)? < MIGRATIONS.len() as i64 {
        migrate(&mut connection)?;
    }
    Ok(connection)
}

/// The schema version, unless it is one that this release does not know.
pub(super) fn check_version(connection: &Connection) -> Result<i64, Fault> {
    let (version, latest) = (pragma(connection, "user_version")?, MIGRATIONS.len() as i64);
    if version > latest {
        let message =
            format!("this workspace has format {version}, and this Entente reads up to {latest}");
        return Err(Error::new(ErrorCode::Newer, message)
            .hint("Update Entente to open it.")
            .into());
    }
    if version < 1 {
        return Err(Fault::Inconsistent("it has no schema version".to_owned()));
    }
    Ok(version)
}

/// The default rollback journal is kept: unlike WAL, it leaves one file that is safe to copy.
fn connect(path: &Path) -> Result<Connection, Fault> {
    // An absolute path cannot be mistaken for a `file:` URI or for `:memory:`.
    let path =
        std::path::absolute(path).map_err(|error| Error::io(path, "find the file", &error))?;
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let connection = Connection::open_with_flags(path, flags)?;
    connection.busy_timeout(LOCK_PATIENCE)?;
    connection.execute_batch("PRAGMA foreign_keys = ON; PRAGMA trusted_schema = OFF;")?;
    Ok(connection)
}

fn migrate(connection: &mut Connection) -> Result<(), Fault> {
    Migrations::from_slice(MIGRATIONS).to_latest(connection).map_err(|error| match error {
        rusqlite_migration::Error::RusqliteError { err, .. } => Fault::Sqlite(err),
        other => Fault::Inconsistent(other.to_string()),
    })
}

fn pragma(connection: &Connection, name: &str) -> rusqlite::Result<i64> {
    connection.pragma_query_value(None, name, |row| row.get(0))
}
