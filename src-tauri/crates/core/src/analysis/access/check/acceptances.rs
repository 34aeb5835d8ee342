//! Accepting findings as they are, and listing what has been accepted.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::finding::Finding;
use crate::analysis::access::engine::Access;
use crate::analysis::logic::TooComplex;
use crate::base::text::{dedupe, listing};
use crate::base::{Error, ErrorCode, Keyword, Result, keywords};
use crate::model::{Acceptance, FindingCode, FindingKeys, Id, Scope};

/// Which findings to accept.
#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "kind", content = "of", rename_all = "kebab-case")]
pub enum FindingChoice {
    /// Those with exactly this [`Finding::key`].
    Key(Acceptance),
    /// Those that this acceptance names, to renew it.
    Acceptance(Id),
    /// Those that have at least these keys.
    #[serde(skip)]
    Named(FindingKeys),
}

/// An acceptance, and whether it still covers a finding.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct AcceptanceReview {
    /// The acceptance's record.
    pub id: Id,
    /// The kind of finding that it accepts.
    pub code: FindingCode,
    /// Its keys, such as `domain CUS, claim role=auditor`.
    pub about: String,
    /// Why the finding was accepted.
    pub reason: String,
    /// How it stands against a check made now.
    pub status: AcceptanceStatus,
    /// Whether it also covers whatever its finding may grow into, until it is renewed.
    pub is_open_ended: bool,
    /// Its scope, in phrases.
    pub covers: Vec<String>,
    /// The messages of the findings that it names.
    pub findings: Vec<String>,
}

/// How an acceptance stands against the findings of a check.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum AcceptanceStatus {
    /// It covers its finding.
    Holds,
    /// Its finding has grown, and counts again.
    Outgrown,
    /// Another acceptance speaks for its finding.
    Replaced,
    /// No finding has its keys.
    Gone,
    /// None was found, but the check is incomplete.
    Unknown,
}

keywords! {
    AcceptanceStatus {
        Holds = "holds", Outgrown = "outgrown", Replaced = "replaced", Gone = "gone",
        Unknown = "unknown"
    }
}

impl Access {
    /// Every acceptance, oldest first, whether or not its finding is still there.
    pub fn acceptances(&self, now: Timestamp) -> Vec<AcceptanceReview> {
        let accepted: Vec<(Id, &Acceptance)> = self.fed.all().collect();
        if accepted.is_empty() {
            return Vec::new();
        }
        let findings = self.findings_for(accepted.iter().map(|&(_, it)| it), now);
        let is_complete = findings.iter().all(|it| it.code != FindingCode::Incomplete);
        let review = |(id, own): (Id, &Acceptance)| {
            let named: Vec<&Finding> = findings.iter().filter(|it| it.is_named_by(own)).collect();
            let status = match named.as_slice() {
                [] if is_complete => AcceptanceStatus::Gone,
                [] => AcceptanceStatus::Unknown,
                all if all.iter().any(|it| it.outgrows == Some(id)) => AcceptanceStatus::Outgrown,
                all if all.iter().any(|it| it.accepted_by == Some(id)) => AcceptanceStatus::Holds,
                _ => AcceptanceStatus::Replaced,
            };
            let lacks_keys = named.iter().any(|it| !own.has_the_keys_of(&it.key));
            AcceptanceReview {
                id,
                code: own.code,
                about: own.keys_text(&|id| self.fed.name_of(id)),
                reason: own.reason.clone(),
                status,
                is_open_ended: own.covers.is_none() && (own.code.can_grow() || lacks_keys),
                covers: own.covers.iter().flat_map(|scope| self.fed.scope_texts(scope)).collect(),
                findings: named.iter().map(|it| it.message.clone()).collect(),
            }
        };
        accepted.into_iter().map(review).collect()
    }

