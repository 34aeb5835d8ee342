//! Who gains and who loses a call by a change, in brief.

use std::collections::BTreeSet;

use jiff::Timestamp;
use rayon::prelude::*;

use crate::analysis::access::demand_cache::{Assume, Depth};
use crate::analysis::access::engine::Access;
use crate::analysis::access::members::OtherMembers;
use crate::analysis::logic::TooComplex;
use crate::base::text::{count, listing};
use crate::model::Id;

/// The calls that a change can bear on: all from `origins`, and all to `actions`.
pub(super) struct Reach {
    pub origins: BTreeSet<Id>,
    pub actions: BTreeSet<usize>,
}

/// How the callers of one action differ. Each pair is of what is lost and what is gained.
pub(super) struct Shift {
    pub action: usize,
    /// Whether it asks anything else of someone. A listed user need not be a possible holder.
    asks_otherwise: bool,
    by_someone: [bool; 2],
    users: [Vec<Id>; 2],
    is_unknown: bool,
}

const LOST: usize = 0;

impl Reach {
    pub fn has(&self, action: usize) -> bool {
        self.actions.contains(&action)
    }

    pub fn origins_at(&self, access: &Access, action: usize) -> Vec<Id> {
        match self.has(action) {
            true => access.domains.clone(),
            false => self.origins.iter().copied().collect(),
        }
    }

    /// `sides` are the federation before and after, with the same domains, users and actions.
    pub fn shifts(&self, sides: [&Access; 2], now: Timestamp) -> Vec<Shift> {
        let actions = sides[0].every_action().into_par_iter();
        let mut shifts: Vec<Shift> = actions.map(|action| self.of_holders(sides, action)).collect();
        for &origin in &sides[0].domains {
            let is_changed = |&action: &usize| {
                (self.has(action) || self.origins.contains(&origin))
                    && (shifts[action].asks_otherwise || !sides[0].network.loans.is_empty())
            };
            let wanted: Vec<usize> = sides[0].every_action().filter(is_changed).collect();
            if wanted.is_empty() {
                continue;
            }
            let permitted = sides
                .map(|it| it.users_permitted(origin, wanted.iter().copied(), Assume::Met, now));
            for &action in &wanted {
                let [Ok((users, before)), Ok((_, after))] = &permitted else {
                    shifts[action].is_unknown = true;
                    continue;
                };
                let (before, after) = (&before[action], &after[action]);
                let [lost, gained] = &mut shifts[action].users;
                lost.extend(before.difference(after).map(|row| users[row]));
                gained.extend(after.difference(before).map(|row| users[row]));
            }
        }
        shifts.retain(|it| it.is_unknown || (0..2).any(|way| it.goes(way)));
        shifts
    }

    fn of_holders(&self, sides: [&Access; 2], action: usize) -> Shift {
        let (by_someone, users) = Default::default();
        let mut shift =
            Shift { action, asks_otherwise: false, by_someone, users, is_unknown: false };
        for origin in self.origins_at(sides[0], action) {
            let mut compare = || {
                let [before, after] = sides.map(|side| {
                    side.demands(Assume::Met).of_holders(side, origin, action, Depth::Permitted)
                });
                let needs = [before?, after?];
                shift.asks_otherwise |= needs[0] != needs[1];
                for way in (0..2).filter(|_| needs[0] != needs[1]) {
                    let (here, there) = (&needs[way], needs[1 - way].parts());
                    shift.by_someone[way] = shift.by_someone[way]
                        || sides[way].holder_failing(origin, here, there)?.is_some();
                }
                Ok::<(), TooComplex>(())
            };
            let is_unknown = compare().is_err();
            shift.is_unknown |= is_unknown;
        }
        shift
    }
}

impl Shift {
    fn goes(&self, way: usize) -> bool {
        self.by_someone[way] || !self.users[way].is_empty()
    }

    pub fn is_loss(&self) -> bool {
        self.goes(LOST)
    }
}

impl Access {
    pub(super) fn shifts_text(&self, shifts: &[Shift]) -> String {
        let sentence = |(way, verb): (usize, &str)| {
            let shifted = Vec::from_iter(shifts.iter().filter(|it| it.goes(way)));
            let actions = listing(shifted.iter().map(|it| self.action_text(it.action)), 3);
            let users = BTreeSet::from_iter(shifted.iter().flat_map(|it| &it.users[way]));
            let users = match users.len() {
                0 => "no listed user does".to_owned(),
                1..=4 => {
                    let names = users.iter().map(|&&user| self.fed.name_of(user));
                    format!("among them {}", listing(names, 4))
                }
                many => format!("among them {}", count(many, "listed user")),
            };
            (!shifted.is_empty()).then(|| format!("Some callers {verb} {actions}; {users}."))
        };
        let mut sentences =
            Vec::from_iter(["lose", "gain"].into_iter().enumerate().filter_map(sentence));
        if shifts.iter().any(|it| it.is_unknown) {
            sentences
                .push("A search hit a limit, so it is not known who else gains or loses.".into());
        } else if sentences.is_empty() {
            sentences.push("Nobody gains or loses a call.".into());
        }
        if self.network.has_imports || OtherMembers::of(&self.fed).exist {
            sentences.push("What other members' workspaces hold is not counted.".into());
        }
        sentences.join(" ")
    }
}
