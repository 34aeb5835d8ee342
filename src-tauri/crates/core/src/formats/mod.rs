//! Bytes to values and back. It does not know where bytes come from or go.

pub(crate) mod border;
pub mod bundle;
pub mod description;
pub mod drawing;
pub mod examples;
pub mod export;
pub(crate) mod held;
pub mod import;
mod layout;
pub mod proposal;
pub(crate) mod saml;

pub use self::layout::Layout;
