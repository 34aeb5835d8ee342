//! The parts of splicing that are the same for every kind of contract.

mod file;
mod leaks;
pub(crate) mod placing;
mod request;
pub(crate) mod reread;
pub(crate) mod secrets;
pub(crate) mod splice;

pub use self::file::PromotedFile;
pub(crate) use self::leaks::{Demanded, LocalNames};
pub(crate) use self::placing::is_file_name;
pub(crate) use self::request::{Rewrite, TokenIssuer};
pub(crate) use self::splice::Splice;
pub use self::splice::{Change, ChangeKind};
