//! Restates a contract's requirements in federated attributes. No I/O.
//!
//! `docs/promotion.md` gives the rules.

mod addresses;
mod claims;
mod imported;
mod issuer;
mod leaks;
mod markup;
mod placing;
mod reread;
mod restate;
mod rules;
mod secrets;
mod splice;
mod telltales;
mod warnings;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use serde::Serialize;

pub(crate) use self::claims::claim_namespace;
pub(crate) use self::leaks::leaks_in;
use self::leaks::{Demanded, LocalNames};
use self::markup::Markup;
pub use self::restate::{FederatedClaim, Restated};
pub(crate) use self::restate::{Vocabulary, atoms_for};
use self::rules::{Action, RuleNeeds};
use self::splice::Splice;
use crate::contract::{Contract, File, Reading, Source};
use crate::logic::Program;
use crate::model::{Domain, Federation, Id, Service};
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
    /// The files, read as a contract.
    result: Option<Arc<Contract>>,
}

#[derive(Debug)]
pub struct PromotedFile {
    original: File,
    /// The original itself, if nothing in it changes.
    result: File,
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
            result: None,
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
        let Promotion { files, changes, diagnostics, tokens, result, .. } = promotion;
        diagnostics.extend(requirements.diagnostics.iter().cloned());
        tokens.extend(
            requirements
                .tokens
                .iter()
                .map(|token| vocabulary.restate(&self.program, service, token, diagnostics)),
        );
        let actions = Action::all(self.fed, service, requirements);
        let needs = RuleNeeds::of(&self.program, service);
        for (index, restated) in tokens.iter_mut().enumerate().filter(|(_, it)| it.is_promoted) {
            let token = &requirements.tokens[index];
            if service.state_rules {
                let under = Vec::from_iter(actions.iter().filter(|it| it.asks_for(index)));
                vocabulary.state(&self.program, token, needs.sets_for(&under), restated);
            }
            vocabulary.also_request(service, token, restated);
        }
        diagnostics.extend(warnings::about_uris(service, &requirements.tokens, tokens));
        let demanded = Demanded::of(service, &requirements.tokens, tokens);
        let is_own = service.imported.is_none();
        let placed = match is_own {
            true => placing::paths(reading),
            false => reading.files.iter().map(|file| file.path.clone()).collect(),
        };
        diagnostics.extend(placing::notes(reading, &placed));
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
                if restated.is_promoted && is_own {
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
            if is_own {
                splices.extend(addresses::rewrite(service, reading, tokens, &placed, index));
            }
            let first = changes.len();
            let text = splice::apply(&document.text, splices, index, changes);
            let promoted = PromotedFile::of(file, &placed[index], text)?;
            diagnostics.extend(names.leaks(&promoted.result, &changes[first..], &demanded));
            diagnostics.extend(leaks::of_any_owner(&promoted.result, settings));
            files.push(promoted);
        }
        let promoted = Contract::of(files.iter().map(|file| file.result.clone()).collect())?;
        if (!changes.is_empty() || files.iter().any(|it| it.path() != it.original_path()))
            && !diagnostics.iter().any(Diagnostic::blocks)
        {
            diagnostics.extend(reread::check(requirements, tokens, settings, &promoted));
        }
        *result = Some(Arc::new(promoted));
        let about = warnings::About { fed: self.fed, service, requirements, tokens, actions };
        diagnostics.extend(about.warnings(&needs));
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

    pub(crate) fn contract(self) -> Result<Arc<Contract>> {
        self.0.result.clone().ok_or_else(|| Error::invalid("the promotion has no files"))
    }
}

impl PromotedFile {
    /// `text` is `None` if nothing changes.
    fn of(original: &File, path: &str, text: Option<String>) -> Result<Self> {
        let mut result = File { path: path.to_owned(), source: original.source.clone() };
        if let Some(text) = text {
            result.source = Arc::new(Source::of_text(text, &original.parsed()?.document.encoding));
            result.parsed()?;
        }
        Ok(Self { original: original.clone(), result })
    }

    /// Relative, with `/`: the original's, unless an import looks for it elsewhere.
    pub fn path(&self) -> &str {
        &self.result.path
    }

    pub fn original_path(&self) -> &str {
        &self.original.path
    }

    pub fn is_changed(&self) -> bool {
        !Arc::ptr_eq(&self.original.source, &self.result.source)
    }

    pub fn original_text(&self) -> &str {
        self.original.parsed().map_or("", |parsed| &parsed.document.text)
    }

    pub fn text(&self) -> &str {
        self.result.parsed().map_or("", |parsed| &parsed.document.text)
    }

    /// The line at which a change starts in the original, and in the promoted text.
    pub fn lines_of(&self, change: &Change) -> (u32, u32) {
        let line = |file: &File, range: &Range<usize>| {
            let Ok(parsed) = file.parsed() else { return 0 };
            // A removed line takes the line end before it along.
            let part = parsed.document.text.get(range.clone()).unwrap_or_default();
            parsed.document.lines().line(range.end - part.trim_start().len())
        };
        (line(&self.original, &change.before), line(&self.result, &change.after))
    }

    pub fn original_bytes(&self) -> &[u8] {
        self.original.source.bytes()
    }

    /// In the original's encoding.
    pub fn bytes(&self) -> Vec<u8> {
        self.result.source.bytes().to_vec()
    }
}
