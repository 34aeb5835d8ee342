//! The federated attributes in three forms: as a list, as a schema and as metadata.

use super::Content;
use super::manifest::NAMESPACE;
use crate::Result;
use crate::contract::namespaces::{ADDRESSING, SIGNATURE, TRUST_1_3};
use crate::model::{Definition, IDENTITY_DIALECT};
use crate::negotiation::definitions::{read_definition, write_definition};
use crate::xml::Document;
use crate::xml::strict::known;
use crate::xml::write::{DECLARATION, element, given, text};

pub(super) const ATTRIBUTES: &str = "attributes.xml";
pub(super) const SCHEMA: &str = "dialect.xsd";
pub(super) const METADATA: &str = "FederationMetadata.xml";

const FEDERATION: &str = "http://docs.oasis-open.org/wsfed/federation/200706";

pub(super) fn attributes(content: &Content) -> String {
    let all = content.attributes.iter().map(|own| write_definition("attribute", own, None));
    DECLARATION.to_owned()
        + &element("attributes", vec![("xmlns", given(NAMESPACE))], all.collect())
}

pub(super) fn read_attributes(bytes: &[u8]) -> Result<Vec<Definition>> {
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
    let choice = |own: &Definition| {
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
    let namespace = crate::promotion::claim_namespace(&content.settings.dialect);
    let root = vec![
        ("xmlns:xs", given("http://www.w3.org/2001/XMLSchema")),
        ("xmlns:fed", given(namespace)),
        ("targetNamespace", given(namespace)),
        ("elementFormDefault", given("qualified")),
    ];
    DECLARATION.to_owned() + &element("xs:schema", root, body)
}

/// WS-Federation metadata. The `certificates`, in base64, are those that sign tokens.
pub(super) fn metadata(content: &Content, certificates: &[String]) -> String {
    let settings = &content.settings;
    let nested = |names: &[&str], inner| {
        names.iter().rfold(inner, |inner, name| element(name, Vec::new(), inner))
    };
    let key = |base64: &String| {
        let certificate = text("ds:X509Certificate", Vec::new(), base64);
        let info = nested(&["ds:KeyInfo", "ds:X509Data"], certificate);
        element("KeyDescriptor", vec![("use", given("signing"))], info)
    };
    let claim = |own: &Definition| {
        let mut words =
            text("auth:DisplayName", Vec::new(), own.label.as_ref().unwrap_or(&own.name));
        words.extend(own.description.iter().map(|it| text("auth:Description", Vec::new(), it)));
        element("auth:ClaimType", vec![("Uri", given(&own.uri)), ("Optional", given(true))], words)
    };
    let mut role: String = certificates.iter().map(key).collect();
    let dialect =
        element("fed:ClaimDialect", vec![("Uri", given(&settings.dialect))], String::new());
    role += &nested(&["fed:ClaimDialectsOffered"], dialect);
    if !content.attributes.is_empty() {
        role += &nested(&["fed:ClaimTypesOffered"], content.attributes.iter().map(claim).collect());
    }
    let address = text("wsa:Address", Vec::new(), &settings.token_service);
    role += &nested(&["fed:SecurityTokenServiceEndpoint", "wsa:EndpointReference"], address);
    let kind = vec![
        ("xsi:type", given("fed:SecurityTokenServiceType")),
        ("protocolSupportEnumeration", given(format!("{TRUST_1_3} {FEDERATION}"))),
        ("ServiceDisplayName", given(&settings.name)),
    ];
    let root = vec![
        ("xmlns", given("urn:oasis:names:tc:SAML:2.0:metadata")),
        ("xmlns:xsi", given("http://www.w3.org/2001/XMLSchema-instance")),
        ("xmlns:fed", given(FEDERATION)),
        ("xmlns:auth", given("http://docs.oasis-open.org/wsfed/authorization/200706")),
        ("xmlns:wsa", given(ADDRESSING)),
        ("xmlns:ds", given(SIGNATURE)),
        ("entityID", given(&settings.token_service)),
    ];
    DECLARATION.to_owned()
        + &element("EntityDescriptor", root, element("RoleDescriptor", kind, role))
}
