//! An open workspace.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rusqlite::{Connection, TransactionBehavior};

use super::fault::StoreResult;
use super::lineage::{Lineage, Stamp};
use super::records::Loaded;
use super::signed_files::Exchanged;
use super::{colours, database, history, loans, records, signed_files};
use crate::base::{Error, ErrorCode, Result};
use crate::changes::Edit;
use crate::io::disk::{clear_drafts, drafts_beside};
use crate::model::edit::Applied;
use crate::model::{Federation, HistoryAction, HistoryEntry, Service, SignedFile, UndoRedo};

/// An open workspace. Several programs may have the same file open: each change takes the
/// write lock, catches up with the others, and is on disk when the call returns. It follows its
/// path: a file that is moved or copied over it is read in its place.
#[derive(Debug)]
pub struct Workspace {
    pub(super) connection: Connection,
    pub(super) path: PathBuf,
    pub(super) absolute: PathBuf,
    pub(super) stamp: Stamp,
    pub(super) loaded: Loaded,
    pub(super) lineage: Lineage,
    pub(super) version: u32,
    pub(super) replacements: u32,
    /// Whether the connection holds the write lock between calls.
    pub(super) has_turn: bool,
}

impl Workspace {
    /// Creates a workspace that holds `federation`. Never overwrites, and leaves no half file.
    #[tracing::instrument(name = "create_workspace", skip_all, fields(?path))]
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
        let drafts = drafts_beside(path)?;
        let draft = drafts.file().map_err(|it| Error::io(path, "create the workspace", &it))?;
        let draft = draft.into_temp_path();
        fill(&draft, &federation.with_sources()).map_err(|fault| fault.explain(path))?;
        draft.persist_noclobber(path).map_err(|failure| match failure.error.kind() {
            std::io::ErrorKind::AlreadyExists => exists(),
            _ => Error::io(path, "create the workspace", &failure.error),
        })?;
        drop(drafts);
        Self::open(path)
    }

    /// Opens a workspace, migrating one from an earlier release. Anything else is left untouched.
    #[tracing::instrument(name = "open_workspace", skip_all, fields(?path))]
    pub fn open(path: &Path) -> Result<Self> {
        let read = |connection: &Connection| {
            let loaded = records::load(connection, None)?;
            let has_stranded = match records::check(&loaded.federation) {
                Err(fault) if !loans::has_stranded(connection, &loaded.federation)? => {
                    return Err(fault);
                }
                checked => checked.is_err(),
            };
            Ok((loaded, Lineage::of(connection)?, has_stranded))
        };
        // Taken first, so that a file that replaces this one meanwhile is noticed.
        let stamp = Stamp::of(path)?;
        let absolute =
            std::path::absolute(path).map_err(|error| Error::io(path, "find the file", &error))?;
        let (connection, (loaded, lineage, has_stranded)) =
            database::open(path, read).map_err(|fault| fault.explain(path))?;
        absolute.parent().into_iter().for_each(clear_drafts);
        let mut workspace = Self {
            connection,
            path: path.to_owned(),
            absolute,
            stamp,
            version: loaded.revision,
            loaded,
            lineage,
            replacements: 0,
            has_turn: false,
        };
        if has_stranded {
            workspace.end_stranded_loans()?;
        }
        Ok(workspace)
    }

    /// As it was given, so perhaps relative.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The federation as of [`revision`](Self::revision).
    pub fn federation(&self) -> &Arc<Federation> {
        &self.loaded.federation
    }

    /// The number of the newest entry of the history.
    pub fn revision(&self) -> u32 {
        self.loaded.revision
    }

    /// Grows whenever [`federation`](Self::federation) changes. It is the revision until the file
    /// is replaced, when that may stay or fall.
    pub fn version(&self) -> u32 {
        self.version
    }

    /// How often another file has taken this one's place. Ids mean nothing across that.
    pub fn replacements(&self) -> u32 {
        self.replacements
    }

    /// Catches up with other programs' changes, and says whether there were any. Cheap to poll.
    pub fn refresh(&mut self) -> Result<bool> {
        let known = self.version;
        self.transact(TransactionBehavior::Deferred, |_, _| Ok(()))?;
        Ok(self.version != known)
    }

    /// Applies an edit whole or not at all, and enters it in the history if it changes anything.
    pub fn apply(&mut self, edit: Edit) -> Result<Applied> {
        self.apply_because(edit, None)
    }

    /// Applies an edit, and records why it was made.
    #[tracing::instrument(name = "edit", skip_all)]
    pub fn apply_because(&mut self, edit: Edit, reason: Option<&str>) -> Result<Applied> {
        self.transact(TransactionBehavior::Immediate, |connection, loaded| {
            record(connection, loaded, edit, reason)
        })
    }

    /// Takes back the last edit, whoever made it, and returns its summary. What users have lent
    /// and revoked through the gateway is no such edit. It stops at one that signed a proposal's
    /// file, or took in the file that closed it.
    pub fn undo(&mut self) -> Result<String> {
        self.step(HistoryAction::Undo)
    }

    /// [`undo`](Self::undo), only if the edit that it would take back is the history's `entry`.
    pub fn undo_entry(&mut self, entry: u32) -> Result<String> {
        self.step_at(HistoryAction::Undo, Some(entry))
    }

    /// Makes the last undone edit again, and returns its summary.
    pub fn redo(&mut self) -> Result<String> {
        self.step(HistoryAction::Redo)
    }

    /// What undo and redo would do.
    pub fn steps(&self) -> Result<UndoRedo> {
        history::steps(&self.connection).map_err(|fault| fault.explain(&self.path))
    }

    /// Every entry of the history, newest first.
    pub fn log(&self) -> Result<Vec<HistoryEntry>> {
        history::log(&self.connection).map_err(|fault| fault.explain(&self.path))
    }

    /// Both sides' signed files of every proposal, oldest first. They outlast the removal of a domain.
    pub fn signed_files(&self) -> Result<Vec<SignedFile>> {
        signed_files::list(&self.connection, self.federation()).map_err(|it| it.explain(&self.path))
    }

    /// One of the [`signed_files`](Self::signed_files), byte for byte, once its signature is checked.
    pub fn signed_bytes(&self, reference: &str, round: u32) -> Result<Vec<u8>> {
        signed_files::bytes(&self.connection, self.federation(), (reference, round))
            .map_err(|fault| fault.explain(&self.path))
    }

    /// When the newest entry of the history was made.
    pub fn last_change(&self) -> Result<jiff::Timestamp> {
        Ok(self.log()?.first().map_or(jiff::Timestamp::UNIX_EPOCH, |entry| entry.at))
    }

    pub(super) fn step(&mut self, action: HistoryAction) -> Result<String> {
        self.step_at(action, None)
    }

    #[tracing::instrument(name = "step", skip_all, fields(?action))]
    fn step_at(&mut self, action: HistoryAction, entry: Option<u32>) -> Result<String> {
        self.transact(TransactionBehavior::Immediate, |connection, loaded| {
            entry.map_or(Ok(()), |entry| history::check_is_last(connection, entry))?;
            let ended = loans::ended(connection)?;
            let summary = history::step(connection, action, loaded.federation.next_id, &ended)?;
            *loaded = records::load(connection, Some(loaded))?;
            loans::drop_unfounded(connection, loaded)?;
            Ok(summary)
        })
    }
}

pub(super) fn record(
    connection: &Connection,
    loaded: &mut Loaded,
    edit: Edit,
    reason: Option<&str>,
) -> StoreResult<Applied> {
    let exchanged = Exchanged::by(&edit);
    let (mut next, mut applied) = loaded.federation.edited(edit)?;
    if applied.changed {
        let revision =
            history::append(connection, HistoryAction::Edit, &applied.summary, next.next_id)?;
        history::set_reason(connection, revision, reason)?;
        records::save(connection, revision, &loaded.federation, &next)?;
        exchanged.keep(connection, revision)?;
        next.hues.clone_from(&loaded.federation.hues);
        colours::recall(connection, &mut next)?;
        applied.entry = Some(revision);
        *loaded = Loaded { federation: Arc::new(next), revision };
    }
    Ok(applied)
}

fn fill(draft: &Path, federation: &Federation) -> StoreResult<()> {
    let mut connection = database::create(draft)?;
    let transaction = connection.transaction()?;
    let summary = format!("Create federation {}", federation.settings().name);
    history::append(&transaction, HistoryAction::Create, &summary, federation.next_id)?;
    records::save_all(&transaction, federation)?;
    Ok(transaction.commit()?)
}
