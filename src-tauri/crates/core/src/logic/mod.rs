//! Rows as logic: interned claims, tables that run forwards over tokens, and the same tables run
//! backwards from a demand to the minimal sets of claims that meet it. No I/O.

mod all_of;
mod backward;
mod claims;
mod formula;
mod forward;
mod overlap;
mod program;

pub(crate) use all_of::AllOf;
pub(crate) use backward::Gate;
pub(crate) use claims::{Atom, Codes, Fact, Strangers, Token};
pub(crate) use formula::{Formula, Set, TooComplex, implies};
pub(crate) use forward::blame;
pub(crate) use overlap::Bypass;
pub(crate) use program::{Answer, Grant, Program, Rule};
