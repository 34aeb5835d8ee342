//! The federation without the agreements that have ended, for questions about one moment.

use std::sync::{Arc, PoisonError};

use jiff::Timestamp;

use super::engine::Access;
use crate::base::Result;
use crate::model::{Agreement, Federation, Id, Record};

impl Access {
    /// `None` if none has ended by then. Users and actions keep their ids and their order.
    pub(crate) fn without_ended(&self, now: Timestamp) -> Result<Option<Arc<Self>>> {
        let ended = self.fed.all::<Agreement>().filter(|(_, it)| it.terms.has_ended(now));
        let ended: Vec<Id> = ended.map(|(id, _)| id).collect();
        if ended.is_empty() {
            return Ok(None);
        }
        let remembered = || self.remaining.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, access)) = remembered().as_ref().filter(|(known, _)| *known == ended) {
            return Ok(Some(access.clone()));
        }
        let mut fed = Federation::clone(&self.fed);
        fed.records.retain(|id, record| {
            let holder = if let Record::Row(row) = &**record { row.table.holder() } else { *id };
            ended.binary_search(&holder).is_err()
        });
        let access = Arc::new(Self::with(Arc::new(fed), self.program.codes.clone())?);
        *remembered() = Some((ended, access.clone()));
        Ok(Some(access))
    }
}
