//! Splices restated requirements into a contract of any kind, and checks the result.

mod file;
pub(crate) mod leaks;
pub(crate) mod placing;
pub(crate) mod reread;
mod secrets;
pub(crate) mod splice;

pub use self::file::PromotedFile;
pub(crate) use self::leaks::{Demanded, LocalNames, leaks_in};
pub(crate) use self::placing::is_file_name;
pub(crate) use self::splice::Splice;
pub use self::splice::{Change, ChangeKind};
