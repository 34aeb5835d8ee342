//! Noticing damage, which SQLite does not: each table has the sum of its rows' CRC-32s.

use rusqlite::Connection;
use rusqlite::functions::{Context, FunctionFlags};
use rusqlite::types::ValueRef;

use super::fault::{StoreError, StoreResult};

/// Each table, and its columns in the order that they are summed in.
const TABLES: &[(&str, &[&str])] = &[
    ("record", &["id", "body"]),
    ("contract_file", &["contract", "position", "path", "bytes"]),
    ("publication", &["id", "service", "version", "body"]),
    ("history", &["revision", "at", "author", "action", "summary", "state", "next_id", "reason"]),
    ("change", &["revision", "record", "before", "after"]),
];

/// Gives the connection the SQL function `row_checksum`.
pub(super) fn define(connection: &Connection) -> rusqlite::Result<()> {
    let flags = FunctionFlags::SQLITE_UTF8
        | FunctionFlags::SQLITE_DETERMINISTIC
        | FunctionFlags::SQLITE_INNOCUOUS;
    connection.create_scalar_function("row_checksum", -1, flags, |row| Ok(row_checksum(row)))
}

/// Part of the format: users' files hold its results.
fn row_checksum(row: &Context) -> u32 {
    let mut crc = crc32fast::Hasher::new();
    let mut add = |kind: u8, bytes: &[u8]| {
        crc.update(&[kind]);
        crc.update(&(bytes.len() as u64).to_le_bytes());
        crc.update(bytes);
    };
    for column in 0..row.len() {
        match row.get_raw(column) {
            ValueRef::Null => add(0, &[]),
            ValueRef::Integer(number) => add(1, &number.to_le_bytes()),
            ValueRef::Real(number) => add(2, &number.to_le_bytes()),
            ValueRef::Text(bytes) => add(3, bytes),
            ValueRef::Blob(bytes) => add(4, bytes),
        }
    }
    crc.finalize()
}

/// Has every write through this connection adjust the sums. They are never worked out afresh,
/// so a later edit cannot hide damage.
pub(super) fn keep_current(connection: &Connection) -> rusqlite::Result<()> {
    // Without the first, a row that `INSERT OR REPLACE` removes fires no trigger.
    connection.execute_batch("PRAGMA recursive_triggers = ON; PRAGMA temp_store = MEMORY;")?;
    for (table, columns) in TABLES {
        let of = |row| format!("row_checksum({row}.{})", columns.join(&format!(", {row}.")));
        let (old, new) = (of("old"), of("new"));
        for (event, change) in [
            ("INSERT", format!("+ {new}")),
            ("DELETE", format!("- {old}")),
            ("UPDATE", format!("- {old} + {new}")),
        ] {
            connection.execute_batch(&format!(
                "CREATE TEMP TRIGGER {table}_{event} AFTER {event} ON main.{table} BEGIN
                     UPDATE checksum SET total = total {change} WHERE name = '{table}';
                 END"
            ))?;
        }
    }
    Ok(())
}

pub(super) fn verify(connection: &Connection) -> StoreResult<()> {
    for (table, columns) in TABLES {
        let query = format!(
            "SELECT coalesce(sum(row_checksum({})), 0) IS (SELECT total FROM checksum WHERE name = ?)
             FROM {table}",
            columns.join(", ")
        );
        if !connection.query_row(&query, [table], |row| row.get::<_, bool>(0))? {
            let what = format!("its table `{table}` fails its checksum");
            return Err(StoreError::Inconsistent(what));
        }
    }
    Ok(())
}
