//! Contracts whose claims nothing yields, or whose requirements are unknown.

use rustc_hash::FxHashMap;

use super::finding::Finding;
use crate::analysis::access::engine::Access;
use crate::analysis::logic::TooComplex;
use crate::analysis::promotion::Vocabulary;
use crate::contract::{ClaimRequirement, Requirements};
use crate::model::{Acceptance, Attribute, FindingCode, Id, Service, Term};

impl Access {
    pub(super) fn contract_findings(&self, is_wanted: impl Fn(Id) -> bool) -> Vec<Finding> {
        let mut vocabularies = FxHashMap::default();
        let mut findings = Vec::new();
        for (id, service) in self.fed.all::<Service>().filter(|&(id, _)| is_wanted(id)) {
            let Some(Ok(requirements)) =
                self.fed.contract_of(service).map(|contract| contract.requirements())
            else {
                continue;
            };
            findings.extend(self.unknown_requirements(id, service, requirements));
            if service.promoted {
                let vocabulary = vocabularies
                    .entry(service.vocabulary())
                    .or_insert_with(|| Vocabulary::of(&self.fed, service.vocabulary()));
                let tokens = requirements.tokens.iter().filter(|token| !service.keeps(token));
                let claims = tokens.flat_map(|token| &token.claims);
                let mut demands = Vec::from_iter(claims.filter(|claim| !claim.optional));
                crate::base::text::dedupe_by(&mut demands, |claim| {
                    (claim.uri.clone(), claim.value.clone(), claim.constraint.clone())
                });
                for demand in demands {
                    findings.extend(self.unmapped(id, service, vocabulary, demand));
                }
            }
        }
        findings.extend(self.promotion_findings(&findings, is_wanted));
        findings
    }

    fn unknown_requirements(
        &self,
        id: Id,
        service: &Service,
        requirements: &Requirements,
    ) -> Option<Finding> {
        let tokens = requirements.tokens.iter().filter(|token| !service.keeps(token));
        let doubts = tokens.flat_map(|token| &token.doubts);
        let block =
            requirements.diagnostics.iter().chain(doubts).find(|diagnostic| diagnostic.blocks())?;
        let message = format!(
            "What {} demands is not fully known, so every call to it is denied: {block}.",
            self.fed.name_of(id)
        );
        let finding =
            Finding::new(FindingCode::Incomplete, message, block.hint.clone().unwrap_or_default());
        Some(self.keyed(finding, Acceptance::of_service(FindingCode::Incomplete, id)))
    }

    fn unmapped(
        &self,
        id: Id,
        service: &Service,
        vocabulary: &Vocabulary,
        demand: &ClaimRequirement,
    ) -> Option<Finding> {
        let attribute = vocabulary.attribute(&demand.uri);
        let allows = |id| {
            self.fed
                .get::<Attribute>(id)
                .is_some_and(|own| demand.value.iter().all(|value| own.check_value(value).is_ok()))
        };
        let claim = attribute
            .filter(|&id| allows(id) && service.imported.is_none())
            .map(|attribute| Term { attribute, value: demand.value.clone() });
        let text = match &claim {
            Some(claim) => self.fed.term_words(claim),
            None => format!("{}{}", demand.uri, demand.condition()),
        };
        let text = match claim.as_ref().and(demand.constraint.as_ref()) {
            Some(_) => text + &demand.condition(),
            None => text,
        };
        let (name, domain) = (self.fed.name_of(id), self.fed.name_of(service.domain));
        let unmapped = |why: &str, hint: String| {
            let message = format!("The contract of {name} demands {text}, which {why}.");
            Finding::new(FindingCode::Unmapped, message, hint)
        };
        let sources = vocabulary.sources(&self.program, demand);
        let finding = match sources {
            Ok(sources) if !sources.is_never() => return None,
            Ok(_) if service.imported.is_some() => unmapped(
                "the federation does not have",
                format!("{domain} must promote it again, from the federation's newest bundle."),
            ),
            Ok(_) => {
                let declare = if claim.is_some() { "Map" } else { "Declare it, and map" };
                let hint = format!(
                    "{declare} a federated attribute to it with an inbound row of {domain}."
                );
                unmapped("no federated token can yield", hint)
            }
            Err(TooComplex) => self.incomplete(format!("what yields {text} for {name}")),
        };
        let claim_uri = claim.is_none().then_some(text);
        let key = Acceptance { claim_uri, claim, ..Acceptance::of_service(finding.code, id) };
        Some(self.keyed(finding, key))
    }
}
