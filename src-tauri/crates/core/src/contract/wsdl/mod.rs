//! WSDL and WS-Policy as a kind of contract.

mod addresses;
mod attachments;
mod bound;
mod claims;
pub(crate) mod compare;
mod components;
mod credentials;
mod dispatch;
mod document;
mod elements;
pub(crate) mod imports;
mod key_type;
mod naming;
mod operations;
mod policy;
pub(crate) mod requirements;
pub(crate) mod rewrite;
mod tokens;
mod unread;

pub use self::compare::differences;
pub(crate) use self::document::{Parsed, RESPELLED, SectionKind};
pub(crate) use self::elements::ElementRef;
pub(crate) use self::imports::Import;
pub(crate) use self::rewrite::{Markup, claim_namespace, mend_for_password};
