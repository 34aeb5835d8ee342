//! Which escalations new rows would open.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::suggestion::Suggestion;
use crate::analysis::access::{Access, Finding};
use crate::base::Result;
use crate::model::{Federation, Id, Row, Table, Term};

/// A federation, and the escalations that it has as it is.
pub(crate) struct Escalations {
    fed: Arc<Federation>,
    known: Result<Vec<Finding>>,
}

fn escalations(fed: Arc<Federation>) -> Result<Vec<Finding>> {
    Access::new(fed).map(|access| access.escalations())
}

impl Escalations {
    pub fn of(fed: Arc<Federation>) -> Self {
        Self { known: escalations(fed.clone()), fed }
    }

    /// What `next`, which has more rows, adds. Where that cannot be told, it says so instead.
    pub fn opened_in(&self, next: Federation) -> Vec<String> {
        let found = self.known.as_ref().map_err(Clone::clone).and_then(|known| {
            let is_new = |finding: &Finding| {
                finding.is_new_beside(known)
                    || finding.rows.iter().any(|row| self.fed.record(row.id).is_none())
            };
            let new = escalations(Arc::new(next))?.into_iter().filter(is_new);
            Ok(new.map(|finding| finding.message).collect())
        });
        found.unwrap_or_else(|error| vec![format!("Escalations could not be checked: {error}")])
    }

    pub(super) fn mark(&self, domain: Id, suggestions: &mut [Suggestion]) {
        // Two that share an attribute escalate together, so they go into different groups.
        let mut groups: Vec<(FxHashSet<Id>, Vec<&mut Suggestion>)> = Vec::new();
        for suggestion in suggestions {
            let ends = [suggestion.local_id, suggestion.federated_id];
            match groups.iter_mut().find(|(taken, _)| !ends.iter().any(|end| taken.contains(end))) {
                Some((taken, group)) => {
                    taken.extend(ends);
                    group.push(suggestion);
                }
                None => groups.push((ends.into_iter().collect(), vec![suggestion])),
            }
        }
        groups.into_par_iter().for_each(|(_, mut group)| self.bisect(domain, &mut group));
    }

    /// More rows never close an escalation, so a group that opens none clears all its members.
    fn bisect(&self, domain: Id, group: &mut [&mut Suggestion]) {
        let mut next = Federation::clone(&self.fed);
        for line in group.iter().flat_map(|suggestion| &suggestion.lines) {
            let row = |table, from: &Term, to: &Term| {
                Row::new(table, vec![from.clone().into()], to.clone())
            };
            next.add(row(Table::Outbound(domain), &line.local, &line.federated));
            next.add(row(Table::Inbound(domain), &line.federated, &line.local));
        }
        if next.next_id == self.fed.next_id {
            return;
        }
        let opened = self.opened_in(next);
        match group {
            _ if opened.is_empty() => {}
            [only] => only.escalations = opened,
            _ => {
                let (first, second) = group.split_at_mut(group.len() / 2);
                rayon::join(|| self.bisect(domain, first), || self.bisect(domain, second));
            }
        }
    }
}
