//! The parts of a change that a cause offers.

use std::sync::Arc;

use serde::Serialize;

use crate::analysis::access::engine::Access;
use crate::base::Result;
use crate::model::edit::add_row;
use crate::model::{Federation, Id, Record, Row};

/// One part of a change. Its JSON is that of the [`Edit`](crate::changes::Edit) of the same name.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "edit", rename_all = "kebab-case")]
pub enum ChangeStep {
    /// Adds a record.
    Add {
        /// A row.
        record: Box<Record>,
    },
    /// Changes a record.
    Update {
        /// Which one.
        id: Id,
        /// As it was checked.
        before: Box<Record>,
        /// As it was tried.
        after: Box<Record>,
    },
    /// Removes a record.
    Remove {
        /// Which one.
        id: Id,
        /// Whether what uses it goes too.
        cascade: bool,
    },
}

impl ChangeStep {
    pub(super) fn removing_row(id: Id) -> Self {
        Self::Remove { id, cascade: false }
    }

    fn removed_row(&self, fed: &Federation) -> Option<Id> {
        let Self::Remove { id, .. } = self else { return None };
        fed.get::<Row>(*id).map(|_| *id)
    }

    fn perform(&self, fed: &mut Federation) -> Result<()> {
        match self {
            Self::Add { record } => match &**record {
                Record::Row(row) => _ = add_row(fed, row.clone()),
                other => _ = fed.add(other.clone()),
            },
            Self::Update { id, after, .. } => fed.put(*id, fed.normalized(Record::clone(after))),
            Self::Remove { id, cascade } => _ = fed.remove(*id, *cascade)?,
        }
        Ok(())
    }
}

impl Access {
    /// A copy with the steps taken; `None` if an edit would be refused.
    pub(super) fn after(&self, steps: &[ChangeStep]) -> Option<Self> {
        crate::base::cancel::checkpoint();
        let rows: Option<Vec<Id>> = steps.iter().map(|it| it.removed_row(&self.fed)).collect();
        // Nothing refers to a row, so its removal breaks no rule and brings no new value.
        if let Some(rows) = rows {
            let mut fed = Federation::clone(&self.fed);
            rows.iter().for_each(|row| _ = fed.records.remove(row));
            return Self::with(Arc::new(fed), self.program.codes.clone()).ok();
        }
        let take = |fed: &mut Federation| steps.iter().try_for_each(|step| step.perform(fed));
        let (fed, _) = self.fed.changed_by(|fed| take(fed).map(|()| String::new())).ok()?;
        Self::new(Arc::new(fed)).ok()
    }
}
