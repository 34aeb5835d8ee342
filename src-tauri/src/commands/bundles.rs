//! Exporting the federation's bundle, and importing one.

use std::path::{Path, PathBuf};

use entente_core::base::signing::SignerTrust;
use entente_core::changes::bundle::BundleImport;
use entente_core::changes::negotiation::ProposalEffect;
use entente_core::formats::bundle::BundlePlan;
use entente_core::model::{Applied, Certificate, Purpose};
use entente_core::operations::bundles;
use entente_core::operations::bundles::Import;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::analysis::{apart, compare};
use super::keys;
use super::receiving::TakingIn;
use crate::dialogs;
use crate::failure::Outcome;
use crate::job::Job;

pub fn bundle_plan(job: &Job, (): ()) -> Outcome<BundlePlan> {
    let federation = job.read("Looking at what is published")?;
    apart(job, || bundles::plan(&federation))
}

#[derive(Deserialize, TS)]
pub struct BundleExport {
    /// The revision at which the user saw what it holds.
    seen: u32,
    accepted_leaks: Vec<String>,
    password: Option<String>,
}

pub fn export_bundle(job: &Job, export: BundleExport) -> Outcome<PathBuf> {
    let signer = keys::signer(job, export.password.as_deref())?;
    let path = dialogs::bundle_to_write(job, &job.state().federation()?.settings().name)?;
    job.commit("Signing the bundle")?;
    let fed = job.state().federation_as_seen(export.seen)?;
    let date = job.state().with_workspace(|workspace| workspace.last_change())?;
    // The dialog has asked already.
    bundles::export(&fed, &signer, date, &export.accepted_leaks, &path, |_| Ok(()))?;
    Ok(path)
}

#[derive(Deserialize, TS)]
pub struct BundleAnnouncement {
    /// The next certificate, in base64.
    next: String,
    #[ts(type = "string")]
    until: jiff::civil::Date,
    password: Option<String>,
}

pub fn announce_bundle_signer(job: &Job, request: BundleAnnouncement) -> Outcome<Applied> {
    let present = keys::signer(job, request.password.as_deref())?;
    let next = Certificate::new(None, Purpose::Bundles, &request.next)?;
    job.write("Saving", |workspace| bundles::announce(workspace, &present, next, request.until))
}

pub fn choose_bundle(job: &Job, (): ()) -> Outcome<u32> {
    hold(job, &dialogs::file_to_read(job, "Import a bundle")?)
}

/// Reads a bundle once, and gives the number by which to ask about it.
pub fn hold(job: &Job, path: &Path) -> Outcome<u32> {
    let hint = "Open your workspace, or make a new one, then open this file again.";
    job.state().require_open("this is a federation's bundle", hint)?;
    job.begin("Verifying the bundle")?;
    Ok(job.state().bundle.hold(bundles::read(path)))
}

#[derive(Serialize, TS)]
pub struct BundleArrival {
    trust: SignerTrust,
    import: BundleImport,
}

pub fn bundle_arrival(job: &Job, serial: u32) -> Outcome<BundleArrival> {
    let trust = job.state().bundle.get(serial)?.trust(&*job.read("Reading the bundle")?);
    Ok(BundleArrival { trust, import: preview(job, serial)?.report })
}

pub fn bundle_effect(job: &Job, serial: u32) -> Outcome<ProposalEffect> {
    let import = preview(job, serial)?;
    compare(job, || import.effect())
}

/// As if its signer were confirmed, which the user is yet to do.
fn preview(job: &Job, serial: u32) -> Outcome<Import> {
    let signed = job.state().bundle.get(serial)?;
    let fingerprint = signed.summary()?.signer.fingerprint;
    Ok(Import::plan(&job.state().federation()?, signed, Some(&fingerprint))?)
}

pub fn import_bundle(
    job: &Job,
    TakingIn { serial, seen, confirmed }: TakingIn,
) -> Outcome<Applied> {
    let signed = job.state().bundle.get(serial)?;
    job.write("Importing the bundle", |workspace| {
        Import::plan(workspace.federation(), signed, confirmed.as_deref())?.apply(workspace, seen)
    })
}
