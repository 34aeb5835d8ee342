//! The rules of each kind of record.

use rustc_hash::FxHashSet;

use super::vocabulary::Vocabulary;
use crate::base::{Error, Id, Result};
use crate::model::federation::Federation;
use crate::model::records::Row;

pub(super) struct Checker<'a> {
    pub(super) fed: &'a Federation,
    pub(super) vocabulary: Vocabulary<'a>,
    pub(super) names: FxHashSet<(&'static str, Option<Id>, &'a str)>,
    pub(super) uris: FxHashSet<(Option<Id>, &'a str)>,
    pub(super) partners: FxHashSet<(Id, Id)>,
    pub(super) rows: FxHashSet<Row>,
}

/// Blames a field of the record for whatever `check` refuses.
pub(super) fn field<T>(name: &'static str, check: Result<T>) -> Result<T> {
    check.map_err(|error| error.on(name))
}

pub(super) fn refuse(
    field: &'static str,
    message: impl Into<String>,
    hint: impl Into<String>,
) -> Result<()> {
    Err(Error::invalid(message).hint(hint).on(field))
}
