//! What one token asks, and how that has changed.

use std::collections::BTreeSet;
use std::fmt;

use super::canonical;
use crate::base::xml::Element;
use crate::base::xml::namespaces::is_security_policy;
use crate::contract::difference::ContractDifference;
use crate::contract::token::{ClaimRequirement, TokenRequirement};

pub(super) struct TokenOutline<'a> {
    token: &'a TokenRequirement,
    token_type: Option<String>,
    dialects: BTreeSet<String>,
    /// Its issuer's whole reference, metadata included.
    issuer: String,
    /// All else that is in it, and its claims too if they are constrained or not understood.
    rest: String,
}

impl<'a> TokenOutline<'a> {
    pub fn of(token: &'a TokenRequirement, element: Element) -> Self {
        let (mut issuer, mut rest, mut token_type) = (String::new(), String::new(), None);
        canonical::write(element, &mut rest, &mut |inner, _| {
            let is_issuer = inner.is(is_security_policy, "Issuer")
                || inner.is(is_security_policy, "IssuerName");
            if is_issuer && inner.parent().is_some_and(|parent| parent.id == element.id) {
                canonical::write(inner, &mut issuer, &mut |_, _| false);
                return true;
            }
            if inner.name() == "TokenType" {
                token_type.get_or_insert_with(|| inner.text().trim().to_owned());
            }
            token.doubts.is_empty()
                && token.claims.iter().all(|it| it.constraint.is_none())
                && token.lists.contains(&inner.id)
        });
        let dialect = |&list| element.document.element(list).get("Dialect").unwrap_or_default();
        Self {
            token,
            token_type,
            dialects: token.lists.iter().map(dialect).collect(),
            issuer,
            rest,
        }
    }

    fn claims(&self, uri: &'a str) -> impl Iterator<Item = &'a ClaimRequirement> {
        self.token.claims.iter().filter(move |claim| claim.uri == uri)
    }
}

impl fmt::Display for TokenOutline<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a token")?;
        self.token.named_issuer().iter().try_for_each(|issuer| write!(f, " from `{issuer}`"))?;
        let mandatory = self.token.claims.iter().filter(|claim| !claim.optional);
        let claims = crate::base::text::listing(mandatory.map(spelled), 3);
        if claims.is_empty() { Ok(()) } else { write!(f, " that carries {claims}") }
    }
}

fn spelled(claim: &ClaimRequirement) -> String {
    let value = claim.value.as_ref().map(|value| format!(" = `{value}`"));
    format!("`{}`{}", claim.uri, value.unwrap_or_default())
}

pub(super) fn differences<'a>(
    old: &TokenOutline<'a>,
    new: &TokenOutline<'a>,
) -> Vec<ContractDifference> {
    let named = |text: &Option<String>| text.as_ref().map_or("none".into(), |it| format!("`{it}`"));
    let mut breaking = Vec::new();
    if old.token.issuer != new.token.issuer {
        let (before, after) = (named(&old.token.issuer), named(&new.token.issuer));
        breaking.push(format!("the issuer changes from {before} to {after}"));
    } else if old.issuer != new.issuer {
        breaking.push("the issuer's metadata or identity changes".to_owned());
    }
    if old.token_type != new.token_type {
        let (before, after) = (named(&old.token_type), named(&new.token_type));
        breaking.push(format!("the token type changes from {before} to {after}"));
    } else if old.rest != new.rest {
        breaking.push("the token's kind, key or policy changes".to_owned());
    }
    for dialect in new.dialects.difference(&old.dialects).filter(|_| !old.dialects.is_empty()) {
        breaking.push(format!("claims are now in the dialect `{dialect}`"));
    }
    let mut all = Vec::from_iter(breaking.into_iter().map(ContractDifference::breaking));
    all.extend(new.token.claims.iter().filter_map(|claim| asked_now(old, new, claim)));
    for claim in old.token.claims.iter().filter(|claim| new.claims(&claim.uri).next().is_none()) {
        // It may have been all that some callers got in with.
        let text = format!("the claim {} is no longer asked for", spelled(claim));
        all.push(ContractDifference::breaking(text));
    }
    all
}

fn asked_now<'a>(
    old: &TokenOutline<'a>,
    new: &TokenOutline<'a>,
    claim: &'a ClaimRequirement,
) -> Option<ContractDifference> {
    let before = Vec::from_iter(old.claims(&claim.uri));
    let is_same =
        |own: &&ClaimRequirement| (own.optional, &own.value) == (claim.optional, &claim.value);
    let is_covered = |own: &&ClaimRequirement| {
        new.claims(&claim.uri).any(|now| now.value.is_none() || now.value == own.value)
    };
    let implies = |own: &&ClaimRequirement| {
        !own.optional && (claim.value.is_none() || own.value == claim.value)
    };
    let text = spelled(claim);
    Some(if !claim.optional && !before.iter().any(implies) {
        ContractDifference::breaking(format!("the claim {text} is now mandatory"))
    } else if !before.iter().all(is_covered) {
        ContractDifference::breaking(format!("fewer values of `{}` are asked for", claim.uri))
    } else if before.iter().any(is_same) {
        return None;
    } else if claim.optional {
        ContractDifference::harmless(format!("the claim {text} is now listed as optional"))
    } else {
        ContractDifference::harmless(format!("any value of {text} will now do"))
    })
}
