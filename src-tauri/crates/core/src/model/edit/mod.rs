//! The primitive edits. Each changes records in place, and only the end result is checked.

mod applied;
pub(crate) mod contracts;
pub(crate) mod copies;
mod imported;
pub(crate) mod lines;
pub(crate) mod removal;
pub(crate) mod restore;
pub(crate) mod saved_tests;
pub(crate) mod update;

pub use self::applied::Applied;
pub use self::contracts::{Declarations, MapTarget};
pub use self::copies::{AtCopies, CopiedValue};
pub(crate) use self::imported::ImportedService;
pub use self::lines::Direction;
pub(crate) use self::lines::add_row;
pub(crate) use self::removal::Target;
