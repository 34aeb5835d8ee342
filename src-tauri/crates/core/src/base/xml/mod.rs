//! XML with positions, so that edits can be spliced into the original text.
//!
//! Nothing outside the given bytes is ever read.

mod document;
mod entities;
pub(crate) mod namespaces;
mod parse;
mod plain;
mod sniff;
pub(crate) mod strict;
mod text;
pub(crate) mod write;

pub(crate) use self::document::{Attribute, Document, Element, NodeId};
pub(crate) use self::text::{escape, is_space, local_name};
