//! The version of the format.

/// The newest format, which is the one that is written.
pub(super) const FORMAT: i64 = 1;
