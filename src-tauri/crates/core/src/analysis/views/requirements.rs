//! What callers must bring, in plain words, before and after a promotion.

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::analysis::promotion::{Promotion, Vocabulary};
use crate::base::text::{dedupe, dedupe_by, listing};
use crate::contract::{
    Alternative, Alternatives, Requirements, RestatedToken, TokenRequirement, short_name,
};
use crate::model::{Attainability, Federation, Id, Service};

/// What callers must bring to the operations that share one policy.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct OperationPreview {
    /// Empty for a contract with no operations: this then holds for any call.
    pub names: Vec<String>,
    /// A caller needs every token of one of these, over all ports.
    pub alternatives: Alternatives,
    /// The same in a sentence, which names the other credentials too.
    pub before: String,
    /// That sentence for the promoted contract.
    pub after: String,
}

/// A token in plain words, such as `a token from … with role and optionally country`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TokenPreview {
    /// As the original contract demands it.
    pub before: String,
    /// As the promoted one does.
    pub after: String,
    /// False for a token that promotion leaves as it is.
    pub is_promoted: bool,
}

/// What a contract's callers bring, in a few words: `a token with role and status; a password`.
pub(super) fn in_brief(promotion: &Promotion) -> String {
    let Some(all) = promotion.contract.requirements().ok().filter(|all| all.is_complete()) else {
        return "unknown".to_owned();
    };
    let token = |index: usize| match promotion.tokens.get(index).filter(|it| it.is_promoted) {
        None => "a third party's token".to_owned(),
        Some(restated) => {
            let names = restated.claims.iter().filter(|it| !it.optional).map(|it| &it.name);
            let names = listing(names, 3);
            if names.is_empty() { "a token".to_owned() } else { format!("a token with {names}") }
        }
    };
    let tokens = Vec::from_iter((0..all.tokens.len()).map(token));
    let policies = all.policies().flat_map(|(_, _, policy)| policy);
    let mut alternatives = Vec::from_iter(policies);
    dedupe_by(&mut alternatives, |&it| (&it.tokens, &it.credentials));
    let mut ways =
        Vec::from_iter(alternatives.into_iter().map(|it| words(all, it, |at| &tokens[at])));
    dedupe(&mut ways);
    if ways.is_empty() { "nothing can meet its policy".to_owned() } else { ways.join("; ") }
}

/// What each operation of a promoted contract needs, in `before`.
pub(crate) fn needs_in_words(
    fed: &Federation,
    requirements: &Requirements,
) -> Vec<OperationPreview> {
    let vocabulary = Vocabulary::of(fed, Id::SETTINGS);
    let words = |token: &TokenRequirement| {
        let before = own_words(fed, &vocabulary, token);
        TokenPreview { after: before.clone(), before, is_promoted: true }
    };
    operations(requirements, &Vec::from_iter(requirements.tokens.iter().map(words)), None)
}

pub(super) fn token_preview(
    fed: &Federation,
    vocabulary: &Vocabulary,
    token: &TokenRequirement,
    restated: &RestatedToken,
) -> TokenPreview {
    let (name, before) =
        (|uri| claim_name(fed, vocabulary, uri), own_words(fed, vocabulary, token));
    if !restated.is_promoted {
        return TokenPreview { after: before.clone(), before, is_promoted: false };
    }
    let federated = restated.claims.iter().map(|it| {
        let value = it.value.as_ref().map(|value| format!("={value}")).unwrap_or_default();
        (format!("{}{value}", it.name), it.optional)
    });
    let unmapped = restated.blocking().map(|index| &token.claims[index]);
    let claims = federated
        .chain(unmapped.map(|claim| (format!("{} (not mapped)", name(&claim.uri)), false)));
    let after = token_words(Some(&fed.settings().token_service), claims);
    TokenPreview { before, after, is_promoted: true }
}

fn claim_name(fed: &Federation, vocabulary: &Vocabulary, uri: &str) -> String {
    vocabulary.attribute(uri).map_or_else(|| short_name(uri).to_owned(), |id| fed.name_of(id))
}

fn own_words(fed: &Federation, vocabulary: &Vocabulary, token: &TokenRequirement) -> String {
    let claims = token.claims.iter();
    token_words(
        token.named_issuer(),
        claims.map(|it| (claim_name(fed, vocabulary, &it.uri) + &it.condition(), it.optional)),
    )
}

fn token_words(issuer: Option<&str>, claims: impl Iterator<Item = (String, bool)>) -> String {
    let (mut mandatory, mut optional) = (Vec::new(), Vec::new());
    for (words, is_optional) in claims {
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

/// With a service, `after` also says which alternatives its partners cannot meet.
pub(super) fn operations(
    all: &Requirements,
    tokens: &[TokenPreview],
    service: Option<&Service>,
) -> Vec<OperationPreview> {
    let describe = |names, policy: &[Alternative]| {
        let before = sentence(all, policy, |it| words(all, it, |token| &tokens[token].before));
        let after = sentence(all, policy, |own| {
            let words = words(all, own, |token| &tokens[token].after);
            let credentials = own.credentials.iter().map(|&index| &all.credentials[index]);
            match credentials.filter_map(|it| Some(service?.attainability_of(it, own))).max() {
                Some(Attainability::Closed) => format!("{words} (closed to partners)"),
                Some(Attainability::Undecided) => {
                    format!("{words} (not said whether partners have that)")
                }
                _ => words,
            }
        });
        let mut alternatives = Vec::from_iter(policy.iter().map(|it| it.tokens.clone()));
        dedupe(&mut alternatives);
        OperationPreview { names, alternatives, before, after }
    };
    if all.operations.is_empty() {
        return vec![describe(Vec::new(), &all.policy_of(""))];
    }
    let (mut groups, mut positions) = (Vec::new(), FxHashMap::default());
    for operation in &all.operations {
        let position = *positions.entry(operation.policy()).or_insert_with_key(|policy| {
            groups.push(describe(Vec::new(), policy));
            groups.len() - 1
        });
        groups[position].names.push(operation.name.clone());
    }
    groups
}

fn words<'a>(all: &Requirements, own: &Alternative, token: impl Fn(usize) -> &'a String) -> String {
    let credentials = own.credentials.iter().map(|&index| all.credentials[index].words());
    let mut parts =
        Vec::from_iter(own.tokens.iter().map(|&it| token(it).clone()).chain(credentials));
    dedupe(&mut parts);
    if parts.is_empty() { "no credential".to_owned() } else { parts.join(" and ") }
}

fn sentence(
    all: &Requirements,
    policy: &[Alternative],
    words: impl Fn(&Alternative) -> String,
) -> String {
    // Where the contract is incomplete, asking for nothing says only that nothing was seen.
    let seen = policy.iter().filter(|it| all.is_complete() || !it.is_empty());
    let mut ways = Vec::from_iter(seen.map(words));
    dedupe(&mut ways);
    match (ways.is_empty(), all.is_complete()) {
        (true, true) => "nothing can meet its policy".to_owned(),
        (true, false) => "unknown".to_owned(),
        (false, true) => ways.join("; or "),
        (false, false) => format!("{}, as far as is known", ways.join("; or ")),
    }
}
