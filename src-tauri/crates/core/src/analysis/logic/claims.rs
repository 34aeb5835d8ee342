//! Claims and conditions as numbers.
//!
//! An integer is its own code, and each text gets one. A condition is an interval of codes, so that
//! "any of 5,000 values" costs no more than one value, or else a set of texts that patterns describe.

use super::codes::SetCode;
use crate::model::Id;

/// A claim.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Fact {
    pub attribute: Id,
    pub code: i64,
}

/// A condition: some claim of the attribute has one of its [`Values`].
///
/// Those are packed, since searches hold millions of atoms.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Atom {
    pub attribute: Id,
    is_set: bool,
    low: i64,
    high: i64,
}

/// The values that a condition takes, of those that its attribute can have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Values {
    /// The codes from the first to the second, both included.
    Between(i64, i64),
    Like(SetCode),
}

impl Atom {
    pub fn between(attribute: Id, low: i64, high: i64) -> Self {
        Self { attribute, is_set: false, low, high }
    }

    pub(super) fn like(attribute: Id, SetCode(code): SetCode) -> Self {
        Self { attribute, is_set: true, low: code, high: code }
    }

    pub fn any(attribute: Id) -> Self {
        Self::between(attribute, i64::MIN, i64::MAX)
    }

    pub fn never(attribute: Id) -> Self {
        Self::between(attribute, 1, 0)
    }

    /// The same values of another attribute.
    pub fn of(self, attribute: Id) -> Self {
        Self { attribute, ..self }
    }

    pub fn values(self) -> Values {
        if self.is_set {
            Values::Like(SetCode(self.low))
        } else {
            Values::Between(self.low, self.high)
        }
    }

    /// `None` for a set of texts.
    pub fn interval(self) -> Option<(i64, i64)> {
        (!self.is_set).then_some((self.low, self.high))
    }

    pub fn is_any(self) -> bool {
        self == Self::any(self.attribute)
    }

    pub fn is_never(self) -> bool {
        self.low > self.high
    }

    /// The claim, if only one meets it.
    pub fn fact(self) -> Option<Fact> {
        (self.low == self.high && !self.is_set)
            .then_some(Fact { attribute: self.attribute, code: self.low })
    }

    /// Whether the codes alone show it. Of sets of texts they show little: see `Program::implies`.
    pub fn implies(self, weaker: Self) -> bool {
        self.attribute == weaker.attribute
            && match self.is_set == weaker.is_set {
                true => weaker.low <= self.low && self.high <= weaker.high,
                false => weaker.is_any(),
            }
    }
}

impl From<Fact> for Atom {
    fn from(Fact { attribute, code }: Fact) -> Self {
        Self::between(attribute, code, code)
    }
}
