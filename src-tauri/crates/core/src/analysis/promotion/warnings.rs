//! What does not block a promotion, but would surprise its owner later.

use std::collections::{BTreeMap, BTreeSet};

use super::rules::{Action, RuleNeeds};
use crate::base::address::is_uri;
use crate::base::text::{dedupe_by, listing, quoted_list};
use crate::contract::{
    Alternative, Credential, Diagnostic, DiagnosticCode, Remedy, Requirements, RestatedToken,
    TokenRequirement,
};
use crate::model::{Attainability, Federation, IDENTITY_DIALECT, Id, Service};

/// One service's promotion, as far as its warnings need it.
pub(super) struct PromotionContext<'a> {
    pub fed: &'a Federation,
    pub service: &'a Service,
    pub requirements: &'a Requirements,
    pub tokens: &'a [RestatedToken],
    pub actions: Vec<Action<'a>>,
}

impl PromotionContext<'_> {
    pub fn warnings(&self, needs: &RuleNeeds) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        if self.requirements.is_complete() {
            warnings.extend(self.without_token().into_iter().chain(self.without_alternative()));
            warnings.extend(self.about_credentials());
        }
        warnings.extend(self.not_requested(needs).into_iter().chain(self.about_dialect()));
        warnings
    }

    fn actions_where(&self, test: impl Fn(&[Alternative]) -> bool) -> Vec<&str> {
        self.actions.iter().filter(|it| test(&it.policy)).map(|it| it.name).collect()
    }

    /// Where only other credentials are demanded, those have warnings of their own.
    fn without_token(&self) -> Option<Diagnostic> {
        let is_kept = |&token: &usize| self.service.keeps(&self.requirements.tokens[token]);
        let is_free = |it: &Alternative| it.credentials.is_empty() && it.tokens.iter().all(is_kept);
        let open = self.actions_where(|policy| {
            policy.iter().any(is_free) && policy.iter().flat_map(|it| &it.tokens).all(is_kept)
        });
        let what = match open.len() {
            0 => return None,
            some if some < self.actions.len() => {
                format!("no promoted token is needed for {}", quoted_list(&open))
            }
            _ if self.tokens.is_empty() && self.requirements.credentials.is_empty() => {
                "the contract has no requirement".to_owned()
            }
            _ => "no operation needs a token that is promoted".to_owned(),
        };
        Some(Diagnostic::new(
            DiagnosticCode::NoRequirement,
            format!("{what}, so the federation will not be asked for a token"),
            "If callers need a token, attach a policy with an `IssuedToken` to the original.",
        ))
    }

    fn without_alternative(&self) -> Option<Diagnostic> {
        let closed = Some(self.actions_where(<[_]>::is_empty)).filter(|it| !it.is_empty())?;
        let names = quoted_list(closed);
        let message = format!("the policy of {names} has no alternative, so no caller can meet it");
        let hint = "Look for an empty `ExactlyOne`.";
        Some(Diagnostic::new(DiagnosticCode::NoAlternative, message, hint))
    }

    /// For each kind of credential that nothing is said of, and on which some action depends.
    fn about_credentials(&self) -> Vec<Diagnostic> {
        let (service, all) = (self.service, self.requirements);
        let mut kinds = BTreeMap::new();
        for action in self.actions.iter().filter(|_| !all.credentials.is_empty()) {
            let attainability = |it: &Alternative| self.fed.attainability(service, all, it);
            let best = action
                .policy
                .iter()
                .map(attainability)
                .min()
                .filter(|&it| it != Attainability::Open);
            let nearest = action.policy.iter().filter(|it| Some(attainability(it)) == best);
            for credential in nearest.flat_map(|it| &it.credentials).map(|&it| &all.credentials[it])
            {
                if !service.partners_have.contains_key(&credential.kind) {
                    let key = (credential.kind, best == Some(Attainability::Closed));
                    let (_, names) = kinds.entry(key).or_insert((credential, Vec::new()));
                    names.extend((names.last() != Some(&action.name)).then_some(action.name));
                }
            }
        }
        let warn = |((kind, is_closed), (credential, names)): (_, (&Credential, Vec<&str>))| {
            let callers = match names.len() == self.actions.len() {
                true => "callers".to_owned(),
                false => {
                    format!("callers of {}", listing(names.iter().map(|it| format!("`{it}`")), 3))
                }
            };
            let words = credential.words();
            let message = match is_closed {
                true => format!(
                    "{callers} need {words}, which does not come through the federation, so partners are turned away"
                ),
                false => format!(
                    "{callers} need {words} besides a token, so it is unknown whether partners get in"
                ),
            };
            let hint = "Say whether partners have one.";
            Diagnostic::new(DiagnosticCode::Credential, message, hint)
                .remedy(Remedy::PartnersHave { credential: kind })
                .at(credential.place.clone())
        };
        kinds.into_iter().map(warn).collect()
    }

    fn not_requested(&self, needs: &RuleNeeds) -> Option<Diagnostic> {
        let mut missing: BTreeSet<Id> = BTreeSet::new();
        for action in self.actions.iter().filter(|_| !self.service.permit.is_empty()) {
            let needed = needs.attributes_for(action);
            for alternative in action.policy.iter() {
                let tokens = || alternative.tokens.iter().map(|&token| &self.tokens[token]);
                let is_asked =
                    |id: &&Id| tokens().flat_map(|it| &it.claims).any(|it| it.attribute == **id);
                if tokens().any(|token| token.is_promoted) {
                    missing.extend(needed.iter().filter(|id| !is_asked(id)));
                }
            }
        }
        missing.first()?;
        let names = quoted_list(missing.iter().map(|&id| self.fed.name_of(id)));
        let message =
            format!("the permit rules need {names}, which the promoted contract does not ask for");
        let hint =
            "Have the contract state what the rules need, or request them as optional claims.";
        let remedy = Remedy::AlsoRequest { attributes: missing.into_iter().collect() };
        Some(Diagnostic::new(DiagnosticCode::NotRequested, message, hint).remedy(remedy))
    }

    fn about_dialect(&self) -> Option<Diagnostic> {
        let has_claims = self.tokens.iter().any(|token| !token.claims.is_empty());
        (has_claims && self.fed.settings().dialect != IDENTITY_DIALECT).then(|| {
            let message = "stock Apache CXF checks claims only in the identity dialect, and the federation has another";
            let hint = "Where CXF enforces this contract, give it a `ClaimsPolicyValidator` for the federation's dialect.";
            Diagnostic::new(DiagnosticCode::Dialect, message, hint)
        })
    }
}

