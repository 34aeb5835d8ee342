//! Pushes the versions on offer to an Apicurio Registry 3. `docs/registry.md` gives the layout.

mod artifacts;
mod client;

use serde::{Deserialize, Serialize};
use serde_json::json;

use self::artifacts::Artifact;
pub use self::client::Credentials;
use self::client::{Client, IfExists};
use crate::analysis::registry;
use crate::analysis::registry::OfferedVersion;
use crate::base::cancel::Progress;
use crate::base::text::listing;
use crate::base::{Error, ErrorCode, Result};
use crate::model::{Federation, Id};

const DIGEST_LABEL: &str = "entente.digest";

/// Which published contracts to push, and to which registry.
#[derive(Debug, Clone, Default, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PushRequest {
    /// The registry's, with or without `/apis/registry/v3`.
    pub address: String,
    /// `None` for the federation's name.
    pub group: Option<String>,
    /// `None` for a registry that needs no sign-in.
    pub credentials: Option<Credentials>,
    /// `None` for all that are on offer.
    pub services: Option<Vec<Id>>,
    /// The names of the leaks that may leave.
    pub accepted_leaks: Vec<String>,
}

/// How the push of one version ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum PushStatus {
    /// The registry took all its files.
    Pushed,
    /// The registry has this version already.
    Unchanged,
    /// Not all its files arrived, or the registry has another version of this number.
    Failed,
    /// Not tried, since the user cancelled or the registry stopped answering.
    Skipped,
}

/// The result of a push for one service, whether or not it succeeded.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Pushed {
    /// `DOMAIN/NAME`.
    pub service: String,
    /// The number of the version on offer, which is its version in the registry too.
    pub version: u32,
    /// The id of the registry's group that it goes to.
    pub group: String,
    /// The root file's.
    pub artifact: String,
    /// How it ended.
    pub status: PushStatus,
    /// Why, if it failed.
    pub error: Option<Error>,
}

/// Sends nothing if a version is stale or has a leak that is not accepted. After that, one that
/// the registry refuses does not stop the rest.
#[tracing::instrument(skip_all)]
pub fn push(fed: &Federation, request: &PushRequest, progress: Progress) -> Result<Vec<Pushed>> {
    let group = artifacts::group_id(request.group.as_deref(), &fed.settings().name)?;
    let mut client = Client::new(&request.address, &group, request.credentials.as_ref())?;
    let versions = chosen(fed, request.services.as_deref())?;
    registry::check_leaks(&versions, &request.accepted_leaks)?;
    if !versions.is_empty() {
        client.greet()?;
    }
    let mut results = Vec::new();
    for (done, current) in versions.iter().enumerate() {
        let goes_on = client.is_usable() && progress(done, versions.len()).is_continue();
        let outcome = if goes_on { send(&mut client, current) } else { Ok(PushStatus::Skipped) };
        results.push(Pushed {
            service: current.publication.qualified_name(),
            version: current.publication.version,
            group: group.clone(),
            artifact: artifacts::artifact_id(current.publication, None),
            status: *outcome.as_ref().unwrap_or(&PushStatus::Failed),
            error: outcome.err(),
        });
    }
    Ok(results)
}

fn chosen<'a>(fed: &'a Federation, services: Option<&[Id]>) -> Result<Vec<OfferedVersion<'a>>> {
    let mut versions = registry::offered(fed)?;
    if let Some(services) = services {
        versions.retain(|current| services.contains(&current.publication.service));
        let is_missing = |&&id: &&Id| !versions.iter().any(|it| it.publication.service == id);
        if let Some(&missing) = services.iter().find(is_missing) {
            let message = format!("{} is not published", fed.name_of(missing));
            return Err(Error::invalid(message).hint("Publish it first."));
        }
    }
    // What a stale version gives away is no longer known for sure.
    let stale = Vec::from_iter(versions.iter().filter(|current| !current.stale.is_empty()));
    if stale.is_empty() {
        return Ok(versions);
    }
    let stale = listing(stale.iter().map(|current| current.publication), 5);
    Err(Error::new(ErrorCode::Blocked, format!("what is stale is not pushed: {stale}"))
        .hint("Republish or withdraw it, or push only the other services."))
}

/// The root goes last, so a version that the registry has is whole.
fn send(client: &mut Client, current: &OfferedVersion) -> Result<PushStatus> {
    let publication = current.publication;
    let number = publication.version.to_string();
    match client.version(&artifacts::artifact_id(publication, None), &number)? {
        Some(there) if there["labels"][DIGEST_LABEL] == publication.digest => {
            return Ok(PushStatus::Unchanged);
        }
        Some(_) => {
            let message = format!("the registry has another {publication}");
            return Err(Error::new(ErrorCode::AlreadyExists, message)
                .hint("It may be from another workspace. Push to another group."));
        }
        None => {}
    }
    let mut sent = rustc_hash::FxHashMap::default();
    for Artifact { file, id, path, kind, content, imports } in artifacts::of(current)? {
        // An import that closes a cycle has no version to refer to yet.
        let references = Vec::from_iter(imports.iter().filter_map(|(name, file)| {
            let (id, version) = sent.get(file)?;
            Some(json!({ "name": name, "groupId": client.group(), "artifactId": id, "version": version }))
        }));
        let content = json!({ "content": content, "contentType": "application/xml", "references": references });
        let (name, version, if_exists) = if file == 0 {
            // Matching by content would leave a return to earlier content behind a later version.
            let labels = json!({ DIGEST_LABEL: publication.digest, "entente.file": path });
            let version = json!({ "version": number, "labels": labels, "content": content });
            (publication.qualified_name(), version, IfExists::Create)
        } else {
            (path.to_owned(), json!({ "content": content }), IfExists::FindOrCreate)
        };
        let body = json!({ "artifactId": id, "artifactType": kind, "name": name, "firstVersion": version });
        let version = client.create(&body, if_exists).map_err(|error| error.named(path))?;
        sent.insert(file, (id, version));
    }
    Ok(PushStatus::Pushed)
}
