//! Finds a possible holder who meets one demand and fails others, without listing holders.
//!
//! More claims never meet less, so only the smallest holders of each minimal set need be tried.
//! Values that no condition tells apart are tried once. Of several demands, a set is chosen for one
//! after the other, and a choice that already makes the holder unwanted is not followed up.

use std::sync::Arc;

use super::engine::Access;
use crate::analysis::logic::{AllOf, Answer, Atom, Exchange, Formula, Set, Token, TooComplex};
use crate::base::limits::SEARCH_STEPS;
use crate::model::Id;

/// The holders who are not wanted. Whoever has all the claims of one of them is one too.
pub(super) struct ExcludedHolders<'a> {
    pub includes: &'a dyn Fn(&Token) -> Result<bool, TooComplex>,
    /// Every condition that `includes` looks at.
    pub formulas: &'a [&'a Formula],
}

impl Access {
    /// The holders of a domain who break one of its conflicts.
    pub(super) fn forbidden(&self, domain: Id) -> Answer {
        let work_out = || {
            let conflicts = self.network.conflicts_of(domain);
            let closed = Formula::of_lists(conflicts.map(|(_, claims)| claims.clone()))?;
            self.program.before(Exchange::Home(domain), &closed).map(Arc::new)
        };
        self.forbidden
            .get(&domain)
            .map_or_else(work_out, |known| known.get_or_init(work_out).clone())
    }

    /// What a holder needs of their own claims, for their closed token to meet the conditions.
    pub(super) fn at_home(&self, domain: Id, set: &[Atom]) -> Result<AllOf, TooComplex> {
        self.program
            .before_all(Exchange::Home(domain), &Formula::all_of(set.iter().copied()).into())
    }

    /// A minimal possible holder who meets `goal`.
    pub(super) fn holder(&self, domain: Id, goal: &AllOf) -> Result<Option<Token>, TooComplex> {
        self.holder_failing(domain, goal, &[Formula::never()])
    }

    /// A minimal possible holder who meets `goal` and fails one of `others`.
    pub(super) fn holder_failing(
        &self,
        domain: Id,
        goal: &AllOf,
        others: &[Formula],
    ) -> Result<Option<Token>, TooComplex> {
        let mut none = Ok(None);
        for other in others.iter().filter(|other| !goal.parts().contains(other)) {
            let open = goal.map(|part| Ok(part.filtered(|set| !other.has(set))))?;
            let unwanted =
                ExcludedHolders { includes: &|holder| Ok(other.holds(holder)), formulas: &[other] };
            match self.search(domain, &open, &unwanted) {
                Ok(Some(holder)) => return Ok(Some(minimal(holder, goal))),
                Ok(None) => {}
                Err(limit) => none = Err(limit),
            }
        }
        none
    }

    pub(super) fn search(
        &self,
        domain: Id,
        goal: &AllOf,
        unwanted: &ExcludedHolders,
    ) -> Result<Option<Token>, TooComplex> {
        if goal.is_never() {
            return Ok(None);
        }
        let forbidden = self.forbidden(domain)?;
        let cost =
            10 + forbidden.size() + unwanted.formulas.iter().map(|it| it.size()).sum::<usize>();
        let parts = goal.parts().iter().collect();
        let mut search =
            Search { cost, access: self, forbidden: &forbidden, unwanted, parts, steps: 0 };
        match search.extend(self.program.token_of([]), &[])? {
            Some(nobody) => search.choose(&[], nobody),
            None => Ok(None),
        }
    }

    /// A holder has one value of an integer attribute, which must meet all its conditions. A
    /// federated token may have several, each from another row.
    pub(super) fn with_single_integers(&self, set: &[Atom]) -> Option<Vec<Atom>> {
        let mut atoms: Vec<Atom> = Vec::new();
        for &atom in set {
            match atoms.last_mut() {
                Some(last)
                    if last.attribute == atom.attribute
                        && (self.program.ranges.get(&atom.attribute))
                            .map(|range| range.is_integer && !range.is_federated)? =>
                {
                    *last = *self.program.both(*last, atom).first()?;
                }
                _ => atoms.push(atom),
            }
        }
        atoms.sort_by_key(|atom| atom.fact().is_none());
        atoms.iter().all(|atom| !atom.is_never()).then_some(atoms)
    }
}

/// The holder without the claims that `goal` can do without.
pub(super) fn minimal(holder: Token, goal: &AllOf) -> Token {
    holder.facts().iter().fold(holder.clone(), |kept, &fact| {
        Some(kept.without(fact)).filter(|fewer| goal.holds(fewer)).unwrap_or(kept)
    })
}

struct Search<'a> {
    access: &'a Access,
    forbidden: &'a Formula,
    unwanted: &'a ExcludedHolders<'a>,
    /// What must be met. The part that last had no set to offer comes first, so that a dead end
    /// is met again at once, and not after every choice that has nothing to do with it.
    parts: Vec<&'a Formula>,
    /// The steps that trying one holder takes.
    cost: usize,
    steps: usize,
}

impl Search<'_> {
    /// `holder` is a wanted one who meets the conditions chosen so far.
    fn choose(&mut self, chosen: &[Atom], holder: Token) -> Result<Option<Token>, TooComplex> {
        let Some(index) = self.parts.iter().position(|part| !part.holds(&holder)) else {
            return Ok(Some(holder));
        };
        self.steps += self.parts[..=index].iter().map(|part| part.size()).sum::<usize>();
        let mut sets: Vec<&Set> = self.parts[index].sets().iter().collect();
        sets.sort_by_key(|set| set.len());
        let mut is_dead_end = true;
        for set in sets {
            let mut atoms = [chosen, set].concat();
            atoms.sort_unstable();
            atoms.dedup();
            let Some(atoms) = self.access.with_single_integers(&atoms) else { continue };
            let Some(holder) = self.extend(self.access.program.token_of([]), &atoms)? else {
                continue;
            };
            is_dead_end = false;
            if let Some(found) = self.choose(&atoms, holder)? {
                return Ok(Some(found));
            }
        }
        if is_dead_end {
            self.parts[..=index].rotate_right(1);
        }
        Ok(None)
    }

    /// A wanted holder with these claims and one for each condition.
    fn extend(
        &mut self,
        mut holder: Token,
        mut atoms: &[Atom],
    ) -> Result<Option<Token>, TooComplex> {
        self.steps += self.cost;
        if self.steps > SEARCH_STEPS {
            return Err(TooComplex);
        }
        while let Some((atom, rest)) =
            atoms.split_first().filter(|(atom, _)| atom.fact().is_some() || holder.meets(**atom))
        {
            atom.fact().into_iter().for_each(|fact| _ = holder.insert(fact));
            atoms = rest;
        }
        if self.forbidden.holds(&holder) || (self.unwanted.includes)(&holder)? {
            return Ok(None);
        }
        let Some((&atom, rest)) = atoms.split_first() else { return Ok(Some(holder)) };
        let formulas = self.unwanted.formulas.iter().chain([&self.forbidden]);
        let conditions = formulas.flat_map(|formula| formula.sets()).flatten();
        let mut cuts =
            Vec::from_iter(conditions.copied().filter(|it| it.attribute == atom.attribute));
        cuts.sort_unstable();
        cuts.dedup();
        for fact in self.access.program.claims_to_try(atom, &cuts)? {
            let mut more = holder.clone();
            more.insert(fact);
            if let Some(found) = self.extend(more, rest)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}
