//! How two contracts differ, and whether that can turn away callers of the older one.

use super::difference::ContractDifference;
use super::whole::Contract;
use crate::base::text::dedupe;

/// Those that can turn callers away come first. Empty only if the files are the same.
pub fn differences(old: &Contract, new: &Contract) -> Vec<ContractDifference> {
    let mut differences = compare(old, new, true);
    if differences.is_empty() && old != new {
        let text = "in the files, only documentation, comments, order or layout differ";
        differences.push(ContractDifference::harmless(text));
    }
    dedupe(&mut differences);
    differences.sort_by_key(|difference| !difference.can_turn_away);
    differences
}

/// Only what tokens must be and carry, where that can turn callers away.
pub(crate) fn stricter_tokens(old: &Contract, new: &Contract) -> Vec<ContractDifference> {
    let mut differences = compare(old, new, false);
    differences.retain(|difference| difference.can_turn_away);
    differences
}

fn compare(old: &Contract, new: &Contract, whole: bool) -> Vec<ContractDifference> {
    if old == new {
        return Vec::new();
    }
    let compared = || old.kind().differences(old.reading()?, new.reading()?, whole);
    compared().unwrap_or_else(|error| {
        vec![ContractDifference::breaking(format!("the two cannot be compared: {error}"))]
    })
}
