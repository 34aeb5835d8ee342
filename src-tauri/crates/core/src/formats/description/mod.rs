//! A federation as TOML, for review and version control. No I/O.
//!
//! `docs/description.md` gives the format.

mod comments;
mod read;
mod reader;
mod scope;
mod size;
mod toml_tree;
mod version;
mod write;

pub use self::read::{ContractLoader, read};
pub(crate) use self::size::{check_length, check_size};
pub use self::write::write;
