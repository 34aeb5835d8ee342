//! Who gains and who loses access between two versions of a federation.

mod contracts;
mod members;
mod pairing;
mod rows;
mod sent;
mod statements;
mod summary;
mod unseen;
mod untouched;
mod verdict;

use std::sync::Arc;

use jiff::Timestamp;
use rayon::prelude::*;

pub use self::pairing::Matching;
use self::pairing::{NEW, OLD, Pair, Pairing};
use self::summary::summary;
use self::untouched::Touched;
pub(super) use self::untouched::chains_touched;
pub use self::verdict::{AccessChange, Comparison, OtherChange, OtherKind, UserChange, Verdict};
use super::demand_cache::{Assume, Depth};
use super::engine::{Access, codes_of};
use super::holders::{ExcludedHolders, minimal};
use super::route::ANY_MEMBER;
use super::witness::Witness;
use crate::analysis::logic::{AllOf, Atom, Formula, Token, TooComplex};
use crate::base::limits::MINIMAL_SETS;
use crate::base::text::listing;
use crate::base::{Result, cancel};
use crate::model::{Federation, Id};

/// Who gains and who loses access from one version to another. `now` says which loans still count.
#[tracing::instrument(skip_all)]
pub fn compare(
    old: &Arc<Federation>,
    new: &Arc<Federation>,
    matching: Matching,
    now: Timestamp,
) -> Result<Comparison> {
    let [old, new] = compiled(old, new)?;
    Ok(compare_compiled(&old, &new, matching, now)?.0)
}

/// Both with the same codes for values, so that their demands can be compared.
pub(super) fn compiled(old: &Arc<Federation>, new: &Arc<Federation>) -> Result<[Access; 2]> {
    let codes = codes_of(&[old, new])?;
    let (old, new) = rayon::join(
        || Access::with(old.clone(), codes.clone()),
        || Access::with(new.clone(), codes.clone()),
    );
    Ok([old?, new?])
}

/// Also gives the summary without what a list of the changed records says as well.
pub(super) fn compare_compiled(
    old: &Access,
    new: &Access,
    matching: Matching,
    now: Timestamp,
) -> Result<(Comparison, String)> {
    let versions = Pairing::of(old, new, matching);
    let touched = Touched::of(&versions, Assume::Met);
    let changes = versions.changes(&touched);
    let (users, other) = (versions.users(&touched, now)?, versions.unseen(&changes));
    let mut caveats = String::new();
    let has_changes = !(changes.is_empty() && users.is_empty());
    let mut known = [old, new].map(Access::services_known_by_summary).concat();
    known.sort_unstable();
    known.dedup();
    if !known.is_empty() && has_changes {
        caveats += &format!(" For {} this rests on border summaries.", listing(&known, 3));
    }
    let leaves_open =
        |side: &Access| side.network.actions.iter().any(|it| side.network.is_left_to_provider(it));
    if (leaves_open(old) || leaves_open(new)) && has_changes {
        caveats += match known.is_empty() {
            true => " Of imported services only the contracts count here; their providers decide.",
            false => " Beyond those, only imported contracts count here; their providers decide.",
        };
    }
    if (old.network.has_undecided || new.network.has_undecided) && has_changes {
        caveats +=
            " Credentials of which it is not said whether partners have them count as met here.";
    }
    let beyond = other.iter().filter(|it| !has_changes || it.kind.is_about_access());
    let brief = summary(&changes, &users, &Vec::from_iter(beyond.cloned())) + &caveats;
    let summary = summary(&changes, &users, &other) + &caveats;
    Ok((Comparison { summary, changes, users, other }, brief))
}

