//! Likely rows between a domain and the federation, each with its reasons. Nothing here changes a
//! federation: a suggestion is applied only through the edit that [`accept`] makes of it.
//!
//! `docs/suggestions.md` gives the weights and the measured accuracy.

mod equivalents;
mod escalations;
mod evidence;
mod lines;
mod words;

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub(crate) use self::equivalents::standard_name;
pub(crate) use self::escalations::Escalations;
use self::evidence::{Evidence, Profile};
use self::lines::Mapped;
use crate::Result;
use crate::edit::{Direction, Edit};
use crate::model::{Domain, Federation, Id, Term};

/// Below this, a pair is not worth a look.
const LEAST_SCORE: f64 = 0.3;
const CANDIDATES_PER_ATTRIBUTE: usize = 3;

/// A domain's attribute and a federated one that probably mean the same.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Suggestion {
    /// By URI.
    pub local: String,
    pub federated: String,
    pub local_id: Id,
    pub federated_id: Id,
    /// From 0 to 1. It ranks suggestions, and is no probability.
    pub score: f64,
    /// 1 for the best of those for its local attribute.
    pub rank: usize,
    /// The strongest first.
    pub reasons: Vec<String>,
    /// What accepting draws; none if the values must be paired by hand.
    pub lines: Vec<SuggestedLine>,
    /// What accepting leaves undone.
    pub note: Option<String>,
    /// The escalations that accepting this one alone would open, or why that is not known.
    pub escalations: Vec<String>,
}

/// A line that runs both ways.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SuggestedLine {
    pub local: Term,
    pub federated: Term,
}

/// For the domain's attributes and values that no row maps yet, the best first.
pub fn suggest(fed: &Arc<Federation>, domain: Id) -> Result<Vec<Suggestion>> {
    fed.require::<Domain>(domain)?;
    let (evidence, mapped) = (Evidence::of(fed, domain), Mapped::of(fed, domain));
    let for_attribute = |local: &Profile| {
        let candidates = evidence.federated.iter().filter(|it| mapped.may_pair(local.id, it.id));
        let mut scored: Vec<_> = candidates
            .map(|federated| (evidence.weigh(local, federated), federated))
            .filter(|(verdict, _)| verdict.score >= LEAST_SCORE)
            .collect();
        scored.sort_by(|a, b| b.0.score.total_cmp(&a.0.score));
        let open = scored.into_iter().filter_map(|(verdict, federated)| {
            Some((verdict, federated, mapped.lines(&evidence, local, federated)?))
        });
        let suggestions = open.take(CANDIDATES_PER_ATTRIBUTE).zip(1..);
        let suggestions =
            suggestions.map(|((verdict, federated, (lines, note)), rank)| Suggestion {
                local: local.attribute.uri.clone(),
                federated: federated.attribute.uri.clone(),
                local_id: local.id,
                federated_id: federated.id,
                score: (verdict.score * 1000.0).round() / 1000.0,
                rank,
                reasons: verdict.reasons,
                lines,
                note,
                escalations: Vec::new(),
            });
        suggestions.collect::<Vec<_>>()
    };
    let mut suggestions: Vec<Suggestion> =
        evidence.local.par_iter().flat_map_iter(for_attribute).collect();
    if !suggestions.is_empty() {
        Escalations::of(fed.clone()).mark(domain, &mut suggestions);
    }
    suggestions.sort_by(|a, b| b.score.total_cmp(&a.score));
    Ok(suggestions)
}

/// The one edit that draws a suggestion's lines.
pub fn accept(fed: &Federation, lines: &[SuggestedLine]) -> Edit {
    let draw = |line: &SuggestedLine| Edit::DrawLine {
        local: line.local.clone(),
        other: line.federated.clone(),
        direction: Some(Direction::Both),
    };
    let name = |term: &Term| fed.name_of(term.attribute);
    let ends = lines.first().map(|it| format!(" {} ↔ {}", name(&it.local), name(&it.federated)));
    let summary = format!("Accept the suggestion{}", ends.unwrap_or_default());
    Edit::Batch { summary, edits: lines.iter().map(draw).collect() }
}
