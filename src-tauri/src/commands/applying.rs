//! Applying a description: choose it, look at its effect, apply it.

use std::sync::Arc;

use entente_core::changes::negotiation::ProposalEffect;
use entente_core::model::Applied;
use entente_core::operations::apply::{self, ApplyPlan, ApplySource};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::analysis::compare;
use crate::dialogs;
use crate::failure::Outcome;
use crate::job::Job;

/// A description that waits in the shell to be applied.
#[derive(Serialize, TS)]
pub struct ChosenDescription {
    serial: u32,
    name: String,
    domains: Vec<String>,
}

pub fn choose_description(job: &Job, (): ()) -> Outcome<ChosenDescription> {
    let path = dialogs::file_to_read(job, "Choose a description or a workspace")?;
    job.begin("Reading the description")?;
    let source = ApplySource::read(&path)?;
    let (name, domains) = (source.name().to_owned(), source.domains());
    Ok(ChosenDescription { serial: job.state().description.hold(Ok(source)), name, domains })
}

#[derive(Deserialize, TS)]
pub struct Applying {
    serial: u32,
    /// `None` for the whole federation.
    domain: Option<String>,
}

fn plan(job: &Job, Applying { serial, domain }: &Applying) -> Outcome<Arc<ApplyPlan>> {
    job.begin("Comparing")?;
    let source = job.state().description.get(*serial)?;
    job.state().with_workspace(|workspace| apply::plan(workspace, &source, domain.as_deref()))
}

#[derive(Serialize, TS)]
pub struct DescriptionPlan {
    notes: Vec<String>,
}

pub fn description_plan(job: &Job, applying: Applying) -> Outcome<DescriptionPlan> {
    let plan = plan(job, &applying)?;
    Ok(DescriptionPlan { notes: plan.notes().to_vec() })
}

pub fn description_effect(job: &Job, applying: Applying) -> Outcome<ProposalEffect> {
    let plan = plan(job, &applying)?;
    let [old, new] = plan.ends();
    compare(job, || ProposalEffect::between(old, new, Timestamp::now()))
}

/// `seen` is the revision at which the user saw the effect.
pub fn apply_description(
    job: &Job,
    (applying, seen, reason): (Applying, u32, Option<String>),
) -> Outcome<Applied> {
    let plan = plan(job, &applying)?;
    job.write("Applying", |workspace| apply::apply(workspace, plan, seen, reason.as_deref()))
}
