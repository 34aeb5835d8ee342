//! Each foreign format, on files of our own.

use base64::prelude::{BASE64_STANDARD, Engine};
use entente_core::changes::import::{Destination, ImportRequest};
use entente_core::formats::import::{ImportAs, ImportFile, TableFormat, VOCABULARIES, table_files};
use entente_core::io::files;
use entente_core::model::{Attribute, Certificate, Domain, Purpose, ValueType};

use crate::support::*;

fn new_domain() -> ImportRequest {
    ImportRequest::new(Destination::NewDomain { name: "New".into() }, ImportAs::Attributes)
}

#[test]
fn federation_metadata_sets_up_a_domain_and_trusts_only_the_signing_key() {
    let text = fixture("federation-metadata.xml");
    for bytes in [text.clone().into_bytes(), utf16(&text)] {
        let foreign = read(bytes).unwrap();
        assert_eq!(foreign.domain_name(&[]).unwrap(), "Harbour");
        let (fed, plan) = import(&ports(), &foreign, &new_domain()).unwrap();
        let id = fed.find_domain("New").unwrap();
        assert_eq!(
            fed.require::<Domain>(id).unwrap().token_services,
            ["https://sts.harbour.example/issue", "http://sts.harbour.example/trust"]
        );
        let subjects = fed.all::<Certificate>().map(|(_, it)| it.facts().unwrap().subject);
        assert_eq!(Vec::from_iter(subjects), ["CN=sts.harbour.example"]);
        let labels = fed.attributes_of(Some(id)).map(|(_, it)| it.label.as_deref());
        assert_eq!(Vec::from_iter(labels), [Some("Prénom"), None, None]);
        assert_eq!((plan.added, plan.changed, plan.skipped), (7, 0, 0));
    }
}

#[test]
fn an_aggregate_asks_which_entity_and_never_trusts_several() {
    let foreign = read(fixture("aggregate.xml")).unwrap();
    assert_eq!(foreign.parts()[0].title, "College");
    assert_refused(import(&ports(), &foreign, &new_domain()), "2 entities: choose");
    let mut request = new_domain();
    request.parts = foreign.parts().iter().map(|part| part.id.clone()).collect();
    let (fed, plan) = import(&ports(), &foreign, &request).unwrap();
    let id = fed.find_domain("New").unwrap();
    let names = fed.attributes_of(Some(id)).map(|(_, it)| (&*it.name, it.values.clone()));
    let values = Some(vec!["staff".to_owned(), "student".to_owned()]);
    assert_eq!(Vec::from_iter(names), [("affiliation", values), ("givenName", None)]);
    assert!(fed.require::<Domain>(id).unwrap().token_services.is_empty());
    assert!(plan.notes.concat().contains("wiki.example expired on 2020-01-01"));
}

#[test]
fn a_token_gives_the_same_user_as_xml_base64_or_a_posted_form() {
    let xml = fixture("token.xml");
    let base64 = BASE64_STANDARD.encode(&xml);
    let lines = base64.as_bytes().chunks(64).collect::<Vec<_>>().join(&b"\r\n"[..]);
    let form =
        format!("SAMLResponse={}&RelayState=x", base64.replace('+', "%2B").replace('=', "%3D"));
    let mut deflated = Vec::new();
    let mut encoder = flate2::read::DeflateEncoder::new(xml.as_bytes(), Default::default());
    std::io::copy(&mut encoder, &mut deflated).unwrap();
    let redirected = BASE64_STANDARD.encode(deflated).into_bytes();
    let entity = r#"<EntityDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata"/><Advice>"#;
    let with_metadata = xml.replace("<Advice>", entity).into_bytes();
    for bytes in [xml.into_bytes(), lines, form.into_bytes(), redirected, with_metadata] {
        let (fed, _) = take(bytes, ImportAs::Users).unwrap();
        let holds = "Role=CN=Staff,O=X and Role=007 and locality=Ségou and emailaddress=pilot@harbour.example";
        assert_eq!(users(&fed), [format!("pilot-7: {holds}")]);
    }
}

