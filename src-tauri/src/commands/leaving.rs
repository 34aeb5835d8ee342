//! A member leaves the federation.

use entente_core::model::{Applied, Id};
use entente_core::operations::leaving::{self, LeavingPlan};

use super::analysis::compare;
use crate::failure::Outcome;
use crate::job::Job;

pub fn leaving_plan(job: &Job, domain: Id) -> Outcome<LeavingPlan> {
    let federation = job.state().federation()?;
    compare(job, || leaving::plan(&federation, domain))
}

pub fn leave(job: &Job, (domain, seen): (Id, u32)) -> Outcome<Applied> {
    job.write("Removing the member", |workspace| leaving::leave(workspace, domain, seen))
}
