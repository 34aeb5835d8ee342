//! What a contract lets through: its alternatives, compiled, and whether a partner can meet them.

use super::route::Route;
use crate::analysis::logic::{Atom, Fact, Formula, Program, Token, TooComplex};
use crate::analysis::promotion::Vocabulary;
use crate::base::text::{dedupe, listing};
use crate::contract::{ClaimRequirement, Requirements};
use crate::model::{Attainability, Federation, Service};

/// A mandatory claim of a contract.
#[derive(Debug, Clone)]
pub(super) struct Required {
    /// As the contract spells it.
    pub text: String,
    /// One of these must hold. None, if the domain does not declare it or its value.
    pub any_of: Vec<Atom>,
    /// The values that it spells out, whether or not the domain has them.
    pub spelled: Vec<Fact>,
}

/// One way to meet an operation's policy.
#[derive(Debug, Clone)]
pub(super) struct Alternative {
    pub claims: Vec<Required>,
    /// What a caller must bring besides, in words.
    pub besides: Vec<String>,
    /// For a partner.
    pub attainability: Attainability,
    /// Why it is not open, in a clause.
    pub obstacle: String,
}

impl Required {
    pub fn is_in(&self, token: &Token) -> bool {
        self.any_of.iter().any(|&atom| token.meets(atom))
    }
}

impl Alternative {
    /// The only one of a service that has no contract.
    pub fn free() -> Self {
        let (claims, besides, obstacle) = Default::default();
        Self { claims, besides, attainability: Attainability::Open, obstacle }
    }

    /// At home, every credential counts as met.
    pub fn attainability_on(&self, route: Route) -> Attainability {
        if route == Route::Local { Attainability::Open } else { self.attainability }
    }

    pub fn is_met_by(&self, token: &Token) -> bool {
        self.claims.iter().all(|claim| claim.is_in(token))
    }
}

/// What meets some alternative whose attainability is `worst` or better.
pub(super) fn formula(
    alternatives: &[Alternative],
    worst: Attainability,
) -> Result<Formula, TooComplex> {
    let mut lists = Vec::new();
    for alternative in alternatives.iter().filter(|it| it.attainability <= worst) {
        let (plain, choices): (Vec<&Required>, Vec<&Required>) =
            alternative.claims.iter().partition(|claim| claim.any_of.len() == 1);
        let mut all = Formula::all_of(plain.iter().map(|claim| claim.any_of[0]));
        for choice in choices {
            all = all.and(&Formula::of_lists(choice.any_of.iter().map(|&atom| vec![atom]))?)?;
        }
        lists.extend_from_slice(all.sets());
    }
    Formula::any_of(lists)
}

/// Compiles the policies of one service's contract.
pub(super) struct Compiler<'a> {
    pub fed: &'a Federation,
    pub program: &'a Program,
    pub vocabulary: &'a Vocabulary<'a>,
    pub service: &'a Service,
    pub requirements: &'a Requirements,
}

impl Compiler<'_> {
    pub fn alternatives(&self, policy: &[crate::contract::Alternative]) -> Vec<Alternative> {
        policy.iter().map(|alternative| self.alternative(alternative)).collect()
    }

    fn alternative(&self, own: &crate::contract::Alternative) -> Alternative {
        let (service, all) = (self.service, self.requirements);
        let tokens = own.tokens.iter().map(|&index| &all.tokens[index]);
        let (kept, ours): (Vec<_>, Vec<_>) = tokens.partition(|token| service.keeps(token));
        let mandatory = ours.iter().flat_map(|token| &token.claims).filter(|it| !it.optional);
        let credentials = || own.credentials.iter().map(|&index| &all.credentials[index]);
        let of_third_party = kept.iter().map(|token| match token.named_issuer() {
            Some(issuer) => format!("a token from {issuer}"),
            None => "a third party's token".to_owned(),
        });
        let mut besides = Vec::from_iter(credentials().map(|it| it.words()).chain(of_third_party));
        dedupe(&mut besides);
        let attainability = self.fed.attainability(service, all, own);
        let blamed = credentials().filter(|it| service.attainability_of(it, own) == attainability);
        let mut blamed = Vec::from_iter(blamed.map(|credential| credential.words()));
        dedupe(&mut blamed);
        let stranger = ours.iter().find_map(|token| self.fed.unknown_issuer_of(service, token));
        let (is_blamed, blamed) = (!blamed.is_empty(), listing(blamed, 4));
        let obstacle = match (attainability, stranger) {
            (Attainability::Open, _) => String::new(),
            (Attainability::Closed, _) => {
                format!("the contract demands {blamed}, which partners do not have")
            }
            (_, Some(issuer)) if !is_blamed => {
                format!(
                    "the contract demands a token from {issuer}, and it is not said whose issuer that is"
                )
            }
            _ => format!(
                "the contract also demands {blamed}, and it is not said whether partners have that"
            ),
        };
        let claims = mandatory.map(|demand| self.required(demand)).collect();
        Alternative { claims, besides, attainability, obstacle }
    }

    fn required(&self, demand: &ClaimRequirement) -> Required {
        let mut any_of = self.vocabulary.atoms(self.program, demand);
        any_of.retain(|atom| !atom.is_never());
        let attribute = self.vocabulary.attribute(&demand.uri);
        let fact = |value: &String| {
            Some(Fact { attribute: attribute?, code: self.program.codes.code(value)? })
        };
        let spelled = demand.values().iter().filter_map(fact).collect();
        Required { text: format!("{}{}", demand.uri, demand.condition()), any_of, spelled }
    }
}
