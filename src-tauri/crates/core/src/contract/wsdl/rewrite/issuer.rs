//! Rule 5: the issuer becomes the federation's token service.

use super::markup::{Gain, Markup, Prefix, Tag};
use crate::base::xml::Element;
use crate::base::xml::namespaces::{
    ADDRESSING, METADATA_EXCHANGE, SECURITY_POLICY_1_1, SECURITY_POLICY_1_2, is_security_policy,
};
use crate::contract::rewrite::{ChangeKind, Splice, TokenIssuer};
use crate::contract::token::TokenRequirement;

pub(super) fn rewrite(
    markup: &Markup,
    element: Element,
    token: &TokenRequirement,
    federated: &TokenIssuer,
    gained: &mut Vec<Gain>,
) -> Vec<Splice> {
    let summary = match token.named_issuer().or(token.issuer.as_deref()) {
        Some(old) => format!("Issuer {old} becomes {}", federated.token_service),
        None => format!("The token gains the issuer {}", federated.token_service),
    };
    let splice = |summary: &str, edit| Splice::new(ChangeKind::Issuer, summary, edit);
    let mut splices = Vec::new();
    let mut names = element.children().filter(|child| child.is_issuer_name());
    if let Some(issuer) = element.children().find(|child| child.is(is_security_policy, "Issuer")) {
        let address = issuer.child("Address");
        let metadata =
            |prefix: &Prefix| metadata(issuer, prefix, federated).map(|tag| prefix.declare_on(tag));
        let prefix = Prefix::within(issuer, ADDRESSING, "wsa");
        if let Some(address) = address {
            splices.push(splice(&summary, markup.set_text(address, federated.token_service)));
            let added = metadata(&prefix).map(|tag| markup.insert_after(address, &[tag]));
            splices.extend(
                added.map(|edit| splice("The federation's metadata reference is added", edit)),
            );
            for old in issuer.children().filter(|child| child.id != address.id) {
                let summary = format!("The old issuer's {} goes", old.name());
                splices.push(splice(&summary, markup.remove(old.span())));
            }
        } else {
            let mut parts = vec![prefix.outer("Address").text(federated.token_service)];
            parts.extend(metadata(&prefix));
            splices.push(splice(&summary, markup.fill(issuer, &parts, true)));
        }
    } else if let Some(name) = names.next() {
        splices.push(splice(&summary, markup.replace(name, &[new_issuer(element, federated)])));
    } else {
        let tag = new_issuer(element, federated);
        gained.push(Gain { kind: ChangeKind::Issuer, summary, tag });
    }
    splices.extend(names.map(|name| splice("The old IssuerName goes", markup.remove(name.span()))));
    splices
}

fn new_issuer(token: Element, federated: &TokenIssuer) -> Tag {
    // In version 1.1 only an `IssuedToken` has an issuer; the others admit foreign elements alone.
    let has_issuers =
        |own: &str| token.is_named("IssuedToken") || !own.starts_with(SECURITY_POLICY_1_1);
    let namespace = Some(token.namespace())
        .filter(|own| is_security_policy(own) && has_issuers(own))
        .unwrap_or(SECURITY_POLICY_1_2);
    let addressing = Prefix::within(token, ADDRESSING, "wsa");
    let issuer = addressing.declare_on(Prefix::within(token, namespace, "sp").outer("Issuer"));
    let address = addressing.inner("Address").text(federated.token_service);
    issuer.children([address]).children(metadata(token, &addressing, federated))
}

fn metadata(scope: Element, addressing: &Prefix, federated: &TokenIssuer) -> Option<Tag> {
    let exchange = Prefix::within(scope, METADATA_EXCHANGE, "mex");
    let address = addressing.inner("Address").text(federated.metadata?);
    let section = exchange.inner("MetadataSection").attribute("Dialect", METADATA_EXCHANGE, "\"");
    let section = section.children([exchange.inner("MetadataReference").children([address])]);
    Some(addressing.inner("Metadata").children([exchange.outer("Metadata").children([section])]))
}