#[test]
fn a_saml_1_claim_type_joins_its_namespace_and_name() {
    let token = r#"<Assertion xmlns="urn:oasis:names:tc:SAML:1.0:assertion"><AttributeStatement>
        <Subject><NameIdentifier>crew/1</NameIdentifier></Subject>
        <Attribute AttributeNamespace="https://harbour.example/claims/" AttributeName="role">
        <AttributeValue>cook</AttributeValue></Attribute></AttributeStatement></Assertion>"#;
    let (fed, plan) = take(token, ImportAs::Users).unwrap();
    assert_eq!(users(&fed), ["crew-1: role=cook"]);
    assert!(plan.items.iter().any(|item| item.kind == "value" && item.name == "role=cook"));
}

#[test]
fn the_four_ldap_dialects_give_the_same_attributes() {
    let oid = "1.3.6.1.4.1.32473.2";
    let encoded = BASE64_STANDARD.encode(format!("{{1}}( {oid}.2.1 NAME 'years' )"));
    let dialects = [
        fixture("harbour.schema"),
        format!(
            "dn: cn=harbour,cn=schema,cn=config\nolcObjectIdentifier: {{0}}H {oid}\n\
             olcAttributeTypes: {{0}}( H:1\n NAME 'ber\n th' )\nolcAttributeTypes:: {encoded}\n"
        ),
        format!(
            "dn: cn=schema\r\ndelete: attributeTypes\r\nattributeTypes: ( 1.2 NAME 'old' )\r\n-\r\n\
             add: attributeTypes\r\n# a comment,\r\n folded\r\nattributeTypes: ( {oid}.1 NAME 'berth' )\r\n\
             attributetypes: (\r\n  {oid}.2.1\r\n#  a remark\r\n  NAME 'years' )\r\n"
        ),
        format!(
            "dn: CN=Berth\nattributeID: {oid}.1\nlDAPDisplayName: berth\n\n\
             dn: CN=Pilot\ngovernsID: 1.2\nlDAPDisplayName: pilot\n\n\
             dn: CN=Years\nldapDisplayName: years\nattributeId: {oid}.2.1\n"
        ),
        format!(
            "cn: Berth\nldapDisplayName: berth\nattributeId: {oid}.1\n\n\
             cn: Years\nldapDisplayName: years\nattributeId: {oid}.2.1\n"
        ),
    ];
    for text in &dialects {
        let expected = [format!("berth urn:oid:{oid}.1"), format!("years urn:oid:{oid}.2.1")];
        assert_eq!(declared(text), expected, "{text}");
    }
    let attributes = read(&dialects[0]).unwrap().attributes(&[]).unwrap();
    let description = "The pilot's berth (or the pilots' quay), côté mer";
    assert_eq!(attributes[0].description.as_deref(), Some(description));
    assert_eq!(attributes[1].value_type, Some(ValueType::Integer));
}

#[test]
fn shibboleth_names_that_share_an_id_stay_apart() {
    let (fed, plan) = take(fixture("attribute-map.xml"), ImportAs::Attributes).unwrap();
    let added = fed.all::<Attribute>().skip(6).map(|(_, it)| it.name.as_str());
    assert_eq!(Vec::from_iter(added), ["email", "mail"]);
    assert_eq!(plan.notes, ["Commented out, and so not read: 1 attribute."]);
}

#[test]
fn a_shibboleth_registry_or_resolver_gives_saml_2_names() {
    let registry = r#"<beans><bean><props><prop key="id">berth</prop>
        <prop key="transcoder">SAML2StringTranscoder</prop><prop key="saml1.name">urn:old</prop>
        <prop key="saml2.name">urn:new</prop></props></bean></beans>"#;
    let resolver = r#"<AttributeResolver><AttributeDefinition id="berth">
        <AttributeEncoder type="SAML1String" name="urn:old"/>
        <AttributeEncoder type="SAML2String" name="urn:new"/></AttributeDefinition></AttributeResolver>"#;
    let rule = "# id=old\nid = berth\ntranscoder=SAML2StringTranscoder\nsaml2.name=urn\\:\\\n  new\n\
        displayName.en=Quai n\\u00b0";
    assert_eq!([registry, resolver, rule].map(declared), [["berth urn:new"]; 3]);
    assert_eq!(read(rule).unwrap().attributes(&[]).unwrap()[0].label.as_deref(), Some("Quai n°"));
}

