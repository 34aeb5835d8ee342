//! What an edit does to promoted contracts, and to the versions that are on offer.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::analysis::promotion::Promoter;
use crate::analysis::registry::offered;
use crate::analysis::views::{asked_claims, promoted_change};
use crate::base::Result;
use crate::base::text::listing;
use crate::model::{Federation, Id, Service};

pub(super) fn promoted(old: &Federation, new: &Federation) -> Vec<String> {
    let (before, after) = (Promoter::new(old), Promoter::new(new));
    let is_promoted = |fed: &Federation, id| {
        fed.get::<Service>(id).is_some_and(|it| it.promoted && it.contract.is_some())
    };
    let [then, now] = [old, new].map(|fed| {
        Vec::from_iter(fed.all::<Service>().map(|(id, _)| id).filter(|&id| is_promoted(fed, id)))
    });
    let change = |&id: &Id| {
        let after = after.promote(id).ok()?;
        let name = new.name_of(id);
        let Some(before) = before.promote(id).ok().filter(|_| is_promoted(old, id)) else {
            return Some(format!(
                "The contract of {name} is new, and asks for {}.",
                asked_claims(&after)
            ));
        };
        let [old_texts, new_texts] =
            [&before, &after].map(|it| it.files.iter().map(|file| file.text()));
        let what = match (before.is_blocked(), after.checked()) {
            (false, Err(block)) => format!("can no longer be promoted ({})", block.message),
            (true, Ok(_)) => "can now be promoted".to_owned(),
            (false, Ok(_)) if old_texts.ne(new_texts) => promoted_change(&before, &after),
            _ => return None,
        };
        Some(format!("The contract of {name} {what}."))
    };
    let mut changes: Vec<String> = now.par_iter().filter_map(change).collect();
    let gone = then.into_iter().filter(|&id| !is_promoted(new, id));
    changes.extend(
        gone.map(|id| format!("The contract of {} is no longer promoted.", old.name_of(id))),
    );
    changes
}

pub(super) fn published(old: &Federation, new: &Federation) -> Result<Vec<String>> {
    let (before, after) = (offered(old)?, offered(new)?);
    let mut earlier = FxHashMap::from_iter(before.iter().map(|it| (it.publication.id, &it.stale)));
    let mut changes = Vec::new();
    for version in &after {
        let (name, known) = (version.publication, earlier.remove(&version.publication.id));
        let reasons = version.stale.iter().filter(|it| !known.is_some_and(|all| all.contains(it)));
        let why = listing(reasons.map(|it| &it.text), 3);
        changes.extend(match known.map(Vec::is_empty) {
            None if why.is_empty() => Some(format!("{name} goes on offer.")),
            None => Some(format!("{name} goes on offer, and is stale: {why}.")),
            Some(false) if version.stale.is_empty() => Some(format!("{name} is up to date again.")),
            _ if why.is_empty() => None,
            Some(true) => Some(format!("{name} goes stale: {why}.")),
            Some(false) => Some(format!("{name} is stale for a further reason: {why}.")),
        });
    }
    let gone = before.iter().filter(|it| earlier.contains_key(&it.publication.id));
    changes.extend(gone.map(|it| format!("{} goes off offer.", it.publication)));
    Ok(changes)
}
