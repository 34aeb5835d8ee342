//! The workspace: one SQLite file that holds a federation, its contracts and its history.

mod checksums;
mod database;
mod history;
mod past;
mod publications;
mod records;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rusqlite::{Connection, TransactionBehavior};

use self::database::Fault;
pub(crate) use self::database::is_database;
pub use self::history::{Action, LogEntry, Steps};
pub use self::past::{FieldChange, RecordChange, RecordChangeKind, record_changes};
use self::records::Loaded;
use crate::edit::{Applied, Edit};
use crate::model::{Federation, Service};
use crate::{Error, ErrorCode, Result};

/// An open workspace. Several programs may have the same file open: each change takes the
/// write lock, catches up with the others, and is on disk when the call returns.
#[derive(Debug)]
pub struct Workspace {
    connection: Connection,
    path: PathBuf,
    loaded: Loaded,
}

impl Workspace {
    /// Creates a workspace that holds `federation`. Never overwrites, and leaves no half file.
    pub fn create(path: &Path, federation: &Federation) -> Result<Self> {
        for (_, service) in federation.all::<Service>() {
            federation.contract_of(service).map(|contract| contract.operations()).transpose()?;
        }
        let exists = || {
            Error::new(ErrorCode::AlreadyExists, "this file exists already")
                .hint("Choose another name; a workspace never overwrites a file.")
                .in_file(path)
        };
        if path.symlink_metadata().is_ok() {
            return Err(exists());
        }
        let draft = crate::files::draft_beside(path)?.into_temp_path();
        fill(&draft, federation).map_err(|fault| fault.explain(path))?;
        draft.persist_noclobber(path).map_err(|failure| match failure.error.kind() {
            std::io::ErrorKind::AlreadyExists => exists(),
            _ => Error::io(path, "create the workspace", &failure.error),
        })?;
        Self::open(path)
    }

    /// Opens a workspace, migrating one from an earlier release. Anything else is left untouched.
    pub fn open(path: &Path) -> Result<Self> {
        let read = |connection: &Connection| {
            let loaded = records::load(connection, None)?;
            records::check(&loaded.federation).map(|()| loaded)
        };
        let (connection, loaded) =
            database::open(path, read).map_err(|fault| fault.explain(path))?;
        Ok(Self { connection, path: path.to_owned(), loaded })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The federation as of [`revision`](Self::revision).
    pub fn federation(&self) -> &Arc<Federation> {
        &self.loaded.federation
    }

    /// Grows with every edit, undo and redo.
    pub fn revision(&self) -> u32 {
        self.loaded.revision
    }

    /// Catches up with other programs' changes, and says whether there were any. Cheap to poll.
    pub fn refresh(&mut self) -> Result<bool> {
        let known = self.revision();
        self.transact(TransactionBehavior::Deferred, |_, _| Ok(()))?;
        Ok(self.revision() != known)
    }

    pub fn apply(&mut self, edit: Edit) -> Result<Applied> {
        self.apply_because(edit, None)
    }

    /// Applies an edit, and records why it was made.
    pub fn apply_because(&mut self, edit: Edit, reason: Option<&str>) -> Result<Applied> {
        self.transact(TransactionBehavior::Immediate, |connection, loaded| {
            record(connection, loaded, edit, reason)
        })
    }

    /// Takes back the last edit, whoever made it, and returns its summary.
    pub fn undo(&mut self) -> Result<String> {
        self.step(Action::Undo)
    }

    /// Makes the last undone edit again, and returns its summary.
    pub fn redo(&mut self) -> Result<String> {
        self.step(Action::Redo)
    }

    /// What undo and redo would do.
    pub fn steps(&self) -> Result<Steps> {
        history::steps(&self.connection).map_err(|fault| fault.explain(&self.path))
    }

    /// Every entry of the history, newest first.
    pub fn log(&self) -> Result<Vec<LogEntry>> {
        history::log(&self.connection).map_err(|fault| fault.explain(&self.path))
    }

    /// When the newest entry of the history was made.
    pub fn last_change(&self) -> Result<jiff::Timestamp> {
        Ok(self.log()?.first().map_or(jiff::Timestamp::UNIX_EPOCH, |entry| entry.at))
    }

    fn step(&mut self, action: Action) -> Result<String> {
        self.transact(TransactionBehavior::Immediate, |connection, loaded| {
            let summary = history::step(connection, action, loaded.federation.next_id)?;
            *loaded = records::load(connection, Some(loaded))?;
            Ok(summary)
        })
    }

    /// Runs `work` on the current state. Memory follows only once the transaction has committed.
    fn transact<T>(
        &mut self,
        behavior: TransactionBehavior,
        work: impl FnOnce(&Connection, &mut Loaded) -> Result<T, Fault>,
    ) -> Result<T> {
        let run = || {
            let transaction = self.connection.transaction_with_behavior(behavior)?;
            database::check_version(&transaction)?;
            let mut loaded = records::load(&transaction, Some(&self.loaded))?;
            let result = work(&transaction, &mut loaded)?;
            transaction.commit()?;
            self.loaded = loaded;
            Ok(result)
        };
        run().map_err(|fault: Fault| fault.explain(&self.path))
    }
}

fn record(
    connection: &Connection,
    loaded: &mut Loaded,
    edit: Edit,
    reason: Option<&str>,
) -> Result<Applied, Fault> {
    let (next, applied) = loaded.federation.edited(edit)?;
    if applied.changed {
        let revision = history::append(connection, Action::Edit, &applied.summary, next.next_id)?;
        history::set_reason(connection, revision, reason)?;
        records::save(connection, revision, &loaded.federation, &next)?;
        *loaded = Loaded { federation: Arc::new(next), revision };
    }
    Ok(applied)
}

fn fill(draft: &Path, federation: &Federation) -> Result<(), Fault> {
    let mut connection = database::create(draft)?;
    let transaction = connection.transaction()?;
    let summary = format!("Create federation {}", federation.settings().name);
    history::append(&transaction, Action::Create, &summary, federation.next_id)?;
    records::save_all(&transaction, federation)?;
    Ok(transaction.commit()?)
}
