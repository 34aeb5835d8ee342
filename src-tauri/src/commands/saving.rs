//! Writing results where the user chooses.

use std::path::PathBuf;

use entente_core::analysis::promotion::Promoter;
use entente_core::formats::Layout;
use entente_core::io::files;
use entente_core::io::files::Outputs;
use entente_core::model::Id;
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
    job.begin("Promoting the contract")?;
    let federation = job.state().with_workspace(|workspace| {
        if workspace.version() == revision {
            return Ok(workspace.federation().clone());
        }
        Err(Error::new(ErrorCode::Stale, "the federation changed meanwhile, so nothing was saved")
            .hint("Look at the preview as it is now, then save again."))
    })?;
    let promotion = Promoter::new(&federation).promote(service)?;
    let inside = folder.join(Layout::of(&federation).folder(service));
    let files = Outputs::promotion(promotion.checked()?, &inside)?;
    dialogs::save(job, "Saving the promoted contract", &folder, &files)
}

pub fn export_description(job: &Job, (): ()) -> Outcome<PathBuf> {
    let folder = dialogs::folder(job, "Export the description to")?;
    job.begin("Exporting")?;
    let federation = job.state().federation()?;
    dialogs::save(job, "Exporting", &folder, &Outputs::description(&federation, &folder)?)
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum PictureFormat {
    Svg,
    Png,
}

#[derive(Deserialize, TS)]
pub struct Picture {
    name: String,
    format: PictureFormat,
    bytes: Vec<u8>,
}

pub fn save_picture(job: &Job, Picture { name, format, bytes }: Picture) -> Outcome<PathBuf> {
    let extension = match format {
        PictureFormat::Svg => "svg",
        PictureFormat::Png => "png",
    };
    let path = dialogs::picture_to_write(job, &name, extension)?;
    job.commit("Saving the graph")?;
    files::write_file(&path, &bytes)?;
    Ok(path)
}
