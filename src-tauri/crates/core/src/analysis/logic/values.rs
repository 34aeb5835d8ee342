//! The values that conditions take: listing them, combining them, and choosing some to try.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::claims::{Atom, Fact, Values};
use super::codes::OTHER_TEXT;
use super::formula::TooComplex;
use super::program::Program;
use crate::base::limits::PATTERN_CASES;
use crate::base::pattern::TextSet;
use crate::model::Id;

impl Program {
    /// The condition that a value is in the set.
    pub fn like(&self, attribute: Id, set: &TextSet) -> Atom {
        let atom = match set.listed().as_deref() {
            Some([only]) if !only.is_empty() => {
                return self.fact(attribute, only).map_or(Atom::never(attribute), Atom::from);
            }
            _ if *set == TextSet::everything() => Atom::any(attribute),
            _ if self.codes.member_of(set) == Ok(None) => Atom::never(attribute),
            _ => Atom::like(attribute, self.codes.encode_set(set)),
        };
        self.tight(atom)
    }

    /// The texts that meet a condition on a text attribute.
    pub fn texts_of(&self, atom: Atom) -> TextSet {
        match (atom.values(), self.codes_in(atom)) {
            (_, Some(codes)) => {
                TextSet::of_texts(codes.iter().filter_map(|&it| self.codes.text(it)))
            }
            (Values::Like(set), _) => self.codes.set(set).set.clone(),
            (Values::Between(..), _) => TextSet::everything(),
        }
    }

    /// For a condition that no record spells out: about how many lines of text it takes. Rewrites
    /// can lead a search to ever longer ones.
    pub fn weight_of_rewrites(&self, atom: Atom) -> usize {
        let characters = match (atom.values(), atom.fact()) {
            (Values::Like(set), _) => {
                let set = &self.codes.set(set).set;
                set.required().iter().flatten().map(|glob| glob.pieces().len()).max().unwrap_or(0)
            }
            (_, Some(fact)) if fact.code < OTHER_TEXT && !self.is_integer(fact.attribute) => {
                self.codes.text(fact.code).map_or(0, |text| text.len())
            }
            _ => return 0,
        };
        1 + characters / 64
    }

    /// The plainest condition with the same listed values, so that equal conditions look equal.
    pub fn tight(&self, atom: Atom) -> Atom {
        let Some(listed) = self.listed_in(atom) else {
            return if atom.is_never() { Atom::never(atom.attribute) } else { atom };
        };
        let (Some(&low), Some(&high)) = (listed.first(), listed.last()) else {
            return Atom::never(atom.attribute);
        };
        let run = Atom::between(atom.attribute, low, high);
        let has_gaps = || self.listed_in(run).is_some_and(|all| all.len() > listed.len());
        if atom.interval().is_none() && has_gaps() { atom } else { run }
    }