impl Pairing<'_> {
    fn changes(&self, touched: &Touched) -> Vec<AccessChange> {
        let of_origin = |&origin: &Pair<Id>| {
            let actions = touched.actions_from(origin).into_par_iter();
            let changes: Vec<_> =
                actions.filter_map(|action| self.change(origin, action, touched.assume)).collect();
            cancel::step_done();
            changes
        };
        cancel::begin_stage(self.domains.len());
        let mut changes = self.domains.par_iter().flat_map_iter(of_origin).collect();
        self.add_other_members(&mut changes, touched.assume);
        changes
    }

    fn change(
        &self,
        origin: Pair<Id>,
        action: Pair<usize>,
        assume: Assume,
    ) -> Option<AccessChange> {
        let witnesses = self.needs(origin, action, assume).and_then(|needs| {
            if needs[OLD] == needs[NEW] && self.keeps_its_holders(origin) {
                return Ok((None, None));
            }
            Ok((self.only_in(NEW, origin, &needs)?, self.only_in(OLD, origin, &needs)?))
        });
        self.verdict(origin, action, witnesses)
    }

    /// What the origin's holders need of their own claims, on each side.
    fn needs(
        &self,
        origin: Pair<Id>,
        action: Pair<usize>,
        assume: Assume,
    ) -> Result<[AllOf; 2], TooComplex> {
        let needs = |side: usize| match (origin[side].zip(action[side]), self.sides[side]) {
            (Some((origin, action)), access) => {
                access.demands(assume).of_holders(access, origin, action, Depth::Permitted)
            }
            (None, _) => Ok(AllOf::never()),
        };
        Ok([needs(OLD)?, needs(NEW)?])
    }

    /// From a holder who gains the action and one who loses it.
    fn verdict(
        &self,
        origin: Pair<Id>,
        action: Pair<usize>,
        witnesses: Result<(Option<Witness>, Option<Witness>), TooComplex>,
    ) -> Option<AccessChange> {
        let verdict = match &witnesses {
            Ok((None, None)) => return None,
            Ok((Some(_), None)) => Verdict::Wider,
            Ok((None, Some(_))) => Verdict::Narrower,
            Ok(_) => Verdict::Different,
            Err(TooComplex) => Verdict::Incomplete,
        };
        let ((gained, lost), (service, action)) =
            (witnesses.unwrap_or_default(), self.action_names(action));
        Some(AccessChange { origin: self.name(origin), service, action, verdict, gained, lost })
    }

    /// Derive rows decide who breaks a conflict, so that is compared too.
    fn keeps_its_holders(&self, origin: Pair<Id>) -> bool {
        let forbidden = |side: usize| self.sides[side].forbidden(origin[side]?).ok();
        self.has_same_holders
            && origin[OLD] == origin[NEW]
            && forbidden(OLD).is_some_and(|old| Some(old) == forbidden(NEW))
    }

    /// A possible holder of one side who is permitted there and not on the other.
    fn only_in(
        &self,
        side: usize,
        origin: Pair<Id>,
        needs: &[AllOf; 2],
    ) -> Result<Option<Witness>, TooComplex> {
        let (Some(domain), access, goal) = (origin[side], self.sides[side], &needs[side]) else {
            return Ok(None);
        };
        if goal.is_never() {
            return Ok(None);
        }
        let there = needs[1 - side].map(|part| self.translated(part, side))?;
        let forbidden = match origin[1 - side] {
            Some(other) => self.translated(&*self.sides[1 - side].forbidden(other)?, side)?,
            None => Formula::never(),
        };
        // A conflict that only the other side has matters only to the parts that ask for its claims.
        let forbidden_here = access.forbidden(domain)?;
        let forbidden = forbidden.filtered(|set| !forbidden_here.covers(set));
        let is_in_conflict = |atom: &Atom| {
            forbidden.sets().iter().flatten().any(|other| {
                other.attribute == atom.attribute && !access.program.both(*other, *atom).is_empty()
            })
        };
        let is_touched = |part: &Formula| part.sets().iter().flatten().any(is_in_conflict);
        let (touched, apart): (Vec<_>, Vec<_>) =
            there.parts().iter().cloned().partition(is_touched);
        let mut holder = access.holder_failing(domain, goal, &apart)?;
        if holder.is_none() && !forbidden.is_never() {
            let touched = AllOf::of(touched);
            let unwanted = ExcludedHolders {
                includes: &|holder| gets_in(holder, &touched, &forbidden, &mut { MINIMAL_SETS }),
                formulas: &Vec::from_iter(touched.parts().iter().chain([&forbidden])),
            };
            holder = access.search(domain, goal, &unwanted)?.map(|holder| minimal(holder, goal));
        }
        Ok(holder.map(|holder| match domain {
            ANY_MEMBER => access.federated_witness(domain, &holder),
            _ => access.witness(domain, &holder),
        }))
    }

    fn users(&self, touched: &Touched, now: Timestamp) -> Result<Vec<UserChange>> {
        let of_domain = |domain: &Pair<Id>| {
            let actions = touched.actions_of_users(*domain);
            let permitted = |side: usize| {
                let wanted = actions.iter().filter_map(|action| action[side]);
                domain[side]
                    .map(|id| self.sides[side].users_permitted(id, wanted, touched.assume, now))
                    .transpose()
            };
            let permitted =
                [permitted(OLD)?.unwrap_or_default(), permitted(NEW)?.unwrap_or_default()];
            let mut changes = Vec::new();
            for user in self.paired([&permitted[OLD].0, &permitted[NEW].0]) {
                let rows = [OLD, NEW].map(|side| {
                    user[side].and_then(|user| permitted[side].0.binary_search(&user).ok())
                });
                for &action in &actions {
                    let may = [OLD, NEW].map(|side| {
                        rows[side]
                            .zip(action[side])
                            .is_some_and(|(row, action)| permitted[side].1[action][row])
                    });
                    if may[OLD] != may[NEW] {
                        let (service, action) = self.action_names(action);
                        let user = self.name(user);
                        changes.push(UserChange { user, service, action, gained: may[NEW] });
                    }
                }
            }
            Ok(changes)
        };
        Ok(self.domains.par_iter().map(of_domain).collect::<Result<Vec<_>>>()?.concat())
    }
}

/// Whether the holder gets in with those of their claims that may be held together. A conflict
/// that was added or lifted thus changes access only where it was needed to get in.
fn gets_in(
    holder: &Token,
    needs: &AllOf,
    forbidden: &Formula,
    steps: &mut usize,
) -> Result<bool, TooComplex> {
    *steps = steps.checked_sub(1).ok_or(TooComplex)?;
    if !needs.holds(holder) {
        return Ok(false);
    }
    let Some(broken) = forbidden.sets().iter().find(|set| holder.meets_all(set)) else {
        return Ok(true);
    };
    for fact in broken.iter().flat_map(|&atom| holder.meeting(atom)) {
        if gets_in(&holder.without(fact), needs, forbidden, steps)? {
            return Ok(true);
        }
    }
    Ok(false)
}