/// Unlike the others here, these block: partners' tools refuse a claim whose name is no URI.
pub(super) fn about_uris(
    service: &Service,
    tokens: &[TokenRequirement],
    restated: &[RestatedToken],
) -> Vec<Diagnostic> {
    let mut blocks = Vec::new();
    for (token, restated) in tokens.iter().zip(restated) {
        let block = |message: String, hint: &str| {
            Diagnostic::new(DiagnosticCode::InvalidUri, message, hint).at(token.place.clone())
        };
        for claim in restated.claims.iter().filter(|claim| !is_uri(&claim.uri)) {
            let message = format!(
                "the federated attribute `{}` has the URI `{}`, which is no URI",
                claim.name, claim.uri
            );
            let hint =
                "Give it one with no spaces or braces, such as `https://example.org/claims/name`.";
            blocks.push(
                block(message, hint).remedy(Remedy::ChangeUri { attribute: claim.attribute }),
            );
        }
        for claim in token.claims.iter().filter(|it| service.keeps(token) && !is_uri(&it.uri)) {
            let message =
                format!("a third party's token names the claim `{}`, which is no URI", claim.uri);
            blocks.push(block(message, "Correct it in the original, and replace the contract."));
        }
    }
    dedupe_by(&mut blocks, |block| block.message.clone());
    blocks
}
