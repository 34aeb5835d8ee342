//! The calls that an edit cannot have changed, which are most: they need not be worked back to holders.

use super::pairing::{Matching, NEW, OLD, Pair, Pairing};
use crate::analysis::access::demand_cache::Assume;
use crate::analysis::access::engine::Access;
use crate::analysis::access::route::Route;
use crate::model::{Acceptance, FindingCode, Id, Table};

/// Tells, for each origin, which actions must be compared.
pub(super) struct Touched<'a> {
    versions: &'a Pairing<'a>,
    pub assume: Assume,
    /// For each pair of actions, whether both ask the same of a federated token.
    asks_the_same: Vec<bool>,
}

impl<'a> Touched<'a> {
    pub fn of(versions: &'a Pairing<'a>, assume: Assume) -> Self {
        let [old, new] = versions.sides;
        let (old, new) = rayon::join(|| old.demands(assume), || new.demands(assume));
        let asks_the_same = |&[before, after]: &Pair<usize>| {
            let before = before.and_then(|action| old.federated(action));
            before.is_some() && before == after.and_then(|action| new.federated(action))
        };
        let asks_the_same = versions.actions.iter().map(asks_the_same).collect();
        Self { versions, assume, asks_the_same }
    }

    /// Leaves an action out only if the origin's holders get the same federated tokens as before,
    /// have no other route to it, and it asks the same of those tokens.
    pub fn actions_from(&self, origin: Pair<Id>) -> Vec<Pair<usize>> {
        let Some(origin) = origin[NEW].filter(|_| self.versions.keeps_its_tokens(origin)) else {
            return self.versions.actions.clone();
        };
        let is_only_federated = |action: Pair<usize>, side: usize| {
            let ways = action[side].map(|action| self.versions.sides[side].ways(origin, action));
            matches!(ways.as_deref(), Some([only]) if only.route == Route::Federated)
        };
        let actions = self.versions.actions.iter().copied().zip(&self.asks_the_same);
        let touched = actions.filter(|&(action, &asks_the_same)| {
            !(asks_the_same && is_only_federated(action, OLD) && is_only_federated(action, NEW))
        });
        touched.map(|(action, _)| action).collect()
    }

    /// The same for the origin's listed users, who may have changed too. A loan needs the entrusted
    /// route, so its action is never left out.
    pub fn actions_of_users(&self, origin: Pair<Id>) -> Vec<Pair<usize>> {
        let users = [OLD, NEW].map(|side| {
            origin[side].map_or_else(Vec::new, |id| self.versions.sides[side].users_of(id))
        });
        match users.iter().flatten().all(|&user| self.versions.is_unchanged(user)) {
            true => self.actions_from(origin),
            false => self.versions.actions.clone(),
        }
    }
}

/// For each origin, the actions with calls at which an indirect denial may have opened or ended,
/// between two states of one workspace.
pub fn chains_touched(old: &Access, new: &Access) -> Vec<(Pair<Id>, Vec<Pair<usize>>)> {
    let versions = Pairing::of(old, new, Matching::ById);
    let mut touched = Touched::of(&versions, Assume::Met);
    let accepted = versions.sides.iter().flat_map(|side| side.fed.all::<Acceptance>());
    let accepted = accepted.filter(|(_, it)| it.code == FindingCode::IndirectDenial);
    let accepted = Vec::from_iter(accepted.map(|(_, it)| it.service));
    for (action, is_same) in versions.actions.iter().zip(&mut touched.asks_the_same) {
        let [before, after] = [OLD, NEW].map(|side| {
            let (access, action) = (versions.sides[side], action[side]?);
            // An acceptance can be outgrown by an edit that leaves the demands as they are.
            let service = access.network.actions[action].service;
            let is_accepted = accepted.iter().any(|it| it.is_none_or(|it| it == service));
            let admitted = &access.demands(Assume::Met).admitted[action];
            admitted.federated.as_deref().ok().filter(|_| !is_accepted)
        });
        *is_same &= before.is_some() && before == after;
    }
    let has_calls = |action: &Pair<usize>| {
        let mut sides = versions.sides.iter().zip(action);
        sides.any(|(side, own)| own.is_some_and(|it| !side.network.actions[it].calls.is_empty()))
    };
    let of_origin = |&origin: &Pair<Id>| {
        (origin, touched.actions_from(origin).into_iter().filter(has_calls).collect())
    };
    versions.domains.iter().map(of_origin).collect()
}

impl Pairing<'_> {
    /// Whether the record is its own counterpart and says the same on both sides.
    pub(super) fn is_unchanged(&self, id: Id) -> bool {
        self.has_same_holders
            && self.counterpart(OLD, id) == Some(id)
            && self.sides[OLD].fed.records.get(&id) == self.sides[NEW].fed.records.get(&id)
    }

    /// Whether the domain has the same possible holders, and each gets the same federated token.
    pub(super) fn keeps_its_tokens(&self, origin: Pair<Id>) -> bool {
        let is_same = |table: Table| {
            let [old, new] = self.sides.map(|side| {
                side.program.rules_of(table).iter().map(|rule| (&rule.when, &rule.grant))
            });
            old.eq(new)
        };
        self.keeps_its_holders(origin)
            && origin[NEW]
                .is_some_and(|id| is_same(Table::Derive(id)) && is_same(Table::Outbound(id)))
    }
}
