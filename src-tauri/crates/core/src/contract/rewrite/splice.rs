//! Edits to a text, applied so that everything outside them stays.

use std::ops::Range;

use serde::Serialize;

use crate::base::Id;

pub(crate) struct Splice {
    pub range: Range<usize>,
    pub text: String,
    pub kind: ChangeKind,
    pub summary: String,
    pub rows: Vec<Id>,
}

impl Splice {
    pub fn new(
        kind: ChangeKind,
        summary: impl Into<String>,
        (range, text): (Range<usize>, String),
    ) -> Self {
        Self { range, text, kind, summary: summary.into(), rows: Vec::new() }
    }
}

/// The new text, or `None` if it is the same. A splice inside what another removes is moot.
pub(crate) fn apply(
    original: &str,
    mut splices: Vec<Splice>,
    file: usize,
    changes: &mut Vec<Change>,
) -> Option<String> {
    splices.retain(|splice| original[splice.range.clone()] != splice.text);
    if splices.is_empty() {
        return None;
    }
    // At one position: insertions in the order given, then the longest replacement.
    splices.sort_by_key(|splice| {
        (splice.range.start, !splice.range.is_empty(), std::cmp::Reverse(splice.range.end))
    });
    let mut text = String::with_capacity(
        original.len() + splices.iter().map(|splice| splice.text.len()).sum::<usize>(),
    );
    let mut copied = 0;
    for Splice { range, text: new, kind, summary, rows } in splices {
        if range.start < copied {
            continue;
        }
        text.push_str(&original[copied..range.start]);
        let after = text.len()..text.len() + new.len();
        text.push_str(&new);
        copied = range.end;
        changes.push(Change { kind, summary, rows, file, before: range, after });
    }
    text.push_str(&original[copied..]);
    Some(text)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum ChangeKind {
    Claim,
    Dialect,
    Issuer,
    Secret,
    Address,
    Import,
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Change {
    pub kind: ChangeKind,
    pub summary: String,
    /// The rows that caused it.
    pub rows: Vec<Id>,
    /// An index into [`Promotion::files`].
    pub file: usize,
    /// Offsets into [`PromotedFile::original_text`].
    pub before: Range<usize>,
    /// Offsets into [`PromotedFile::text`].
    pub after: Range<usize>,
}
