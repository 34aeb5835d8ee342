//! Everything that Entente decides. The app and the command line only ask it.
//!
//! `docs/architecture.md` maps the modules and says what each must not know.

pub mod analysis;
pub mod base;
pub mod changes;
pub mod contract;
pub mod formats;
#[cfg(feature = "fuzzing")]
pub mod fuzzing;
pub mod io;
pub mod model;
mod released;
pub mod runtime;

pub use base::{Error, ErrorCode, Place, Result};
#[doc(hidden)]
pub use released::*;
