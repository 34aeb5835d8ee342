//! A promotion, laid out for the side-by-side view.

use std::ops::Range;

use serde::Serialize;

use super::requirements::{OperationPreview, TokenPreview, operations, token_preview};
use crate::analysis::promotion::{Promoter, Remark, Vocabulary, remarks};
use crate::base::Result;
use crate::base::text::Lines;
use crate::contract::{ChangeKind, Diagnostic};
use crate::model::{Federation, Id, Service};

/// A promotion, laid out to show the original and the promoted files side by side.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Preview {
    /// Whether some diagnostic forbids saving or publishing it.
    pub is_blocked: bool,
    /// Errors first.
    pub diagnostics: Vec<Diagnostic>,
    /// The same, each said once with all its places.
    pub remarks: Vec<Remark>,
    /// The root comes first.
    pub files: Vec<PreviewFile>,
    /// By file, then by position.
    pub changes: Vec<PreviewChange>,
    /// Operations with the same requirements are listed together.
    pub operations: Vec<OperationPreview>,
    /// In the order that `operations` counts them.
    pub tokens: Vec<TokenPreview>,
    /// Whether a promoted token names no claim, so that `state_rules` is worth offering.
    pub has_token_without_claims: bool,
}

/// One file of a contract, before and after its promotion. A line of either text ends at LF, CRLF
/// or CR.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PreviewFile {
    /// Its path in the promoted contract.
    pub path: String,
    /// Another than `path` if the file moves to where its import looks for it.
    pub original_path: String,
    /// Its text before the promotion.
    pub original: String,
    /// `None` if it is the same.
    pub promoted: Option<String>,
}

/// One change of a promotion, with its place in both texts.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PreviewChange {
    /// The sort of change.
    pub kind: ChangeKind,
    /// The change, in words.
    pub summary: String,
    /// The mapping rows behind it.
    pub rows: Vec<Id>,
    /// An index into [`Preview::files`].
    pub file: usize,
    /// Empty for an insertion.
    pub before: Span,
    /// Empty for a removal.
    pub after: Span,
}

/// A stretch of a text. The end is excluded.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Span {
    /// The first character.
    pub start: Position,
    /// Just after the last one.
    pub end: Position,
}

/// A place in a text, as editors count.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Position {
    /// From 1.
    pub line: u32,
    /// From 0, in UTF-16 units.
    pub column: u32,
}

/// Promotes a service, to look at. Fails only if there is no such service or it has no contract.
pub fn preview(fed: &Federation, service: Id) -> Result<Preview> {
    let promotion = Promoter::new(fed).promote(service)?;
    let lines: Vec<_> = promotion
        .files
        .iter()
        .map(|file| (Lines::of(file.original_text()), Lines::of(file.text())))
        .collect();
    let changes = promotion.changes.iter().map(|change| {
        let (file, (original, promoted)) = (&promotion.files[change.file], &lines[change.file]);
        PreviewChange {
            kind: change.kind,
            summary: change.summary.clone(),
            rows: change.rows.clone(),
            file: change.file,
            before: span(file.original_text(), original, &change.before),
            after: span(file.text(), promoted, &change.after),
        }
    });
    let files = promotion.files.iter().map(|file| PreviewFile {
        path: file.path().to_owned(),
        original_path: file.original_path().to_owned(),
        original: file.original_text().to_owned(),
        promoted: file.is_changed().then(|| file.text().to_owned()),
    });
    let requirements = promotion.contract.requirements().ok();
    let service = fed.require::<Service>(service)?;
    let vocabulary = Vocabulary::of(fed, service.vocabulary());
    let tokens = requirements.iter().flat_map(|all| &all.tokens).zip(&promotion.tokens);
    let has_token_without_claims = service.imported.is_none()
        && tokens.clone().any(|(token, restated)| restated.is_promoted && token.claims.is_empty());
    let tokens: Vec<_> =
        tokens.map(|(token, restated)| token_preview(fed, &vocabulary, token, restated)).collect();
    Ok(Preview {
        is_blocked: promotion.is_blocked(),
        files: files.collect(),
        changes: changes.collect(),
        operations: requirements
            .map(|requirements| operations(requirements, &tokens, Some(service)))
            .unwrap_or_default(),
        tokens,
        has_token_without_claims,
        remarks: remarks(&promotion.diagnostics),
        diagnostics: promotion.diagnostics,
    })
}

fn span(text: &str, lines: &Lines, range: &Range<usize>) -> Span {
    let [start, end] = [range.start, range.end].map(|offset| {
        let (line, column) = lines.position(text, offset);
        Position { line, column }
    });
    Span { start, end }
}
