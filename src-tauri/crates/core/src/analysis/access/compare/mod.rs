//! Who gains and who loses access between two versions of a federation.

mod contracts;
mod pairing;
mod rows;
mod statements;
mod unseen;
mod untouched;
mod verdict;

use std::sync::Arc;

use jiff::Timestamp;
use rayon::prelude::*;

pub use self::pairing::Matching;
use self::pairing::{NEW, OLD, Pair, Pairing};
use self::untouched::Touched;
pub use self::verdict::{AccessChange, Comparison, OtherChange, OtherKind, UserChange, Verdict};
use super::demand_cache::{Assume, Depth};
use super::engine::{Access, codes_of};
use super::holders::{ExcludedHolders, minimal};
use super::witness::Witness;
use crate::analysis::logic::{AllOf, Atom, Formula, Token, TooComplex};
use crate::base::limits::MINIMAL_SETS;
use crate::base::text::{count, dedupe, listing};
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
    let codes = codes_of(&[old, new])?;
    let (old, new) = rayon::join(
        || Access::with(old.clone(), codes.clone()),
        || Access::with(new.clone(), codes.clone()),
    );
    let (old, new) = (old?, new?);
    let versions = Pairing::of(&old, &new, matching);
    let touched = Touched::of(&versions, Assume::Met);
    let changes = versions.changes(&touched);
    let (users, other) = (versions.users(&touched, now)?, versions.unseen(&changes));
    let mut summary = summary(&changes, &users, &other);
    let has_imports = old.network.has_imports || new.network.has_imports;
    let has_changes = !(changes.is_empty() && users.is_empty());
    if has_imports && has_changes {
        summary += " Of imported services only the contracts count here; their providers decide.";
    }
    if (old.network.has_undecided || new.network.has_undecided) && has_changes {
        summary +=
            " Credentials of which it is not said whether partners have them count as met here.";
    }
    Ok(Comparison { summary, changes, users, other })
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
        self.domains.par_iter().flat_map_iter(of_origin).collect()
    }

    fn change(
        &self,
        origin: Pair<Id>,
        action: Pair<usize>,
        assume: Assume,
    ) -> Option<AccessChange> {
        let needs = |side: usize| match origin[side].zip(action[side]) {
            Some((origin, action)) => self.sides[side].demands(assume).of_holders(
                self.sides[side],
                origin,
                action,
                Depth::Permitted,
            ),
            None => Ok(AllOf::never()),
        };
        let witnesses = needs(OLD).and_then(|old| {
            let needs = [old, needs(NEW)?];
            if needs[OLD] == needs[NEW] && self.keeps_its_holders(origin) {
                return Ok((None, None));
            }
            Ok((self.only_in(NEW, origin, &needs)?, self.only_in(OLD, origin, &needs)?))
        });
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
                other.attribute == atom.attribute && !other.within(atom.low, atom.high).is_never()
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
        Ok(holder.map(|holder| access.witness(domain, &holder)))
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

/// How many names a sentence lists before it counts the rest.
const NAMED: usize = 3;

fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut names = Vec::from_iter(names);
    dedupe(&mut names);
    names
}

/// Such as `in A gain x, and some in B and C gain y`: no domain is said to gain what it does not.
fn holders_clauses(changes: &[&AccessChange], verb: &str) -> String {
    let action = |change: &&AccessChange| format!("{} of {}", change.action, change.service);
    let origins = distinct(changes.iter().map(|change| change.origin.clone()));
    let mut groups: Vec<(Vec<&String>, Vec<String>)> = Vec::new();
    for origin in &origins {
        let own = changes.iter().filter(|change| change.origin == *origin);
        let actions = distinct(own.map(action));
        match groups.iter_mut().find(|(_, known)| *known == actions) {
            Some((alike, _)) => alike.push(origin),
            None => groups.push((vec![origin], actions)),
        }
    }
    if groups.len() > 2 {
        let actions = listing(distinct(changes.iter().map(action)), NAMED);
        return format!("in {} {verb} one or more of {actions}", listing(&origins, NAMED));
    }
    let clause = |(alike, actions)| {
        format!("in {} {verb} {}", listing(alike, NAMED), listing(actions, NAMED))
    };
    groups.into_iter().map(clause).collect::<Vec<_>>().join(", and some ")
}

fn summary(changes: &[AccessChange], users: &[UserChange], other: &[OtherChange]) -> String {
    let mut sentences = Vec::new();
    for (gained, one, many) in [(true, "gains", "gain"), (false, "loses", "lose")] {
        let changed: Vec<_> = changes
            .iter()
            .filter(|change| if gained { change.gained.is_some() } else { change.lost.is_some() })
            .collect();
        let users = || users.iter().filter(|user| user.gained == gained);
        let listed = distinct(users().map(|user| user.user.clone()));
        let who = match listed.len() {
            0 => "no listed user does".to_owned(),
            1 => format!("so does {}", listed[0]),
            _ => format!("so do {}", listing(&listed, NAMED)),
        };
        if !changed.is_empty() {
            sentences.push(format!("Some holders {}; {who}.", holders_clauses(&changed, many)));
        } else if !listed.is_empty() {
            let actions = distinct(users().map(|it| format!("{} of {}", it.action, it.service)));
            let verb = if listed.len() == 1 { one } else { many };
            sentences.push(format!(
                "{} {verb} {}.",
                listing(&listed, NAMED),
                listing(actions, NAMED)
            ));
        }
    }
    let unknown = changes.iter().filter(|change| change.verdict == Verdict::Incomplete).count();
    sentences.extend(
        (unknown > 0).then(|| format!("{} could not be compared.", count(unknown, "case"))),
    );
    // Verdicts say more than the rows and rules behind them.
    let (deciding, other): (Vec<_>, Vec<_>) = other.iter().partition(|it| it.kind.decides());
    if sentences.is_empty() && other.is_empty() && !deciding.is_empty() {
        return "Rows or rules differ, but nobody gains or loses a service that is known here."
            .to_owned();
    }
    match other.as_slice() {
        [] if sentences.is_empty() => sentences.push("Nobody gains or loses access.".to_owned()),
        [] => {}
        [only] => sentences.push(only.in_brief()),
        [first, rest @ ..] => sentences.push(format!(
            "{} Also {}.",
            first.in_brief(),
            count(rest.len(), "further change")
        )),
    }
    sentences.join(" ")
}
