//! Who gains and who loses a call by a change, in brief.

use std::collections::BTreeSet;

use jiff::Timestamp;
use rayon::prelude::*;

use crate::analysis::access::demand_cache::{Assume, Depth};
use crate::analysis::access::engine::Access;
use crate::analysis::access::network::Operation;
use crate::analysis::logic::TooComplex;
use crate::base::text::{count, listing};
use crate::model::Id;

/// The calls that a change can bear on: all from `origins`, and all to `actions`.
pub(super) struct Reach {
    pub origins: BTreeSet<Id>,
    pub actions: BTreeSet<usize>,
}

/// Which way a change can move access. No demand has a negation, so each kind of change has only
/// one, and the other need not be ruled out by a search through every holder.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Drift {
    /// It takes a row, a route or a loan away.
    Narrower,
    /// It adds a row or a route, or lets a call ask for less.
    Wider,
    /// It asks at the first hop for what later hops ask anyway.
    Same,
}

/// An action that some callers lose or gain, or may.
pub(super) struct Shift {
    pub action: usize,
    pub drift: Drift,
    users: Vec<Id>,
    is_unknown: bool,
}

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
    pub fn shifts(
        &self,
        sides: [&Access; 2],
        drift_of: impl Fn(Id) -> Drift,
        now: Timestamp,
    ) -> Vec<Shift> {
        let blank = |(action, own): (usize, &Operation)| Shift {
            action,
            drift: drift_of(own.service),
            users: Vec::new(),
            is_unknown: false,
        };
        let mut shifts = Vec::from_iter(sides[0].network.actions.iter().enumerate().map(blank));
        shifts.retain(|it| {
            it.drift != Drift::Same && (self.has(it.action) || !self.origins.is_empty())
        });
        for &origin in &sides[0].domains {
            let is_reached =
                |it: &&mut Shift| self.has(it.action) || self.origins.contains(&origin);
            let reached = Vec::from_iter(shifts.iter_mut().filter(is_reached));
            if !reached.is_empty() {
                add_users(sides, origin, reached, now);
            }
        }
        // Where a listed user shows it, no holder need be sought.
        let is_real = |mut shift: Shift| {
            let mut origins = self.origins_at(sides[0], shift.action).into_iter();
            let moves = |origin| match moves_someone(sides, origin, &shift) {
                Ok(false) => None,
                answer => Some(answer.is_err()),
            };
            if shift.users.is_empty() && !shift.is_unknown {
                shift.is_unknown = origins.find_map(moves)?;
            }
            Some(shift)
        };
        shifts.into_par_iter().filter_map(is_real).collect()
    }
}

impl Drift {
    /// Of what is before and after: the one that permits more, then the other.
    fn ordered<T>(self, [before, after]: [T; 2]) -> [T; 2] {
        if self == Self::Wider { [after, before] } else { [before, after] }
    }
}

fn add_users(sides: [&Access; 2], origin: Id, shifts: Vec<&mut Shift>, now: Timestamp) {
    let wanted = Vec::from_iter(shifts.iter().map(|it| it.action));
    let permitted =
        sides.map(|it| it.users_permitted(origin, wanted.iter().copied(), Assume::Met, now));
    for shift in shifts {
        let [Ok((users, before)), Ok((_, after))] = &permitted else {
            shift.is_unknown = true;
            continue;
        };
        let [more, fewer] = shift.drift.ordered([&before[shift.action], &after[shift.action]]);
        shift.users.extend(more.difference(fewer).map(|row| users[row]));
    }
}

fn moves_someone(sides: [&Access; 2], origin: Id, shift: &Shift) -> Result<bool, TooComplex> {
    let [wide, narrow] = shift.drift.ordered(sides);
    let [more, fewer] = [wide, narrow].map(|side| {
        side.demands(Assume::Met).of_holders(side, origin, shift.action, Depth::Permitted)
    });
    Ok(wide.holder_failing(origin, &more?, fewer?.parts())?.is_some())
}

impl Access {
    /// The shifts are those of one change.
    pub(super) fn shifts_text(&self, shifts: &[Shift]) -> String {
        let (unknown, known): (Vec<_>, Vec<_>) = shifts.iter().partition(|it| it.is_unknown);
        let users = BTreeSet::from_iter(known.iter().flat_map(|it| &it.users));
        let users = match users.len() {
            0 => "no listed user does".to_owned(),
            1..=4 => {
                format!("among them {}", listing(users.iter().map(|&&it| self.fed.name_of(it)), 4))
            }
            many => format!("among them {}", count(many, "listed user")),
        };
        let actions = |all: &[&Shift]| listing(all.iter().map(|it| self.action_text(it.action)), 3);
        let mut sentences = Vec::new();
        if let Some(first) = known.first() {
            let verb = if first.drift == Drift::Wider { "gain" } else { "lose" };
            sentences.push(format!("Some callers {verb} {}; {users}.", actions(&known)));
        }
        if !unknown.is_empty() {
            let actions = actions(&unknown);
            sentences.push(format!(
                "A search hit a limit, so who gains or loses {actions} is not known."
            ));
        }
        if sentences.is_empty() {
            sentences.push("Nobody gains or loses a call.".to_owned());
        }
        sentences.join(" ")
    }
}
