//! The kind of key that a contract wants a token to be bound to.

use crate::base::xml::Element;
use crate::base::xml::namespaces::is_trust;
use crate::contract::token::KeyType;

pub(super) fn of(token: Element) -> KeyType {
    let uris = stated(token);
    let mut kinds = Vec::from_iter(uris.iter().map(|uri| KeyType::named(uri)));
    kinds.dedup();
    match &kinds[..] {
        [] => KeyType::Unstated,
        [only] => only.clone(),
        _ => KeyType::Unknown(uris.join(" and ")),
    }
}

impl KeyType {
    fn named(uri: &str) -> Self {
        match uri.rsplit_once('/') {
            Some((trust, "Bearer")) if is_trust(trust) => Self::Bearer,
            Some((trust, "PublicKey")) if is_trust(trust) => Self::Public,
            Some((trust, "SymmetricKey")) if is_trust(trust) => Self::Symmetric,
            // WS-Trust of 2005 has no bearer tokens, and WCF borrows this for them.
            Some(("http://schemas.xmlsoap.org/ws/2005/05/identity", "NoProofKey")) => Self::Bearer,
            _ => Self::Unknown(uri.to_owned()),
        }
    }
}

/// In whatever namespace: a slip there must not make a demand vanish.
fn stated(parent: Element) -> Vec<String> {
    let uris = parent.children().flat_map(|child| match child.name() {
        "KeyType" => vec![child.text().trim().to_owned()],
        "RequestSecurityTokenTemplate" | "SecondaryParameters" | "Policy" => stated(child),
        _ => Vec::new(),
    });
    uris.collect()
}
