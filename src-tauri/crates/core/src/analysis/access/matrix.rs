//! Many callers against every action. Each condition becomes the set of callers who meet it.

use fixedbitset::FixedBitSet;
use jiff::Timestamp;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::decide::{RequestContext, Walk};
use super::demand_cache::{Assume, Depth};
use super::engine::Access;
use crate::analysis::logic::{Atom, Exchange, Token};
use crate::base::{Error, ErrorCode, Result};
use crate::model::{Caller, Id, Outcome, User};

/// Every listed user against every action. Request conditions are taken as met, and so are the terms
/// of agreements that have not ended.
#[derive(Debug)]
pub struct Matrix {
    permitted: Cells,
    unknown: Cells,
}

/// By domain: its users, and for each of [`Access::targets`] some of them.
type Cells = Vec<(Vec<Id>, Vec<FixedBitSet>)>;

/// How far one caller gets with one action.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Reach {
    /// Admitted at every hop.
    Permitted,
    /// Admitted at the first hop, and refused further on.
    Indirect,
    /// Refused at the first hop.
    Denied,
    /// The provider of an imported service decides, or it is not said whether partners have a
    /// credential.
    Unknown,
}

impl Matrix {
    /// How many pairs [`permits`](Self::permits) gives.
    pub fn count(&self) -> usize {
        count(&self.permitted)
    }

    /// Each user with each action that they may take, as an index into [`Access::targets`].
    pub fn permits(&self) -> impl Iterator<Item = (Id, usize)> {
        pairs(&self.permitted)
    }

    /// How many pairs [`unknowns`](Self::unknowns) gives.
    pub fn count_unknown(&self) -> usize {
        count(&self.unknown)
    }

    /// The same for the calls whose decision is unknown.
    pub fn unknowns(&self) -> impl Iterator<Item = (Id, usize)> {
        pairs(&self.unknown)
    }
}

fn count(cells: &Cells) -> usize {
    cells.iter().flat_map(|(_, columns)| columns).map(|users| users.count_ones(..)).sum()
}

fn pairs(cells: &Cells) -> impl Iterator<Item = (Id, usize)> {
    cells.iter().flat_map(|(users, columns)| {
        let row = move |(row, &user)| {
            (0..columns.len())
                .filter(move |&action| columns[action][row])
                .map(move |action| (user, action))
        };
        users.iter().enumerate().flat_map(row)
    })
}

/// Someone with a closed token, who may be a listed user.
type Row = (Option<Id>, Token);

impl Access {
    /// `now` says which agreements and loans still count.
    #[tracing::instrument(skip_all)]
    pub fn matrix(&self, now: Timestamp) -> Result<Matrix> {
        if let Some(remaining) = self.without_ended(now)? {
            return remaining.matrix(now);
        }
        let cells = |assume| {
            self.demands(assume);
            let of_domain =
                |&domain| self.users_permitted(domain, self.every_action(), assume, now);
            self.domains.par_iter().map(of_domain).collect::<Result<Cells>>()
        };
        let permitted = cells(self.certain())?;
        let mut unknown =
            if self.network.has_doubts() { cells(Assume::Met)? } else { Cells::new() };
        for ((_, possible), (_, certain)) in unknown.iter_mut().zip(&permitted) {
            for (users, known) in possible.iter_mut().zip(certain) {
                users.difference_with(known);
            }
        }
        Ok(Matrix { permitted, unknown })
    }

    /// What one caller can reach, for each of [`targets`](Self::targets).
    pub fn reach(&self, caller: &Caller, now: Timestamp) -> Result<Vec<Reach>> {
        Ok(self.reach_of_each(std::slice::from_ref(caller), now)?.concat())
    }

