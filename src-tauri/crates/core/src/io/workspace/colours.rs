//! Reading the domains' colours from the history, so that each keeps its own and none is stored.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::Connection;

use crate::model::{Domain, Federation, Id, give_hues};

/// Colours the domains of the newest state, unless each has its colour already.
pub(super) fn recall(connection: &Connection, fed: &mut Federation) -> rusqlite::Result<()> {
    let mut present = BTreeSet::from_iter(fed.all::<Domain>().map(|(id, _)| id));
    if present.iter().all(|id| fed.hues.contains_key(id)) {
        return Ok(());
    }
    let query = r#"SELECT revision, record, before IS NULL FROM change
        WHERE (before IS NULL) != (after IS NULL) AND coalesce(before, after) GLOB '{"kind":"domain"*'
        ORDER BY revision"#;
    let moves: Vec<(u32, Id, bool)> = connection
        .prepare_cached(query)?
        .query_map([], |row| Ok((row.get(0)?, Id(row.get(1)?), row.get(2)?)))?
        .collect::<Result<_, _>>()?;
    let set = |present: &mut BTreeSet<Id>, id, is_there| match is_there {
        true => present.insert(id),
        false => present.remove(&id),
    };
    for &(_, id, came) in moves.iter().rev() {
        set(&mut present, id, !came);
    }
    fed.hues = BTreeMap::new();
    give_hues(&mut fed.hues, &present);
    for entry in moves.chunk_by(|a, b| a.0 == b.0) {
        for &(_, id, came) in entry {
            set(&mut present, id, came);
        }
        give_hues(&mut fed.hues, &present);
    }
    Ok(())
}
