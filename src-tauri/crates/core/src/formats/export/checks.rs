//! The engine's conditions in words that other engines have: a value, a list or a bound.

use crate::analysis::access::Access;
use crate::analysis::logic::{Atom, Exchange, Formula, Program, TooComplex};
use crate::model::{Attribute, Federation, Id, Source, ValueType};

/// Holds if some value of the attribute is accepted.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Check<'a> {
    pub id: Id,
    pub attribute: &'a Attribute,
    pub accepts: Accepts,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Accepts {
    /// Any value of an open attribute. A closed one accepts only those that it lists.
    Any,
    OneOf(Vec<String>),
    AtLeast(i64),
    AtMost(i64),
}

/// Holds if all checks of one list do.
pub(super) type Alternatives<'a> = Vec<Vec<Check<'a>>>;

impl Check<'_> {
    pub fn is_integer(&self) -> bool {
        self.attribute.value_type == ValueType::Integer
    }
}

pub(super) struct Logic<'a> {
    pub fed: &'a Federation,
    /// Differs from the engine's in that a token may come with derived claims in it. What is
    /// worked out then holds whether or not the token's issuer has closed it.
    pub program: Program,
}

impl<'a> Logic<'a> {
    pub fn of(access: &'a Access) -> Self {
        let fed = access.federation();
        let mut program = Program::with(fed, access.program().codes.clone());
        for range in program.ranges.values_mut().filter(|it| it.source == Source::Derived) {
            range.source = Source::User;
        }
        Self { fed, program }
    }

    /// What a token must meet to meet all of `atoms` after the exchanges, which it passes in order.
    pub fn before(&self, exchanges: &[Exchange], atoms: &[Atom]) -> Result<Formula, TooComplex> {
        let after = Formula::all_of(atoms.iter().copied());
        exchanges.iter().rev().try_fold(after, |after, &via| self.program.before(via, &after))
    }

    /// `None` if no value meets the condition.
    pub fn check(&self, atom: Atom) -> Option<Check<'a>> {
        let attribute: &Attribute = self.fed.get(atom.attribute).filter(|_| !atom.is_never())?;
        let is_integer = attribute.value_type == ValueType::Integer;
        let value = |code: i64| match is_integer {
            true => Some(code.to_string()),
            false => self.program.codes.text(code).map(Into::into),
        };
        let (low, high) = atom.interval()?;
        let accepts = match (self.program.listed_in(atom), low, high) {
            (Some(codes), ..) => Accepts::OneOf(codes.iter().copied().filter_map(value).collect()),
            (None, i64::MIN, i64::MAX) => Accepts::Any,
            (None, i64::MIN, high) => Accepts::AtMost(high),
            (None, low, i64::MAX) => Accepts::AtLeast(low),
            // A closed attribute that is copied into, or a contract's range, has bounded this.
            (None, low, high) => Accepts::OneOf((low..=high).filter_map(value).collect()),
        };
        (accepts != Accepts::OneOf(Vec::new())).then_some(Check {
            id: atom.attribute,
            attribute,
            accepts,
        })
    }

    /// `None` if they can never all hold.
    pub fn checks(&self, atoms: &[Atom]) -> Option<Vec<Check<'a>>> {
        atoms.iter().map(|&atom| self.check(atom)).collect()
    }

    pub fn alternatives(&self, formula: &Formula) -> Alternatives<'a> {
        formula.sets().iter().filter_map(|set| self.checks(set)).collect()
    }
}
