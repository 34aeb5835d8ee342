//! Edits that verdicts cannot see, so that they never read as no change.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::pairing::Pairing;
use super::untouched::Touched;
use super::{AccessChange, NEW, OLD, Verdict};
use crate::access::Access;
use crate::access::demands::Assume;
use crate::model::*;
use crate::text::listing;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum OtherKind {
    Terms,
    Request,
    Loan,
    User,
    Conflict,
    /// An attribute has another URI, which is what real tokens carry.
    Uri,
    /// Access differs only while terms or request conditions are not met.
    Conditional,
    /// Access differs only if the providers of imported services refuse.
    Imported,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct OtherChange {
    pub kind: OtherKind,
    pub message: String,
}

/// For each subject, what the version says of it.
type Statements = BTreeMap<(OtherKind, String), BTreeSet<String>>;

impl Pairing<'_> {
    pub(super) fn unseen(&self, seen: &[AccessChange]) -> Vec<OtherChange> {
        let (old, new) = (self.statements(OLD), self.statements(NEW));
        let nothing = BTreeSet::new();
        let change = |key: &(OtherKind, String)| {
            let (before, after) =
                (old.get(key).unwrap_or(&nothing), new.get(key).unwrap_or(&nothing));
            let part = |label: &str, a: &BTreeSet<String>, b| {
                Some(listing(a.difference(b), 8))
                    .filter(|list| !list.is_empty())
                    .map(|list| format!("{label} {list}"))
            };
            let parts: Vec<String> = [part("now", after, before), part("no longer", before, after)]
                .into_iter()
                .flatten()
                .collect();
            (!parts.is_empty()).then(|| OtherChange {
                kind: key.0,
                message: format!("{}: {}.", key.1, parts.join("; ")),
            })
        };
        let mut other: Vec<OtherChange> = old
            .keys()
            .chain(new.keys())
            .collect::<BTreeSet<_>>()
            .into_iter()
            .filter_map(change)
            .collect();
        if self.sides.iter().any(|side| side.has_conditions()) {
            other.extend(self.conditional(seen, Assume::Unmet));
        }
        if self.sides.iter().any(|side| side.network.has_doubts()) {
            other.extend(self.conditional(seen, Assume::Certain));
        }
        other
    }

    /// Such as a second route that has no terms, or a rule like another but for its `load<80`.
    fn conditional(&self, seen: &[AccessChange], assume: Assume) -> Vec<OtherChange> {
        let (kind, when) = match assume {
            Assume::Certain if self.sides.iter().any(|side| side.network.has_undecided) => {
                (OtherKind::Conditional, "If the calls whose decision is unknown are refused")
            }
            Assume::Certain => {
                (OtherKind::Imported, "If the providers of imported services refuse")
            }
            _ => (OtherKind::Conditional, "While terms or request conditions are not met"),
        };
        let key = |change: &AccessChange| {
            (change.origin.clone(), change.service.clone(), change.action.clone())
        };
        let seen: rustc_hash::FxHashMap<_, Verdict> =
            seen.iter().map(|change| (key(change), change.verdict)).collect();
        let is_new = |change: &AccessChange| {
            seen.get(&key(change))
                .is_none_or(|&known| known != change.verdict && known != Verdict::Different)
        };
        let describe = |change: AccessChange| {
            let AccessChange { origin, service, action, verdict, .. } = change;
            let message =
                format!("{when}, {action} of {service} is {} for {origin}.", verdict.word());
            OtherChange { kind, message }
        };
        self.changes(&Touched::of(self, assume)).into_iter().filter(is_new).map(describe).collect()
    }

    /// In the newer names, so that a rename is no change.
    fn statements(&self, side: usize) -> Statements {
        let Access { fed, program, .. } = self.sides[side];
        let name = |id| {
            if side == OLD {
                self.name([Some(id), self.counterpart(OLD, id)])
            } else {
                fed.name_of(id)
            }
        };
        let condition =
            |condition: &Condition| format!("{}{}", name(condition.attribute), condition.test);
        let all = |conditions: Vec<Condition>| {
            Vec::from_iter(conditions.iter().map(condition).collect::<BTreeSet<_>>()).join(" and ")
        };
        let mut statements = Statements::new();
        let mut state = |kind, subject: String, texts: Vec<String>| {
            statements.entry((kind, subject)).or_default().extend(texts)
        };
        for (&id, record) in &fed.records {
            match &**record {
                Record::Agreement(agreement) if agreement.terms != Terms::default() => {
                    let subject = format!(
                        "The terms of {}'s agreement from {}",
                        name(agreement.domain),
                        name(agreement.from)
                    );
                    state(OtherKind::Terms, subject, vec![agreement.terms.to_string()]);
                }
                Record::Service(service) => {
                    let asks = |rule: &&Permit| {
                        rule.when.iter().any(|condition| program.is_request(condition.attribute))
                    };
                    let text = |rule: &Permit| {
                        format!(
                            "{} when {}",
                            rule.action.as_deref().unwrap_or("every action"),
                            all(rule.when.clone())
                        )
                    };
                    let subject = format!("The rules of {} with request conditions", name(id));
                    state(
                        OtherKind::Request,
                        subject,
                        service.permit.iter().filter(asks).map(text).collect(),
                    );
                }
                Record::Loan(loan) => {
                    let action =
                        fed.action_of(loan.service, loan.action.as_deref()).unwrap_or_default();
                    let text = format!("{action} of {} until {}", name(loan.service), loan.until);
                    state(
                        OtherKind::Loan,
                        format!("The loans from {} to {}", name(loan.from), name(loan.to)),
                        vec![text],
                    );
                }
                Record::User(user) if !self.is_unchanged(id) => {
                    let claims = user.holds.iter().map(|claim| condition(&claim.into()));
                    state(
                        OtherKind::User,
                        format!("The user {}", name(id)),
                        claims.chain(["listed".to_owned()]).collect(),
                    );
                }
                Record::Conflict(conflict) => {
                    let text =
                        format!("[{}]", all(conflict.claims.iter().map(Condition::from).collect()));
                    state(
                        OtherKind::Conflict,
                        format!("The conflicts of {}", name(conflict.domain)),
                        vec![text],
                    );
                }
                Record::Attribute(attribute) if self.counterpart(side, id).is_some() => {
                    let owner = attribute.owner.map_or_else(|| "the federation".to_owned(), name);
                    state(
                        OtherKind::Uri,
                        format!("The URI of {} in {owner}", name(id)),
                        vec![attribute.uri.clone()],
                    );
                }
                _ => {}
            }
        }
        statements
    }
}

impl Access {
    fn has_conditions(&self) -> bool {
        self.fed.all::<Agreement>().any(|(_, agreement)| agreement.terms.can_lapse())
            || self
                .network
                .actions
                .iter()
                .flat_map(|action| &action.rules)
                .any(|rule| !rule.request.is_empty())
    }
}
