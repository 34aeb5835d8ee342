//! A promotion, laid out for the side-by-side view.

use std::ops::Range;

use serde::Serialize;

use crate::contract::{Alternatives, Requirements, Token, short_name};
use crate::model::{Federation, Id, Service};
use crate::promotion::{ChangeKind, Promoter, Restated, Vocabulary};
use crate::text::Lines;
use crate::{Diagnostic, Result};

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Preview {
    pub is_blocked: bool,
    pub diagnostics: Vec<Diagnostic>,
    /// The root comes first.
    pub files: Vec<PreviewFile>,
    /// By file, then by position.
    pub changes: Vec<PreviewChange>,
    /// Operations with the same requirements are listed together.
    pub operations: Vec<OperationPreview>,
    /// In the order that `operations` counts them.
    pub tokens: Vec<TokenPreview>,
}

/// A line of either text ends at LF, CRLF or CR.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PreviewFile {
    pub path: String,
    pub original: String,
    /// `None` if it is the same.
    pub promoted: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PreviewChange {
    pub kind: ChangeKind,
    pub summary: String,
    pub rows: Vec<Id>,
    pub file: usize,
    /// Empty for an insertion.
    pub before: Span,
    /// Empty for a removal.
    pub after: Span,
}

/// The end is excluded.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Span {
    pub start: Position,
    pub end: Position,
}

/// Lines count from 1; columns from 0, in UTF-16 units.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct OperationPreview {
    /// Empty for a contract with no operations: this then holds for any call.
    pub names: Vec<String>,
    /// A caller needs every token of one of these, over all ports.
    pub alternatives: Alternatives,
    /// The same in a sentence.
    pub before: String,
    pub after: String,
}

/// A token in plain words, such as `a token from … with role and optionally country`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TokenPreview {
    pub before: String,
    pub after: String,
    pub is_promoted: bool,
}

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
        original: file.original_text().to_owned(),
        promoted: file.is_changed().then(|| file.text().to_owned()),
    });
    let requirements = promotion.contract.requirements().ok();
    let vocabulary = Vocabulary::of(fed, fed.require::<Service>(service)?.vocabulary());
    let tokens = requirements.iter().flat_map(|all| &all.tokens).zip(&promotion.tokens);
    let tokens: Vec<_> =
        tokens.map(|(token, restated)| token_preview(fed, &vocabulary, token, restated)).collect();
    Ok(Preview {
        is_blocked: promotion.is_blocked(),
        files: files.collect(),
        changes: changes.collect(),
        operations: requirements
            .map(|requirements| operations(requirements, &tokens))
            .unwrap_or_default(),
        tokens,
        diagnostics: promotion.diagnostics,
    })
}

/// What each operation of a promoted contract needs, in `before`.
pub(crate) fn needs_in_words(
    fed: &Federation,
    requirements: &Requirements,
) -> Vec<OperationPreview> {
    let vocabulary = Vocabulary::of(fed, Id::SETTINGS);
    let words = |token: &Token| {
        let before = own_words(fed, &vocabulary, token);
        TokenPreview { after: before.clone(), before, is_promoted: true }
    };
    operations(requirements, &Vec::from_iter(requirements.tokens.iter().map(words)))
}

fn span(text: &str, lines: &Lines, range: &Range<usize>) -> Span {
    let [start, end] = [range.start, range.end].map(|offset| {
        let (line, column) = lines.position(text, offset);
        Position { line, column }
    });
    Span { start, end }
}

fn token_preview(
    fed: &Federation,
    vocabulary: &Vocabulary,
    token: &Token,
    restated: &Restated,
) -> TokenPreview {
    let (name, before) =
        (|uri| claim_name(fed, vocabulary, uri), own_words(fed, vocabulary, token));
    if !restated.is_promoted {
        return TokenPreview { after: before.clone(), before, is_promoted: false };
    }
    let federated = restated
        .claims
        .iter()
        .map(|claim| (claim.name.clone(), claim.value.as_deref(), claim.optional));
    let unmapped = restated.blocking().map(|index| &token.claims[index]);
    let claims = federated
        .chain(unmapped.map(|claim| (format!("{} (not mapped)", name(&claim.uri)), None, false)));
    TokenPreview {
        before,
        after: token_words(Some(&fed.settings().token_service), claims),
        is_promoted: true,
    }
}

fn claim_name(fed: &Federation, vocabulary: &Vocabulary, uri: &str) -> String {
    vocabulary.attribute(uri).map_or_else(|| short_name(uri).to_owned(), |id| fed.name_of(id))
}

fn own_words(fed: &Federation, vocabulary: &Vocabulary, token: &Token) -> String {
    let claims = token.claims.iter();
    token_words(
        token.named_issuer(),
        claims.map(|it| (claim_name(fed, vocabulary, &it.uri), it.value.as_deref(), it.optional)),
    )
}

fn token_words<'a>(
    issuer: Option<&str>,
    claims: impl Iterator<Item = (String, Option<&'a str>, bool)>,
) -> String {
    let (mut mandatory, mut optional) = (Vec::new(), Vec::new());
    for (name, value, is_optional) in claims {
        let words = value.map_or_else(|| name.clone(), |value| format!("{name}={value}"));
        if is_optional { &mut optional } else { &mut mandatory }.push(words);
    }
    let mut words =
        issuer.map_or_else(|| "a token".to_owned(), |issuer| format!("a token from {issuer}"));
    if !mandatory.is_empty() {
        words += &format!(" with {}", mandatory.join(", "));
    }
    if !optional.is_empty() {
        words += &format!(" (optional: {})", optional.join(", "));
    }
    words
}

fn operations(requirements: &Requirements, tokens: &[TokenPreview]) -> Vec<OperationPreview> {
    let is_known = !requirements.diagnostics.iter().any(Diagnostic::blocks);
    let describe = |names, alternatives: Alternatives| {
        let sentence = |words: fn(&TokenPreview) -> &str| {
            let one = |needed: &Vec<usize>| match needed.as_slice() {
                [] => "no issued token".to_owned(),
                _ => needed
                    .iter()
                    .map(|&token| words(&tokens[token]))
                    .collect::<Vec<_>>()
                    .join(" and "),
            };
            let mut all: Vec<String> = alternatives.iter().map(one).collect();
            crate::text::dedupe(&mut all);
            match (all.is_empty(), is_known) {
                (true, true) => "nothing can meet its policy".to_owned(),
                (true, false) => "unknown".to_owned(),
                (false, true) => all.join("; or "),
                (false, false) => format!("{}, as far as is known", all.join("; or ")),
            }
        };
        let (before, after) = (sentence(|token| &token.before), sentence(|token| &token.after));
        OperationPreview { names, alternatives, before, after }
    };
    if requirements.operations.is_empty() {
        return vec![describe(Vec::new(), requirements.general.clone())];
    }
    let mut groups: Vec<OperationPreview> = Vec::new();
    for operation in &requirements.operations {
        let alternatives = operation.alternatives();
        match groups.iter_mut().find(|group| group.alternatives == alternatives) {
            Some(group) => group.names.push(operation.name.clone()),
            None => groups.push(describe(vec![operation.name.clone()], alternatives)),
        }
    }
    groups
}