#[test]
fn keycloak_roles_and_groups_become_values() {
    let attributes = read(fixture("realm.json")).unwrap().attributes(&[]).unwrap();
    let listed =
        attributes.iter().map(|it| (&*it.uri, it.values.clone().unwrap_or_default().join(" ")));
    let expected =
        [("memberRole", "pilot reader"), ("groups", "/Quai /Quai/Équipe"), ("urn:oid:2.5.4.4", "")];
    assert_eq!(Vec::from_iter(listed), expected.map(|(uri, values)| (uri, values.to_owned())));
}

#[test]
fn one_wso2_dialect_can_be_chosen() {
    let foreign = read(fixture("claim-config.xml")).unwrap();
    assert_eq!(foreign.attributes(&[]).unwrap().len(), 2);
    let chosen = foreign.attributes(&["http://wso2.org/claims".into()]).unwrap();
    assert_eq!(Vec::from_iter(chosen.iter().map(|it| it.label.as_deref())), [Some("Berth")]);
}

#[test]
fn every_vocabulary_is_described_and_imports() {
    for (vocabulary, size) in VOCABULARIES.iter().zip([16, 26, 19]) {
        let request = ImportRequest::new(Destination::Federation, ImportAs::Attributes);
        let foreign = ImportFile::vocabulary(vocabulary.name).unwrap();
        assert_eq!(import(&ports(), &foreign, &request).unwrap().1.added, size);
        assert!(foreign.attributes(&[]).unwrap().iter().all(|it| it.description.is_some()));
    }
}

#[test]
fn what_cannot_be_read_whole_is_refused_with_its_place() {
    let sealed = r#"<r xmlns="urn:oasis:names:tc:SAML:2.0:assertion"><EncryptedAssertion/></r>"#;
    for (text, says) in [
        ("", "file: the file is empty"),
        ("Dear colleague", "not a kind of file"),
        ("<html><body/></html>", "HTML page"),
        (sealed, "file:1: this token is encrypted"),
        ("\nattributetype ( 1.2 NAME 'cut", "file:2: this attribute type has no closing"),
        ("attributetype ( Gone:1 NAME 'a' )", "file:1: `Gone:1` is neither an OID nor a macro"),
        ("objectidentifier A A:1\nattributetype ( A:1 NAME 'a' )", "file:2: `A:1`"),
        ("{\"realm\": \"a\",\n", "file:2"),
        ("{\"name\": \"a\"}", "not a Keycloak realm"),
    ] {
        assert_refused(read(text), says);
    }
}

#[test]
fn no_prefix_of_a_file_panics() {
    for name in ["harbour.schema", "mapping.csv", "realm.json", "token.xml"] {
        let bytes = fixture(name).into_bytes();
        for end in 0..bytes.len() {
            let failure = take(&bytes[..end], ImportAs::Outbound).err();
            assert!(failure.is_none_or(|error| error.place.is_some()), "{name} cut at {end}");
        }
    }
}

#[test]
fn contracts_and_certificates_are_told_from_other_files() {
    let folder = tempfile::tempdir().unwrap();
    let file = |bytes: &[u8]| {
        let path = folder.path().join("file");
        std::fs::write(&path, bytes).unwrap();
        path
    };
    let contract = std::fs::read(repository("fixtures/examples/hello/HelloService.wsdl")).unwrap();
    let metadata = fixture("federation-metadata.xml");
    let book = table_files(&ports(), None, TableFormat::Xlsx).unwrap().remove(0).1;
    let kinds = [&contract[..], &contract[..contract.len() / 2], metadata.as_bytes(), &book];
    assert_eq!(kinds.map(|it| files::may_hold_contracts(&file(it))), [true, true, false, false]);

    let read = |bytes: &[u8]| files::read_certificate(&file(bytes), None, Purpose::Tokens);
    let base64 = metadata.split("X509Certificate>").nth(3).unwrap().trim_end_matches("</ds:");
    let pem = format!("-----BEGIN CERTIFICATE-----{base64}-----END CERTIFICATE-----");
    let certificate = read(pem.as_bytes()).unwrap();
    assert_eq!(read(&certificate.der().unwrap()).unwrap(), certificate);
    assert_refused(read(&contract), "file: this is not an X.509 certificate");
}
