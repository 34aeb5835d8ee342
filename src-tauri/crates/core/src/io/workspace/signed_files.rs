//! Both sides' signed files, each stored once and beside the records, which history copies at
//! every change. Earlier releases pass the table over, so it needs no format of its own.

use std::sync::Arc;

use rusqlite::{Connection, params};

use super::fault::{StoreError, StoreResult};
use crate::base::{Error, ErrorCode};
use crate::changes::Edit;
use crate::formats::proposal::IncomingProposal;
use crate::model::{Federation, Proposal, SignedFile};

/// The files of an edit that is about to be made.
pub(super) struct Exchanged(Vec<(SignedFile, Arc<[u8]>)>);

impl Exchanged {
    pub fn by(edit: &Edit) -> Self {
        let files = edit.signed_files().into_iter();
        Self(files.map(|(it, is_ours)| (it.listed(is_ours, None), it.bytes.clone())).collect())
    }

    pub fn keep(self, connection: &Connection, revision: u32) -> StoreResult<()> {
        for (file, bytes) in self.0 {
            connection.execute_batch(
                "CREATE TABLE IF NOT EXISTS signed_file (
                     revision INTEGER NOT NULL,
                     body     TEXT NOT NULL,
                     bytes    BLOB NOT NULL
                 ) STRICT",
            )?;
            let row = params![revision, serde_json::to_string(&file)?, &*bytes];
            connection.execute("INSERT INTO signed_file VALUES (?, ?, ?)", row)?;
        }
        Ok(())
    }
}

enum Kept {
    Row(i64),
    /// An earlier release kept only the last file that it sent, and that in the proposal.
    Sent(Arc<[u8]>),
}

pub(super) fn list(connection: &Connection, fed: &Federation) -> StoreResult<Vec<SignedFile>> {
    Ok(all(connection, fed)?.into_iter().map(|(file, _)| file).collect())
}

fn all(connection: &Connection, fed: &Federation) -> StoreResult<Vec<(SignedFile, Kept)>> {
    let stored = in_table(connection)?;
    let mut all = Vec::new();
    for (_, Proposal { reference, round, sent, .. }) in fed.all::<Proposal>() {
        // The sides take turns, so this side's last file is one of the last two.
        let is_it = |(it, _): &(SignedFile, Kept)| {
            it.is_ours && it.reference == *reference && it.round + 1 >= *round
        };
        if let Some(sent) = sent.as_ref().filter(|_| !stored.iter().any(is_it)) {
            let file = IncomingProposal::read("the file that was sent", sent.as_bytes())?;
            all.push((file.listed(true, None), Kept::Sent(file.bytes)));
        }
    }
    all.extend(stored);
    Ok(all)
}

/// A file whose taking in was undone is left out.
fn in_table(connection: &Connection) -> StoreResult<Vec<(SignedFile, Kept)>> {
    if !connection.table_exists(None, "signed_file")? {
        return Ok(Vec::new());
    }
    let mut statement = connection.prepare(
        "SELECT signed_file.rowid, revision, body FROM signed_file JOIN history USING (revision)
         WHERE state = 'applied' ORDER BY 1",
    )?;
    let files = statement.query_and_then([], |row| {
        let file: SignedFile = serde_json::from_str(&row.get::<_, String>(2)?)?;
        Ok((SignedFile { entry: row.get(1)?, ..file }, Kept::Row(row.get(0)?)))
    })?;
    files.collect()
}

pub(super) fn bytes(
    connection: &Connection,
    fed: &Federation,
    (reference, round): (&str, u32),
) -> StoreResult<Vec<u8>> {
    let is_it = |file: &SignedFile| file.reference == reference && file.round == round;
    let bytes: Vec<u8> = match all(connection, fed)?.into_iter().rfind(|(file, _)| is_it(file)) {
        Some((_, Kept::Sent(bytes))) => bytes.to_vec(),
        Some((_, Kept::Row(id))) => {
            let query = "SELECT bytes FROM signed_file WHERE rowid = ?";
            connection.query_row(query, [id], |row| row.get(0))?
        }
        None => {
            let message = format!("this workspace keeps no file of round {round} of this proposal");
            let hint = "Choose one that `entente review WS --files` lists, or ask the other side.";
            return Err(Error::new(ErrorCode::Unknown, message).hint(hint).into());
        }
    };
    // The signature does for this table what a checksum does for the others.
    match IncomingProposal::read("", &bytes) {
        Ok(file) if is_it(&file.listed(false, None)) => Ok(bytes),
        _ => Err(StoreError::Inconsistent(format!(
            "the file of round {round} is not as it was signed"
        ))),
    }
}
