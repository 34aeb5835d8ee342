//! Native file dialogs. Dismissing one cancels the command that opened it.

use std::path::{Path, PathBuf};

use entente_core::operations::saving::Confirm;
use entente_core::operations::workspace::EXTENSION;
use entente_core::{Error, Result};
use tauri::{Manager, Wry};
use tauri_plugin_dialog::{DialogExt, FileDialogBuilder, FilePath, MessageDialogButtons};

use crate::failure::{Failure, Outcome};
use crate::job::Job;

pub fn workspace_to_open(job: &Job) -> Outcome<PathBuf> {
    let dialog = dialog(job, "Open a federation")
        .add_filter("Workspaces and descriptions", &[EXTENSION, "toml"]);
    chosen(dialog.blocking_pick_file())
}

pub fn workspace_to_create(job: &Job, name: &str) -> Outcome<PathBuf> {
    let dialog = dialog(job, "Keep the federation in");
    Ok(file_to_write(dialog, "Workspaces", name, EXTENSION)?.0)
}

pub fn picture_to_write(job: &Job, name: &str, extension: &str) -> Outcome<PathBuf> {
    file_to_replace(job, "Save the graph as", "Pictures", name, extension)
}

pub fn bundle_to_write(job: &Job, name: &str) -> Outcome<PathBuf> {
    file_to_replace(job, "Save the bundle as", "Bundles", name, "zip")
}

pub fn proposal_to_write(job: &Job, name: &str) -> Outcome<PathBuf> {
    file_to_replace(job, "Save the signed file as", "Proposals", name, "xml")
}

fn file_to_replace(
    job: &Job,
    title: &str,
    kind: &str,
    name: &str,
    extension: &str,
) -> Outcome<PathBuf> {
    let (path, was_extended) = file_to_write(dialog(job, title), kind, name, extension)?;
    // The dialog asked only about the name that was typed.
    if was_extended && path.symlink_metadata().is_ok() {
        confirm_replacing(job, path.parent().unwrap_or(&path), std::slice::from_ref(&path))?;
    }
    Ok(path)
}

/// Also says whether the extension had to be added.
fn file_to_write(
    dialog: FileDialogBuilder<Wry>,
    kind: &str,
    name: &str,
    extension: &str,
) -> Outcome<(PathBuf, bool)> {
    let stem = name.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "-");
    let dialog = dialog.add_filter(kind, &[extension]).set_file_name(format!("{stem}.{extension}"));
    let mut path = chosen(dialog.blocking_save_file())?;
    let was_extended =
        path.extension().is_none_or(|typed| typed != extension) && path.add_extension(extension);
    Ok((path, was_extended))
}

/// There is no filter, since a contract may have any extension.
pub fn contract_files(job: &Job, title: &str) -> Outcome<Vec<PathBuf>> {
    let files = dialog(job, title).blocking_pick_files();
    files.ok_or_else(Failure::cancelled)?.into_iter().map(|file| chosen(Some(file))).collect()
}

pub fn file_to_read(job: &Job, title: &str) -> Outcome<PathBuf> {
    chosen(dialog(job, title).blocking_pick_file())
}

/// For an operation that saves inside a `folder` which the user chose.
pub fn asking(job: &Job, doing: &'static str, folder: &Path) -> impl Confirm {
    move |replaced| confirm_replacing(job, folder, replaced).and_then(|()| job.commit(doing))
}

/// A folder dialog cannot warn of the files that will be written in it.
fn confirm_replacing(job: &Job, folder: &Path, replaced: &[PathBuf]) -> Result<()> {
    const LISTED: usize = 15;
    let (title, lead) = match replaced.len() {
        0 => return Ok(()),
        1 => ("Replace the file?".to_owned(), "This file"),
        all => (format!("Replace {all} files?"), "These files"),
    };
    let mut message = format!("{lead} in {} would be replaced:\n", folder.display());
    for path in replaced.iter().take(LISTED) {
        message += &format!("\n{}", path.strip_prefix(folder).unwrap_or(path).display());
    }
    if replaced.len() > LISTED {
        message += &format!("\nand {} more", replaced.len() - LISTED);
    }
    job.pause();
    let buttons = MessageDialogButtons::OkCancelCustom("Replace".into(), "Cancel".into());
    let agreed = job.app.dialog().message(message).title(title).buttons(buttons).blocking_show();
    agreed.then_some(()).ok_or_else(Error::cancelled)
}

pub fn folder(job: &Job, title: &str) -> Outcome<PathBuf> {
    chosen(dialog(job, title).set_can_create_directories(true).blocking_pick_folder())
}

fn dialog(job: &Job, title: &str) -> FileDialogBuilder<Wry> {
    job.pause();
    let mut dialog = job.app.dialog().file().set_title(title);
    if let Some(folder) = starting_folder(job) {
        dialog = dialog.set_directory(folder);
    }
    match job.app.get_webview_window("main") {
        Some(window) => dialog.set_parent(&window),
        None => dialog,
    }
}

/// Beside the open workspace, unless that is an example, which lies out of sight.
fn starting_folder(job: &Job) -> Option<PathBuf> {
    let is_example =
        |path: &Path| job.app.path().app_data_dir().is_ok_and(|data| path.starts_with(data));
    let beside = job.state().path().ok().and_then(|path| Some(path.parent()?.to_owned()));
    beside.filter(|folder| !is_example(folder)).or_else(|| job.app.path().home_dir().ok())
}

fn chosen(file: Option<FilePath>) -> Outcome<PathBuf> {
    file.ok_or_else(Failure::cancelled)?.into_path().map_err(Failure::internal)
}
