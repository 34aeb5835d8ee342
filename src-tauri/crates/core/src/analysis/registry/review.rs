//! What the user should know before publishing.

use jiff::Timestamp;
use rayon::prelude::*;
use serde::Serialize;

use super::draft::{PublicationDraft, check_publishable, rows_apart};
use super::integrity::stored;
use super::{leaks, stale};
use crate::analysis::access::{Access, Finding};
use crate::analysis::promotion::Promoter;
use crate::base::Result;
use crate::base::text::count;
use crate::contract::{ContractDifference, Diagnostic, Severity, comparing};
use crate::model::{Federation, Id, Leak, Publication, PublicationIndex, Service};

/// What publishing a service would come to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum PublishOutcome {
    /// A new version.
    New,
    /// The version on offer stays; publishing only marks the service as promoted.
    Unchanged,
    /// Its promotion is blocked, so it cannot be published.
    Blocked,
}

/// What publishing one service would do now.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PublishReview {
    /// The service's record.
    pub id: Id,
    /// `DOMAIN/NAME`.
    pub service: String,
    /// Whether there would be a new version.
    pub outcome: PublishOutcome,
    /// The version that is on offer afterwards; `None` if it is blocked.
    pub version: Option<u32>,
    /// The version on offer, or else the last one.
    pub previous: Option<u32>,
    /// Those that can turn callers away come first.
    pub changes: Vec<ContractDifference>,
    /// Whether any of `changes` can turn away callers of an earlier version.
    pub can_turn_away: bool,
    /// What is the domain's own and would show in the promoted files.
    pub leaks: Vec<Leak>,
    /// The promotion's, leaks aside.
    pub diagnostics: Vec<Diagnostic>,
    /// Errors and warnings about the service, its domain or the whole federation.
    pub findings: Vec<Finding>,
}

/// What publishing each of the services would do. `now` is the time of the check behind the
/// findings.
#[tracing::instrument(name = "review_publishing", skip_all)]
pub fn review(fed: &Federation, services: &[Id], now: Timestamp) -> Result<Vec<PublishReview>> {
    // Until a service is marked as promoted, a check does not see what partners can do with it.
    let mut marked = fed.clone();
    for &id in services {
        check_publishable(fed, id)?;
        marked.change::<Service>(id, |service| service.promoted = true)?;
    }
    let findings = Access::new(marked.into())?.check_for(|id| services.contains(&id), now).findings;
    let (promoter, index) = (Promoter::new(fed), PublicationIndex::of(fed));
    let review = |&id: &Id| {
        let promotion = promoter.promote(id)?;
        let (domain, predecessors) = (fed.require::<Service>(id)?.domain, index.predecessors(id));
        let draft =
            (!promotion.is_blocked()).then(|| PublicationDraft::from_promotion(fed, &promotion));
        let (outcome, version, changes) = match (draft.transpose()?, index.offered(id)) {
            (None, _) => (PublishOutcome::Blocked, None, Vec::new()),
            (Some(draft), Some(offered)) if stale::is_same(fed, offered, &draft) => {
                (PublishOutcome::Unchanged, Some(offered.version), Vec::new())
            }
            (Some(draft), _) => {
                let changes = changes_since_all(fed, id, &predecessors, &draft)?;
                (PublishOutcome::New, Some(index.next_version(id)), changes)
            }
        };
        let leaks = leaks::leaks_of(&promotion);
        let mut diagnostics = promotion.diagnostics;
        diagnostics.retain(|diagnostic| leaks::of(diagnostic).is_none());
        Ok(PublishReview {
            id,
            service: fed.name_of(id),
            outcome,
            version,
            previous: predecessors.first().map(|previous| previous.version),
            can_turn_away: changes.iter().any(|change| change.can_turn_away),
            changes,
            leaks,
            diagnostics,
            findings: findings.iter().filter(|it| concerns(it, id, domain)).cloned().collect(),
        })
    };
    services.par_iter().map(review).collect()
}

fn concerns(finding: &Finding, service: Id, domain: Id) -> bool {
    let is_about_it = match (finding.key.service, finding.key.domain) {
        (Some(named), _) => named == service,
        (None, Some(named)) => named == domain,
        (None, None) => finding.severity == Severity::Error,
    };
    let is_member = finding.records.iter().any(|&id| id == service || id == domain);
    finding.severity != Severity::Note && (is_about_it || is_member)
}

/// Callers may also have a version that was undone, or that another service had under this name.
fn changes_since_all(
    fed: &Federation,
    service: Id,
    predecessors: &[&Publication],
    draft: &PublicationDraft,
) -> Result<Vec<ContractDifference>> {
    let mut changes: Vec<ContractDifference> = Vec::new();
    for (index, previous) in predecessors.iter().enumerate() {
        for change in changes_since(fed, service, previous, draft)? {
            if index == 0 {
                changes.push(change);
            } else if change.can_turn_away && !changes.contains(&change) {
                let text = format!("since {previous}: {}", change.text);
                changes.push(ContractDifference { text, ..change });
            }
        }
    }
    changes.sort_by_key(|change| !change.can_turn_away);
    Ok(changes)
}

fn changes_since(
    fed: &Federation,
    service: Id,
    previous: &Publication,
    draft: &PublicationDraft,
) -> Result<Vec<ContractDifference>> {
    let mut changes = comparing::differences(stored(fed, previous, previous.id)?, &draft.promoted);
    let (then, now) = (previous.qualified_name(), fed.name_of(service));
    if then != now {
        let text = format!("it is published as {now}, and no longer found as {then}");
        changes.push(ContractDifference::breaking(text));
    }
    if changes.iter().any(|change| change.can_turn_away) {
        return Ok(changes);
    }
    // A promoted contract asks for no more than every caller needs, so it can hide a stricter one.
    let gone = rows_apart(&previous.rows, &draft.rows);
    if let Some((first, rest)) = gone.split_first() {
        let more = (!rest.is_empty()).then(|| format!(", with {}", count(rest.len(), "more row")));
        let (first, more) = (stale::what_became_of(fed, first), more.unwrap_or_default());
        changes.push(ContractDifference::breaking(format!("{first}{more}")));
    }
    let original = stored(fed, previous, previous.original)?;
    for change in comparing::stricter_tokens(original, &draft.original) {
        let text = format!("in the original contract, {}", change.text);
        changes.push(ContractDifference { text, ..change });
    }
    Ok(changes)
}
