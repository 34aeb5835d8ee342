//! Writing results to a folder that the user chooses.

use std::path::PathBuf;

use entente_core::files::{self, Layout};
use entente_core::model::Id;
use entente_core::promotion::Promoter;
use entente_core::{Error, ErrorCode};
use serde::Deserialize;
use ts_rs::TS;

use crate::dialogs;
use crate::failure::Outcome;
use crate::job::Job;

#[derive(Deserialize, TS)]
pub struct Previewed {
    service: Id,
    /// The revision that the user was looking at.
    revision: u32,
}

/// Gives the path of the root file.
pub fn save_promotion(job: &Job, Previewed { service, revision }: Previewed) -> Outcome<PathBuf> {
    let folder = dialogs::folder(job, "Save the promoted contract in")?;
    job.commit("Saving the promoted contract")?;
    let federation = job.state().with_workspace(|workspace| {
        if workspace.revision() == revision {
            return Ok(workspace.federation().clone());
        }
        Err(Error::new(ErrorCode::Stale, "the federation changed meanwhile, so nothing was saved")
            .hint("Look at the preview as it is now, then save again."))
    })?;
    let promotion = Promoter::new(&federation).promote(service)?;
    let folder = folder.join(Layout::of(&federation).folder(service));
    Ok(files::save_promotion(promotion.checked()?, &folder)?)
}

pub fn export_description(job: &Job, (): ()) -> Outcome<PathBuf> {
    let folder = dialogs::folder(job, "Export the description to")?;
    dialogs::confirm_replacing(job, &folder.join("federation.toml"))?;
    job.commit("Exporting")?;
    Ok(files::export_description(&*job.state().federation()?, &folder)?)
}
