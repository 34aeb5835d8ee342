//! A new version of a service's contract: its effect, then the replacement.

use std::sync::Arc;

use entente_core::contract::ContractDifference;
use entente_core::model::{Applied, Declarations, Federation, Id};
use entente_core::operations::editing::EditEffect;
use entente_core::operations::replacing::{self, Replacement};
use entente_core::{Error, ErrorCode};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::analysis::compare;
use crate::failure::Outcome;
use crate::job::Job;

#[derive(Deserialize, TS)]
pub struct Replacing {
    found: u32,
    service: Id,
    declare: Declarations,
}

fn plan(job: &Job, replacing: Replacing) -> Outcome<(Arc<Federation>, Replacement)> {
    job.begin("Comparing the contracts")?;
    let (fed, found) = (job.state().federation()?, job.state().found.get(replacing.found)?);
    let [found] = &found.contracts[..] else {
        let message = format!("a service has one contract, not {}", found.contracts.len());
        return Err(Error::new(ErrorCode::Invalid, message)
            .hint("Choose its root file alone.")
            .into());
    };
    let plan = replacing::replacement(&fed, replacing.service, found, Some(replacing.declare))?;
    Ok((fed, plan))
}

#[derive(Serialize, TS)]
pub struct ReplacementPreview {
    changes: Vec<ContractDifference>,
    effect: EditEffect,
}

pub fn replacement(job: &Job, replacing: Replacing) -> Outcome<ReplacementPreview> {
    let (fed, Replacement { after, changes, .. }) = plan(job, replacing)?;
    let effect = compare(job, || EditEffect::between(&fed, &after, Timestamp::now()))?;
    Ok(ReplacementPreview { changes, effect })
}

/// `seen` is the revision at which the user saw the effect.
pub fn replace_with(job: &Job, (replacing, seen): (Replacing, u32)) -> Outcome<Applied> {
    let edit = plan(job, replacing)?.1.edit;
    job.write("Saving", |workspace| workspace.apply_as_seen(edit, seen, None))
}
