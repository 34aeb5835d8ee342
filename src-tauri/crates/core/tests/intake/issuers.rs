//! What an identity provider's own files say: its roles, its tenant and its certificates.

use std::io::Read;

use base64::prelude::{BASE64_STANDARD, Engine};
use entente_core::changes::import::{Destination, ImportRequest};
use entente_core::formats::import::{ImportAs, ImportFile};
use entente_core::model::{Attribute, Certificate, Domain, Federation, Purpose};
use serde_json::json;

use crate::support::*;

fn attributes(bytes: impl AsRef<[u8]>) -> (std::sync::Arc<Federation>, String) {
    let (fed, plan) = into_city("files", bytes, ImportAs::Attributes, |_| {}).unwrap();
    (fed, told(&plan))
}

fn roles(fed: &Federation) -> Vec<String> {
    let mut all = fed.all::<Attribute>().map(|(_, it)| it);
    all.find(|it| it.uri == "Role").unwrap().values.clone().unwrap()
}

fn text(name: &str) -> String {
    String::from_utf8(fault(name)).unwrap()
}

#[test]
fn composites_and_groups_become_derive_rows() {
    let (fed, _) = attributes(fault("files/composite-realm.json"));
    let expected = [
        "Role=editor → Role=reader",
        "groups=/desk → Role=editor",
        "groups=/desk/night → Role=editor",
    ];
    assert_eq!(rows(&fed), expected);
}

#[test]
fn a_name_that_two_roles_or_groups_share_brings_only_what_both_do() {
    let (fed, told) = attributes(fault("exports/same-role-realm.json"));
    assert_eq!(roles(&fed), ["admin"]);
    assert!(told.contains("“admin” is a role of the realm and the client wiki"), "{told}");
    let mapper = json!({"protocolMapper": "saml-group-membership-mapper", "config": {"attribute.name": "g"}});
    let realm = json!({"realm": "r", "protocolMappers": [mapper],
        "roles": {
            "realm": [
                {"name": "admin", "composites": {"realm": ["pay", "read"]}},
                {"name": "boss", "composites": {"realm": ["admin", "boss"]}}],
            "client": {"wiki": [{"name": "admin", "composites": {"realm": ["read"]}}]}},
        "groups": [
            {"name": "a", "realmRoles": ["pay"], "subGroups": [{"name": "night"}]},
            {"name": "night", "clientRoles": {"wiki": ["edit"]}}]});
    let expected = [
        "Role=admin → Role=read",
        "Role=boss → Role=admin",
        "Role=boss → Role=pay",
        "Role=boss → Role=read",
        "g=a → Role=pay",
    ];
    assert_eq!(rows(&attributes(realm.to_string()).0), expected);
}

#[test]
fn a_role_is_called_what_tokens_carry() {
    let realm = text("exports/renamed-role-realm.json");
    assert_eq!(roles(&attributes(&realm).0), ["chief"]);
    let second = realm.replace("\"clients\":[", "\"clients\":[{\"protocol\":\"saml\"},");
    let (fed, told) = attributes(second);
    assert_eq!(roles(&fed), ["boss", "chief"]);
    assert!(told.contains("depending on the client"), "{told}");
}

fn trusted(metadata: &str) -> (Vec<String>, String) {
    let (fed, told) = attributes(metadata);
    (fed.all::<Certificate>().map(|(_, it)| it.facts().unwrap().subject).collect(), told)
}

/// The authority's certificate and the signer's, in base64.
fn chain() -> (String, String) {
    let metadata = text("exports/root-first.xml");
    let mut all =
        metadata.split("<X509Certificate>").skip(1).map(|it| it.split('<').next().unwrap());
    (all.next().unwrap().into(), all.next().unwrap().into())
}

fn pem(base64: &str) -> String {
    format!("-----BEGIN CERTIFICATE-----\n{base64}\n-----END CERTIFICATE-----\n")
}

#[test]
fn the_signer_is_trusted_whatever_the_order_and_the_authority_is_listed() {
    let (metadata, (root, leaf)) = (text("exports/root-first.xml"), chain());
    let swapped = metadata.replace(&root, "@").replace(&leaf, &root).replace('@', &leaf);
    let apart =
        "</X509Certificate></X509Data></KeyInfo></KeyDescriptor><KeyDescriptor><KeyInfo><X509Data>";
    for metadata in [metadata.replacen("</X509Certificate>", apart, 1), swapped, metadata.clone()] {
        let (subjects, told) = trusted(&metadata);
        assert_eq!(subjects, ["CN=leaf"]);
        assert!(told.contains("CN=Root is an authority"), "{told}");
    }
    assert_eq!(trusted(&metadata.replace(&leaf, "broken")).0, [""; 0]);
    let of_file = Certificate::new(None, Purpose::Tokens, &(pem(&root) + &pem(&leaf))).unwrap();
    assert_eq!(of_file.base64, leaf);
}

