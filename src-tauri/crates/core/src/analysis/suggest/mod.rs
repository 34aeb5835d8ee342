//! Likely rows between a domain and the federation, each with its reasons. Nothing here changes a
//! federation: a suggestion is applied only through the edit that
//! [`accept_suggestion`](crate::changes::accept_suggestion) makes of it.
//!
//! `docs/suggestions.md` gives the weights and the measured accuracy.

mod equivalents;
mod escalations;
mod evidence;
mod lines;
mod suggestion;
mod words;

use std::sync::Arc;

use rayon::prelude::*;

pub(crate) use self::equivalents::standard_name;
pub(crate) use self::escalations::Escalations;
use self::evidence::{Evidence, Profile};
use self::lines::Mapped;
pub use self::suggestion::{SuggestedLine, Suggestion};
use crate::base::Result;
use crate::model::{Domain, Federation, Id};

/// Below this, a pair is not worth a look.
const LEAST_SCORE: f64 = 0.3;
const CANDIDATES_PER_ATTRIBUTE: usize = 3;

/// Suggestions for the domain's attributes and values that no row maps yet, the best first.
#[tracing::instrument(skip_all)]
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
