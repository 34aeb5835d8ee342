//! What the gateway must remember across restarts: authorization tokens, and calls per day.

use jiff::Timestamp;
use jiff::civil::Date;
use rusqlite::{OptionalExtension, params};

use super::log::{AuditLog, failed};
use crate::base::Result;
use crate::model::Id;
use crate::runtime::{AuthorizationStore, IssuedAuthorization};

const COLUMNS: &str = "number, ground, borrower, expires, xml, purpose";

impl AuthorizationStore for AuditLog {
    fn keep(&self, kept: &IssuedAuthorization, now: Timestamp) -> Result<()> {
        let IssuedAuthorization { number, purpose, ground, borrower, expires, xml } = kept;
        let (borrower, expires) = (borrower.map(|id| id.0), expires.as_millisecond());
        let values = params![number, ground.0, borrower, expires, xml, purpose];
        let insert = format!("INSERT INTO authorizations ({COLUMNS}) VALUES (?, ?, ?, ?, ?, ?)");
        let delete = "DELETE FROM authorizations WHERE expires < ?";
        (self.connection.execute(delete, [now.as_millisecond()]))
            .and_then(|_| self.connection.execute(&insert, values))
            .map(drop)
            .map_err(|error| failed(&self.path, error))
    }

    fn kept_for(&self, purpose: &str, latest: Timestamp) -> Result<Option<IssuedAuthorization>> {
        let values = params![purpose, latest.as_millisecond()];
        self.kept("purpose = ? AND expires <= ? ORDER BY expires DESC", values)
    }

    fn kept_as(&self, number: &str) -> Result<Option<IssuedAuthorization>> {
        self.kept("number = ?", [number])
    }

    fn calls_on(&self, agreement: Id, day: Date) -> Result<u32> {
        let select = "SELECT coalesce(sum(count), 0) FROM calls WHERE agreement = ? AND day = ?";
        (self.connection.query_row(select, params![agreement.0, day.to_string()], |row| row.get(0)))
            .map_err(|error| failed(&self.path, error))
    }

    fn count_call(&self, agreement: Id, day: Date, most: u32) -> Result<bool> {
        let upsert = "INSERT INTO calls SELECT ?1, ?2, 1 WHERE ?3 > 0
                      ON CONFLICT DO UPDATE SET count = count + 1 WHERE count < ?3";
        (self.connection.execute(upsert, params![agreement.0, day.to_string(), most]))
            .map(|changed| changed == 1)
            .map_err(|error| failed(&self.path, error))
    }
}

impl AuditLog {
    fn kept(
        &self,
        condition: &str,
        values: impl rusqlite::Params,
    ) -> Result<Option<IssuedAuthorization>> {
        let read = |row: &rusqlite::Row| {
            Ok(IssuedAuthorization {
                number: row.get(0)?,
                ground: Id(row.get(1)?),
                borrower: row.get::<_, Option<u32>>(2)?.map(Id),
                expires: Timestamp::from_millisecond(row.get(3)?).unwrap_or_default(),
                xml: row.get(4)?,
                purpose: row.get(5)?,
            })
        };
        let select = format!("SELECT {COLUMNS} FROM authorizations WHERE {condition}");
        self.connection
            .query_row(&select, values, read)
            .optional()
            .map_err(|it| failed(&self.path, it))
    }
}
