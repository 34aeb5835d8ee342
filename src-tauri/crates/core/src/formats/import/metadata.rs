//! SAML 2.0 metadata, alone or in an aggregate, and WS-Federation's extension of it.

use rustc_hash::FxHashMap;

use super::errors::wrong_kind;
use super::importer::{Holds, Importer, Input, Parts};
use super::part::{DeclaredAttribute, ImportPart, child_text, host_of, outermost, required};
use super::token;
use crate::base::Result;
use crate::base::text::dedupe;
use crate::base::xml::Element;

pub(crate) const WS_FEDERATION_METADATA: Importer = Importer {
    title: "WS-Federation metadata",
    holds: Holds::TokenService,
    part_noun: "entity",
    is_one_whole: false,
    advised_as: "WS-Federation or SAML metadata",
    listed_as: "WS-Federation or SAML metadata",
    read: |input, notes| match input {
        Input::Xml(root) if entities_in(root).into_iter().any(is_ws_federation) => {
            read(root, notes)
        }
        _ => Ok(None),
    },
};

pub(crate) const SAML_METADATA: Importer = Importer {
    title: "SAML metadata",
    advised_as: "",
    listed_as: "",
    read: |input, notes| if let Input::Xml(root) = input { read(root, notes) } else { Ok(None) },
    ..WS_FEDERATION_METADATA
};

const METADATA: &str = "urn:oasis:names:tc:SAML:2.0:metadata";

fn read(root: Element, notes: &mut Vec<String>) -> Parts {
    let mut entities = Entities::default();
    entities.take(root, notes)?;
    let is_metadata = !entities.parts.is_empty() || root.name() == "EntitiesDescriptor";
    is_metadata.then(|| entities.finish()).transpose()
}

fn entities_in(root: Element) -> Vec<Element> {
    let is_entity = |e: Element| e.name() == "EntityDescriptor" && e.namespace() == METADATA;
    outermost(root, |element| {
        // A token may carry its issuer's metadata, and is a token still.
        let is_own =
            || !element.lineage().any(|outer| matches!(outer.name(), "Assertion" | "Response"));
        (is_entity(element) && is_own())
            || (element.id == root.id && element.name() == "EntityDescriptor")
    })
}

fn is_ws_federation(entity: Element) -> bool {
    entity.children().any(|role| role_of(role).ends_with("ServiceType"))
}

/// The entities of one file, which may come a few at a time.
#[derive(Default)]
pub(super) struct Entities {
    pub parts: Vec<ImportPart>,
    /// How often each id was seen.
    ids: FxHashMap<String, usize>,
    pub is_ws_federation: bool,
}

impl Entities {
    pub fn take(&mut self, root: Element, notes: &mut Vec<String>) -> Result<()> {
        for entity in entities_in(root) {
            self.is_ws_federation |= is_ws_federation(entity);
            let mut part = read_entity(entity, notes)?;
            let id = part.id.clone();
            while let Some(seen) = self.ids.get(&part.id).and(self.ids.get(&id)).copied() {
                self.ids.insert(id.clone(), seen + 1);
                part.id = format!("{id}-{}", seen + 1);
            }
            self.ids.insert(part.id.clone(), 1);
            self.parts.push(part);
        }
        Ok(())
    }

    pub fn finish(self) -> Result<Vec<ImportPart>> {
        if self.parts.is_empty() {
            return Err(wrong_kind("this aggregate holds no entity").hint("Download it again."));
        }
        Ok(self.parts)
    }
}

/// WS-Federation's roles are told apart by `xsi:type`, and SAML's by their element.
fn role_of(role: Element) -> String {
    let kind = role.attributes().find(|found| found.name() == "type");
    match kind.filter(|_| role.name() == "RoleDescriptor") {
        Some(kind) => role.resolve(kind.value().trim()).1,
        None => role.name().to_owned(),
    }
}

fn read_entity(entity: Element, notes: &mut Vec<String>) -> Result<ImportPart> {
    let id = entity.get("entityID").unwrap_or_default();
    let mut part = ImportPart::named(&id);
    part.title = title_of(entity).unwrap_or_else(|| tenant_of(&id));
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
            read_keys(role, &mut part);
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
    dedupe(&mut part.keys);
    dedupe(&mut part.notes);
    if let Some(template) = part.token_services.iter().find(|it| has_placeholder(it)) {
        part.notes.push(format!(
            "{template} has a placeholder, so this is the metadata that all tenants share. Its token service and certificates are left out: take the tenant's own metadata."
        ));
        let why = |address| (address, "belongs to no one tenant".to_owned());
        part.left_out.extend(part.token_services.drain(..).map(why));
        part.keys.clear();
    }
    if part.attributes.is_empty() && entity.parent().is_none() {
        notes.push("This metadata lists no attributes. A token that it issued would.".to_owned());
    }
    Ok(part)
}

fn claim_type(element: Element) -> Result<DeclaredAttribute> {
    let declared = DeclaredAttribute::new(&required(element, "Uri")?, None).at(element);
    Ok(declared.described(child_text(element, "DisplayName"), child_text(element, "Description")))
}

fn saml_attribute(element: Element) -> Result<DeclaredAttribute> {
    // An issuer lists all the values that it supports; a requester only those that it cares for.
    let values = token::values_of(element);
    let is_closed = element.name() == "Attribute" && !values.is_empty();
    Ok(DeclaredAttribute { values: is_closed.then_some(values), ..token::attribute_of(element)? })
}

fn addresses(role: Element, endpoint: &str) -> Vec<String> {
    let endpoints = role.children().filter(|child| child.name() == endpoint);
    endpoints.flat_map(Element::children).filter_map(|to| child_text(to, "Address")).collect()
}

/// `{tenantid}`, `${realm}` and the like.
fn has_placeholder(address: &str) -> bool {
    address.contains(['{', '<']) || address.to_ascii_lowercase().contains("%7b")
}

/// A key with no `use` is for both signing and encryption.
fn read_keys(role: Element, part: &mut ImportPart) {
    for key in role.children().filter(|key| key.name() == "KeyDescriptor") {
        let as_pem = |certificate: Element| match certificate.text() {
            text if text.contains("-----BEGIN") => text,
            text => format!("-----BEGIN CERTIFICATE-----{}-----", text.trim()),
        };
        let chain = outermost(key, |element| element.name() == "X509Certificate");
        if key.get("use").is_some_and(|usage| usage != "signing") {
            part.notes.push("A certificate that is not for signing is left out.".to_owned());
        } else if chain.is_empty() {
            part.notes
                .push("A signing key is given without a certificate, and is left out.".to_owned());
        } else {
            part.keys.push(chain.into_iter().map(as_pem).collect());
        }
    }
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

/// The host, and the tenant where the address has one in the usual place.
fn tenant_of(id: &str) -> String {
    let steps = Vec::from_iter(id.split(['/', '?', '=']).skip(2));
    let is_guid = |step: &str| step.len() == 36 && step.matches('-').count() == 4;
    let tenant =
        steps.windows(2).find(|it| ["realms", "t", "idpid"].contains(&it[0]) || is_guid(it[1]));
    tenant.map_or_else(|| host_of(id), |pair| format!("{} {}", host_of(id), pair[1]))
}
