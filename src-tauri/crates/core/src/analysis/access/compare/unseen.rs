//! The edits that are listed beside the verdicts, so that they never read as no change.

use std::collections::BTreeSet;

use super::pairing::{NEW, OLD, Pairing};
use super::untouched::Touched;
use super::verdict::{AccessChange, OtherChange, OtherKind, Verdict};
use crate::analysis::access::demand_cache::Assume;
use crate::analysis::access::engine::Access;
use crate::base::Keyword;
use crate::base::text::listing;
use crate::model::*;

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
            let parts = [part("now", after, before), part("no longer", before, after)];
            let parts: Vec<String> = parts.into_iter().flatten().collect();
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
        let sent = self.sent();
        // If one row or rule is all that was edited, the verdicts are its own and say more, unless
        // providers that they cannot see read it too.
        if let [key] = keys[..]
            && sent.is_empty()
            && key.0.decides()
            && (!seen.is_empty() || other.len() > 1)
        {
            let [before, after] = [&old, &new].map(|side| side.get(key).unwrap_or(&nothing));
            if before.symmetric_difference(after).count() == 1 {
                other.remove(0);
            }
        }
        other.sort_by_key(|change| change.kind.decides());
        [sent, other].concat()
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
            let (origin, AccessChange { service, action, verdict, .. }) =
                (change.origin_text(), &change);
            let message =
                format!("{when}, {action} of {service} is {} for {origin}.", verdict.word());
            OtherChange { kind, message }
        };
        self.changes(&Touched::of(self, assume)).into_iter().filter(is_new).map(describe).collect()
    }
}

impl Access {
    fn has_conditions(&self) -> bool {
        let mut rules = self.network.actions.iter().flat_map(|action| &action.rules);
        self.fed.all::<Agreement>().any(|(_, agreement)| agreement.terms.can_lapse())
            || rules.any(|rule| !rule.request.is_empty())
    }
}
