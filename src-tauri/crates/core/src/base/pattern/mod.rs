//! Patterns over text: single ones, the sets that they make together, and changes to a value's ends.

mod glob;
mod rewrite;
mod search;
mod text_set;

pub(crate) use self::glob::{Glob, Piece};
pub(crate) use self::rewrite::Rewrite;
pub(crate) use self::search::{SearchTooLong, find_member};
pub(crate) use self::text_set::TextSet;
