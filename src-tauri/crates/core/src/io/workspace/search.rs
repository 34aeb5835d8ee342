//! Searching the history, by what its entries say and by what they changed.

use rusqlite::{Connection, TransactionBehavior};

use super::fault::StoreResult;
use super::open::Workspace;
use super::{history, records};
use crate::analysis::views::changed_words;
use crate::base::search::Wanted;
use crate::base::{Keyword, Result};
use crate::model::{Federation, HistoryAction, HistoryEntry, HistoryMatch, Id, Record};

impl Workspace {
    /// The entries, newest first, that have every word of `text`: in their summary, reason, author
    /// or time, or in one of the records that they changed, under the names of that time.
    pub fn search_log(&mut self, text: &str) -> Result<Vec<HistoryMatch>> {
        let wanted = Wanted::of(text);
        self.transact(TransactionBehavior::Deferred, |connection, loaded| {
            let entries = history::log(connection)?.into_iter();
            if wanted.is_found() {
                return Ok(entries.map(|entry| HistoryMatch { entry, changed: None }).collect());
            }
            // Both states step back in place: a copy for each entry would cost the whole federation.
            let mut newer = Federation::clone(&loaded.federation);
            let (mut older, mut found) = (newer.clone(), Vec::new());
            for entry in entries {
                let ids = take_back(connection, &mut older, entry.revision)?;
                let missing = missing_from(&entry, wanted.clone());
                if missing.is_found() {
                    found.push(HistoryMatch { entry, changed: None });
                } else if let Some(changed) = ids
                    .iter()
                    .find_map(|&id| first_hit(changed_words(&older, &newer, id), &missing))
                {
                    found.push(HistoryMatch { entry, changed: Some(changed) });
                }
                ids.into_iter().for_each(|id| follow(&mut newer, &older, id));
            }
            Ok(found)
        })
    }
}

fn missing_from(entry: &HistoryEntry, mut wanted: Wanted) -> Wanted {
    let HistoryEntry { revision: _, at, author, action, summary, reason, undone } = entry;
    let step = (*action != HistoryAction::Edit).then(|| action.word());
    let texts =
        [Some(&**summary), reason.as_deref(), Some(&**author), step, undone.then_some("undone")];
    for text in texts.into_iter().flatten() {
        wanted.look_in(text);
    }
    wanted.look_at_time(*at);
    wanted
}

/// If the lines have all the words between them, the first that has one.
fn first_hit(lines: Vec<String>, wanted: &Wanted) -> Option<String> {
    let (mut wanted, mut first) = (wanted.clone(), None);
    for line in lines {
        if wanted.look_in(&line) {
            first.get_or_insert(line);
        }
    }
    first.filter(|_| wanted.is_found())
}

/// Takes one entry back, and gives the records that it changed.
fn take_back(connection: &Connection, fed: &mut Federation, revision: u32) -> StoreResult<Vec<Id>> {
    let mut statement =
        connection.prepare_cached("SELECT record, before FROM change WHERE revision = ?")?;
    let (mut rows, mut ids) = (statement.query([revision])?, Vec::new());
    while let Some(row) = rows.next()? {
        let id = Id(row.get(0)?);
        ids.push(id);
        let Some(body) = row.get::<_, Option<String>>(1)? else {
            fed.records.remove(&id);
            continue;
        };
        let record: Record = serde_json::from_str(&body)?;
        if let Record::Service(service) = &record
            && let Some(contract) = service.contract.filter(|it| !fed.contracts.contains_key(it))
        {
            fed.contracts.insert(contract, records::contract(connection, contract)?.into());
        }
        fed.put(id, record);
    }
    Ok(ids)
}

fn follow(newer: &mut Federation, older: &Federation, id: Id) {
    let Some(record) = older.record(id) else { return drop(newer.records.remove(&id)) };
    if let Record::Service(service) = record {
        newer.contracts.extend(service.contract.zip(older.contract_of(service).cloned()));
    }
    newer.put(id, record.clone());
}
