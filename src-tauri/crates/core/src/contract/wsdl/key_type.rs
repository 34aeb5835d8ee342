//! The kind of key that a contract wants a token to be bound to.

use crate::base::xml::Element;
use crate::base::xml::namespaces::is_trust;
use crate::contract::token::{KeyType, TokenRequirement};
use crate::contract::whole::Contract;

impl Contract {
    pub(crate) fn key_type(&self, token: &TokenRequirement) -> KeyType {
        let file = self.reading().ok().and_then(|reading| reading.files.get(token.at.file));
        let Some(parsed) = file.and_then(|file| file.parsed().ok()) else {
            return KeyType::Unknown(String::new());
        };
        let uris = stated(parsed.document.element(token.at.node));
        let mut kinds = Vec::from_iter(uris.iter().map(|uri| KeyType::named(uri)));
        kinds.dedup();
        match &kinds[..] {
            [] => KeyType::Unstated,
            [only] => only.clone(),
            _ => KeyType::Unknown(uris.join(" and ")),
        }
    }

    /// Whether any of its tokens must be bound to a public key.
    pub(crate) fn demands_public_key(&self) -> bool {
        let is_public = |token| self.key_type(token) == KeyType::Public;
        self.requirements().is_ok_and(|all| all.tokens.iter().any(is_public))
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
