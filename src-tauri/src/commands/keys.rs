//! The key that signs a workspace's proposals. Only where it lies is remembered, and that in the
//! user's configuration folder: a workspace may be handed on.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use entente_core::base::signing::{CertificateFacts, Signer};
use entente_core::model::Purpose;
use entente_core::operations::keys::{KeyPaths, read_certificate};
use entente_core::operations::saving::write_file;
use entente_core::{Error, ErrorCode};
use serde::Serialize;
use tauri::Manager;
use ts_rs::TS;

use crate::dialogs;
use crate::failure::{Failure, Outcome};
use crate::job::Job;

#[derive(Serialize, TS)]
pub struct SigningKey {
    path: PathBuf,
    /// Set if it can sign; `failure` says why not.
    certificate: Option<CertificateFacts>,
    failure: Option<Failure>,
}

/// `None` until a key has been chosen for this workspace.
pub fn signing_key(job: &Job, password: Option<String>) -> Outcome<Option<SigningKey>> {
    job.begin("Reading the key")?;
    Ok(remembered(job)?.map(|paths| {
        let facts = paths.facts(password.as_deref());
        let failure = facts.as_ref().err().cloned().map(Failure::from);
        SigningKey { path: paths.key, certificate: facts.ok(), failure }
    }))
}

pub fn choose_key(job: &Job, (): ()) -> Outcome<()> {
    let key = dialogs::file_to_read(job, "Choose your key")?;
    remember(job, KeyPaths { key, certificate: None })
}

pub fn choose_key_certificate(job: &Job, (): ()) -> Outcome<()> {
    let key = required(job)?.key;
    let certificate = Some(dialogs::file_to_read(job, "Choose the key's certificate")?);
    remember(job, KeyPaths { key, certificate })
}

pub fn create_key(job: &Job, name: String) -> Outcome<()> {
    let folder = dialogs::folder(job, "Keep the new key in")?;
    job.commit("Making a key")?;
    remember(job, KeyPaths::create(&folder, &name)?)
}

#[derive(Serialize, TS)]
pub struct NextKey {
    base64: String,
    facts: CertificateFacts,
}

/// Makes a key to announce. The present one goes on signing.
pub fn create_next_key(job: &Job, name: String) -> Outcome<NextKey> {
    let folder = dialogs::folder(job, "Keep the next key in")?;
    job.commit("Making a key")?;
    let KeyPaths { key, certificate } = KeyPaths::create(&folder, &name)?;
    let next = read_certificate(&certificate.unwrap_or(key), None, Purpose::Proposals)?;
    Ok(NextKey { facts: next.facts()?, base64: next.base64 })
}

pub fn signer(job: &Job, password: Option<&str>) -> Outcome<Signer> {
    Ok(required(job)?.signer(password)?)
}

fn required(job: &Job) -> Outcome<KeyPaths> {
    let none = || Error::new(ErrorCode::Unknown, "no key is chosen").hint("Choose or make one.");
    Ok(remembered(job)?.ok_or_else(none)?)
}

fn remembered(job: &Job) -> Outcome<Option<KeyPaths>> {
    Ok(by_workspace(job)?.remove(&job.state().path()?))
}

fn remember(job: &Job, paths: KeyPaths) -> Outcome<()> {
    let mut all = by_workspace(job)?;
    all.insert(job.state().path()?, paths);
    let text = serde_json::to_vec_pretty(&all).map_err(Failure::internal)?;
    Ok(write_file(&file(job)?, &text)?)
}

/// An unreadable list is an empty one.
fn by_workspace(job: &Job) -> Outcome<BTreeMap<PathBuf, KeyPaths>> {
    Ok(serde_json::from_slice(&fs::read(file(job)?).unwrap_or_default()).unwrap_or_default())
}

fn file(job: &Job) -> Outcome<PathBuf> {
    Ok(job.app.path().app_config_dir().map_err(Failure::internal)?.join("key-paths.json"))
}
