//! Reads the result again: each operation must demand what it did, with only the listed changes.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::request::Rewrite;
use crate::base::Result;
use crate::contract::credential::CredentialKind;
use crate::contract::diagnostic::{Diagnostic, DiagnosticCode};
use crate::contract::requirements::{Alternative, Requirements};
use crate::contract::token::{Constraint, TokenRequirement};

const HINT: &str = "Promotion removes what is private or configures the server. Move the requirement out of that assertion in the original, and replace the contract.";

/// One thing that a caller must bring, wherever it is written.
#[derive(PartialEq, Eq, Hash)]
enum Asked<'a> {
    Token { kind: &'a str, issuer: Option<&'a str>, claims: Vec<Claim<'a>> },
    Credential(CredentialKind, &'a str),
}

type Claim<'a> = (&'a str, Option<&'a str>, Option<&'a Constraint>, bool);

/// The block, if the result demands anything else than is meant.
pub(crate) fn check(
    original: &Requirements,
    rewrite: &Rewrite,
    result: Result<&Requirements>,
) -> Option<Diagnostic> {
    let block = |message: String| Diagnostic::new(DiagnosticCode::Altered, message, HINT);
    let found = match result {
        Ok(found) => found,
        Err(error) => return Some(block(format!("the promoted contract cannot be read: {error}"))),
    };
    if let Some(unknown) = found.diagnostics.iter().find(|it| it.blocks()) {
        return Some(block(format!("in the promoted contract, {}", unknown.message)));
    }
    let meant = original.tokens.iter().zip(rewrite.tokens).map(|(token, restated)| {
        if !restated.is_promoted {
            return as_it_is(token);
        }
        let claims = restated.claims.iter();
        let claims = claims.map(|it| (&*it.uri, it.value.as_deref(), None, it.optional));
        asked(token, Some(rewrite.issuer.token_service), claims.collect())
    });
    let mut numbers = FxHashMap::default();
    let before = Numbered::of(original, meant, &mut numbers);
    let after = Numbered::of(found, found.tokens.iter().map(as_it_is), &mut numbers);
    let (mut results, mut last) = (found.policies(), None);
    for (operation, port, policy) in original.policies() {
        let now = results.next().filter(|&(name, own, _)| (name, own) == (operation, port));
        let now = now.map(|(.., policy)| policy).unwrap_or_default();
        // Neighbours mostly share their policy, which need not be compared again.
        let pair = Some((policy.as_ptr(), now.as_ptr()));
        if std::mem::replace(&mut last, pair) == pair || before.form(policy) == after.form(now) {
            continue;
        }
        let subject = if operation.is_empty() { "a call".into() } else { format!("`{operation}`") };
        let message =
            format!("in the promoted contract, {subject} would not demand what it does now");
        let is_lost = |number: &usize| !after.numbers.contains(number);
        let places = (original.tokens.iter().map(|it| &it.place))
            .chain(original.credentials.iter().map(|it| &it.place));
        let place = places.zip(&before.numbers).find(|(_, number)| is_lost(number));
        return Some(Diagnostic { place: place.map(|(place, _)| place.clone()), ..block(message) });
    }
    results.next().map(|(name, ..)| block(format!("the promoted contract would gain `{name}`")))
}

fn asked<'a>(
    token: &'a TokenRequirement,
    issuer: Option<&'a str>,
    mut claims: Vec<Claim<'a>>,
) -> Asked<'a> {
    claims.sort_unstable_by_key(|&(uri, value, _, optional)| (uri, value, optional));
    Asked::Token { kind: &token.kind, issuer, claims }
}

fn as_it_is(token: &TokenRequirement) -> Asked<'_> {
    let claims = token.claims.iter();
    let claims =
        claims.map(|it| (&*it.uri, it.value.as_deref(), it.constraint.as_ref(), it.optional));
    asked(token, token.named_issuer(), claims.collect())
}

/// A contract's tokens and then its other credentials, numbered alike where they ask alike.
struct Numbered {
    numbers: Vec<usize>,
    tokens: usize,
}

impl Numbered {
    fn of<'a>(
        all: &'a Requirements,
        tokens: impl Iterator<Item = Asked<'a>>,
        known: &mut FxHashMap<Asked<'a>, usize>,
    ) -> Self {
        let others = all.credentials.iter().map(|it| Asked::Credential(it.kind, &it.assertion));
        let number = |asked| {
            let next = known.len();
            *known.entry(asked).or_insert(next)
        };
        Self { numbers: tokens.chain(others).map(number).collect(), tokens: all.tokens.len() }
    }

    fn form(&self, policy: &[Alternative]) -> BTreeSet<BTreeSet<usize>> {
        let numbered = |alternative: &Alternative| {
            let others = alternative.credentials.iter().map(|index| self.tokens + index);
            alternative.tokens.iter().copied().chain(others).map(|it| self.numbers[it]).collect()
        };
        policy.iter().map(numbered).collect()
    }
}
