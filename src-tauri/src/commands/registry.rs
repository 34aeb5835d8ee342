//! The federation's registry: publishing, versions, search and the push.

use std::path::PathBuf;

use entente_core::analysis::registry::{Listing, PublishReview, SearchHit, SearchQuery};
use entente_core::contract::ContractDifference;
use entente_core::model::{Applied, ContractId, Id, Publication};
use entente_core::operations::registry;
use entente_core::operations::registry::{PushRequest, Pushed, read_version};
use jiff::Timestamp;
use serde::Serialize;
use ts_rs::TS;

use super::analysis::{Analysis, apart, ask};
use crate::dialogs;
use crate::failure::Outcome;
use crate::job::Job;
use crate::state::lock;

pub fn listings(job: &Job, (): ()) -> Outcome<Vec<Listing>> {
    let federation = job.read("Looking for stale publications")?;
    apart(job, || registry::listings(&federation))
}

#[derive(Serialize, TS)]
pub struct PublishPreview {
    revision: u32,
    reviews: Vec<PublishReview>,
}

/// `None` stands for the services that are marked as promoted.
pub fn preview_publishing(job: &Job, services: Option<Vec<Id>>) -> Outcome<PublishPreview> {
    let _turn = lock(&Analysis::of(job).checking);
    job.begin("Checking what would be published")?;
    let version = Analysis::version(job)?;
    let federation = &version.federation;
    let services = services.unwrap_or_else(|| registry::marked_for_publishing(federation));
    let reviews = apart(job, || registry::review(federation, &services, Timestamp::now()))?;
    Ok(PublishPreview { revision: version.revision, reviews })
}

/// The revision is that of the preview which the user saw.
pub fn publish(job: &Job, (services, revision): (Vec<Id>, u32)) -> Outcome<Applied> {
    job.write("Publishing", |workspace| registry::publish(workspace, &services, revision))
}

#[derive(Serialize, TS)]
pub struct PublishedVersion {
    publication: Publication,
    files: Vec<String>,
    /// The number of the service's version before it, and how the contracts differ.
    since: Option<(u32, Vec<ContractDifference>)>,
}

pub fn published_version(job: &Job, id: ContractId) -> Outcome<PublishedVersion> {
    job.begin("Reading the version")?;
    let ((publication, contract), earlier) = job.state().with_workspace(|workspace| {
        let own = read_version(workspace, id)?;
        let all = workspace.federation().publications();
        let earlier = all.filter(|it| it.service == own.0.service && it.id < id).last();
        Ok((own, earlier.map(|it| read_version(workspace, it.id)).transpose()?))
    })?;
    Ok(PublishedVersion {
        publication,
        files: contract.files().map(|(path, _)| path.to_owned()).collect(),
        since: earlier.map(|(it, old)| (it.version, registry::differences(&old, &contract))),
    })
}

/// Gives the path of the root file.
pub fn save_version(job: &Job, id: ContractId) -> Outcome<PathBuf> {
    let folder = dialogs::folder(job, "Save the published contract in")?;
    let version = job.state().with_workspace(|workspace| read_version(workspace, id))?;
    let confirm = dialogs::asking(job, "Saving the published contract", &folder);
    Ok(registry::save_version(&version, &folder, confirm)?)
}

pub fn search_registries(job: &Job, query: SearchQuery) -> Outcome<Vec<SearchHit>> {
    ask(job, "Searching", |access| registry::search(access, &query))
}

pub fn push_to_apicurio(job: &Job, request: PushRequest) -> Outcome<Vec<Pushed>> {
    const DOING: &str = "Pushing to Apicurio";
    job.begin(DOING)?;
    let progress = |done, total| job.go_on(DOING, done, total);
    Ok(registry::push(&*job.state().federation()?, &request, &progress)?)
}
