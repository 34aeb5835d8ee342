//! The SQLite file: telling it from others, its schema version, and its failures in plain words.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, ErrorCode as Sqlite, OpenFlags, TransactionBehavior};

use super::checksums;
use super::fault::{StoreError, StoreResult};
use crate::base::{Error, ErrorCode, Result};

/// `ENTE`, in the file's header.
const APPLICATION_ID: i32 = 0x454E_5445;
const LOCK_PATIENCE: Duration = Duration::from_secs(10);

/// Each makes the format of its number. Append only.
const MIGRATIONS: &[&str] = &[
    include_str!("migrations/0001-initial.sql"),
    include_str!("migrations/0002-reasons.sql"),
    include_str!("migrations/0003-publications.sql"),
    include_str!("migrations/0004-checksums.sql"),
];
const MIGRATED: i64 = MIGRATIONS.len() as i64;
/// The same tables, with records that a reader of format 4 would take for less than they say.
const LATEST: i64 = 5;
/// From this version on, a file that cannot be migrated can still be read.
const READABLE_AS_IT_IS: i64 = 3;

impl StoreError {
    pub fn explain(self, path: &Path) -> Error {
        let cause = match &self {
            Self::Refused(error) if error.code == ErrorCode::Newer => {
                return error.clone().in_file(path);
            }
            Self::Refused(error) => return error.clone(),
            _ => self.cause(),
        };
        let (code, what, hint) = match cause {
            _ if self.is_busy() => (
                ErrorCode::Busy,
                "another program is holding the workspace",
                "Nothing was changed. Try again when it has finished.",
            ),
            Some(Sqlite::DiskFull) => (
                ErrorCode::Io,
                "the disk is full",
                "Nothing was changed. Free some space and try again.",
            ),
            _ if self.is_read_only() => (
                ErrorCode::Io,
                "the workspace cannot be written",
                "Nothing was changed. Check that it is still there, and that it and its folder are writable.",
            ),
            Some(Sqlite::SystemIoFailure) => (
                ErrorCode::Io,
                "the disk reported a failure",
                "Check the disk or the share, and any quota on it, and try again.",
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
pub(crate) fn is_database(path: &Path) -> Result<bool> {
    const MAGIC: &[u8] = b"SQLite format 3\0";
    crate::io::disk::check_is_file(path)?;
    let mut head = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAGIC.len() as u64).read_to_end(&mut head))
        .map_err(|error| Error::io(path, "read the file", &error))?;
    Ok(head == MAGIC)
}

pub(super) fn create(path: &Path) -> StoreResult<Connection> {
    let mut connection = connect(path)?;
    // A draft that fails is thrown away, so it needs no journal beside it.
    connection.execute_batch("PRAGMA journal_mode = MEMORY")?;
    let transaction = connection.transaction()?;
    transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
    migrate(&transaction, 0)?;
    transaction.commit()?;
    checksums::keep_current(&connection)?;
    Ok(connection)
}

/// Opens a sound workspace, and gives what `read` finds in it. A migration is kept only if `read`
/// succeeds, so a file that is refused is as it was.
pub(super) fn open<T>(
    path: &Path,
    read: impl Fn(&Connection) -> StoreResult<T>,
) -> StoreResult<(Connection, T)> {
    let mut connection = connect_to_workspace(path)?;
    let version = check_version(&connection)?;
    let up_to_date = |connection: &mut Connection| -> StoreResult<T> {
        let transaction = connection.transaction_with_behavior(match version {
            MIGRATED.. => TransactionBehavior::Deferred,
            _ => TransactionBehavior::Immediate,
        })?;
        check_structure(&transaction)?;
        // Another program may have migrated it meanwhile.
        migrate(&transaction, check_version(&transaction)?)?;
        checksums::verify(&transaction)?;
        let found = read(&transaction)?;
        transaction.commit()?;
        Ok(found)
    };
    let found = match up_to_date(&mut connection) {
        Err(fault) if fault.is_read_only() && (READABLE_AS_IT_IS..MIGRATED).contains(&version) => {
            connection.pragma_update(None, "query_only", true)?;
            let transaction = connection.transaction()?;
            check_structure(&transaction).and_then(|()| read(&transaction))?
        }
        Err(fault) if fault.is_read_only() && version < MIGRATED => {
            let message = "this workspace has an earlier format, and is read-only";
            let hint = "Make a copy that can be written, and open that.";
            return Err(Error::new(ErrorCode::Io, message).hint(hint).in_file(path).into());
        }
        other => {
            let found = other.map_err(|fault| roll_back(&connection, path, fault))?;
            checksums::keep_current(&connection)?;
            found
        }
    };
    Ok((connection, found))
}

/// A new connection to a file that was opened before; `None` if it has to be opened in full.
pub(super) fn reconnect(path: &Path) -> StoreResult<Option<Connection>> {
    let connection = connect_to_workspace(path)?;
    if check_version(&connection)? < MIGRATED {
        return Ok(None);
    }
    checksums::keep_current(&connection)?;
    Ok(Some(connection))
}

/// Gives up the transaction, if there is one.
pub(super) fn end(connection: &Connection) {
    if !connection.is_autocommit() {
        // What this fails to take back is in the journal, which the next reading plays back.
        let _ = connection.execute_batch("ROLLBACK");
    }
}

/// Ends a transaction that failed. After a failed write SQLite leaves the file half written, with
/// its journal, until someone reads it; so it is read here.
pub(super) fn roll_back(connection: &Connection, path: &Path, fault: StoreError) -> StoreError {
    end(connection);
    if !matches!(fault.cause(), Some(Sqlite::DiskFull | Sqlite::SystemIoFailure)) {
        return fault;
    }
    let mut journal = path.canonicalize().unwrap_or_else(|_| path.to_owned()).into_os_string();
    journal.push("-journal");
    if pragma(connection, "user_version").is_ok() || !Path::new(&journal).exists() {
        return fault;
    }
    let message = format!("a write failed ({fault}), and could not be taken back yet");
    let hint = format!(
        "Keep {} beside it, and copy neither alone. Free some space or mend the disk: the next opening then takes the write back.",
        journal.display()
    );
    Error::new(ErrorCode::Io, message).hint(hint).in_file(path).into()
}

/// Under a limit on file size that the file is past already, a write could begin, and then be
/// neither finished nor taken back.
pub(super) fn check_may_rewrite(path: &Path, length: u64) -> StoreResult<()> {
    match cfg!(unix).then(|| tempfile::tempfile()?.set_len(length)) {
        Some(Err(error)) if error.kind() == std::io::ErrorKind::FileTooLarge => {
            Err(Error::io(path, "write the workspace", &error).into())
        }
        _ => Ok(()),
    }
}

/// SQLite is asked first: closing a handle of our own on the file would drop the locks that
/// this program's other connections hold on it.
fn connect_to_workspace(path: &Path) -> StoreResult<Connection> {
    crate::io::disk::check_is_file(path)?;
    match connect(path).and_then(|own| Ok((pragma(&own, "application_id")?, own))) {
        Ok((id, connection)) if id == i64::from(APPLICATION_ID) => Ok(connection),
        Err(fault) if fault.is_busy() || is_database(path)? => Err(fault),
        _ => Err(Error::new(ErrorCode::WrongKind, "this is not an Entente workspace")
            .hint("Choose a `.entente` file. To edit a description, make a workspace from it first: `entente init NEW.entente --from FILE`.")
            .in_file(path)
            .into()),
    }
}

/// Finds what checksums cannot: an index that disagrees with its table, or rows out of order.
fn check_structure(connection: &Connection) -> StoreResult<()> {
    match connection.query_row("PRAGMA integrity_check(1)", [], |row| row.get::<_, String>(0))? {
        verdict if verdict == "ok" => Ok(()),
        verdict => {
            Err(StoreError::Inconsistent(verdict.lines().last().unwrap_or_default().to_owned()))
        }
    }
}

/// The schema version, unless it is one that this release does not know.
pub(super) fn check_version(connection: &Connection) -> StoreResult<i64> {
    let version = pragma(connection, "user_version")?;
    if version > LATEST {
        let message =
            format!("this workspace has format {version}, and this Entente reads up to {LATEST}");
        return Err(Error::new(ErrorCode::Newer, message)
            .hint("Update Entente to open it.")
            .into());
    }
    if version < 1 {
        return Err(StoreError::Inconsistent("it has no schema version".to_owned()));
    }
    Ok(version)
}

/// For good, since history keeps the record that needs it.
pub(super) fn raise_to_latest(transaction: &Connection) -> rusqlite::Result<()> {
    transaction.pragma_update(None, "user_version", LATEST)
}

/// The default rollback journal is kept: unlike WAL, it leaves one file that is safe to copy.
fn connect(path: &Path) -> StoreResult<Connection> {
    // An absolute path cannot be mistaken for a `file:` URI or for `:memory:`.
    let path =
        std::path::absolute(path).map_err(|error| Error::io(path, "find the file", &error))?;
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let connection = Connection::open_with_flags(path, flags)?;
    connection.busy_timeout(LOCK_PATIENCE)?;
    connection.execute_batch("PRAGMA foreign_keys = ON; PRAGMA trusted_schema = OFF;")?;
    checksums::define(&connection)?;
    Ok(connection)
}

fn migrate(transaction: &Connection, from: i64) -> rusqlite::Result<()> {
    for (version, migration) in (1i64..).zip(MIGRATIONS).filter(|(version, _)| *version > from) {
        transaction.execute_batch(migration)?;
        transaction.pragma_update(None, "user_version", version)?;
    }
    Ok(())
}

fn pragma(connection: &Connection, name: &str) -> rusqlite::Result<i64> {
    connection.pragma_query_value(None, name, |row| row.get(0))
}
