//! Which findings an acceptance names, and its keys and scope in words.

use super::claim::Condition;
use super::federation::Federation;
use super::finding::{Acceptance, FindingCode, Scope};
use crate::base::Id;

impl FindingCode {
    /// Whether such a finding can become a larger or another one and keep its keys.
    pub(crate) fn can_grow(self) -> bool {
        use FindingCode::*;
        let of_callers = [Escalation, DutyConflict, IndirectDenial, Expectation];
        let of_records = [CallCycle, DelegationCycle, Unseen, Ended, Ending];
        let of_parts =
            [DeadRow, ForeignScope, PointlessCondition, NotAgreed, Blocked, Open, Undecided];
        let of_days = [CertificateEnding, CertificateEnded, Deprecated];
        [&of_callers[..], &of_records, &of_parts, &of_days].concat().contains(&self)
    }
}

impl Acceptance {
    /// The domain of the holders in its scope.
    pub(crate) fn home(&self) -> Option<Id> {
        self.origin.or(self.domain)
    }

    /// Whether every key that it gives is one of `key`'s. A cycle is named by any of its `members`.
    pub(crate) fn names(&self, key: &Self, members: &[Id]) -> bool {
        fn matches<T: PartialEq>(given: &Option<T>, own: &Option<T>) -> bool {
            given.is_none() || given == own
        }
        let is_member = |id: Option<Id>| id.is_some_and(|id| members.contains(&id));
        let same_claim = self.claim.iter().all(|given| {
            key.claim.as_ref().is_some_and(|own| {
                own.attribute == given.attribute && matches(&given.value, &own.value)
            })
        });
        let same_conflict = self.conflict.len() == key.conflict.len()
            && key.conflict.iter().all(|claim| self.conflict.contains(claim));
        // Without a domain these are about the federation's own, and not about everyone's.
        let is_of_party =
            matches!(self.code, FindingCode::CertificateEnding | FindingCode::CertificateEnded);
        self.code == key.code
            && (!is_of_party || self.domain == key.domain)
            && (matches(&self.domain, &key.domain) || is_member(self.domain))
            && (matches(&self.service, &key.service) || is_member(self.service))
            && matches(&self.origin, &key.origin)
            && matches(&self.user, &key.user)
            && matches(&self.action, &key.action)
            && matches(&self.claim_uri, &key.claim_uri)
            && same_claim
            && (self.conflict.is_empty() || same_conflict)
    }

    pub(crate) fn has_the_keys_of(&self, other: &Self) -> bool {
        self.names(other, &[]) && other.names(self, &[])
    }

    /// Such as `domain CUS, claim role=auditor`; `name` gives each record's name.
    pub(crate) fn keys_text(&self, name: &dyn Fn(Id) -> String) -> String {
        let Acceptance {
            code: _,
            domain,
            origin,
            user,
            service,
            action,
            claim,
            claim_uri,
            conflict,
            reason: _,
            covers: _,
        } = self;
        let text = |it: Condition| format!("{}{}", name(it.attribute), it.test);
        let mut conflict = Vec::from_iter(conflict.iter().map(|claim| text(claim.into())));
        conflict.sort();
        let keys = [
            ("domain", domain.map(name)),
            ("origin", origin.map(name)),
            ("user", user.map(name)),
            ("service", service.map(name)),
            ("action", action.clone()),
            ("claim", claim.clone().map(|claim| text(claim.into())).or(claim_uri.clone())),
            ("conflict", Some(conflict.join(" and ")).filter(|all| !all.is_empty())),
        ];
        let given = keys.into_iter().filter_map(|(key, value)| Some(format!("{key} {}", value?)));
        let given = Vec::from_iter(given).join(", ");
        if given.is_empty() { format!("federation {}", name(Id::SETTINGS)) } else { given }
    }
}

impl Federation {
    /// A phrase for each part of an acceptance's scope.
    pub(crate) fn scope_texts(&self, scope: &Scope) -> Vec<String> {
        let Scope { holders, rows, members, details } = scope;
        let holders = holders.iter().map(|conditions| self.holders_text(conditions));
        let rows = rows.iter().map(|row| format!("the {}", self.table_row_text(row)));
        let members = members.iter().map(|&id| format!("the {}", self.describe(id)));
        holders.chain(rows).chain(members).chain(details.iter().cloned()).collect()
    }

    fn holders_text(&self, conditions: &[Condition]) -> String {
        match conditions {
            [] => "anyone".to_owned(),
            _ => format!("whoever has {}", self.conditions_text(conditions)),
        }
    }
}
