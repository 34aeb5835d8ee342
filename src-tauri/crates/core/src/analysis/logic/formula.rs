//! A demand on a token, as its minimal sets of conditions. There is no negation.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::claims::{Atom, Fact};
use super::token::Token;
use crate::base::limits::{MINIMAL_SETS, SEARCH_STEPS};

/// Conditions that must all hold: sorted, and none implied by another.
pub(crate) type Set = SmallVec<[Atom; 2]>;

/// A search went past [`MINIMAL_SETS`] or another stated limit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct TooComplex;

/// Holds if some set does. No set asks for more than another one.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Formula(Vec<Set>);

impl Formula {
    pub fn always() -> Self {
        Self(vec![Set::new()])
    }

    pub fn never() -> Self {
        Self(Vec::new())
    }

    pub fn all_of(atoms: impl IntoIterator<Item = Atom>) -> Self {
        let set: Set = atoms.into_iter().collect();
        if set.iter().any(|atom| atom.is_never()) { Self::never() } else { Self(vec![tidy(set)]) }
    }

    /// Holds if all conditions of some list do.
    pub fn of_lists(lists: impl Iterator<Item = Vec<Atom>>) -> Result<Self, TooComplex> {
        Self::any_of(lists.flat_map(|list| Self::all_of(list).0).collect())
    }

    pub fn any_of(mut sets: Vec<Set>) -> Result<Self, TooComplex> {
        sets.sort_unstable();
        sets.dedup();
        if sets.len() > 1 {
            let mut needed = needed(&sets)?.into_iter();
            sets.retain(|_| needed.next().unwrap_or(true));
        }
        if sets.len() > MINIMAL_SETS { Err(TooComplex) } else { Ok(Self(sets)) }
    }

    pub fn sets(&self) -> &[Set] {
        &self.0
    }

