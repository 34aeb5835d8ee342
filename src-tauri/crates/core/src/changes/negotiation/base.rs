//! A proposal's base: keys for what was in view here, to tell later what changed meanwhile.

use rustc_hash::FxHashSet;

use super::indexes::{Attributes, Rivals, rivals};
use crate::base::Keyword;
use crate::model::*;

/// Among the keys: there was an agreement.
pub(super) const AGREEMENT: &str = "agreement";

/// The keys of what is in force on a subject.
pub(super) fn in_force(fed: &Federation, subject: Subject) -> Vec<String> {
    let agreement = subject.agreement(fed).map(|_| AGREEMENT.to_owned());
    subject.rows(fed).map(|(_, row)| row.key()).chain(agreement).collect()
}

pub(super) fn mention_key(side: Side, uri: &str, value: Option<&str>) -> String {
    format!("{} {uri:?}{}", side.word(), value.map(|value| format!("={value}")).unwrap_or_default())
}

/// Extends a base as changes join its proposal.
pub(super) struct InView {
    attributes: Attributes,
    rivals: Rivals,
    noted: FxHashSet<String>,
}

impl InView {
    pub fn of(fed: &Federation, Proposal { subject, base, .. }: &Proposal) -> Self {
        Self {
            attributes: Attributes::of(fed, *subject),
            rivals: rivals(subject.rows(fed)),
            noted: base.iter().cloned().collect(),
        }
    }

    /// Notes which of the attributes and values that a change mentions exist here now. Should one
    /// of them be removed later, the change collides rather than bringing it back.
    pub fn note(&mut self, base: &mut Vec<String>, change: &Amendment) {
        let Amendment::Row { after: Some(row), .. } = change else { return };
        let mut keys = Vec::new();
        for (side, PortableTerm { attribute, test }) in row.mentions() {
            let Some(known) = self.attributes.get(side, &attribute.uri) else { continue };
            let values = [None, test.value().filter(|value| known.allows(value))];
            keys.extend(values.map(|value| mention_key(side, &attribute.uri, value)));
        }
        // What is drafted now is drafted with these rows in view.
        let rivals = self.rivals.remove(&row.question()).into_iter().flatten();
        keys.extend(rivals.map(|(_, own)| own.key()));
        base.extend(keys.into_iter().filter(|key| self.noted.insert(key.clone())));
    }
}
