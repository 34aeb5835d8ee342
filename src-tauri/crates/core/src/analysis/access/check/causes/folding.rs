//! Keeping a list of causes short where the same mistake is made in many places.

use std::collections::BTreeMap;

use serde::Serialize;

use super::cause::Cause;
use crate::contract::Severity;
use crate::model::FindingCode;

/// The causes of one code and severity that are not among the [`leading`] ones.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct LikeCauses {
    /// That of each.
    pub severity: Severity,
    /// That of each.
    pub code: FindingCode,
    /// How many there are.
    pub causes: usize,
    /// How many findings belong to at least one of them.
    pub findings: usize,
}

/// The first `each` causes of every code and severity, in their order, and the rest in numbers.
pub fn leading(causes: &[Cause], each: usize) -> (Vec<&Cause>, Vec<LikeCauses>) {
    let mut kinds: BTreeMap<(Severity, FindingCode), (usize, Vec<usize>)> = BTreeMap::new();
    let leads = |cause: &&Cause| {
        let (seen, findings) = kinds.entry((cause.severity, cause.code)).or_default();
        // There is at most one of several rows, and it may stand for most of the errors.
        *seen += usize::from(!cause.is_joint);
        let is_shown = *seen <= each || cause.is_joint;
        findings.extend(cause.members.iter().filter(|_| !is_shown));
        is_shown
    };
    let shown = causes.iter().filter(leads).collect();
    let folded = |((severity, code), (seen, mut findings)): (_, (usize, Vec<usize>))| {
        findings.sort_unstable();
        findings.dedup();
        (seen > each).then(|| LikeCauses {
            severity,
            code,
            causes: seen - each,
            findings: findings.len(),
        })
    };
    (shown, kinds.into_iter().filter_map(folded).collect())
}
