//! The key that signs a workspace's proposals. Only where it lies is remembered, and that in the
//! user's configuration folder: a workspace may be handed on.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use entente_core::base::signing::{CertificateFacts, Signer};
use entente_core::io::files;
use entente_core::{Error, ErrorCode};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use tauri::Manager;
use ts_rs::TS;

use crate::dialogs;
use crate::failure::{Failure, Outcome};
use crate::job::Job;

#[derive(Serialize, Deserialize)]
struct KeyPaths {
    key: PathBuf,
    certificate: Option<PathBuf>,
}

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
        let facts = paths.read(password.as_deref()).and_then(|signer| signer.facts());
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
    let [key, certificate] = files::create_key(&folder, &name, Timestamp::now())?;
    remember(job, KeyPaths { key, certificate: Some(certificate) })
}

pub fn signer(job: &Job, password: Option<&str>) -> Outcome<Signer> {
    Ok(required(job)?.read(password)?)
}

impl KeyPaths {
    fn read(&self, password: Option<&str>) -> entente_core::Result<Signer> {
        files::read_signer(&self.key, self.certificate.as_deref(), password)
    }
}

fn required(job: &Job) -> Outcome<KeyPaths> {
    let none = || Error::new(ErrorCode::Unknown, "no key is chosen").hint("Choose or make one.");
    Ok(remembered(job)?.ok_or_else(none)?)
}

fn remembered(job: &Job) -> Outcome<Option<KeyPaths>> {
    Ok(by_workspace(job)?.remove(&workspace(job)?))
}

fn remember(job: &Job, paths: KeyPaths) -> Outcome<()> {
    let mut all = by_workspace(job)?;
    all.insert(workspace(job)?, paths);
    let text = serde_json::to_vec_pretty(&all).map_err(Failure::internal)?;
    Ok(files::write_file(&file(job)?, &text)?)
}

/// An unreadable list is an empty one.
fn by_workspace(job: &Job) -> Outcome<BTreeMap<PathBuf, KeyPaths>> {
    Ok(serde_json::from_slice(&fs::read(file(job)?).unwrap_or_default()).unwrap_or_default())
}

fn workspace(job: &Job) -> Outcome<PathBuf> {
    job.state().with_workspace(|open| Ok(open.path().to_owned()))
}

fn file(job: &Job) -> Outcome<PathBuf> {
    Ok(job.app.path().app_config_dir().map_err(Failure::internal)?.join("key-paths.json"))
}
