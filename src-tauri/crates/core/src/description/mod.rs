//! A federation as TOML, for review and version control. No I/O.
//!
//! `docs/description.md` gives the format.

mod comments;
mod read;
mod scope;
mod size;
mod toml_tree;
mod write;

pub use read::{ContractLoader, read};
pub(crate) use size::{check_length, check_size};
pub use write::write;

/// The newest format, which is the one that is written.
const FORMAT: i64 = 1;
