//! Who gets in: calls, checks, and what a change did to them.

use entente_core::analysis::access::{
    AcceptanceReview, AccessChange, Audience, Decision, DecisionRequest, Finding, FindingChoice,
    GridRow, Matching, Reach, RestatedRule, Target, Verdict,
};
use entente_core::analysis::graph::{CallEdge, DelegationEdge, DomainGraph, GraphKind};
use entente_core::changes::Edit;
use entente_core::model;
use entente_core::model::{Applied, Caller, Id};
use entente_core::operations::editing::EditEffect;
use entente_core::operations::{access, views};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::analysis::{Analysis, ask, compare};
use crate::failure::Outcome;
use crate::job::Job;

pub fn escalations(job: &Job, domain: Id) -> Outcome<Vec<Finding>> {
    ask(job, "Looking for escalations", |access| Ok(access.escalations_through(domain)))
}

pub fn acceptances(job: &Job, (): ()) -> Outcome<Vec<AcceptanceReview>> {
    ask(job, "Checking what is accepted", |access| Ok(access.acceptances(Timestamp::now())))
}

#[derive(Deserialize, TS)]
pub struct Accepting {
    choice: FindingChoice,
    reason: String,
    /// The revision at which the user saw the findings.
    seen: u32,
}

pub fn accept_findings(
    job: &Job,
    Accepting { choice, reason, seen }: Accepting,
) -> Outcome<Applied> {
    let (_, edit) = ask(job, "Working out whom it concerns", |access| {
        access.accepting(&choice, &reason, Timestamp::now())
    })?;
    super::editing::apply_as_seen(job, (edit, seen))
}

#[derive(Deserialize, TS)]
pub struct Trial {
    pub question: DecisionRequest,
    /// As typed; `None` for now.
    at: Option<String>,
}

impl Trial {
    fn moment(&self) -> entente_core::Result<Option<Timestamp>> {
        self.at.as_deref().map(model::parse_moment).transpose()
    }
}

pub fn decide(job: &Job, trial: Trial) -> Outcome<Decision> {
    let at = trial.moment()?.unwrap_or_else(Timestamp::now);
    ask(job, "Trying the call", |access| access::decide(access, &trial.question, at))
}

fn saving(trial: Trial, expected: model::Outcome) -> entente_core::Result<Edit> {
    let at = trial.moment()?;
    Ok(Edit::Add { record: trial.question.expecting(expected, at).into() })
}

pub fn test_effect(job: &Job, (trial, expected): (Trial, model::Outcome)) -> Outcome<EditEffect> {
    super::editing::try_edit(job, saving(trial, expected)?)
}

pub fn save_test(
    job: &Job,
    (trial, expected, seen): (Trial, model::Outcome, u32),
) -> Outcome<Applied> {
    super::editing::apply_as_seen(job, (saving(trial, expected)?, seen))
}

pub fn targets(job: &Job, (): ()) -> Outcome<Vec<Target>> {
    ask(job, "Listing the actions", |access| Ok(access.targets()))
}

pub fn services_known_by_summary(job: &Job, (): ()) -> Outcome<Vec<String>> {
    ask(job, "Reading the border summaries", |access| Ok(access.services_known_by_summary()))
}

/// For each caller, a verdict on each of `targets`. The matrix asks for the rows in view.
pub fn reach(job: &Job, callers: Vec<Caller>) -> Outcome<Vec<Vec<Reach>>> {
    let now = Timestamp::now();
    ask(job, "Working out who reaches what", |access| access.reach_of_each(&callers, now))
}

pub fn audience(job: &Job, (service, action): (Id, Option<String>)) -> Outcome<Audience> {
    ask(job, "Working out who can reach it", |access| {
        access.audience(service, action.as_deref(), Timestamp::now())
    })
}

pub fn restated_rules(job: &Job, agreement: Id) -> Outcome<Vec<RestatedRule>> {
    ask(job, "Restating the rules", |access| access.restated_rules(agreement))
}

pub fn grid(job: &Job, (services, domains): (Vec<Id>, Vec<Id>)) -> Outcome<Vec<GridRow>> {
    ask(job, "Working out who meets each contract", |access| access.grid(&services, &domains))
}

#[derive(Serialize, TS)]
pub struct Edges {
    calls: Vec<CallEdge>,
    delegations: Vec<DelegationEdge>,
    calls_by_domain: DomainGraph,
    delegations_by_domain: DomainGraph,
}

pub fn edges(job: &Job, (): ()) -> Outcome<Edges> {
    ask(job, "Following the calls", |access| {
        Ok(Edges {
            calls: views::call_edges(access),
            delegations: views::delegation_edges(access.federation()),
            calls_by_domain: views::domain_graph(access, GraphKind::Calls),
            delegations_by_domain: views::domain_graph(access, GraphKind::Delegations),
        })
    })
}

/// What the latest change did to access.
#[derive(Serialize, TS)]
pub struct LastEffect {
    /// More than one if they came faster than they were looked at.
    edits: u32,
    summary: String,
    is_incomplete: bool,
    changes: Vec<AccessChange>,
}

/// `None` until the workspace has changed.
pub fn effect(job: &Job, (): ()) -> Outcome<Option<LastEffect>> {
    let version = Analysis::version(job)?;
    let Some((revision, old)) = &version.earlier else { return Ok(None) };
    let comparison = compare(job, || {
        access::compare(old, &version.federation, Matching::ById, Timestamp::now())
    })?;
    Ok(Some(LastEffect {
        edits: version.revision - revision,
        is_incomplete: comparison.changes.iter().any(|c| c.verdict == Verdict::Incomplete),
        summary: comparison.summary,
        changes: comparison.changes,
    }))
}
