//! Writes that rest on what the user saw.

use std::sync::Arc;

use rusqlite::TransactionBehavior;

use super::open::{Workspace, record};
use crate::base::{Error, ErrorCode, Result};
use crate::changes::Edit;
use crate::model::edit::Applied;

impl Workspace {
    /// Applies an edit that was planned or previewed at the [`version`](Self::version) `seen`, and
    /// records why. It is refused as stale if anything has changed since. That is checked under the
    /// write lock, so no other program can come between the check and the edit.
    #[tracing::instrument(name = "edit", skip_all, fields(seen = seen))]
    pub fn apply_as_seen(
        &mut self,
        edit: Edit,
        seen: u32,
        reason: Option<&str>,
    ) -> Result<Applied> {
        let known = (self.version() == seen).then(|| self.federation().clone());
        self.transact(TransactionBehavior::Immediate, |connection, loaded| {
            if known.is_some_and(|known| Arc::ptr_eq(&known, &loaded.federation)) {
                return record(connection, loaded, edit, reason);
            }
            let message = "the federation changed meanwhile, so nothing was done";
            let hint = "Look at the effect as it is now, then try again.";
            Err(Error::new(ErrorCode::Stale, message).hint(hint).into())
        })
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;
    use crate::model::{Domain, Federation, Settings};

    thread_local! {
        static AHEAD: RefCell<Option<Workspace>> = const { RefCell::new(None) };
    }

    fn add(name: &str) -> Edit {
        Edit::Add { record: Domain::new(name).into() }
    }

    /// The other connection commits only once ours waits for the lock, so that no check made
    /// before the transaction can see its edit.
    #[test]
    fn an_edit_that_lands_while_we_wait_for_the_lock_makes_ours_stale() {
        let folder = tempfile::TempDir::new().unwrap();
        let path = folder.path().join("a.entente");
        let empty = Federation::new(Settings::new("F", "urn:sts")).unwrap();
        let mut ours = Workspace::create(&path, &empty).unwrap();
        let seen = ours.version();
        AHEAD.set(Some(Workspace::open_to_edit(&path).unwrap()));
        let overtake = |_| AHEAD.take().is_some_and(|mut it| it.apply(add("theirs")).is_ok());
        ours.connection.busy_handler(Some(overtake)).unwrap();

        assert_eq!(ours.apply_as_seen(add("ours"), seen, None).unwrap_err().code, ErrorCode::Stale);
        assert_eq!(ours.refresh(), Ok(true));
        assert_eq!(ours.apply_as_seen(add("ours"), seen, None).unwrap_err().code, ErrorCode::Stale);
        assert_eq!(ours.log().unwrap()[0].summary, "Add domain theirs");
        ours.apply_as_seen(add("ours"), ours.version(), Some("Looked again")).unwrap();
        assert_eq!(ours.log().unwrap()[0].reason.as_deref(), Some("Looked again"));
    }
}
