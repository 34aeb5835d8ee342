//! The federation's WS-Federation metadata.

use crate::base::xml::namespaces::{ADDRESSING, SIGNATURE, TRUST_1_3};
use crate::base::xml::write::{DECLARATION, element, given, text};
use crate::model::{AttributeDefinition, Federation};

pub(super) const PATH: &str = "FederationMetadata.xml";
/// By which a signature refers to it.
pub(crate) const METADATA_ID: &str = "federation";
const FEDERATION: &str = "http://docs.oasis-open.org/wsfed/federation/200706";

/// The `certificates`, in base64, are those that sign tokens.
pub(crate) fn metadata(fed: &Federation, certificates: &[String]) -> String {
    let (settings, attributes) = (fed.settings(), super::content::definitions(fed));
    let nested = |names: &[&str], inner| {
        names.iter().rfold(inner, |inner, name| element(name, Vec::new(), inner))
    };
    let key = |base64: &String| {
        let certificate = text("ds:X509Certificate", Vec::new(), base64);
        let info = nested(&["ds:KeyInfo", "ds:X509Data"], certificate);
        element("KeyDescriptor", vec![("use", given("signing"))], info)
    };
    let claim = |own: &AttributeDefinition| {
        let mut words =
            text("auth:DisplayName", Vec::new(), own.label.as_ref().unwrap_or(&own.name));
        words.extend(own.description.iter().map(|it| text("auth:Description", Vec::new(), it)));
        element("auth:ClaimType", vec![("Uri", given(&own.uri)), ("Optional", given(true))], words)
    };
    let mut role: String = certificates.iter().map(key).collect();
    let dialect =
        element("fed:ClaimDialect", vec![("Uri", given(&settings.dialect))], String::new());
    role += &nested(&["fed:ClaimDialectsOffered"], dialect);
    if !attributes.is_empty() {
        role += &nested(&["fed:ClaimTypesOffered"], attributes.iter().map(claim).collect());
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
        ("ID", given(METADATA_ID)),
        ("entityID", given(&settings.token_service)),
    ];
    DECLARATION.to_owned()
        + &element("EntityDescriptor", root, element("RoleDescriptor", kind, role))
}
