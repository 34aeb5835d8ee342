//! What the rows that would mend a denied call would open besides.

use std::sync::{Arc, LazyLock};

use super::decide::Fix;
use super::engine::Access;
use crate::base::Result;
use crate::model::Outcome;
use crate::model::edit::add_row;

impl Access {
    /// Of the fixes that do as much for the call, those that open nothing then come first.
    pub(crate) fn warn_of(&self, fixes: &mut [Fix]) -> Result<()> {
        let known = LazyLock::new(|| self.crossing_faults());
        for fix in fixes.iter_mut().filter(|fix| !fix.rows.is_empty()) {
            let mut fed = (*self.fed).clone();
            fix.rows.iter().for_each(|row| _ = add_row(&mut fed, row.clone()));
            let found = Self::new(Arc::new(fed))?.crossing_faults().into_iter();
            fix.opens = found.filter(|it| it.is_new_beside(&known)).map(|it| it.message).collect();
        }
        fixes.sort_by_key(|it| {
            (!it.permits, it.decision != Some(Outcome::Unknown), !it.opens.is_empty())
        });
        Ok(())
    }
}
