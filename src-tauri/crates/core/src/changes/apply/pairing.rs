//! Which record of a description is which of the workspace.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::renumber::{Numbering, renumbered};
use crate::contract::Contract;
use crate::model::{Federation, Id, Record};

/// What tells a record from the others of its kind, with our ids in it.
type Key = fn(&Federation, &Record, Numbering) -> Option<String>;

/// Our id for each of their records that we have.
pub(super) fn pair(ours: &Federation, theirs: &Federation) -> FxHashMap<Id, Id> {
    let mut pairs = FxHashMap::from_iter([(Id::SETTINGS, Id::SETTINGS)]);
    let keys: [Key; 6] = [domain_name, token_services, uri, name, contract, parties];
    for key in keys {
        pair_by(key, ours, theirs, &mut pairs);
    }
    // A record can be paired only after those that it refers to.
    while pair_by(content, ours, theirs, &mut pairs) {}
    pairs
}

/// Pairs the records that are still single, oldest first, and says whether there were any.
fn pair_by(
    key: Key,
    ours: &Federation,
    theirs: &Federation,
    pairs: &mut FxHashMap<Id, Id>,
) -> bool {
    let taken = FxHashSet::from_iter(pairs.values().copied());
    let mut single: FxHashMap<_, VecDeque<Id>> = FxHashMap::default();
    for (&id, record) in ours.records.iter().filter(|(id, _)| !taken.contains(id)) {
        if let Some(key) = key(ours, record, &Some) {
            single.entry((record.noun(), key)).or_default().push_back(id);
        }
    }
    for (&id, record) in &theirs.records {
        if !pairs.contains_key(&id)
            && let Some(key) = key(theirs, record, &|id| pairs.get(&id).copied())
            && let Some(own) = single.get_mut(&(record.noun(), key)).and_then(VecDeque::pop_front)
        {
            pairs.insert(id, own);
        }
    }
    pairs.len() > taken.len()
}

fn within(owner: Option<Id>, text: &str, ours: Numbering) -> Option<String> {
    Some(format!("{} {text}", ours(owner.unwrap_or(Id::SETTINGS))?.number()))
}

fn domain_name(_: &Federation, record: &Record, _: Numbering) -> Option<String> {
    let Record::Domain(domain) = record else { return None };
    Some(domain.name.clone())
}

/// Tells a renamed domain.
fn token_services(_: &Federation, record: &Record, _: Numbering) -> Option<String> {
    let Record::Domain(domain) = record else { return None };
    Some(domain.token_services.join(" ")).filter(|all| !all.is_empty())
}

fn uri(_: &Federation, record: &Record, ours: Numbering) -> Option<String> {
    let Record::Attribute(attribute) = record else { return None };
    within(attribute.owner, &attribute.uri, ours)
}

fn name(_: &Federation, record: &Record, ours: Numbering) -> Option<String> {
    record.scoped_name().and_then(|(owner, name)| within(owner, name, ours))
}

/// Tells a renamed service, which so keeps its published versions.
fn contract(fed: &Federation, record: &Record, ours: Numbering) -> Option<String> {
    let Record::Service(service) = record else { return None };
    let contract = fed.contract_of(service).filter(|_| service.imported.is_none())?;
    within(Some(service.domain), &fingerprint(contract), ours)
}

fn parties(_: &Federation, record: &Record, ours: Numbering) -> Option<String> {
    match record {
        Record::Agreement(it) => within(Some(it.domain), &ours(it.from)?.0.to_string(), ours),
        Record::Certificate(it) => {
            within(it.owner, &format!("{:?} {}", it.purpose, it.base64), ours)
        }
        _ => None,
    }
}

fn content(_: &Federation, record: &Record, ours: Numbering) -> Option<String> {
    match record {
        // By their position, so that they stay in order.
        Record::Comment(comment) => within(Some(comment.about), "", ours),
        Record::Row(_) => match serde_json::from_value(renumbered(record, ours)?).ok()? {
            Record::Row(row) => serde_json::to_string(&row.canonical()).ok(),
            _ => None,
        },
        _ => renumbered(record, ours).map(|json| json.to_string()),
    }
}

/// Not of the files' paths, which an export changes.
pub(super) fn fingerprint(contract: &Contract) -> String {
    let digest =
        |(_, bytes): (&str, &[u8])| crate::base::text::hex(&crate::base::signing::digest_of(bytes));
    Vec::from_iter(contract.files().map(digest)).join(" ")
}
