//! Rows as logic: interned claims, tables that run forwards over tokens, and the same tables run
//! backwards from a demand to the minimal sets of claims that meet it.

mod all_of;
mod backward;
mod claims;
mod codes;
mod exchange;
mod formula;
mod forward;
mod overlap;
mod program;
mod rules;
mod token;
mod values;

pub(crate) use self::all_of::AllOf;
pub(crate) use self::claims::{Atom, Fact, Values};
pub(crate) use self::codes::{Codes, OTHER_TEXT};
pub(crate) use self::exchange::Exchange;
pub(crate) use self::formula::{Formula, Set, TooComplex};
pub(crate) use self::forward::blame;
pub(crate) use self::overlap::Bypass;
pub(crate) use self::program::{Answer, Program};
pub(crate) use self::rules::{Grant, Rule};
pub(crate) use self::token::Token;
