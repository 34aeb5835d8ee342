//! The federation's registry: publishing, versions, search and the push.

use std::path::PathBuf;

use entente_core::analysis::registry;
use entente_core::analysis::registry::{Listing, PublishReview, SearchHit, SearchQuery};
use entente_core::contract::{Contract, ContractDifference};
use entente_core::io::files;
use entente_core::io::network::apicurio;
use entente_core::io::network::apicurio::{PushRequest, Pushed};
use entente_core::io::workspace::Workspace;
use entente_core::model::{Applied, ContractId, Id, Publication};
use entente_core::{Error, ErrorCode, contract};
use jiff::Timestamp;
use serde::Serialize;
use ts_rs::TS;

use super::analysis::{Analysis, apart, ask};
use crate::failure::Outcome;
use crate::job::Job;
use crate::{dialogs, lock};

pub fn listings(job: &Job, (): ()) -> Outcome<Vec<Listing>> {
    job.begin("Looking for stale publications")?;
    let federation = job.state().federation()?;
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
    job.commit("Publishing")?;
    job.state().with_workspace_as_seen(revision, |workspace| {
        workspace.publish_reviewed(&services, workspace.revision())
    })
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
        let own = read(workspace, id)?;
        let all = workspace.federation().publications();
        let earlier = all.filter(|it| it.service == own.0.service && it.id < id).last();
        Ok((own, earlier.map(|earlier| read(workspace, earlier.id)).transpose()?))
    })?;
    Ok(PublishedVersion {
        publication,
        files: contract.files().map(|(path, _)| path.to_owned()).collect(),
        since: earlier.map(|(it, old)| (it.version, contract::differences(&old, &contract))),
    })
}

/// Gives the path of the root file.
pub fn save_version(job: &Job, id: ContractId) -> Outcome<PathBuf> {
    let folder = dialogs::folder(job, "Save the published contract in")?;
    let (publication, contract) = job.state().with_workspace(|workspace| read(workspace, id))?;
    let files = files::Outputs::publication(&publication, &contract, &folder);
    dialogs::save(job, "Saving the published contract", &folder, &files)
}

fn read(workspace: &Workspace, id: ContractId) -> entente_core::Result<(Publication, Contract)> {
    let unknown = || Error::new(ErrorCode::Unknown, "this workspace has no such version");
    let publication = workspace.federation().publication(id).ok_or_else(unknown)?;
    Ok((publication.clone(), workspace.published_contract(publication)?))
}

pub fn search_registries(job: &Job, query: SearchQuery) -> Outcome<Vec<SearchHit>> {
    ask(job, "Searching", |access| registry::search(access, &query))
}

pub fn push_to_apicurio(job: &Job, request: PushRequest) -> Outcome<Vec<Pushed>> {
    const DOING: &str = "Pushing to Apicurio";
    job.begin(DOING)?;
    let progress = |done, total| job.go_on(DOING, done, total);
    Ok(apicurio::push(&*job.state().federation()?, &request, &progress)?)
}
