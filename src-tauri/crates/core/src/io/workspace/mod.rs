//! The workspace: one SQLite file that holds a federation, its contracts and its history.

mod checksums;
mod colours;
mod database;
mod fault;
mod history;
mod lending;
mod lineage;
mod loans;
mod open;
mod past;
mod publications;
mod records;
mod search;
mod seen;
mod signed_files;
mod transaction;

pub(crate) use self::database::is_database;
pub use self::open::Workspace;
pub(crate) use self::publications::publishing;