#[test]
fn a_certificate_is_taken_however_it_is_wrapped() {
    assert_eq!(trusted(&text("exports/pem-header.xml")).0, ["CN=leaf"]);
    let (metadata, (_, leaf)) = (text("exports/root-first.xml"), chain());
    let der = BASE64_STANDARD.decode(&leaf).unwrap();
    // One byte more than RFC 5280 allows a serial number, twice over: each length grows by two.
    let mut long = [&der[..15], &[0x7F, 0x7F], &der[15..]].concat();
    [3, 7, 14].into_iter().for_each(|at| long[at] += 2);
    for written in [
        leaf.trim_end_matches('=').to_owned(),
        pem(&leaf).replace('\n', "\\n"),
        pem(&leaf).replace("CERTIFICATE", "X509 CERTIFICATE"),
        BASE64_STANDARD.encode(pem(&leaf)),
        BASE64_STANDARD.encode([&der[..], b"\0\0"].concat()),
        BASE64_STANDARD.encode(long),
    ] {
        assert_eq!(trusted(&metadata.replace(&leaf, &written)).0, ["CN=leaf"], "{written}");
    }
}

fn entity(id: &str, inside: &str) -> String {
    let space = "urn:oasis:names:tc:SAML:2.0:metadata";
    format!(
        "<EntityDescriptor xmlns='{space}' entityID='{id}'><IDPSSODescriptor>{inside}</IDPSSODescriptor></EntityDescriptor>"
    )
}

#[test]
fn a_placeholder_is_no_address() {
    let shared = text("exports/root-first.xml").replace("city.example", "example/%7Btenantid%7D");
    for metadata in [text("exports/tenant-placeholder.xml"), shared] {
        let (fed, told) = attributes(metadata);
        assert!(fed.all::<Domain>().all(|(_, it)| it.token_services.is_empty()));
        assert_eq!(fed.all::<Certificate>().count(), 0);
        assert!(told.contains("take the tenant's own metadata"), "{told}");
    }
}

#[test]
fn a_second_tenant_is_not_put_into_the_first_ones_domain() {
    let [first, second] =
        ["a", "b"].map(|it| read(entity(&format!("https://sts.example/{it}/"), "")).unwrap());
    let name = first.domain_name(&[]).unwrap();
    let request =
        ImportRequest::new(Destination::NewDomain { name: name.clone() }, ImportAs::Attributes);
    let (fed, _) = import(&ports(), &first, &request).unwrap();
    let id = fed.find_domain(&name).unwrap();
    assert_eq!(first.parts()[0].domain_in(&fed), Some(id));
    assert_eq!(second.parts()[0].domain_in(&fed), None);
    assert_eq!(second.parts()[0].domain_name_in(&fed).unwrap(), "sts.example-2");
    let request = ImportRequest::new(Destination::Domain { id }, ImportAs::Attributes);
    assert!(
        told(&import(&fed, &second, &request).unwrap().1).contains("If this is another tenant")
    );
}

const OPEN: &str = "<?xml version='1.0'?><!-- terms -->\n<m:EntitiesDescriptor\n \
    xmlns:m='urn:oasis:names:tc:SAML:2.0:metadata' xmlns:s='urn:s' validUntil='2001-01-01T00:00:00Z'>\n";
const CLOSE: &str = "</m:EntitiesDescriptor>";

/// Each is a line of about a kilobyte.
fn entities(count: usize) -> String {
    let inside = format!("<s:Attribute Name='urn:é'/><!--{}-->", "é".repeat(450));
    String::from_iter(
        (0..count).map(|it| entity(&format!("https://idp.example/{it}"), &inside) + "\n"),
    )
}

#[test]
fn an_aggregate_larger_than_any_other_file_is_read() {
    let padding = format!("<!--{}-->", " ".repeat(1 << 20));
    let body = entities(3) + &padding.repeat(80);
    let source = OPEN.as_bytes().chain(body.as_bytes()).chain(CLOSE.as_bytes());
    assert_eq!(ImportFile::read_from("file", source).unwrap().parts().len(), 3);
}

#[test]
fn a_large_aggregate_reads_as_a_small_one_does() {
    let text = format!("{OPEN}<m:EntitiesDescriptor>{}{CLOSE}{CLOSE}", entities(1_500));
    for bytes in [text.clone().into_bytes(), utf16(&text)] {
        let foreign = read(bytes).unwrap();
        let last = foreign.parts().last().unwrap();
        assert_eq!((foreign.parts().len(), &*last.id), (1_500, "https://idp.example/1499"));
        assert_eq!(last.valid_until.unwrap().to_string(), "2001-01-01T00:00:00Z");
        let declared = foreign.attributes(std::slice::from_ref(&last.id)).unwrap();
        assert_eq!((&*declared[0].uri, declared[0].line), ("urn:é", Some(1_503)));
    }
    assert_refused(read(text.strip_suffix(CLOSE).unwrap()), "ends before the aggregate does");
    assert_refused(read(text.replace("/1400'", "/1400' x:y='z'")), "file:1404");
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    assert!(!entente_core::io::files::may_hold_contracts(file.path()));
}
