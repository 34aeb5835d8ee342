//! Creating, opening and closing the workspace.

use std::path::{Path, PathBuf};

use entente_core::model::Federation;
use entente_core::operations::bundles::is_bundle;
use entente_core::operations::contracts::may_hold_contracts;
use entente_core::operations::proposals::is_proposal;
use entente_core::operations::workspace;
use entente_core::operations::workspace::{EXAMPLES, Example, Workspace};
use entente_core::{Error, ErrorCode};
use serde::{Deserialize, Serialize};
use tauri::Manager;
use ts_rs::TS;

use super::contracts::{self, Found};
use super::importing::{self, ForeignView};
use super::receiving;
use crate::dialogs;
use crate::failure::{Failure, Outcome};
use crate::job::Job;
use crate::menu;
use crate::recent::{self, Recent};
use crate::state::lock;

#[derive(Serialize, TS)]
pub struct StartingPoints {
    recent: Vec<Recent>,
    examples: Vec<Example>,
}

pub fn starting_points(job: &Job, (): ()) -> Outcome<StartingPoints> {
    Ok(StartingPoints { recent: recent::list(&job.app), examples: EXAMPLES.to_vec() })
}

#[derive(Deserialize, TS)]
pub struct NewFederation {
    name: String,
    token_service: String,
    /// The built-in ones to start with.
    vocabularies: Vec<String>,
}

pub fn create(job: &Job, new: NewFederation) -> Outcome<()> {
    keep(job, &workspace::new_federation(&new.name, &new.token_service, &new.vocabularies)?)
}

pub fn open(job: &Job, (): ()) -> Outcome<()> {
    open_path(job, &dialogs::workspace_to_open(job)?)
}

pub fn open_recent(job: &Job, path: PathBuf) -> Outcome<()> {
    if recent::list(&job.app).iter().any(|known| known.path == path) {
        return open_path(job, &path);
    }
    let error = Error::new(ErrorCode::Io, format!("`{}` is no longer there", path.display()));
    Err(error.hint("If it was moved, find it with Open.").into())
}

/// An example opens as a copy in the user's data folder.
pub fn open_example(job: &Job, name: String) -> Outcome<()> {
    let folder = job.app.path().app_data_dir().map_err(Failure::internal)?.join("examples");
    switch_to(job, Some(workspace::open_example(&name, &folder)?))
}

pub fn close(job: &Job, (): ()) -> Outcome<()> {
    switch_to(job, None)
}

#[derive(Serialize, TS)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Offer {
    Nothing,
    Opened,
    Foreign { foreign: ForeignView },
    Contracts { found: Found },
    Proposal { serial: u32 },
    Bundle { serial: u32 },
}

/// Opens what was dropped on the window or named at launch, or reads what is in it.
pub fn take_offered(job: &Job, (): ()) -> Outcome<Offer> {
    let paths = std::mem::take(&mut *lock(&job.state().offered));
    let is_federation = |path: &Path| {
        path.extension().is_some_and(|extension| extension == "toml")
            || workspace::is_workspace(path).unwrap_or(false)
    };
    match paths.as_slice() {
        [] => Ok(Offer::Nothing),
        [only] if is_federation(only) => open_path(job, only).map(|()| Offer::Opened),
        [only] if is_bundle(only) => Ok(Offer::Bundle { serial: super::bundles::hold(job, only)? }),
        [only] if is_proposal(only) => Ok(Offer::Proposal { serial: receiving::hold(job, only)? }),
        all if all.iter().any(|path| may_hold_contracts(path)) => {
            Ok(Offer::Contracts { found: contracts::find(job, all)? })
        }
        [only] => Ok(Offer::Foreign { foreign: importing::open(job, only)? }),
        _ => Err(Error::new(ErrorCode::WrongKind, "none of these files is a contract")
            .hint("To import them, drop one at a time.")
            .into()),
    }
}

fn open_path(job: &Job, path: &Path) -> Outcome<()> {
    job.begin("Opening")?;
    let path =
        std::path::absolute(path).map_err(|error| Error::io(path, "find the file", &error))?;
    if !workspace::is_workspace(&path)? {
        return keep(job, &*workspace::read_federation(&path)?);
    }
    let workspace = Workspace::open(&path)?;
    job.commit("Opening")?;
    switch_to(job, Some(workspace))
}

/// Asks where a new workspace goes, and opens it.
pub(super) fn keep(job: &Job, federation: &Federation) -> Outcome<()> {
    let path = dialogs::workspace_to_create(job, &federation.settings().name)?;
    job.commit("Creating the workspace")?;
    switch_to(job, Some(Workspace::create(&path, federation)?))
}

fn switch_to(job: &Job, workspace: Option<Workspace>) -> Outcome<()> {
    let mut title = "Entente".to_owned();
    if let Some(workspace) = &workspace {
        let (name, path) = (&workspace.federation().settings().name, workspace.path());
        title = format!("{} – Entente", path.file_stem().unwrap_or_default().display());
        // The list is a convenience: failing to keep it must not keep a workspace shut.
        if let Err(error) = recent::remember(&job.app, name, path) {
            tracing::warn!(%error, "the list of recent files was not saved");
        }
    }
    *lock(&job.state().workspace) = workspace;
    *lock(&job.state().gateway) = None;
    let windows = job.app.webview_windows();
    windows.values().try_for_each(|window| window.set_title(&title)).map_err(Failure::internal)?;
    menu::list_recent(&job.app).map_err(Failure::internal)
}
