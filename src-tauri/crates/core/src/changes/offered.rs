//! The edit that a cause offers.

use super::edit::Edit;
use crate::analysis::access::{ChangeStep, OfferedChange};

impl OfferedChange {
    /// The one edit that makes the change as it was tried.
    pub fn edit(&self) -> Edit {
        let edit = |step: ChangeStep| match step {
            ChangeStep::Add { record } => Edit::Add { record: *record },
            ChangeStep::Update { id, before, after } => Edit::Update { id, before, after },
            ChangeStep::Remove { id, cascade } => Edit::Remove { id, cascade },
        };
        let edits = self.steps.iter().cloned().map(edit).collect();
        Edit::Batch { summary: self.text.clone(), edits }
    }
}
