//! Moving rows from what is deprecated to its successors.

use entente_core::changes::negotiation::ProposalEffect;
use entente_core::model::Applied;
use entente_core::operations::migration::{self, Migration};

use super::analysis::compare;
use crate::failure::Outcome;
use crate::job::Job;

pub fn migration_plan(job: &Job, (): ()) -> Outcome<Migration> {
    Ok(migration::plan(&*job.read("Looking for what is deprecated")?)?)
}

pub fn migration_effect(job: &Job, (): ()) -> Outcome<ProposalEffect> {
    let federation = job.state().federation()?;
    compare(job, || migration::effect(&federation, &migration::plan(&federation)?))
}

pub fn migrate(job: &Job, seen: u32) -> Outcome<Applied> {
    job.write("Updating the rows", |workspace| {
        let plan = migration::plan(workspace.federation())?;
        migration::apply(workspace, &plan, seen)
    })
}
