//! Restates a contract's requirements in federated attributes. No I/O.
//!
//! `docs/promotion.md` gives the rules.

mod imported;
mod promoter;
mod restate;
mod rules;
mod warnings;

pub(crate) use self::promoter::leaks_in;
pub use self::promoter::{Promoted, Promoter, Promotion};
pub(crate) use self::restate::{Vocabulary, atoms_for};
