//! What every layer builds on: errors, text, encodings, limits, cancelling, XML and signatures.
//! It knows no contracts and no federations.

pub(crate) mod address;
pub mod cancel;
pub(crate) mod encoding;
mod error;
mod file_name;
mod id;
pub(crate) mod keyword;
pub(crate) mod limits;
mod mutex;
pub(crate) mod pattern;
pub(crate) mod search;
pub mod signing;
pub(crate) mod text;
mod visible;
pub(crate) mod xml;

pub use self::error::{Dependent, Error, ErrorCode, Place, Result};
pub(crate) use self::file_name::safe_name;
pub use self::id::Id;
pub use self::keyword::Keyword;
pub(crate) use self::keyword::keywords;
pub(crate) use self::mutex::lock;
pub use self::visible::{visible, visible_in};
