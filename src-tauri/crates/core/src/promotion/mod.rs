//! Restates a contract's requirements in federated attributes. No I/O.
//!
//! `docs/promotion.md` gives the rules.

mod claims;
mod imported;
mod issuer;
mod leaks;
mod markup;
mod restate;
mod secrets;
mod splice;
mod warnings;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use serde::Serialize;

pub(crate) use self::claims::claim_namespace;
pub(crate) use self::leaks::leaks_in;
use self::leaks::{Demanded, LocalNames};
use self::markup::Markup;
pub(crate) use self::restate::Vocabulary;
pub use self::restate::{FederatedClaim, Restated};
use self::splice::Splice;
use crate::contract::{Contract, Reading};
use crate::logic::Program;
use crate::model::{Domain, Federation, Id, Service};
use crate::text::Lines;
use crate::{Diagnostic, Error, ErrorCode, Result};

/// Promotes the services of one federation, sharing the work between them and between threads.
pub struct Promoter<'a> {
    fed: &'a Federation,
    program: Program,
    domains: FxHashMap<Id, OnceLock<(Vocabulary<'a>, LocalNames)>>,
}

/// The result, or as much of it as can be shown if it is blocked.
#[derive(Debug)]
#[non_exhaustive]
pub struct Promotion {
    pub service: Id,
    pub contract: Arc<Contract>,
    /// The root comes first. Empty if the contract cannot be read.
    pub files: Vec<PromotedFile>,
    /// By file, then by position.
    pub changes: Vec<Change>,
    /// Errors first.
    pub diagnostics: Vec<Diagnostic>,
    /// What each of the contract's tokens becomes.
    pub tokens: Vec<Restated>,
}

#[derive(Debug)]
pub struct PromotedFile {
    original: crate::contract::File,
    /// `None` if nothing in it changes.
    text: Option<String>,
    lines: OnceLock<Lines>,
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

/// A promotion that nothing blocks. Only this can be saved.
#[derive(Debug, Clone, Copy)]
pub struct Promoted<'a>(&'a Promotion);

impl<'a> Promoter<'a> {
    pub fn new(fed: &'a Federation) -> Self {
        let owners = fed.all::<Domain>().map(|(id, _)| id).chain([Id::SETTINGS]);
        let domains = owners.map(|id| (id, OnceLock::new())).collect();
        Self { fed, program: Program::of(fed), domains }
    }

    /// Fails only if there is no such service or it has no contract. All else is a diagnostic.
    pub fn promote(&self, id: Id) -> Result<Promotion> {
        let service = self.fed.require::<Service>(id)?;
        let contract = self.fed.require_contract(id)?;
        let mut promotion = Promotion {
            service: id,
            contract: contract.clone(),
            files: Vec::new(),
            changes: Vec::new(),
            diagnostics: Vec::new(),
            tokens: Vec::new(),
        };
        if let Err(error) =
            contract.reading().and_then(|reading| self.rewrite(service, reading, &mut promotion))
        {
            promotion.diagnostics.push(error.into());
        }
        promotion.diagnostics.sort_by_key(|diagnostic| diagnostic.severity);
        Ok(promotion)
    }

    fn rewrite(
        &self,
        service: &Service,
        reading: &Reading,
        promotion: &mut Promotion,
    ) -> Result<()> {
        let words = |owner: Id| -> Result<_> {
            let known = self.domains.get(&owner);
            let known = known.ok_or_else(|| Error::invalid("the service has no domain"))?;
            Ok(known
                .get_or_init(|| (Vocabulary::of(self.fed, owner), LocalNames::of(self.fed, owner))))
        };
        let (vocabulary, names) = (&words(service.vocabulary())?.0, &words(service.domain)?.1);
        let (requirements, settings) = (&reading.requirements, self.fed.settings());
        let Promotion { files, changes, diagnostics, tokens, .. } = promotion;
        diagnostics.extend(requirements.diagnostics.iter().cloned());
        tokens.extend(
            requirements
                .tokens
                .iter()
                .map(|token| vocabulary.restate(&self.program, service, token, diagnostics)),
        );
        let demanded = Demanded::of(service, &requirements.tokens, tokens);
        for (index, file) in reading.files.iter().enumerate() {
            let document = &file.parsed()?.document;
            let markup = Markup::of(document);
            let mut splices: Vec<Splice> = secrets::remove(&markup);
            for (token, restated) in requirements.tokens.iter().zip(tokens.iter()) {
                if token.at.file != index {
                    continue;
                }
                let element = document.element(token.at.node);
                diagnostics.extend(secrets::hides(element, token));
                if restated.is_promoted && service.imported.is_none() {
                    let mut gained = Vec::new();
                    splices.extend(issuer::rewrite(&markup, element, token, settings, &mut gained));
                    splices.extend(claims::rewrite(
                        &markup,
                        element,
                        token,
                        restated,
                        settings,
                        &mut gained,
                    ));
                    splices.extend(markup.prepend(element, gained));
                }
            }
            let first = changes.len();
            let text = splice::apply(&document.text, splices, index, changes);
            let promoted = PromotedFile { original: file.clone(), text, lines: OnceLock::new() };
            diagnostics.extend(names.leaks(&promoted, &changes[first..], &demanded));
            diagnostics.extend(secrets::leftovers(&promoted));
            files.push(promoted);
        }
        diagnostics.extend(warnings::about_tokens(
            &self.program,
            self.fed,
            service,
            requirements,
            tokens,
        ));
        diagnostics.extend(warnings::about_files(reading, files));
        Ok(())
    }
}

impl Promotion {
    pub fn is_blocked(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::blocks)
    }

    pub fn checked(&self) -> Result<Promoted<'_>> {
        let Some(block) = self.diagnostics.iter().find(|diagnostic| diagnostic.blocks()) else {
            return Ok(Promoted(self));
        };
        let error =
            Error::new(ErrorCode::Blocked, format!("the promotion is blocked: {}", block.message));
        Err(Error { hint: block.hint.clone(), place: block.place.clone().map(Box::new), ..error })
    }
}

impl<'a> Promoted<'a> {
    /// The root comes first.
    pub fn files(self) -> &'a [PromotedFile] {
        &self.0.files
    }
}

impl PromotedFile {
    /// Relative, with `/`; the same as the original's.
    pub fn path(&self) -> &str {
        &self.original.path
    }

    pub fn is_changed(&self) -> bool {
        self.text.is_some()
    }

    pub fn original_text(&self) -> &str {
        self.original.parsed().map_or("", |parsed| &parsed.document.text)
    }

    pub fn text(&self) -> &str {
        self.text.as_deref().unwrap_or_else(|| self.original_text())
    }

    /// The line at which a change starts in the original, and in the promoted text.
    pub fn lines_of(&self, change: &Change) -> (u32, u32) {
        // A removed line takes the line end before it along.
        let start = |text: &str, range: &Range<usize>| {
            range.end - text.get(range.clone()).map_or(0, |part| part.trim_start().len())
        };
        let before = self.original.parsed().map_or(0, |parsed| {
            parsed.document.lines().line(start(self.original_text(), &change.before))
        });
        (before, self.lines().line(start(self.text(), &change.after)))
    }

    pub(crate) fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::of(self.text()))
    }

    pub fn original_bytes(&self) -> &[u8] {
        self.original.source.bytes()
    }

    /// In the original's encoding.
    pub fn bytes(&self) -> Vec<u8> {
        match (&self.text, self.original.parsed()) {
            (Some(text), Ok(parsed)) => parsed.document.encoding.encode(text),
            _ => self.original_bytes().to_vec(),
        }
    }
}