    /// The same for several callers. Neighbours of one domain share the work.
    pub fn reach_of_each(&self, callers: &[Caller], now: Timestamp) -> Result<Vec<Vec<Reach>>> {
        if let Some(remaining) = self.without_ended(now)? {
            return remaining.reach_of_each(callers, now);
        }
        let asked = callers.iter().map(|caller| self.assumed(caller, 0, now));
        let asked = asked.collect::<Result<Vec<_>>>()?;
        // A later pass overrules an earlier one.
        let mut passes = vec![(Reach::Indirect, Depth::Admitted, Assume::Met)];
        if self.network.has_doubts() {
            passes.push((Reach::Unknown, Depth::Permitted, Assume::Met));
        }
        passes.push((Reach::Permitted, Depth::Permitted, self.certain()));
        let mut all = Vec::new();
        for neighbours in asked.chunk_by(|a, b| a.home == b.home) {
            let home = neighbours[0].home;
            let closed = |own| self.program.pass(Exchange::Home(home), own);
            let rows: Vec<Row> =
                neighbours.iter().map(|it| (it.occasion.user, closed(&it.own))).collect();
            let mut reach = vec![vec![Reach::Denied; self.network.actions.len()]; rows.len()];
            for &(found, depth, assume) in &passes {
                let columns = self.columns(home, &rows, self.every_action(), depth, assume, now)?;
                for (action, column) in columns.iter().enumerate() {
                    column.ones().for_each(|row| reach[row][action] = found);
                }
            }
            all.extend(reach);
        }
        Ok(all)
    }

    pub(super) fn users_of(&self, domain: Id) -> Vec<Id> {
        self.network.residents_of(domain).filter(|&id| self.fed.get::<User>(id).is_some()).collect()
    }

    /// Only the columns of the `wanted` actions mean anything.
    pub(super) fn users_permitted(
        &self,
        domain: Id,
        wanted: impl Iterator<Item = usize>,
        assume: Assume,
        now: Timestamp,
    ) -> Result<(Vec<Id>, Vec<FixedBitSet>)> {
        let users = self.users_of(domain);
        let rows: Vec<Row> =
            users.iter().map(|&user| (Some(user), self.network.token_of(user))).collect();
        Ok((users, self.columns(domain, &rows, wanted, Depth::Permitted, assume, now)?))
    }

    fn columns(
        &self,
        origin: Id,
        rows: &[Row],
        wanted: impl Iterator<Item = usize>,
        depth: Depth,
        assume: Assume,
        now: Timestamp,
    ) -> Result<Vec<FixedBitSet>> {
        let mut columns = vec![FixedBitSet::with_capacity(rows.len()); self.network.actions.len()];
        if rows.is_empty() {
            return Ok(columns);
        }
        let mut meeting: FxHashMap<Atom, FixedBitSet> = FxHashMap::default();
        let mut all = FixedBitSet::with_capacity(rows.len());
        let mut any = all.clone();
        let mut walked: Vec<(usize, usize)> = Vec::new();
        for action in wanted {
            let column = &mut columns[action];
            let Ok(needs) = self.demands(assume).entry(self, origin, action, depth) else {
                walked.extend((0..rows.len()).map(|row| (row, action)));
                continue;
            };
            column.insert_range(..);
            for part in needs.parts() {
                any.clear();
                for set in part.sets() {
                    all.insert_range(..);
                    for &atom in set {
                        all.intersect_with(meeting.entry(atom).or_insert_with(|| {
                            (0..rows.len()).filter(|&row| rows[row].1.meets(atom)).collect()
                        }));
                    }
                    any.union_with(&all);
                }
                column.intersect_with(&any);
            }
        }
        // Formulas know nothing of loans, and may be too large; those cells are decided one by one.
        for (row, (user, _)) in rows.iter().enumerate() {
            let loans = user.and_then(|user| self.network.loans.get(&user));
            walked.extend(loans.into_iter().flatten().map(|&(_, action)| (row, action)));
        }
        for (row, action) in walked {
            let (user, token) = rows[row].clone();
            let occasion = RequestContext { at: now, user, request: None };
            let walk = Walk::of(self, origin, token, action, &occasion);
            if walk.is_cut_short {
                let message =
                    format!("{} leads to too many calls to follow", self.action_text(action));
                return Err(Error::new(ErrorCode::TooLarge, message)
                    .hint("Shorten its chains of calls, or break their cycles."));
            }
            let is_in = match (depth, assume) {
                (Depth::Admitted, _) => walk.is_admitted(),
                (_, Assume::Certain) => walk.outcome() == Outcome::Permit,
                _ => walk.passes(),
            };
            columns[action].set(row, is_in);
        }
        Ok(columns)
    }
}
