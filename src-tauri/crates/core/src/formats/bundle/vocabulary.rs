//! The federated attributes as a list and as a schema.

use super::content::{Content, NAMESPACE};
use crate::base::Result;
use crate::base::xml::Document;
use crate::base::xml::strict::known;
use crate::base::xml::write::{DECLARATION, element, given, text};
use crate::formats::proposal::{read_definition, write_definition};
use crate::model::{AttributeDefinition, IDENTITY_DIALECT};

pub(super) const ATTRIBUTES: &str = "attributes.xml";
pub(super) const SCHEMA: &str = "dialect.xsd";

pub(super) fn attributes(content: &Content) -> String {
    let all = content.attributes.iter().map(|own| {
        write_definition(
            "attribute",
            &AttributeDefinition { scoped: false, purpose: None, ..own.clone() },
            None,
        )
    });
    DECLARATION.to_owned()
        + &element("attributes", vec![("xmlns", given(NAMESPACE))], all.collect())
}

pub(super) fn read_attributes(bytes: &[u8]) -> Result<Vec<AttributeDefinition>> {
    let read = || {
        let document = Document::parse(bytes)?;
        let all = known(document.root(), &[], &["attribute"])?.children();
        all.map(|own| read_definition(own, &["label", "description"])).collect::<Result<_>>()
    };
    read().map_err(|error| error.named(ATTRIBUTES))
}

/// What `ClaimType` may be in the promoted contracts.
pub(super) fn schema(content: &Content) -> String {
    let bare = |name, children| element(name, Vec::new(), children);
    let choice = |own: &AttributeDefinition| {
        let words = own.description.as_ref().or(own.label.as_ref()).unwrap_or(&own.name);
        let note = bare("xs:annotation", text("xs:documentation", Vec::new(), words));
        element("xs:enumeration", vec![("value", given(&own.uri))], note)
    };
    // Real claim types are often no valid URIs.
    let choices = content.attributes.iter().map(choice).collect();
    let uris = element("xs:restriction", vec![("base", given("xs:string"))], choices);
    let typed = |tag, name, kind, last| {
        element(tag, vec![("name", given(name)), ("type", given(kind)), last], String::new())
    };
    let mut parts = String::new();
    if content.settings.dialect != IDENTITY_DIALECT {
        parts += &bare(
            "xs:sequence",
            typed("xs:element", "Value", "xs:string", ("minOccurs", given(0))),
        );
    }
    parts += &typed("xs:attribute", "Uri", "fed:FederatedAttribute", ("use", given("required")));
    parts += &typed("xs:attribute", "Optional", "xs:boolean", ("default", given(false)));
    let body =
        element("xs:element", vec![("name", given("ClaimType"))], bare("xs:complexType", parts))
            + &element("xs:simpleType", vec![("name", given("FederatedAttribute"))], uris);
    let namespace = crate::base::xml::namespaces::claim_namespace(&content.settings.dialect);
    let root = vec![
        ("xmlns:xs", given("http://www.w3.org/2001/XMLSchema")),
        ("xmlns:fed", given(namespace)),
        ("targetNamespace", given(namespace)),
        ("elementFormDefault", given("qualified")),
    ];
    DECLARATION.to_owned() + &element("xs:schema", root, body)
}
