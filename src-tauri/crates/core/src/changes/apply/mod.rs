//! Making a workspace equal to a description, as one edit.
//!
//! Nothing here lists the fields or the kinds of record that a description holds. Both sides are
//! written as one and read back: what survives that is the description's to say, and the rest stays.

mod described;
mod one_domain;
mod pairing;
mod plan;
mod received;
mod renumber;

pub use self::plan::ApplyPlan;
pub(crate) use self::received::Remembered;