    /// The listed values that meet the condition; `None` for an open attribute.
    pub fn listed_in(&self, atom: Atom) -> Option<Cow<'_, [i64]>> {
        let listed = self.ranges.get(&atom.attribute)?.listed.as_deref()?;
        Some(match atom.values() {
            Values::Between(low, high) => {
                let from = &listed[listed.partition_point(|&code| code < low)..];
                Cow::from(&from[..from.partition_point(|&code| code <= high)])
            }
            Values::Like(set) => {
                let texts = self.codes.set(set);
                listed.iter().copied().filter(|&code| self.codes.is_in(code, &texts.set)).collect()
            }
        })
    }

    /// The same, and also for a condition that names values of an open text attribute.
    pub fn codes_in(&self, atom: Atom) -> Option<Cow<'_, [i64]>> {
        let is_named = !atom.is_any() && !self.is_integer(atom.attribute);
        let named =
            || atom.interval().filter(|_| is_named).map(|(low, high)| (low..=high).collect());
        self.listed_in(atom).or_else(named)
    }

    pub fn is_met_by(&self, atom: Atom, fact: Fact) -> bool {
        match atom.values() {
            Values::Like(set) if atom.attribute == fact.attribute => {
                self.codes.is_in(fact.code, &self.codes.set(set).set)
            }
            _ => Atom::from(fact).implies(atom),
        }
    }

    /// Like [`implies`](super::implies), and also where patterns plainly show it.
    pub fn implies(&self, stronger: &[Atom], weaker: &[Atom]) -> bool {
        let by_patterns = |own: Atom, wanted: Atom| match (own.values(), wanted.values()) {
            (Values::Between(..), Values::Between(..)) => false,
            _ if own.attribute != wanted.attribute => false,
            _ => match self.codes_in(own) {
                Some(codes) => codes
                    .iter()
                    .all(|&code| self.is_met_by(wanted, Fact { attribute: own.attribute, code })),
                None => self.texts_of(wanted).plainly_includes(&self.texts_of(own)),
            },
        };
        let is_implied = |&wanted: &Atom| {
            stronger.iter().any(|&own| own.implies(wanted) || by_patterns(own, wanted))
        };
        weaker.iter().all(is_implied)
    }

    /// Conditions on the attribute of `own`, of which a value meets one just if it meets `own` and
    /// is among the values of `other`.
    pub fn both(&self, own: Atom, other: Atom) -> SmallVec<[Atom; 1]> {
        let (attribute, other) = (own.attribute, other.of(own.attribute));
        let mut atoms: SmallVec<[Atom; 1]> = match (own.values(), other.values()) {
            (Values::Between(a, b), Values::Between(c, d)) => {
                smallvec![self.tight(Atom::between(attribute, a.max(c), b.min(d)))]
            }
            _ if other.is_any() => smallvec![self.tight(own)],
            _ if own.is_any() => smallvec![self.tight(other)],
            (Values::Like(a), Values::Like(b)) => {
                smallvec![self.like(attribute, &self.codes.set(a).set.and(&self.codes.set(b).set))]
            }
            (Values::Like(_), _) => self.each_meeting(other, own),
            (_, Values::Like(_)) => self.each_meeting(own, other),
        };
        atoms.retain(|atom| !atom.is_never());
        atoms
    }

    /// The runs of the named values that meet the pattern.
    fn each_meeting(&self, named: Atom, pattern: Atom) -> SmallVec<[Atom; 1]> {
        let (attribute, codes) = (named.attribute, self.codes_in(named).unwrap_or_default());
        let met =
            codes.iter().map(|&code| (code, self.is_met_by(pattern, Fact { attribute, code })));
        let met = Vec::from_iter(met);
        let runs = met.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1);
        runs.map(|run| Atom::between(attribute, run[0].0, run[run.len() - 1].0)).collect()
    }

    /// One claim that meets the condition: a plain one, since users will read it.
    pub fn sample(&self, atom: Atom) -> Option<Fact> {
        let range = self.ranges.get(&atom.attribute).filter(|_| !atom.is_never())?;
        let code = match (self.listed_in(atom), atom.values()) {
            (Some(listed), _) => *listed.first()?,
            (_, Values::Like(set)) => self.codes.member_of(&self.codes.set(set).set).ok()??,
            (_, Values::Between(low, high)) if range.is_integer => 0.clamp(low, high),
            (_, Values::Between(low, high)) if (low..=high).contains(&OTHER_TEXT) => OTHER_TEXT,
            (_, Values::Between(low, _)) => self.codes.text(low).map(|_| low)?,
        };
        Some(Fact { attribute: atom.attribute, code })
    }

    /// The interval, cut where any of `cuts` begins or ends.
    pub fn cells(&self, attribute: Id, (low, high): (i64, i64), cuts: &[(i64, i64)]) -> Vec<Atom> {
        let edges = cuts.iter().flat_map(|&(low, high)| [Some(low), high.checked_add(1)]).flatten();
        let mut starts = Vec::from_iter(edges.filter(|&it| low < it && it <= high).chain([low]));
        starts.sort_unstable();
        starts.dedup();
        let ends = starts.iter().skip(1).map(|next| next - 1).chain([high]);
        let cell = |(&low, high)| self.tight(Atom::between(attribute, low, high));
        starts.iter().zip(ends).map(cell).filter(|&cell| self.sample(cell).is_some()).collect()
    }

    /// Claims that meet `atom`, such that any other which does meets all the `cuts` that one of
    /// them meets. More claims never meet less, so no others need be tried.
    pub fn claims_to_try(&self, atom: Atom, cuts: &[Atom]) -> Result<Vec<Fact>, TooComplex> {
        let attribute = atom.attribute;
        let intervals = cuts.iter().map(|cut| cut.interval()).collect::<Option<Vec<_>>>();
        let is_plain = self.is_integer(attribute) || !self.codes.has_patterns || !atom.is_any();
        if let Some((interval, cuts)) = atom.interval().zip(intervals).filter(|_| is_plain) {
            let cells = self.cells(attribute, interval, &cuts);
            return Ok(cells.into_iter().filter_map(|cell| self.sample(cell)).collect());
        }
        let met_by = |code| {
            let is_met = |&index: &usize| self.is_met_by(cuts[index], Fact { attribute, code });
            Vec::from_iter((0..cuts.len()).filter(is_met))
        };
        let mut found: BTreeMap<Vec<usize>, i64> = BTreeMap::new();
        match self.codes_in(atom) {
            Some(codes) => {
                codes.iter().for_each(|&code| _ = found.entry(met_by(code)).or_insert(code))
            }
            None => {
                // What meets fewer cuts than a member does lies outside one that the member meets.
                let (mut pending, mut seen) = (vec![self.texts_of(atom)], FxHashSet::default());
                while let Some(set) = pending.pop() {
                    let Some(code) = self.codes.member_of(&set).map_err(|_| TooComplex)? else {
                        continue;
                    };
                    let met = met_by(code);
                    let parts = met.iter().flat_map(|&cut| set.without(&self.texts_of(cuts[cut])));
                    pending.extend(parts.filter(|part| seen.insert(part.clone())));
                    found.entry(met).or_insert(code);
                    if seen.len() > PATTERN_CASES {
                        return Err(TooComplex);
                    }
                }
            }
        }
        let is_least = |met: &Vec<usize>| {
            let is_within =
                |fewer: &Vec<usize>| fewer.iter().all(|cut| met.binary_search(cut).is_ok());
            !found.keys().any(|fewer| fewer.len() < met.len() && is_within(fewer))
        };
        let least = found.iter().filter(|(met, _)| is_least(met));
        Ok(least.map(|(_, &code)| Fact { attribute, code }).collect())
    }
}
