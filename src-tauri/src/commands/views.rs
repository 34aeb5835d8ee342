//! Questions about the open workspace.

use std::path::PathBuf;

use entente_core::analysis::views::{MappingView, Preview, Snapshot, ValueFate};
use entente_core::base::Dependent;
use entente_core::model::{Condition, Id, Term, UndoRedo};
use entente_core::operations::views;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::failure::Outcome;
use crate::job::Job;
use crate::state::lock;

#[derive(Serialize, TS)]
pub struct Opened {
    path: PathBuf,
    /// How often another file has taken its place. Ids mean nothing across that.
    replacements: u32,
    /// Grows with every change, a replacement included.
    revision: u32,
    /// The newest entry of the history.
    entry: u32,
    steps: UndoRedo,
    snapshot: Snapshot,
    /// Names this snapshot, for asking what has changed since.
    serial: u32,
}

/// `known` is the serial of the snapshot that the page has.
pub fn current(job: &Job, known: Option<u32>) -> Outcome<Option<Opened>> {
    job.commit("Checking the contracts")?;
    let (path, numbers, steps, federation) = match lock(&job.state().workspace).as_ref() {
        Some(open) => {
            let numbers = [open.replacements(), open.version(), open.revision()];
            (open.path().into(), numbers, open.steps()?, open.federation().clone())
        }
        None => return Ok(None),
    };
    let shown = &job.state().shown;
    let snapshot = match known.and_then(|serial| shown.get(serial).ok()) {
        Some(known) => views::snapshot_since(&federation, &known),
        None => views::snapshot(&federation),
    };
    let ([replacements, revision, entry], serial) = (numbers, shown.hold(Ok(federation)));
    Ok(Some(Opened { path, replacements, revision, entry, steps, snapshot, serial }))
}

#[derive(Deserialize, TS)]
pub struct Sides {
    domain: Id,
    /// `None` for the federation.
    partner: Option<Id>,
}

pub fn mapping(job: &Job, Sides { domain, partner }: Sides) -> Outcome<MappingView> {
    Ok(views::mapping_view(&*job.read("Reading the mapping")?, domain, partner))
}

#[derive(Deserialize, TS)]
pub struct TriedValues {
    row: Id,
    /// The index of one of its conditions.
    condition: usize,
    values: Vec<String>,
}

pub fn try_values(job: &Job, tried: TriedValues) -> Outcome<Vec<ValueFate>> {
    let federation = job.read("Trying the values")?;
    Ok(views::try_values(&federation, tried.row, tried.condition, &tried.values)?)
}

pub fn preview(job: &Job, service: Id) -> Outcome<Preview> {
    Ok(views::preview(&*job.read("Promoting the contract")?, service)?)
}

pub fn uses(job: &Job, record: Id) -> Outcome<Vec<Dependent>> {
    Ok(job.read("Looking for uses")?.uses_of(record, None))
}

/// How much a typed condition may say: a comparison too, a whole attribute too, or one value.
#[derive(Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    Condition,
    Term,
    Claim,
}

#[derive(Deserialize, TS)]
pub struct Typed {
    owner: Option<Id>,
    shape: Shape,
    text: String,
}

pub fn parse(job: &Job, Typed { owner, shape, text }: Typed) -> Outcome<Condition> {
    let federation = job.state().federation()?;
    Ok(match shape {
        Shape::Condition => federation.parse_condition(owner, &text)?,
        Shape::Term => federation.parse_term(owner, &text)?.into(),
        Shape::Claim => {
            let claim = federation.parse_claim(owner, &text)?;
            Term { attribute: claim.attribute, value: Some(claim.value) }.into()
        }
    })
}
