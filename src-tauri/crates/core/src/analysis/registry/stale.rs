//! Why a publication is no longer what publishing would give.

use serde::Serialize;

use super::draft::{PublicationDraft, rows_apart};
use crate::base::text::{count, dedupe};
use crate::base::{Error, Result};
use crate::model::{Federation, Publication, Row, Service, UsedRow};

/// What has put a published version out of date.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum StaleKind {
    /// It cannot be published as things stand.
    Blocked,
    /// The original contract was replaced.
    Contract,
    /// A row that it rests on has changed, or another now counts.
    Row,
    /// The federation's token service, metadata address or dialect has changed.
    Settings,
    /// An attribute's URI, a kept issuer, a public address, or what is also requested or stated.
    Other,
    /// The service or its domain has another name.
    Renamed,
    /// The files are the same, and something in them has become the domain's own.
    Leak,
    /// The service is no longer marked as promoted, so federated calls are denied.
    NotPromoted,
}

/// One reason why a published version is out of date.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct StaleReason {
    /// The sort of thing that changed.
    pub kind: StaleKind,
    /// What changed, as a clause such as `the contract was replaced`.
    pub text: String,
}

fn reason(kind: StaleKind, text: impl Into<String>) -> StaleReason {
    StaleReason { kind, text: text.into() }
}

/// Whether a new version would repeat the published one.
pub(crate) fn is_same(fed: &Federation, published: &Publication, draft: &PublicationDraft) -> bool {
    reasons(fed, published, Ok(draft)).iter().all(|reason| reason.kind == StaleKind::NotPromoted)
}

pub(super) fn reasons(
    fed: &Federation,
    published: &Publication,
    draft: Result<&PublicationDraft, &Error>,
) -> Vec<StaleReason> {
    let mut reasons = match draft {
        Err(error) => vec![reason(StaleKind::Blocked, &error.message)],
        Ok(draft) if draft.digest != published.digest => causes(fed, published, draft),
        Ok(draft) => super::leaks::unknown_to(published, &draft.leaks)
            .map(|leak| reason(StaleKind::Leak, &leak.message))
            .collect(),
    };
    let name = fed.name_of(published.service);
    if name != published.qualified_name() {
        reasons.push(reason(StaleKind::Renamed, format!("the service is now named {name}")));
    }
    if fed.get::<Service>(published.service).is_some_and(|service| !service.promoted) {
        let text = "the service is no longer marked as promoted, so federated calls are denied";
        reasons.push(reason(StaleKind::NotPromoted, text));
    }
    dedupe(&mut reasons);
    reasons
}

/// What has changed among the things that the promoted files are made from.
fn causes(fed: &Federation, published: &Publication, draft: &PublicationDraft) -> Vec<StaleReason> {
    let mut causes = Vec::new();
    if super::integrity::digest(&draft.original) != published.original_digest {
        causes.push(reason(StaleKind::Contract, "the contract was replaced"));
    }
    let (then, now) = (&published.settings, fed.settings());
    for (what, is_same) in [
        ("token service", then.token_service == now.token_service),
        ("metadata address", then.metadata == now.metadata),
        ("dialect", then.dialect == now.dialect),
    ] {
        if !is_same {
            causes.push(reason(StaleKind::Settings, format!("the federation's {what} changed")));
        }
    }
    causes.extend(row_causes(fed, published, draft));
    if causes.is_empty() {
        let text = "an attribute, a kept issuer, a public address or what the service requests has changed";
        causes.push(reason(StaleKind::Other, text));
    }
    causes
}

fn row_causes(
    fed: &Federation,
    published: &Publication,
    draft: &PublicationDraft,
) -> Vec<StaleReason> {
    const NAMED: usize = 5;
    let gone = rows_apart(&published.rows, &draft.rows);
    let changed: rustc_hash::FxHashSet<_> = gone.iter().map(|used| used.id).collect();
    let mut new = rows_apart(&draft.rows, &published.rows);
    new.retain(|used| !changed.contains(&used.id));
    let mut texts: Vec<String> = (gone.into_iter().map(|used| what_became_of(fed, used)))
        .chain(new.into_iter().map(|used| format!("the {} now counts", used.text)))
        .collect();
    if texts.len() > NAMED + 1 {
        let rest = texts.drain(NAMED..).count();
        texts.push(format!("{} changed", count(rest, "more row")));
    }
    texts.into_iter().map(|text| reason(StaleKind::Row, text)).collect()
}

/// What became of a row that a publication used, and a new one would not.
pub(super) fn what_became_of(fed: &Federation, used: &UsedRow) -> String {
    match fed.get::<Row>(used.id) {
        None => format!("the {} was removed", used.text),
        Some(row) if *row != used.row => {
            format!("the {} is now `{}`", used.text, fed.row_text(row))
        }
        Some(_) => format!("the {} no longer counts", used.text),
    }
}
