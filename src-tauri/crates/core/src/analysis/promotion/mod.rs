//! Restates a contract's requirements in federated attributes. The contract itself splices them
//! into its files.
//!
//! `docs/promotion.md` gives the rules.

mod imported;
mod mends;
mod promoter;
mod remarks;
mod restate;
mod rules;
mod warnings;

pub use self::mends::{Mend, mends};
pub(crate) use self::promoter::leaks_in;
pub use self::promoter::{Promoted, Promoter, Promotion};
pub use self::remarks::{Remark, remarks};
pub(crate) use self::restate::{Vocabulary, atoms_for};
