//! Claims and conditions as numbers.
//!
//! An integer is its own code, and each text value gets one. Every condition is then an interval
//! of codes, so that "any of 5,000 values" costs no more than one value.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::model::Id;

/// A claim.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Fact {
    pub attribute: Id,
    pub code: i64,
}

/// A condition: some claim of the attribute has a code in `low..=high`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Atom {
    pub attribute: Id,
    pub low: i64,
    pub high: i64,
}

impl Atom {
    pub fn any(attribute: Id) -> Self {
        Self { attribute, low: i64::MIN, high: i64::MAX }
    }

    pub fn never(attribute: Id) -> Self {
        Self { attribute, low: 1, high: 0 }
    }

    pub fn is_never(self) -> bool {
        self.low > self.high
    }

    /// The claim, if only one meets it.
    pub fn fact(self) -> Option<Fact> {
        (self.low == self.high).then_some(Fact { attribute: self.attribute, code: self.low })
    }

    pub fn implies(self, weaker: Self) -> bool {
        self.attribute == weaker.attribute && weaker.low <= self.low && self.high <= weaker.high
    }

    pub fn within(self, low: i64, high: i64) -> Self {
        Self { low: self.low.max(low), high: self.high.min(high), ..self }
    }
}

impl From<Fact> for Atom {
    fn from(Fact { attribute, code }: Fact) -> Self {
        Self { attribute, low: code, high: code }
    }
}

/// A set of claims in one vocabulary.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Token(Vec<Fact>);

impl Token {
    /// With room for the claims that derive rows are likely to add.
    pub fn with_room(facts: &[Fact]) -> Self {
        let mut all = Vec::with_capacity(facts.len() + facts.len().min(16));
        all.extend_from_slice(facts);
        all.sort_unstable();
        all.dedup();
        Self(all)
    }

    /// Sorted.
    pub fn facts(&self) -> &[Fact] {
        &self.0
    }

    pub fn meeting(&self, atom: Atom) -> impl Iterator<Item = Fact> {
        let first = Fact { attribute: atom.attribute, code: atom.low };
        let from = &self.0[self.0.partition_point(|&fact| fact < first)..];
        from.iter().copied().take_while(move |&fact| Atom::from(fact).implies(atom))
    }

    pub fn meets(&self, atom: Atom) -> bool {
        self.meeting(atom).next().is_some()
    }

    pub fn meets_all(&self, atoms: &[Atom]) -> bool {
        atoms.iter().all(|&atom| self.meets(atom))
    }

    /// Whether the claim is new.
    pub fn insert(&mut self, fact: Fact) -> bool {
        self.0.binary_search(&fact).map_err(|at| self.0.insert(at, fact)).is_err()
    }

    pub fn without(&self, fact: Fact) -> Self {
        Self(self.0.iter().copied().filter(|&own| own != fact).collect())
    }
}

impl FromIterator<Fact> for Token {
    fn from_iter<I: IntoIterator<Item = Fact>>(facts: I) -> Self {
        let mut facts = Vec::from_iter(facts);
        facts.sort_unstable();
        facts.dedup();
        Self(facts)
    }
}

/// The codes of text values, in the order in which they were first seen.
#[derive(Debug, Default)]
pub(crate) struct Codes {
    by_text: FxHashMap<Arc<str>, i64>,
    texts: Vec<Arc<str>>,
}

impl Codes {
    pub fn intern(&mut self, text: &str) {
        if !self.by_text.contains_key(text) {
            let text: Arc<str> = text.into();
            self.by_text.insert(text.clone(), self.texts.len() as i64);
            self.texts.push(text);
        }
    }

    pub fn code(&self, text: &str) -> Option<i64> {
        self.by_text.get(text).copied()
    }

    pub fn text(&self, code: i64) -> Option<&str> {
        self.texts.get(usize::try_from(code).ok()?).map(Arc::as_ref)
    }
}

/// Text values that one question brings along and the federation never mentions. Their codes
/// are negative.
#[derive(Debug, Default, Clone)]
pub(crate) struct UnlistedValues(Vec<String>);

impl UnlistedValues {
    pub fn code(&mut self, text: &str) -> i64 {
        let index = self.0.iter().position(|known| known == text).unwrap_or_else(|| {
            self.0.push(text.to_owned());
            self.0.len() - 1
        });
        -1 - index as i64
    }

    pub fn text(&self, code: i64) -> Option<&str> {
        self.0.get(usize::try_from(-1 - code).ok()?).map(String::as_str)
    }
}
