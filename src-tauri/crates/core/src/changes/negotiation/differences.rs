//! The changes that lie between two versions of a proposal's subject.

use super::change::{ChangeDraft, terms_of};
use crate::base::Result;
use crate::changes::definitions::definitions;
use crate::model::*;

/// The changes to the subject that would make `fed` like `edited`, such as an exported
/// description that someone has changed. Nothing outside the subject is looked at.
pub fn differences(
    fed: &Federation,
    subject: Subject,
    edited: &Federation,
) -> Result<Vec<ChangeDraft>> {
    let there = |id| edited.find_domain(&fed.name_of(id));
    let theirs = Subject {
        domain: there(subject.domain)?,
        provider: subject.provider.map(there).transpose()?,
        ..subject
    };
    Ok(between(fed, subject, edited, theirs).into_iter().map(ChangeDraft::Ready).collect())
}

pub(super) fn between(
    old: &Federation,
    before: Subject,
    new: &Federation,
    after: Subject,
) -> Vec<Amendment> {
    if before.kind == SubjectKind::Attributes {
        let pairs =
            pair(definitions(old), definitions(new), &[|it| it.uri.clone(), |it| it.name.clone()]);
        return pairs
            .into_iter()
            .filter(|(before, after)| before != after)
            .map(|(before, after)| Amendment::Attribute { before, after })
            .collect();
    }
    if !matches!(before.kind, SubjectKind::Outbound | SubjectKind::Agreement) {
        return Vec::new();
    }
    let rows = |subject: Subject, fed| subject.rows(fed).map(|(_, row)| row).collect();
    let pairs =
        pair(rows(before, old), rows(after, new), &[PortableRow::key, PortableRow::question]);
    let changed = pairs.into_iter().filter(|(before, after)| {
        before.as_ref().map(PortableRow::key) != after.as_ref().map(PortableRow::key)
    });
    let mut changes: Vec<Amendment> =
        changed.map(|(before, after)| Amendment::Row { before, after }).collect();
    let entrusted = |subject: Subject, fed: &Federation| {
        let services =
            subject.agreement(fed).into_iter().flat_map(|(_, agreement)| &agreement.entrusts);
        services.filter_map(|&id| Some(fed.get::<Service>(id)?.name.clone())).collect()
    };
    for pair in pair(entrusted(before, old), entrusted(after, new), &[String::clone]) {
        if let (Some(service), None) | (None, Some(service)) = pair.clone() {
            changes.push(Amendment::Entrust { service, entrusted: pair.0.is_none() });
        }
    }
    let (before, after) = (terms_of(old, before), terms_of(new, after));
    changes.extend((before != after).then_some(Amendment::Terms { before, after }));
    changes
}

/// Pairs old and new by each key in turn; what is left stands alone.
fn pair<T>(old: Vec<T>, new: Vec<T>, keys: &[fn(&T) -> String]) -> Vec<(Option<T>, Option<T>)> {
    let mut old: Vec<Option<T>> = old.into_iter().map(Some).collect();
    let mut pairs: Vec<(Option<T>, Option<T>)> =
        new.into_iter().map(|new| (None, Some(new))).collect();
    for key in keys {
        let mut index: rustc_hash::FxHashMap<String, usize> =
            old.iter().enumerate().filter_map(|(at, own)| Some((key(own.as_ref()?), at))).collect();
        for (before, after) in pairs.iter_mut().filter(|(before, _)| before.is_none()) {
            *before = after
                .as_ref()
                .and_then(|after| index.remove(&key(after)))
                .and_then(|at| old[at].take());
        }
    }
    pairs.extend(old.into_iter().flatten().map(|gone| (Some(gone), None)));
    pairs
}
