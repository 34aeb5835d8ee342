//! The edits that are listed beside the verdicts, so that they never read as no change.

use std::collections::BTreeSet;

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
    /// The federation's own settings.
    Settings,
    Certificate,
    /// A domain joins or leaves, or has other token services.
    Domain,
    /// An attribute's type, source or values.
    Attribute,
    /// A table grants something else, whether or not a known service shows it.
    Row,
    /// A service, its rules, calls or own claims; an agreement; an authorize rule.
    Rule,
    /// What a contract demands, or any other part of its files.
    Contract,
    /// How a service is promoted, imported or reached.
    Service,
    Acceptance,
    /// The version that is on offer.
    Publication,
}

impl OtherKind {
    /// Whether verdicts are worked out from what it is about.
    pub(super) fn decides(self) -> bool {
        matches!(self, Self::Row | Self::Rule)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct OtherChange {
    pub kind: OtherKind,
    pub message: String,
}

impl OtherChange {
    /// The message, or only its subject if it is too long for a summary.
    pub(super) fn in_brief(&self) -> String {
        match self.message.split_once(": now ").or_else(|| self.message.split_once(": no longer "))
        {
            Some((subject, rest)) if rest.len() > 200 => format!("{subject} changed."),
            _ => self.message.clone(),
        }
    }
}

/// How many differences about one subject are named before the rest are counted.
const LISTED: usize = 50;

impl Pairing<'_> {
    pub(super) fn unseen(&self, seen: &[AccessChange]) -> Vec<OtherChange> {
        let (old, new) = rayon::join(|| self.statements(OLD), || self.statements(NEW));
        let nothing = BTreeSet::new();
        let change = |key: &(OtherKind, String)| {
            let (before, after) =
                (old.get(key).unwrap_or(&nothing), new.get(key).unwrap_or(&nothing));
            let part = |label: &str, a: &BTreeSet<String>, b| {
                Some(listing(a.difference(b), LISTED))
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
        let subjects: BTreeSet<_> = old.keys().chain(new.keys()).collect();
        let (keys, mut other): (Vec<_>, Vec<_>) =
            subjects.into_iter().filter_map(|key| Some((key, change(key)?))).unzip();
        if self.sides.iter().any(|side| side.has_conditions()) {
            other.extend(self.conditional(seen, Assume::Unmet));
        }
        if self.sides.iter().any(|side| side.network.has_doubts()) {
            other.extend(self.conditional(seen, Assume::Certain));
        }
        // If one row or rule is all that was edited, the verdicts are its own and say more.
        if let [key] = keys[..]
            && key.0.decides()
            && (!seen.is_empty() || other.len() > 1)
        {
            let [before, after] = [&old, &new].map(|side| side.get(key).unwrap_or(&nothing));
            if before.symmetric_difference(after).count() == 1 {
                other.remove(0);
            }
        }
        other.sort_by_key(|change| change.kind.decides());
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