    pub fn is_never(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_always(&self) -> bool {
        matches!(self.0.as_slice(), [only] if only.is_empty())
    }

    pub fn holds(&self, token: &Token) -> bool {
        self.0.iter().any(|set| token.meets_all(set))
    }

    /// How many conditions it has in all.
    pub fn size(&self) -> usize {
        self.0.iter().map(|set| set.len()).sum()
    }

    pub fn or(&self, other: &Self) -> Result<Self, TooComplex> {
        match (self.is_never(), other.is_never()) {
            (true, _) => Ok(other.clone()),
            (_, true) => Ok(self.clone()),
            _ => Self::any_of([self.sets(), other.sets()].concat()),
        }
    }

    pub fn and(&self, other: &Self) -> Result<Self, TooComplex> {
        if self.is_always() || self == other {
            return Ok(other.clone());
        }
        if other.is_always() {
            return Ok(self.clone());
        }
        // A set that both sides have absorbs every pair that it is part of.
        let is_shared = |set: &&Set, with: &Self| with.0.binary_search(set).is_ok();
        let (shared, left): (Vec<&Set>, Vec<&Set>) =
            self.0.iter().partition(|set| is_shared(set, other));
        let right: Vec<&Set> = other.0.iter().filter(|set| !is_shared(set, self)).collect();
        if left.len().saturating_mul(right.len()) > 4 * MINIMAL_SETS {
            return Err(TooComplex);
        }
        let pairs = left
            .iter()
            .flat_map(|a| right.iter().map(|b| tidy(a.iter().chain(b.iter()).copied().collect())));
        Self::any_of(pairs.chain(shared.into_iter().cloned()).collect())
    }

    /// Puts a formula in the place of each condition.
    pub fn substitute<F: std::borrow::Borrow<Self>>(
        &self,
        mut formula_of: impl FnMut(Atom) -> Result<F, TooComplex>,
    ) -> Result<Self, TooComplex> {
        let mut sets = Vec::new();
        for set in &self.0 {
            let parts: SmallVec<[F; 2]> =
                set.iter().map(|&atom| formula_of(atom)).collect::<Result<_, _>>()?;
            if parts.iter().any(|part| part.borrow().is_never()) {
                continue;
            }
            if let [only] = parts.as_slice()
                && self.0.len() > 1
                && sets.len() < MINIMAL_SETS
            {
                sets.extend_from_slice(only.borrow().sets());
                continue;
            }
            if multiply_past_limit(&parts) {
                return Err(TooComplex);
            }
            let product = parts
                .iter()
                .try_fold(Self::always(), |product, part| product.and(part.borrow()))?;
            if self.0.len() == 1 {
                return Ok(product);
            }
            sets.extend(product.0);
            if sets.len() > 4 * MINIMAL_SETS {
                sets = Self::any_of(sets)?.0;
            }
        }
        Self::any_of(sets)
    }

    /// Whether whatever meets `set` meets this too, as far as one set alone shows it.
    pub fn covers(&self, set: &[Atom]) -> bool {
        self.has(set) || self.0.iter().any(|own| implies(set, own))
    }

    /// Whether whatever meets this meets `weaker` too, as far as single sets show it.
    pub fn implies(&self, weaker: &Self) -> bool {
        self.0.iter().all(|set| weaker.covers(set))
    }

    /// Without the sets that are not kept.
    pub fn filtered(&self, keep: impl Fn(&Set) -> bool) -> Self {
        Self(self.0.iter().filter(|set| keep(set)).cloned().collect())
    }

    pub fn has(&self, set: &[Atom]) -> bool {
        self.0.binary_search_by(|own| own.as_slice().cmp(set)).is_ok()
    }
}

pub(crate) fn implies(stronger: &[Atom], weaker: &[Atom]) -> bool {
    weaker.iter().all(|&wanted| stronger.iter().any(|atom| atom.implies(wanted)))
}

/// Parts with no claim in common multiply in full, which shows without doing it.
fn multiply_past_limit<F: std::borrow::Borrow<Formula>>(parts: &[F]) -> bool {
    if parts.iter().map(|part| part.borrow().0.len()).fold(1, usize::saturating_mul) <= MINIMAL_SETS
    {
        return false;
    }
    let mut owners: FxHashMap<Fact, usize> = FxHashMap::default();
    parts.iter().enumerate().all(|(index, part)| {
        let mut atoms = part.borrow().0.iter().flatten();
        atoms.all(|atom| {
            atom.fact().is_some_and(|fact| *owners.entry(fact).or_insert(index) == index)
        })
    })
}

fn tidy(mut set: Set) -> Set {
    set.sort_unstable();
    set.dedup();
    if set.len() < 2 || set.iter().all(|atom| atom.fact().is_some()) {
        return set;
    }
    set.iter()
        .copied()
        .filter(|&atom| !set.iter().any(|&other| other != atom && other.implies(atom)))
        .collect()
}

/// For each of the distinct sets, whether no other asks for less.
fn needed(sets: &[Set]) -> Result<Vec<bool>, TooComplex> {
    const FEW: usize = 12;
    let absorbs =
        |weaker: usize, index: usize| weaker != index && implies(&sets[index], &sets[weaker]);
    if sets.len() <= FEW {
        return Ok((0..sets.len())
            .map(|index| !(0..sets.len()).any(|weaker| absorbs(weaker, index)))
            .collect());
    }
    // A weaker set's claims are all in the stronger one, so it is filed under its rarest claim.
    fn facts(set: &Set) -> impl Iterator<Item = Fact> {
        set.iter().filter_map(|atom| atom.fact())
    }
    let mut counts: FxHashMap<Fact, u32> = FxHashMap::default();
    sets.iter().flat_map(facts).for_each(|fact| *counts.entry(fact).or_default() += 1);
    // A set of plain claims can only absorb longer sets.
    let shortest_absorbed =
        |set: &Set| if facts(set).count() == set.len() { set.len() + 1 } else { 0 };
    let mut filed: FxHashMap<Option<Fact>, SmallVec<[(usize, usize); 1]>> = FxHashMap::default();
    for (index, set) in sets.iter().enumerate() {
        let rarest = facts(set).min_by_key(|fact| counts.get(fact));
        filed.entry(rarest).or_default().push((shortest_absorbed(set), index));
    }
    filed.values_mut().for_each(|rivals| rivals.sort_unstable());
    let mut steps = 0;
    let is_needed = |(index, set): (usize, &Set)| {
        let files = facts(set).map(Some).chain([None]).filter_map(|key| filed.get(&key));
        let rivals = files
            .flat_map(|rivals| rivals.iter().take_while(|&&(shortest, _)| shortest <= set.len()));
        let is_absorbed =
            rivals.inspect(|_| steps += set.len()).any(|&(_, weaker)| absorbs(weaker, index));
        if steps > SEARCH_STEPS { Err(TooComplex) } else { Ok(!is_absorbed) }
    };
    sets.iter().enumerate().map(is_needed).collect()
}