    /// The scope of the escalations or duty conflicts that an acceptance names, if it names any.
    pub(crate) fn scope_for(&self, acceptance: &Acceptance) -> Result<Option<Box<Scope>>> {
        let findings = match acceptance.code {
            FindingCode::Escalation => self.escalations(),
            _ => self.across_borders(Self::duty_conflicts),
        };
        let named: Vec<&Finding> =
            findings.iter().filter(|it| it.is_named_by(acceptance)).collect();
        self.scope_of(&named, super::report::ANY_TIME)
    }

    /// At least one chosen finding, and the others of its code.
    pub(crate) fn chosen(
        &self,
        choice: &FindingChoice,
        now: Timestamp,
    ) -> Result<(Vec<Finding>, Vec<Finding>)> {
        // Each group must name a finding, by any of its members.
        let groups = match choice {
            FindingChoice::Key(key) => vec![vec![key.clone()]],
            FindingChoice::Acceptance(id) => vec![vec![self.fed.require(*id).cloned()?]],
            FindingChoice::Named(keys) => keys.resolve(&self.fed)?,
        };
        let wanted: Vec<&Acceptance> = groups.iter().flatten().collect();
        if wanted.iter().any(|it| it.code == FindingCode::Incomplete) {
            return Err(Error::invalid("an incomplete check cannot be accepted")
                .hint("Simplify what the finding names, so that the check can finish."));
        }
        let mut findings = self.findings_for(wanted.iter().copied(), now);
        findings.retain(|finding| wanted.iter().any(|it| it.code == finding.code));
        let picks = |keys: &Acceptance, finding: &Finding| match choice {
            FindingChoice::Key(_) => keys.has_the_keys_of(&finding.key),
            _ => finding.is_named_by(keys),
        };
        for group in &groups {
            if !group.iter().any(|keys| findings.iter().any(|it| picks(keys, it))) {
                return Err(self.no_such_finding(&group[0], &findings));
            }
        }
        Ok(findings.into_iter().partition(|it| wanted.iter().any(|keys| picks(keys, it))))
    }

    fn no_such_finding(&self, wanted: &Acceptance, there: &[Finding]) -> Error {
        let about = |keys: &Acceptance| keys.keys_text(&|id| self.fed.name_of(id));
        let message = format!("there is no {} finding for {}", wanted.code.word(), about(wanted));
        let there = listing(there.iter().map(|it| format!("`{}`", about(&it.key))), 5);
        Error::new(ErrorCode::Unknown, message).hint(match there.is_empty() {
            true => "Only what a check reports now can be accepted.".to_owned(),
            false => format!("A check reports one for {there}."),
        })
    }

    /// A check without the indirect denials that none of these keys can name.
    fn findings_for<'a>(
        &self,
        keys: impl Iterator<Item = &'a Acceptance>,
        now: Timestamp,
    ) -> Vec<Finding> {
        let denials = keys.filter(|it| it.code == FindingCode::IndirectDenial);
        let services: Vec<Option<Id>> = denials.map(|it| it.service).collect();
        self.check_for(|id| services.iter().any(|it| it.is_none_or(|it| it == id)), now).findings
    }

    pub(crate) fn scope_of(
        &self,
        findings: &[&Finding],
        now: Timestamp,
    ) -> Result<Option<Box<Scope>>> {
        if !findings.iter().any(|finding| finding.code.can_grow()) {
            return Ok(None);
        }
        let mut all = super::extent::Extent::default();
        for finding in findings {
            let extent = self.extent_of(finding, now).map_err(|TooComplex| {
                let message = "a search for all whom this finding concerns hit a limit";
                Error::new(ErrorCode::TooLarge, message).hint(
                    "Use fewer rows with several conditions on the way to it, then accept it.",
                )
            })?;
            all.holders.extend(extent.holders);
            all.rows.extend(extent.rows);
            all.members.extend(extent.members);
            all.details.extend(extent.details);
        }
        dedupe(&mut all.holders);
        dedupe(&mut all.members);
        dedupe(&mut all.details);
        Ok(Some(Box::new(all.into_scope(&self.fed))))
    }
}
