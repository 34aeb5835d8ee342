//! Taking the lock on whichever file is at the path now, catching up, and ending cleanly.

use std::path::Path;
use std::time::{Duration, Instant};

use rusqlite::{Connection, TransactionBehavior};

use super::fault::{StoreError, StoreResult};
use super::lineage::{Lineage, Relation, Stamp};
use super::open::Workspace;
use super::records::Loaded;
use super::{database, records};
use crate::base::limits::{TURN_SECONDS, TURN_STALLED_SECONDS};
use crate::base::{Error, ErrorCode, Result};
use crate::io::disk::Writing;

impl Workspace {
    /// Opens a workspace and [takes a turn](Self::take_turn).
    pub fn open_to_edit(path: &Path) -> Result<Self> {
        let mut workspace = in_turn(path, || Self::open(path))?;
        workspace.take_turn().map(|()| workspace)
    }

    /// Waits for other writers, catches up, and keeps them out until the next change is made or
    /// refused. What is planned in between cannot be stale.
    pub fn take_turn(&mut self) -> Result<()> {
        in_turn(&self.absolute.clone(), || {
            let begun = self.begin(TransactionBehavior::Immediate).and_then(|loaded| {
                self.advance(loaded, Lineage::of(&self.connection)?);
                Ok(())
            });
            self.has_turn = begun.is_ok();
            begun.map_err(|fault| self.abandon(fault))
        })
    }

    /// Runs `work` on the current state. Memory follows only once the transaction has committed.
    pub(super) fn transact<T>(
        &mut self,
        behavior: TransactionBehavior,
        work: impl FnOnce(&Connection, &mut Loaded) -> StoreResult<T>,
    ) -> Result<T> {
        let writes = !matches!(behavior, TransactionBehavior::Deferred);
        let (had_turn, replacements) = (std::mem::take(&mut self.has_turn), self.replacements);
        // It lasts until a failed write has been rolled back.
        let mut _writing = None;
        let run = || {
            let has_turn = had_turn && Stamp::of(&self.absolute)?.is_same_file(&self.stamp);
            let mut loaded = if has_turn { self.loaded.clone() } else { self.begin(behavior)? };
            if writes {
                if self.replacements != replacements {
                    return Err(replaced(&self.path).into());
                }
                database::check_may_rewrite(&self.path, self.stamp.length)?;
                _writing = Some(Writing::begin());
            }
            let result = work(&self.connection, &mut loaded)?;
            let is_new = !std::sync::Arc::ptr_eq(&loaded.federation, &self.loaded.federation);
            let lineage = is_new.then(|| Lineage::of(&self.connection)).transpose()?;
            self.has_turn = has_turn && !writes;
            if !self.has_turn {
                self.connection.execute_batch("COMMIT")?;
            }
            if writes {
                tracing::info!(workspace = ?self.path, revision = loaded.revision, "committed");
            }
            if let Some(lineage) = lineage {
                self.advance(loaded, lineage);
            }
            Ok(result)
        };
        run().map_err(|fault| self.abandon(fault))
    }

    /// Begins a transaction, and gives the state in the file.
    fn begin(&mut self, behavior: TransactionBehavior) -> StoreResult<Loaded> {
        const TRIES: usize = 3;
        for _ in 0..TRIES {
            database::end(&self.connection);
            self.follow()?;
            self.connection.execute_batch(match behavior {
                TransactionBehavior::Deferred => "BEGIN",
                _ => "BEGIN IMMEDIATE",
            })?;
            database::check_version(&self.connection)?;
            // The wait for the lock may have been long.
            let is_there = matches!(behavior, TransactionBehavior::Deferred)
                || Stamp::of(&self.absolute)?.is_same_file(&self.stamp);
            match self.lineage.relation_to(&self.connection)? {
                Relation::Continues if is_there => {
                    return records::load(&self.connection, Some(&self.loaded));
                }
                Relation::LoansFolded if is_there => {
                    return records::load_anew(&self.connection, &self.loaded);
                }
                _ => self.reopen()?,
            }
        }
        Err(replaced(&self.path).into())
    }

    /// A connection goes on reading a file that another was moved over, and may answer from its
    /// cache for one that was copied over.
    fn follow(&mut self) -> StoreResult<()> {
        let stamp = Stamp::of(&self.absolute)?;
        if stamp == self.stamp {
            return Ok(());
        }
        let is_same_file = stamp.is_same_file(&self.stamp);
        match is_same_file.then(|| database::reconnect(&self.absolute)).transpose()?.flatten() {
            Some(connection) => (self.connection, self.stamp) = (connection, stamp),
            None => self.reopen()?,
        }
        Ok(())
    }

    /// Reads the file afresh, with every check of an opening.
    fn reopen(&mut self) -> StoreResult<()> {
        database::end(&self.connection);
        let Self { connection, stamp, loaded, lineage, .. } = Self::open(&self.absolute)?;
        (self.connection, self.stamp) = (connection, stamp);
        if lineage != self.lineage || loaded.federation.records != self.federation().records {
            tracing::warn!(workspace = ?self.path, "another file has taken the workspace's place");
            self.replacements += 1;
            self.advance(loaded, lineage);
        }
        Ok(())
    }

    fn advance(&mut self, loaded: Loaded, lineage: Lineage) {
        if !std::sync::Arc::ptr_eq(&loaded.federation, &self.loaded.federation) {
            self.version += loaded.revision.saturating_sub(self.loaded.revision).max(1);
        }
        (self.loaded, self.lineage) = (loaded, lineage);
    }

    fn abandon(&self, fault: StoreError) -> Error {
        let error = database::roll_back(&self.connection, &self.path, fault).explain(&self.path);
        tracing::debug!(workspace = ?self.path, code = ?error.code, "rolled back");
        error
    }
}

fn replaced(path: &Path) -> Error {
    let message = "another file has taken the workspace's place, so nothing was done";
    Error::new(ErrorCode::Stale, message)
        .hint("Look at it as it is now, then try again.")
        .in_file(path)
}

/// Tries again for as long as the writers ahead are getting somewhere.
fn in_turn<T>(path: &Path, mut attempt: impl FnMut() -> Result<T>) -> Result<T> {
    let start = Instant::now();
    let (mut stamp, mut changed) = (Stamp::of(path).ok(), start);
    loop {
        let busy = match attempt() {
            Err(error) if error.code == ErrorCode::Busy => error,
            ended => return ended,
        };
        let now = Stamp::of(path).ok();
        if now != stamp {
            (stamp, changed) = (now, Instant::now());
        }
        if changed.elapsed().as_secs() >= TURN_STALLED_SECONDS
            || start.elapsed().as_secs() >= TURN_SECONDS
        {
            return Err(busy);
        }
        std::thread::sleep(Duration::from_millis(10));
    }
}
