//! A set of claims, and the conditions that it meets.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::claims::{Atom, Fact, Values};
use super::codes::Codes;

/// A set of claims in one vocabulary.
#[derive(Debug, Clone)]
pub(crate) struct Token {
    facts: Vec<Fact>,
    /// To spell its values for patterns. Federations that have none are spared the sharing.
    codes: Option<Arc<Codes>>,
}

impl Token {
    pub(super) fn new(codes: &Arc<Codes>, mut facts: Vec<Fact>) -> Self {
        facts.sort_unstable();
        facts.dedup();
        Self { facts, codes: codes.has_patterns.then(|| codes.clone()) }
    }

    /// Sorted.
    pub fn facts(&self) -> &[Fact] {
        &self.facts
    }

    pub fn meeting(&self, atom: Atom) -> impl Iterator<Item = Fact> {
        let ((low, high), texts) = match (atom.values(), &self.codes) {
            (Values::Between(low, high), _) => ((low, high), None),
            (Values::Like(set), Some(codes)) => {
                ((i64::MIN, i64::MAX), Some((codes, codes.set(set))))
            }
            (Values::Like(_), None) => ((1, 0), None),
        };
        let first = Fact { attribute: atom.attribute, code: low };
        let from = self.facts[self.facts.partition_point(|&fact| fact < first)..].iter().copied();
        from.take_while(move |fact| fact.attribute == atom.attribute && fact.code <= high).filter(
            move |fact| texts.as_ref().is_none_or(|(codes, it)| codes.is_in(fact.code, &it.set)),
        )
    }

    pub fn meets(&self, atom: Atom) -> bool {
        let Some((low, high)) = atom.interval() else { return self.meeting(atom).next().is_some() };
        let first = Fact { attribute: atom.attribute, code: low };
        let next = self.facts.get(self.facts.partition_point(|&fact| fact < first));
        next.is_some_and(|fact| fact.attribute == atom.attribute && fact.code <= high)
    }

    pub fn meets_all(&self, atoms: &[Atom]) -> bool {
        atoms.iter().all(|&atom| self.meets(atom))
    }

    /// Whether the claim is new.
    pub fn insert(&mut self, fact: Fact) -> bool {
        self.facts.binary_search(&fact).map_err(|at| self.facts.insert(at, fact)).is_err()
    }

    pub fn without(&self, fact: Fact) -> Self {
        self.filtered(|own| own != fact)
    }

    pub fn filtered(&self, keep: impl Fn(Fact) -> bool) -> Self {
        let facts = self.facts.iter().copied().filter(|&fact| keep(fact)).collect();
        Self { facts, codes: self.codes.clone() }
    }
}

impl PartialEq for Token {
    fn eq(&self, other: &Self) -> bool {
        self.facts == other.facts
    }
}

impl Eq for Token {}

impl Hash for Token {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.facts.hash(state);
    }
}
