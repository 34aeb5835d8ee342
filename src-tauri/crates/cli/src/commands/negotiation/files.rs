//! Listing the signed files that a workspace keeps, and saving one again.

use std::path::Path;

use entente_core::base::Keyword;
use entente_core::model::{Moment, SignedFile};
use entente_core::operations::proposals;
use entente_core::operations::saving::Confirm;
use entente_core::operations::workspace::Workspace;
use entente_core::{Error, ErrorCode, Result};

use crate::output::{Output, count};

/// Those of the proposal whose reference begins so, or else all. The proposal itself may have gone
/// with its domain.
pub fn kept(
    workspace: &Workspace,
    reference: Option<&Path>,
    as_of: Option<&Moment>,
) -> Result<Vec<SignedFile>> {
    let mut files = workspace.signed_files()?;
    files.retain(|file| as_of.is_none_or(|moment| file.was_exchanged_by(moment)));
    let Some(start) = reference.map(Path::to_string_lossy) else { return Ok(files) };
    files.retain(|file| file.reference.starts_with(&*start));
    let problem = match files.first() {
        None => "no proposal",
        Some(first) if files.iter().any(|it| it.reference != first.reference) => {
            "several proposals"
        }
        Some(_) => return Ok(files),
    };
    Err(Error::new(ErrorCode::Unknown, format!("`{start}` names {problem} with signed files"))
        .hint("Give a reference that `entente review WS --files` lists."))
}

pub fn print(output: &mut Output, files: &[SignedFile]) {
    for SignedFile { reference, round, at, sender, stance, title, .. } in files {
        let stance = stance.word();
        output.line(format!("{reference:.8}  round {round}  {at:.0}  {sender} {stance}: {title}"));
    }
    output.line(count(files.len(), "signed file"));
}

/// Saves one round's file of the proposal that has these `files`.
pub fn save(
    workspace: &Workspace,
    (files, round): (&[SignedFile], u32),
    path: &Path,
    confirm: impl Confirm,
) -> Result<()> {
    let file = files.iter().find(|file| file.round == round).ok_or_else(|| {
        Error::new(
            ErrorCode::Unknown,
            format!("this workspace keeps no file of round {round} of this proposal"),
        )
        .hint("Choose one that `entente review WS --files` lists, or ask the other side.")
    })?;
    proposals::save_signed(&workspace.signed_bytes(&file.reference, round)?, path, confirm)
}
