//! Promotes the services of one federation.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::restate::Vocabulary;
use super::rules::{Action, RuleNeeds};
use super::warnings;
use crate::analysis::logic::Program;
use crate::base::{Error, ErrorCode, Result};
use crate::contract::rewrite::{leaks, placing, reread, splice};
use crate::contract::wsdl::rewrite::{abridged, addresses, claims, issuer, secrets};
use crate::contract::{
    Change, Contract, Demanded, Diagnostic, LocalNames, Markup, ParsedContract, PromotedFile,
    RestatedToken, Splice, TokenRequirement,
};
use crate::model::{Domain, Federation, Id, Service, Settings};

/// Promotes the services of one federation, sharing the work between them and between threads.
pub struct Promoter<'a> {
    pub(crate) fed: &'a Federation,
    pub(super) program: Program,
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
    pub tokens: Vec<RestatedToken>,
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

    pub(crate) fn rewrite(
        &self,
        service: &Service,
        reading: &ParsedContract,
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
        let mut results = Vec::new();
        for (index, file) in reading.files.iter().enumerate() {
            let document = &file.parsed()?.document;
            let markup = Markup::of(document);
            let mut splices: Vec<Splice> = secrets::remove(&markup);
            let all = requirements.tokens.iter().zip(tokens.iter());
            for (token, restated) in all.filter(|(token, _)| token.at.file == index) {
                diagnostics.extend(secrets::hides(document.element(token.at.node), token));
                if restated.is_promoted && is_own {
                    splices.extend(token_splices(&markup, token, restated, settings));
                }
            }
            if is_own {
                splices.extend(addresses::rewrite(service, reading, tokens, &placed, index));
            }
            let first = changes.len();
            let text = splice::apply(&document.text, splices, index, changes);
            let promoted = PromotedFile::of(file, &placed[index], text);
            let result = abridged::of(&promoted, &changes[first..], reading)?;
            diagnostics.extend(names.leaks(&promoted, &changes[first..], &demanded));
            diagnostics.extend(leaks::of_any_owner(&promoted, &result, settings));
            files.push(promoted);
            results.push(result);
        }
        let differs =
            |file: &PromotedFile| file.is_changed() || file.path() != file.original_path();
        if files.iter().any(differs) && !diagnostics.iter().any(Diagnostic::blocks) {
            let result = Contract::of(results)?;
            diagnostics.extend(reread::check(requirements, tokens, settings, &result));
        }
        let about =
            warnings::PromotionContext { fed: self.fed, service, requirements, tokens, actions };
        diagnostics.extend(about.warnings(&needs));
        diagnostics.extend(warnings::about_files(reading, files));
        Ok(())
    }
}

fn token_splices(
    markup: &Markup,
    token: &TokenRequirement,
    restated: &RestatedToken,
    settings: &Settings,
) -> Vec<Splice> {
    let (element, mut gained) = (markup.document.element(token.at.node), Vec::new());
    let mut splices = issuer::rewrite(markup, element, token, settings, &mut gained);
    splices.extend(claims::rewrite(markup, element, token, restated, settings, &mut gained));
    splices.extend(markup.prepend(element, gained));
    splices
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
