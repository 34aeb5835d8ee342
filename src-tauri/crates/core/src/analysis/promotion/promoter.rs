//! Promotes the services of one federation.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::restate::Vocabulary;
use super::rules::{Action, RuleNeeds};
use super::warnings;
use crate::analysis::logic::Program;
use crate::base::{Error, ErrorCode, Result};
use crate::contract::{
    Change, Contract, Demanded, Diagnostic, LocalNames, PromotedFile, RestatedToken, Rewrite,
    TokenIssuer,
};
use crate::model::{Domain, Federation, Id, Service, Settings};

/// Promotes the services of one federation, sharing the work between them and between threads.
pub struct Promoter<'a> {
    pub(crate) fed: &'a Federation,
    pub(super) program: Program,
    domains: FxHashMap<Id, OnceLock<(Vocabulary<'a>, LocalNames)>>,
}

/// A service's contract, restated in federated attributes. If it is blocked, as much of it as can
/// be shown.
#[derive(Debug)]
#[non_exhaustive]
pub struct Promotion {
    /// The service whose contract it is.
    pub service: Id,
    /// The original.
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
    /// Compiles the federation's rows, so keep it for several services.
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
        if let Err(error) = self.rewrite(service, &mut promotion) {
            promotion.diagnostics.push(error.into());
        }
        promotion.diagnostics.sort_by_key(|diagnostic| diagnostic.severity);
        Ok(promotion)
    }

    pub(crate) fn rewrite(&self, service: &Service, promotion: &mut Promotion) -> Result<()> {
        let Promotion { contract, files, changes, diagnostics, tokens, .. } = promotion;
        let requirements = contract.requirements()?;
        let words = |owner: Id| -> Result<_> {
            let known = self.domains.get(&owner);
            let known = known.ok_or_else(|| Error::invalid("the service has no domain"))?;
            Ok(known
                .get_or_init(|| (Vocabulary::of(self.fed, owner), local_names(self.fed, owner))))
        };
        let (vocabulary, names) = (&words(service.vocabulary())?.0, &words(service.domain)?.1);
        diagnostics.extend(requirements.diagnostics.iter().cloned());
        for token in &requirements.tokens {
            tokens.push(vocabulary.restate(&self.program, service, token, diagnostics));
        }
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
        let public_address = |address: &str| service.public_address(address);
        let rewrite = Rewrite {
            tokens,
            issuer: issuer_of(self.fed),
            is_own: service.imported.is_none(),
            public_addresses: (!service.public_addresses.is_empty()).then_some(&public_address),
            local_names: names,
            demanded: Demanded::of(&requirements.tokens, tokens, |token| service.keeps(token)),
        };
        contract.splice(&rewrite, files, changes, diagnostics)?;
        let about =
            warnings::PromotionContext { fed: self.fed, service, requirements, tokens, actions };
        diagnostics.extend(about.warnings(&needs));
        diagnostics.extend(contract.broken_by(files)?);
        Ok(())
    }
}

fn issuer_of(fed: &Federation) -> TokenIssuer<'_> {
    let Settings { token_service, metadata, dialect, .. } = fed.settings();
    TokenIssuer { token_service, metadata: metadata.as_deref(), dialect }
}

fn local_names(fed: &Federation, domain: Id) -> LocalNames {
    let uris = |owner| fed.attributes_of(owner).map(|(_, attribute)| &attribute.uri);
    let issuers = fed.token_services_of(domain);
    LocalNames::new(uris(Some(domain)), issuers, uris(None).chain([&fed.settings().token_service]))
}

/// What is the domain's own today in a contract that was promoted earlier.
pub(crate) fn leaks_in(
    fed: &Federation,
    domain: Id,
    contract: &Contract,
) -> Result<Vec<Diagnostic>> {
    contract.leaks(&local_names(fed, domain), &issuer_of(fed))
}

impl Promotion {
    /// Whether some diagnostic forbids saving or publishing it.
    pub fn is_blocked(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::blocks)
    }

    /// The promotion as one that can be saved. Fails with the first diagnostic that blocks it.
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
