//! What a promoted contract asks for, and how that has changed, in words.

use std::collections::BTreeMap;

use crate::analysis::promotion::Promotion;
use crate::base::text::listing;

const NAMED: usize = 12;

/// Each claim with its value, and whether no token demands it.
fn claims(promotion: &Promotion) -> BTreeMap<String, bool> {
    let mut claims = BTreeMap::new();
    for claim in promotion.tokens.iter().flat_map(|token| &token.claims) {
        let value = claim.value.as_ref().map(|value| format!("={value}")).unwrap_or_default();
        *claims.entry(format!("{}{value}", claim.uri)).or_insert(true) &= claim.optional;
    }
    claims
}

fn spelled((claim, &optional): (&String, &bool)) -> String {
    format!("{claim}{}", if optional { " (optional)" } else { "" })
}

/// What follows “asks for”.
pub(crate) fn asked_claims(promotion: &Promotion) -> String {
    let claims = claims(promotion);
    if claims.is_empty() {
        "no claim".to_owned()
    } else {
        listing(claims.iter().map(spelled), NAMED)
    }
}

/// What follows “the contract”, for two promotions whose files differ. It names only the claims
/// that differ, which two long lists would hide.
pub(crate) fn promoted_change(before: &Promotion, after: &Promotion) -> String {
    let (old, new) = (claims(before), claims(after));
    let only = |own: &BTreeMap<String, bool>, other: &BTreeMap<String, bool>| {
        Vec::from_iter(own.iter().filter(|(claim, _)| !other.contains_key(*claim)).map(spelled))
    };
    let turned = |optional: bool| {
        let turned = new.iter().filter(|&(it, &now)| now == optional && old.get(it) == Some(&!now));
        Vec::from_iter(turned.map(|(claim, _)| claim.clone()))
    };
    let parts = [
        ("now asks for", only(&new, &old), ""),
        ("no longer asks for", only(&old, &new), ""),
        ("makes", turned(false), " mandatory"),
        ("makes", turned(true), " optional"),
    ];
    let parts = parts.into_iter().filter(|(_, claims, _)| !claims.is_empty());
    let parts = parts.map(|(verb, claims, end)| format!("{verb} {}{end}", listing(claims, NAMED)));
    match Vec::from_iter(parts).join("; it ") {
        words if words.is_empty() => "changes, though it names the same claims".to_owned(),
        words => format!("changes: it {words}"),
    }
}
