//! The compliance log of a workspace's gateway, in a SQLite file of its own: it grows without end,
//! names people, and must not travel with a workspace that is handed on.

mod counts;
mod log;
mod replays;
mod search;

pub use self::log::AuditLog;
pub use self::search::AuditQuery;
