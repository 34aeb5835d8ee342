//! Finds the issued tokens among a contract's assertions, and reads who issues them.

use super::claims::Doubt;
use super::credentials::of_older_draft;
use super::elements::{ElementRef, Files};
use super::{claims, key_type};
use crate::base::address::is_anonymous;
use crate::base::xml::Element;
use crate::base::xml::namespaces::{WEBLOGIC, is_policy, is_security_policy, is_trust, is_wsdl};
use crate::contract::credential::CredentialKind;
use crate::contract::diagnostic::{Diagnostic, DiagnosticCode};
use crate::contract::token::TokenRequirement;

pub(super) fn read(files: &Files, diagnostics: &mut Vec<Diagnostic>) -> Vec<TokenRequirement> {
    let mut tokens: Vec<TokenRequirement> = Vec::new();
    let mut owned = rustc_hash::FxHashSet::default();
    for (at, element) in files.landmarks() {
        if element.name().ends_with("Token") {
            let mut lists = claim_lists(element);
            owned.extend(lists.iter().map(|&list| at.with(list)));
            if is_issued(element, &lists) {
                lists.retain(|&list| !claims::only_restates_confirmation(list));
                tokens.push(token(files, at, &lists));
            } else if !is_assertion(element) {
                lists.iter().for_each(|&list| _ = owned.remove(&at.with(list)));
            }
        } else if claims::is_claims(element) && !owned.contains(&at) {
            let message = "these `Claims` are not part of a token assertion, so it is unknown who must supply them";
            let hint = "Move them into the token, or into its `RequestSecurityTokenTemplate`.";
            let unknown = Diagnostic::new(DiagnosticCode::NotUnderstood, message, hint);
            diagnostics.push(unknown.at(files.place(at)));
        }
    }
    tokens
}

fn is_assertion(element: Element) -> bool {
    element.lineage().any(|above| is_policy(above.namespace()))
}

fn is_issued(element: Element, lists: &[Element]) -> bool {
    let names_claims = |list: &Element| {
        claims::is_claims(*list) || list.children().any(|it| it.name().starts_with("Claim"))
    };
    match element.name() {
        "IssuedToken" | "SamlToken" if is_security_policy(element.namespace()) => true,
        // In the older drafts, `Claims` also describe passwords and certificates.
        "SecurityToken" => {
            is_assertion(element)
                && (of_older_draft(element) == CredentialKind::Issued
                    || lists.iter().any(names_claims))
        }
        _ => !lists.is_empty() && is_assertion(element),
    }
}

fn claim_lists(parent: Element) -> Vec<Element> {
    let lists = parent.children().flat_map(|child| match child.name() {
        "Claims" => vec![child],
        "RequestSecurityTokenTemplate" | "SecondaryParameters" => claim_lists(child),
        _ => Vec::new(),
    });
    lists.collect()
}

fn token(files: &Files, at: ElementRef, lists: &[Element]) -> TokenRequirement {
    let element = files.element(at);
    let mut doubts = Vec::new();
    let issuer = issuer(element).unwrap_or_else(|doubt| {
        doubts.push(doubt);
        None
    });
    let is_nameless = doubts.is_empty() && issuer.as_deref().is_none_or(is_anonymous);
    let claims = claims::read(lists, &mut doubts);
    let diagnose = |(element, what): Doubt| {
        let hint = "Entente never guesses at a requirement. Restate it with plain `ClaimType` elements and one issuer address, or keep this token's issuer as a third party's.";
        Diagnostic::new(DiagnosticCode::NotUnderstood, format!("not understood: {what}"), hint)
            .at(files.place(at.with(element)))
    };
    TokenRequirement {
        kind: element.name().to_owned(),
        metadata: if is_nameless { metadata_addresses(element) } else { Vec::new() },
        issuer,
        claims,
        place: files.place(at),
        doubts: doubts.into_iter().map(diagnose).collect(),
        key_type: key_type::of(element),
        file: at.file,
        part: at.node,
        lists: lists.iter().map(|list| list.id).collect(),
    }
}

/// Every address in the issuer's reference, at whatever depth, but the anonymous one.
fn metadata_addresses(token: Element) -> Vec<String> {
    let issuers = token.children().filter(|child| child.is(is_security_policy, "Issuer"));
    let found = issuers.flat_map(Element::subtree).filter_map(Element::address);
    let mut addresses = Vec::from_iter(found.map(|(address, _)| address));
    addresses.retain(|address| !is_anonymous(address));
    crate::base::text::dedupe(&mut addresses);
    addresses
}

impl Element<'_> {
    /// Whether it gives a token's issuer by name.
    pub(super) fn is_issuer_name(self) -> bool {
        self.is(is_security_policy, "IssuerName") || self.is_in(WEBLOGIC, "TokenIssuer")
    }
}

fn issuer(token: Element) -> Result<Option<String>, Doubt> {
    let mut named = Vec::new();
    let is_issuer = |it: &Element| matches!(it.name(), "Issuer" | "IssuerName" | "TokenIssuer");
    for child in token.children().filter(is_issuer) {
        let namespace = child.namespace();
        // A slip of the prefix must not turn a third party's token into one with no issuer.
        if namespace.is_empty() || is_wsdl(namespace) || is_policy(namespace) || is_trust(namespace)
        {
            let what = format!("an `{}` outside WS-SecurityPolicy's namespace", child.name());
            return Err((child, what));
        }
        if !is_security_policy(namespace) && !child.is_issuer_name() {
            continue;
        }
        let addresses: Vec<Element> =
            child.children().filter(|part| part.name() == "Address").collect();
        let text = match addresses.as_slice() {
            [address] => address.text(),
            [] if child.children().next().is_none() => child.text(),
            _ => return Err((child, "this issuer does not have exactly one address".to_owned())),
        };
        if named.iter().any(|(kind, _)| *kind == child.name()) {
            return Err((child, "this token has two issuers".to_owned()));
        }
        named.push((child.name(), text.trim().to_owned()));
    }
    let named = named.into_iter().filter(|(_, text)| !text.is_empty());
    Ok(named.min_by_key(|(kind, text)| (is_anonymous(text), *kind)).map(|(_, text)| text))
}
