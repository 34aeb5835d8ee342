//! Exporting the federation's bundle, and importing one.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use entente_core::base::signing::SignerTrust;
use entente_core::changes::Edit;
use entente_core::changes::bundle::BundleImport;
use entente_core::changes::negotiation::ProposalEffect;
use entente_core::formats::bundle;
use entente_core::formats::bundle::{BundlePlan, SignedBundle};
use entente_core::io::files;
use entente_core::model::{Applied, Federation};
use entente_core::{Error, ErrorCode};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::analysis::{apart, compare};
use super::keys;
use super::receiving::TakingIn;
use crate::failure::Outcome;
use crate::job::Job;
use crate::{dialogs, lock};

pub fn bundle_plan(job: &Job, (): ()) -> Outcome<BundlePlan> {
    job.begin("Looking at what is published")?;
    let federation = job.state().federation()?;
    apart(job, || bundle::plan(&federation))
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
    signer.check_current(Timestamp::now())?;
    let path = dialogs::bundle_to_write(job, &job.state().federation()?.settings().name)?;
    job.commit("Signing the bundle")?;
    let (federation, date) = job.state().with_workspace_as_seen(export.seen, |workspace| {
        Ok((workspace.federation().clone(), workspace.last_change()?))
    })?;
    files::save_bundle(
        &path,
        &bundle::export(&federation, &signer, date, &export.accepted_leaks)?,
    )?;
    Ok(path)
}

pub fn choose_bundle(job: &Job, (): ()) -> Outcome<u32> {
    hold(job, &dialogs::file_to_read(job, "Import a bundle")?)
}

/// Reads a bundle once, and gives the number by which to ask about it.
pub fn hold(job: &Job, path: &Path) -> Outcome<u32> {
    if lock(&job.state().workspace).is_none() {
        return Err(Error::new(ErrorCode::WrongKind, "this is a federation's bundle")
            .hint("Open your workspace, or make a new one, then open this file again.")
            .into());
    }
    job.begin("Verifying the bundle")?;
    Ok(job.state().bundle.hold(files::read_bundle(path)))
}

#[derive(Serialize, TS)]
pub struct BundleArrival {
    trust: SignerTrust,
    import: BundleImport,
}

pub fn bundle_arrival(job: &Job, serial: u32) -> Outcome<BundleArrival> {
    job.begin("Reading the bundle")?;
    let (federation, signed) = (job.state().federation()?, job.state().bundle.get(serial)?);
    Ok(BundleArrival { trust: signed.trust(&federation), import: preview(&federation, signed)?.1 })
}

pub fn bundle_effect(job: &Job, serial: u32) -> Outcome<ProposalEffect> {
    let federation = job.state().federation()?;
    let (next, _) = preview(&federation, job.state().bundle.get(serial)?)?;
    compare(job, || ProposalEffect::between(&federation, &Arc::new(next), Timestamp::now()))
}

/// As if its signer were confirmed, which the user is yet to do.
fn preview(federation: &Federation, signed: SignedBundle) -> Outcome<(Federation, BundleImport)> {
    let fingerprint = signed.summary()?.signer.fingerprint;
    Ok(entente_core::changes::bundle::preview(
        federation,
        &Arc::new(signed.confirmed(&fingerprint)?),
        Timestamp::now(),
    )?)
}

pub fn import_bundle(
    job: &Job,
    TakingIn { serial, seen, confirmed }: TakingIn,
) -> Outcome<Applied> {
    let signed = job.state().bundle.get(serial)?;
    job.commit("Importing the bundle")?;
    job.state().with_workspace_as_seen(seen, |workspace| {
        let bundle = match confirmed {
            Some(fingerprint) => signed.confirmed(&fingerprint)?,
            None => signed.on_record(workspace.federation())?,
        };
        workspace.apply(Edit::ImportBundle { bundle: Arc::new(bundle) })
    })
}
