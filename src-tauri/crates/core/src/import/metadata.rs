//! SAML 2.0 metadata, alone or in an aggregate, and WS-Federation's extension of it.

use super::part::{Declared, Part, child_text, outermost, required};
use super::{Format, token, wrong_kind};
use crate::Result;
use crate::text::{dedupe, unique_name};
use crate::xml::Element;

const METADATA: &str = "urn:oasis:names:tc:SAML:2.0:metadata";

pub(super) fn read(root: Element, notes: &mut Vec<String>) -> Result<Option<(Format, Vec<Part>)>> {
    let is_entity = |e: Element| e.name() == "EntityDescriptor" && e.namespace() == METADATA;
    let entities = outermost(root, |element| {
        // A token may carry its issuer's metadata, and is a token still.
        let is_own =
            || !element.lineage().any(|outer| matches!(outer.name(), "Assertion" | "Response"));
        (is_entity(element) && is_own())
            || (element.id == root.id && element.name() == "EntityDescriptor")
    });
    if entities.is_empty() && root.name() == "EntitiesDescriptor" {
        return Err(wrong_kind("this aggregate holds no entity").hint("Download it again."));
    }
    let (mut format, mut parts) = (Format::SamlMetadata, Vec::new());
    let mut ids = rustc_hash::FxHashSet::default();
    for entity in entities {
        if entity.children().any(|role| role_of(role).ends_with("ServiceType")) {
            format = Format::WsFederationMetadata;
        }
        let mut part = read_entity(entity, notes)?;
        part.id = unique_name(&part.id, |id| ids.contains(id));
        ids.insert(part.id.clone());
        parts.push(part);
    }
    Ok((!parts.is_empty()).then_some((format, parts)))
}

/// WS-Federation's roles are told apart by `xsi:type`, and SAML's by their element.
fn role_of(role: Element) -> String {
    let kind = role.attributes().find(|found| found.name() == "type");
    match kind.filter(|_| role.name() == "RoleDescriptor") {
        Some(kind) => role.resolve(kind.value().trim()).1,
        None => role.name().to_owned(),
    }
}

fn read_entity(entity: Element, notes: &mut Vec<String>) -> Result<Part> {
    let id = entity.get("entityID").unwrap_or_default();
    let mut part = Part::named(&id);
    part.title = title_of(entity).unwrap_or_else(|| host_of(&id));
    part.valid_until = entity.lineage().filter_map(valid_until).min();
    for role in entity.children() {
        let kind = role_of(role);
        if kind == "SecurityTokenServiceType" {
            let active = addresses(role, "SecurityTokenServiceEndpoint");
            let passive = || addresses(role, "PassiveRequestorEndpoint");
            part.token_services.extend(if active.is_empty() { passive() } else { active });
        }
        if ["SecurityTokenServiceType", "IDPSSODescriptor"].contains(&kind.as_str()) {
            part.token_services.extend(Some(id.clone()).filter(|id| !id.is_empty()));
            part.certificates.extend(signing_certificates(role));
        }
        // `Extensions` hold attributes of the entity itself, such as its category.
        let is_declaration = |element: Element| match element.name() {
            "ClaimType" | "RequestedAttribute" | "EntityAttributes" => true,
            "Attribute" => element.parent().is_some_and(|parent| parent.id == role.id),
            _ => false,
        };
        for element in outermost(role, is_declaration) {
            match element.name() {
                "ClaimType" => part.declare(claim_type(element)?),
                "EntityAttributes" => {}
                _ if kind == "Extensions" && element.name() == "Attribute" => {}
                _ => part.declare(saml_attribute(element)?),
            }
        }
    }
    dedupe(&mut part.token_services);
    dedupe(&mut part.certificates);
    if part.attributes.is_empty() && entity.parent().is_none() {
        notes.push("This metadata lists no attributes. A token that it issued would.".to_owned());
    }
    Ok(part)
}

fn claim_type(element: Element) -> Result<Declared> {
    let declared = Declared::new(&required(element, "Uri")?, None).at(element);
    Ok(declared.described(child_text(element, "DisplayName"), child_text(element, "Description")))
}

fn saml_attribute(element: Element) -> Result<Declared> {
    // An issuer lists all the values that it supports; a requester only those that it cares for.
    let values = token::values_of(element);
    let is_closed = element.name() == "Attribute" && !values.is_empty();
    Ok(Declared { values: is_closed.then_some(values), ..token::attribute_of(element)? })
}

fn addresses(role: Element, endpoint: &str) -> Vec<String> {
    let endpoints = role.children().filter(|child| child.name() == endpoint);
    endpoints.flat_map(Element::children).filter_map(|to| child_text(to, "Address")).collect()
}

/// A key with no `use` is for both signing and encryption.
fn signing_certificates(role: Element) -> Vec<String> {
    let keys = role.children().filter(|key| {
        key.name() == "KeyDescriptor" && key.get("use").is_none_or(|usage| usage == "signing")
    });
    // Any further certificate of a key is its chain, which does not sign tokens.
    keys.filter_map(|key| outermost(key, |e| e.name() == "X509Certificate").into_iter().next())
        .map(|certificate| certificate.text().split_whitespace().collect())
        .collect()
}

fn valid_until(element: Element) -> Option<jiff::Timestamp> {
    let text = element.get("validUntil")?;
    text.parse().or_else(|_| format!("{text}Z").parse()).ok()
}

fn title_of(entity: Element) -> Option<String> {
    let names = outermost(entity, |element| {
        element.name() == "OrganizationDisplayName"
            || (element.name() == "DisplayName" && element.namespace().ends_with("metadata:ui"))
    });
    let is_english = |name: &&Element| {
        name.attributes().any(|found| found.name() == "lang" && found.value().starts_with("en"))
    };
    let name = names.iter().find(is_english).or(names.first()).map(|name| name.text());
    let name =
        name.or_else(|| entity.children().find_map(|role| role.get("ServiceDisplayName")))?;
    Some(name.split_whitespace().collect::<Vec<_>>().join(" ")).filter(|name| !name.is_empty())
}

fn host_of(id: &str) -> String {
    let host = url::Url::parse(id).ok().and_then(|url| url.host_str().map(str::to_owned));
    host.unwrap_or_else(|| id.to_owned())
}
