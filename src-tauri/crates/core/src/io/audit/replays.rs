//! The signed messages of the last minutes, so that none counts twice, even after a restart.

use jiff::Timestamp;
use rusqlite::params;

use super::log::{AuditLog, failed};
use crate::base::Result;
use crate::runtime::{ReplayCache, ReplayCheck};

/// Made on first use and not by a migration, which would lock earlier releases out of the log.
const TABLE: &str = "
    CREATE TABLE IF NOT EXISTS messages (
      number INTEGER PRIMARY KEY, digest BLOB NOT NULL UNIQUE, until INTEGER NOT NULL
    ) STRICT;
    CREATE INDEX IF NOT EXISTS messages_by_end ON messages (until);";

impl ReplayCache for AuditLog {
    fn remember(
        &self,
        digest: &[u8],
        now: Timestamp,
        until: Timestamp,
        most: u32,
    ) -> Result<ReplayCheck> {
        let remember = || {
            let run = |sql, values: &[&dyn rusqlite::ToSql]| {
                self.connection.prepare_cached(sql)?.execute(values)
            };
            let reaches_most = |count| {
                let mut count = self.connection.prepare_cached(count)?;
                count.query_row([most], |row| row.get::<_, bool>(0))
            };
            self.connection.execute_batch(TABLE)?;
            run("DELETE FROM messages WHERE until < ?", params![now.as_millisecond()])?;
            // The span of the numbers is no less than the count, and takes no scan.
            let span = "SELECT coalesce((SELECT max(number) FROM messages)
                                      - (SELECT min(number) FROM messages) + 1, 0) >= ?";
            if reaches_most(span)? && reaches_most("SELECT count(*) >= ? FROM messages")? {
                return Ok(ReplayCheck::NoRoom);
            }
            let insert = "INSERT OR IGNORE INTO messages VALUES (NULL, ?, ?)";
            let added = run(insert, params![digest, until.as_millisecond()])?;
            Ok(if added == 1 { ReplayCheck::First } else { ReplayCheck::Again })
        };
        remember().map_err(|error: rusqlite::Error| failed(&self.path, error))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::ReplayCheck::{Again, First, NoRoom};

    #[test]
    fn a_full_cache_refuses_rather_than_forgets_and_empties_with_time() {
        let folder = tempfile::tempdir().unwrap();
        let log = AuditLog::open(&folder.path().join("a.entente")).unwrap();
        let at = |second| Timestamp::from_second(second).unwrap();
        let remember =
            |(message, now): (u8, i64)| log.remember(&[message], at(now), at(now + 10), 2).unwrap();
        let sent = [(1, 0), (1, 1), (2, 5), (3, 10), (1, 10), (3, 11), (2, 16), (3, 22)];
        assert_eq!(sent.map(remember), [First, Again, First, NoRoom, NoRoom, First, First, First]);
    }
}
