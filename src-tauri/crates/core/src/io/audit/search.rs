//! Finding entries, and the users behind their pseudonyms.

use std::path::Path;

use jiff::Timestamp;
use rusqlite::{Connection, OptionalExtension, params};
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::log::{AuditLog, failed, read_entry};
use crate::base::search::Wanted;
use crate::base::{Keyword, Result};
use crate::runtime::{AuditEntry, AuditEvent};

/// Which entries of the log to find. All that is given must match.
#[derive(Debug, Clone, Default, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct AuditQuery {
    /// Words, each anywhere in an entry, whatever the letter case.
    pub text: String,
    /// Only entries of this kind.
    pub event: Option<AuditEvent>,
    /// The subject or the user behind it, with or without `DOMAIN/`.
    pub subject: Option<String>,
    /// The service, with or without `DOMAIN/`.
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

impl AuditLog {
    /// The entries of a workspace's log that match, newest first. None if it was never served.
    pub fn search(workspace: &Path, query: &AuditQuery) -> Result<Vec<AuditEntry>> {
        if !Self::path_of(workspace).exists() {
            return Ok(Vec::new());
        }
        let log = Self::open(workspace)?;
        entries(&log.connection, query).map_err(|error| failed(&log.path, error))
    }
}

fn entries(connection: &Connection, query: &AuditQuery) -> rusqlite::Result<Vec<AuditEntry>> {
    let AuditQuery { text, event, subject, service, token, since, until, limit } = query;
    let mut statement = connection.prepare(
        "SELECT * FROM entries
         WHERE (?1 IS NULL OR event = ?1) AND (?2 IS NULL OR ?2 IN (token, presented))
           AND (?3 IS NULL OR at >= ?3) AND (?4 IS NULL OR at <= ?4)
         ORDER BY number DESC",
    )?;
    let [since, until] = [since, until].map(|at| at.map(Timestamp::as_millisecond));
    let values = params![event.map(Keyword::word), token, since, until];
    let (wanted, mut users) = (Wanted::of(text), Users { connection, known: FxHashMap::default() });
    let mut found = Vec::new();
    for entry in statement.query_map(values, read_entry)? {
        if limit.is_some_and(|limit| found.len() >= limit as usize) {
            break;
        }
        let mut entry = entry?;
        if is_named(service, &entry.service) {
            entry.user = users.behind(&entry)?;
            let is_theirs = is_named(subject, &entry.subject) || is_named(subject, &entry.user);
            if is_theirs && has_words(&entry, wanted.clone()) {
                found.push(entry);
            }
        }
    }
    Ok(found)
}

fn is_named(wanted: &Option<String>, name: &str) -> bool {
    let own = name.split_once('/').map(|(_, own)| own);
    wanted.as_deref().is_none_or(|wanted| wanted == name || Some(wanted) == own)
}

fn has_words(entry: &AuditEntry, mut wanted: Wanted) -> bool {
    let AuditEntry {
        number,
        at,
        event,
        party,
        subject,
        user,
        service,
        action,
        token,
        presented,
        detail,
    } = entry;
    let result = match event {
        AuditEvent::Permit => "permitted",
        AuditEvent::Deny => "deny denied",
        other => other.word(),
    };
    wanted.look_in(&format!(
        "{number} {result} {party} {subject} {user} {service} {action} {token} {presented} {detail}"
    ));
    wanted.look_at_time(*at);
    wanted.is_found()
}

/// Follows tokens back to the first of their chain.
struct Users<'a> {
    connection: &'a Connection,
    /// By token. Neighbouring entries mostly share their chain.
    known: FxHashMap<String, String>,
}

impl Users<'_> {
    fn behind(&mut self, entry: &AuditEntry) -> rusqlite::Result<String> {
        const REMEMBERED: usize = 50_000;
        let query = "SELECT number, subject, presented FROM entries
                     WHERE token != '' AND token = ? AND number < ? ORDER BY number LIMIT 1";
        let (mut number, mut user) = (entry.number, entry.subject.clone());
        let (mut token, mut passed) = (entry.presented.clone(), Vec::new());
        while !token.is_empty() {
            if let Some(known) = self.known.get(&token) {
                user.clone_from(known);
                break;
            }
            let read = |row: &rusqlite::Row| Ok((row.get(0)?, row.get(1)?, row.get(2)?));
            let mut issuing = self.connection.prepare_cached(query)?;
            let Some(earlier) = issuing.query_row(params![token, number], read).optional()? else {
                break;
            };
            passed.push(token);
            (number, user, token) = earlier;
        }
        if self.known.len() > REMEMBERED {
            self.known.clear();
        }
        self.known.extend(passed.into_iter().map(|token| (token, user.clone())));
        Ok(user)
    }
}
