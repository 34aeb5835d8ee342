//! Writing results where the user chooses.

use std::path::PathBuf;

use entente_core::model::Id;
use entente_core::operations::{exports, promotion, saving};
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
    let confirm = dialogs::asking(job, "Saving the promoted contract", &folder);
    Ok(promotion::save(&*job.state().federation_as_seen(revision)?, service, &folder, confirm)?)
}

/// Gives the file, and a sentence if border summaries are left out of it.
pub fn export_description(job: &Job, (): ()) -> Outcome<(PathBuf, Option<String>)> {
    let folder = dialogs::folder(job, "Export the description to")?;
    job.begin("Exporting")?;
    let confirm = dialogs::asking(job, "Exporting", &folder);
    let federation = job.state().federation()?;
    let file = exports::save_description(&federation, &folder, confirm)?;
    Ok((file, exports::summaries_left_out(&federation)))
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
    saving::write_file(&path, &bytes)?;
    Ok(path)
}
