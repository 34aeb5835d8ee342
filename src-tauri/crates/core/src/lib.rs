//! Everything that Entente decides. The app and the command line only ask it.
//!
//! `docs/architecture.md` maps the modules and says what each must not know.

pub mod access;
mod address;
pub mod audit;
pub mod bundle;
pub mod contract;
pub mod description;
mod diagnostic;
pub mod edit;
mod encoding;
mod error;
pub mod examples;
pub mod export;
pub mod files;
#[cfg(feature = "fuzzing")]
pub mod fuzzing;
pub mod graph;
pub mod import;
pub mod insight;
mod limits;
mod logic;
pub mod model;
pub mod negotiation;
pub mod promotion;
pub mod registry;
pub mod remote;
pub mod runtime;
mod saml;
pub mod signing;
pub mod store;
pub mod suggest;
mod text;
pub mod work;
mod xml;

pub use diagnostic::{Diagnostic, DiagnosticCode, Remedy, Severity};
pub use error::{Error, ErrorCode, Place, Result};
