//! A change, checked as a whole.

use serde::Serialize;

use crate::base::{Dependent, Error, ErrorCode, Id, Result};
use crate::model::federation::Federation;
use crate::model::validate::validate;

/// What an edit did.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Applied {
    /// As history lists it, such as `Add domain CUS`.
    pub summary: String,
    /// The records that it made, oldest first.
    pub created: Vec<Id>,
    /// False if everything was as asked already; nothing is then recorded.
    pub changed: bool,
    /// Its entry in the history, once a workspace has recorded it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub entry: Option<u32>,
}

impl Federation {
    /// The federation after `change`, which gives its summary, if that keeps every rule.
    pub(crate) fn changed_by(
        &self,
        change: impl FnOnce(&mut Self) -> Result<String>,
    ) -> Result<(Self, Applied)> {
        let mut next = self.clone();
        let summary = change(&mut next)?;
        validate(&next).map_err(|(id, error)| self.blame(&next, id, error))?;
        let created = next.records.range(Id(self.next_id)..).map(|(&id, _)| id).collect();
        let changed = self.changed_ids(&next).next().is_some();
        Ok((next, Applied { summary, created, changed, entry: None }))
    }

    /// The records that differ between two versions of one federation.
    pub(crate) fn changed_ids<'a>(&'a self, next: &'a Self) -> impl Iterator<Item = Id> + 'a {
        let altered = self.records.iter().filter(|(id, old)| next.records.get(id) != Some(old));
        let added = next.records.iter().filter(|(id, _)| !self.records.contains_key(id));
        altered.chain(added).map(|(&id, _)| id)
    }

    /// When an edit breaks a record that it did not touch, says which one.
    fn blame(&self, next: &Self, id: Id, mut error: Error) -> Error {
        let untouched = self.record(id) == next.record(id);
        if untouched && error.code != ErrorCode::AlreadyExists && error.field != Some("uri") {
            error.message =
                format!("this would break the {}: {}", self.describe(id), error.message);
            error.hint = Some("Change or remove that first.".to_owned());
            error.field = None;
            error.uses = vec![Dependent::of(self, id, false)];
        }
        error
    }
}
