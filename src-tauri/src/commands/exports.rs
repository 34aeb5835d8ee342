//! The rules in other engines' languages, and the report: previewed, then saved.

use std::path::Path;

use entente_core::formats::export::{Export, ExportFile, ExportFormat, ExportKind, ExportRequest};
use entente_core::model::{Id, Moment};
use entente_core::operations::exports;
use entente_core::operations::exports::SavedExport;
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::analysis::ask;
use crate::dialogs;
use crate::failure::Outcome;
use crate::job::Job;

/// More would hold up the window.
const PREVIEW_BYTES: usize = 200_000;

#[derive(Deserialize, TS)]
pub struct ExportChoice {
    format: ExportFormat,
    /// `None` for every domain.
    domain: Option<Id>,
    terms_elsewhere: bool,
    /// The entry of the history that a report compares with; `None` for the first.
    since: Option<u32>,
}

#[derive(Serialize, TS)]
pub struct ExportPreview {
    paths: Vec<String>,
    notes: Vec<String>,
    /// The file that was asked for, or else the one with the most rules, since tables may be empty.
    shown: Option<ShownFile>,
}

#[derive(Serialize, TS)]
pub struct ShownFile {
    path: String,
    text: String,
    /// How many lines at its end are left out.
    lines_cut: usize,
}

fn made(job: &Job, choice: &ExportChoice) -> Outcome<Export> {
    let mut request = ExportRequest::new(choice.format, choice.domain, Timestamp::now());
    request.terms_elsewhere = choice.terms_elsewhere;
    if choice.format.info().kind == ExportKind::Report {
        request.baseline = Some(job.state().with_workspace(|open| open.baseline(choice.since))?);
        request.as_of = Some(Moment::present(request.now));
    }
    ask(job, "Writing the export", |access| exports::export(access, &request))
}

pub fn preview_export(
    job: &Job,
    (choice, path): (ExportChoice, Option<String>),
) -> Outcome<ExportPreview> {
    let Export { files, notes, .. } = made(job, &choice)?;
    let kind = |file: &ExportFile| Path::new(&file.path).extension().map(ToOwned::to_owned);
    let main_kind = files.first().and_then(kind);
    let shown = files
        .iter()
        .max_by_key(|it| (Some(&it.path) == path.as_ref(), kind(it) == main_kind, it.text.len()));
    let shown = shown.map(|file| {
        let most = &file.text[..file.text.floor_char_boundary(PREVIEW_BYTES)];
        let (text, cut) = file.text.split_at(most.rfind('\n').map_or(most.len(), |end| end + 1));
        ShownFile { path: file.path.clone(), text: text.to_owned(), lines_cut: cut.lines().count() }
    });
    Ok(ExportPreview { paths: files.into_iter().map(|file| file.path).collect(), notes, shown })
}

/// `revision` is the one that the user was looking at.
pub fn save_export(job: &Job, (choice, revision): (ExportChoice, u32)) -> Outcome<SavedExport> {
    let folder = dialogs::folder(job, "Save the export in")?;
    let export = made(job, &choice)?;
    job.state().federation_as_seen(revision)?;
    Ok(exports::save(&export, &folder, dialogs::asking(job, "Saving the export", &folder))?)
}
