//! Verdicts for the callers whose tables are not here: any member, or those who by their border
//! summaries can send the token.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::pairing::{NEW, OLD, Pair, Pairing};
use super::verdict::{AccessChange, Verdict};
use crate::analysis::access::demand_cache::Assume;
use crate::analysis::access::route::ANY_MEMBER;
use crate::analysis::access::witness::Witness;
use crate::analysis::logic::{AllOf, Formula, TooComplex};
use crate::model::Id;

const ANY: Pair<Id> = [Some(ANY_MEMBER); 2];

/// A member that has a summary on both sides.
struct Sender {
    ids: [Id; 2],
    /// Whether its two summaries differ in what it sends.
    has_changed: bool,
}

impl Pairing<'_> {
    pub(super) fn add_other_members(&self, changes: &mut Vec<AccessChange>, assume: Assume) {
        if !self.members.iter().any(|members| members.exist) {
            return;
        }
        let senders = Vec::from_iter(self.domains.iter().filter_map(|&pair| self.sender(pair)));
        if !senders.is_empty() {
            self.sides.iter().for_each(|side| _ = side.with_stand_ins());
        }
        let are_all_named = (self.members.iter())
            .all(|members| members.are_all_summed_up() && members.summed_up.len() == senders.len());
        // Whom another's service admits of a third member is for those two to see.
        let is_ours = |action: &&Pair<usize>| {
            let own = |side: usize| Some(&self.sides[side].network.actions[action[side]?]);
            [OLD, NEW].into_iter().filter_map(own).any(|it| !it.is_imported)
        };
        let of_action = |&action: &Pair<usize>| {
            let any = self.change(ANY, action, assume);
            let concerned = senders.iter().filter(|it| any.is_some() || it.has_changed);
            let mut found =
                Vec::from_iter(concerned.filter_map(|it| self.change_of(it, action, assume)));
            // A token that nobody sends today gets in all the same.
            let is_told = |any: &AccessChange| {
                any.verdict != Verdict::Incomplete
                    && (any.gained.is_none() || found.iter().any(|it| it.gained.is_some()))
                    && (any.lost.is_none() || found.iter().any(|it| it.lost.is_some()))
            };
            let any = any.filter(|any| !(are_all_named && is_told(any)));
            found.extend(any);
            found
        };
        let found: Vec<_> =
            self.actions.par_iter().filter(is_ours).flat_map_iter(of_action).collect();
        merge(changes, found);
    }

    fn sender(&self, pair: Pair<Id>) -> Option<Sender> {
        let ids = [pair[OLD]?, pair[NEW]?];
        let sends = |side: usize| {
            let id = self.members[side].summed_up.get(&ids[side])?;
            Some(&self.sides[side].fed.border_of(*id)?.1.summary.sends)
        };
        Some(Sender { ids, has_changed: sends(OLD)? != sends(NEW)? })
    }

    fn change_of(
        &self,
        sender: &Sender,
        action: Pair<usize>,
        assume: Assume,
    ) -> Option<AccessChange> {
        let witnesses = self.needs(ANY, action, assume).and_then(|needs| {
            Ok((self.sent_only_in(NEW, sender, &needs)?, self.sent_only_in(OLD, sender, &needs)?))
        });
        self.verdict(sender.ids.map(Some), action, witnesses)
    }

    /// A token that the member sends and that gets in on this side, and on the other does not get
    /// in or is not sent.
    fn sent_only_in(
        &self,
        side: usize,
        sender: &Sender,
        needs: &[AllOf; 2],
    ) -> Result<Option<Witness>, TooComplex> {
        let (access, member) = (self.sides[side], sender.ids[side]);
        let there = needs[1 - side].map(|part| self.translated(part, side))?;
        let mut token = access.sent_by(member, &needs[side], there.parts())?;
        if token.is_none() && sender.has_changed {
            let sent = |side: usize, goal: Formula| {
                self.sides[side].sent_by(sender.ids[side], &goal.into(), &[Formula::never()])
            };
            for set in needs[side].multiplied(|product| product)?.sets() {
                let goal = Formula::all_of(set.iter().copied());
                if token.is_none() && sent(1 - side, self.translated(&goal, 1 - side)?)?.is_none() {
                    token = sent(side, goal)?;
                }
            }
        }
        Ok(token.map(|token| access.federated_witness(member, &token)))
    }
}

/// A member whose outbound table is here beside its summary still has one verdict on an action.
fn merge(changes: &mut Vec<AccessChange>, found: Vec<AccessChange>) {
    let key = |it: &AccessChange| (it.origin.clone(), it.service.clone(), it.action.clone());
    let places: FxHashMap<_, usize> = changes.iter().map(key).zip(0..).collect();
    for change in found {
        let Some(known) = places.get(&key(&change)).map(|&place| &mut changes[place]) else {
            changes.push(change);
            continue;
        };
        known.verdict = match [known.verdict, change.verdict] {
            both if both.contains(&Verdict::Incomplete) => Verdict::Incomplete,
            [own, other] if own == other => own,
            _ => Verdict::Different,
        };
        known.gained = known.gained.take().or(change.gained);
        known.lost = known.lost.take().or(change.lost);
    }
}
