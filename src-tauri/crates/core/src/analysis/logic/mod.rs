//! Rows as logic: interned claims, tables that run forwards over tokens, and the same tables run
//! backwards from a demand to the minimal sets of claims that meet it. No I/O.

mod all_of;
mod backward;
mod claims;
mod formula;
mod forward;
mod gate;
mod overlap;
mod program;

pub(crate) use self::all_of::AllOf;
pub(crate) use self::claims::{Atom, Codes, Fact, Token, UnlistedValues};
pub(crate) use self::formula::{Formula, Set, TooComplex, implies};
pub(crate) use self::forward::blame;
pub(crate) use self::gate::Exchange;
pub(crate) use self::overlap::Bypass;
pub(crate) use self::program::{Answer, Grant, Program, Rule};
