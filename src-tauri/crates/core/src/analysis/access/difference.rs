//! Access and findings between two states of one workspace, each compiled once for both.

use std::sync::Arc;

use jiff::Timestamp;

use super::check::FindingChanges;
use super::compare::{Comparison, Matching, chains_touched, compare_compiled, compiled};
use crate::base::Result;
use crate::model::Federation;

/// The comparison comes with its summary in brief.
pub(crate) fn difference(
    old: &Arc<Federation>,
    new: &Arc<Federation>,
    now: Timestamp,
) -> Result<((Comparison, String), FindingChanges)> {
    let [old, new] = compiled(old, new)?;
    let access = compare_compiled(&old, &new, Matching::ById, now)?;
    Ok((access, FindingChanges::between([&old, &new], &chains_touched(&old, &new), now)))
}
