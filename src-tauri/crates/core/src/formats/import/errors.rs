//! Why a file cannot be imported.

use crate::base::{Error, ErrorCode, Place};

/// Marks an error whose hint is to begin with the formats that there are.
pub(super) const UNKNOWN_FORMAT: &str = "format";

pub(super) fn unknown_format(message: impl Into<String>) -> Error {
    wrong_kind(message).on(UNKNOWN_FORMAT)
}

pub(crate) fn wrong_kind(message: impl Into<String>) -> Error {
    Error::new(ErrorCode::WrongKind, message)
}

pub(crate) fn entries_only() -> Error {
    wrong_kind("this LDAP file defines no attribute types")
        .hint("It holds directory entries: import it as users.")
}

pub(super) fn malformed(line: u32, message: impl Into<String>, hint: &str) -> Error {
    Error::new(ErrorCode::Malformed, message).hint(hint).at(Place::line("", line))
}
