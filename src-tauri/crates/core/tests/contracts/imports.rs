//! Contracts of many files.

use entente_core::ErrorCode;
use entente_core::contract::Contract;
use entente_core::io::files::{read_contract, save_promotion};

use crate::support::*;

/// The first file is the root.
fn gather(files: &[(&str, String)]) -> Contract {
    read_contract(&folder(files).path().join(files[0].0)).unwrap()
}

fn paths(contract: &Contract) -> Vec<&str> {
    contract.files().map(|(path, _)| path).collect()
}

fn import(location: &str) -> String {
    format!(r#"<import namespace="urn:shop" location="{location}"/>"#)
}

fn service_importing(location: &str) -> (&'static str, String) {
    ("root.wsdl", wsdl(&format!("\n{}{SERVICE}", import(location))))
}

fn secured_binding(claim: &str) -> String {
    wsdl(&format!("{}{PORT_TYPE}{}", named_policy("A", &token(claim)), binding(&reference("#A"))))
}

#[test]
fn a_split_contract_is_promoted_whole_and_its_imports_still_resolve() {
    let original =
        read_contract(&repository("fixtures/contracts/split/service/shop.wsdl")).unwrap();
    let expected = [
        "service/shop.wsdl",
        "binding.wsdl",
        "types/order.xsd",
        "access policy.xml",
        "types/money.xsd",
    ];
    assert_eq!(paths(&original), expected);
    let promotion = PLAIN.promote_files(&original.files().collect::<Vec<_>>());
    assert_eq!(promotion.diagnostics, []);
    let out = tempfile::tempdir().unwrap();
    let saved =
        read_contract(&save_promotion(promotion.checked().unwrap(), out.path()).unwrap()).unwrap();
    assert_eq!(paths(&saved), expected);
    assert_eq!(tokens(saved.requirements().unwrap()), ["fed-sts: fed:function"]);
    assert_eq!(needs(saved.requirements().unwrap(), "buy"), "fed:function");
}

#[test]
fn saving_never_overwrites_the_original() {
    let text = policy(&token("role"));
    let home = folder(&[("root.xml", &text)]);
    let error = save_promotion(PLAIN.promote(&text).checked().unwrap(), home.path()).unwrap_err();
    assert_eq!(error.code, ErrorCode::AlreadyExists);
    assert_eq!(std::fs::read_to_string(home.path().join("root.xml")).unwrap(), text);
}

#[test]
fn the_location_comes_before_the_namespace() {
    for location in ["sub/b.wsdl", "./sub/../sub/b.wsdl", "sub\\b.wsdl"] {
        let contract = gather(&[
            service_importing(location),
            ("b.wsdl", secured_binding("beside")),
            ("sub/b.wsdl", secured_binding("located")),
        ]);
        assert_eq!(needs(contract.requirements().unwrap(), "buy"), "located");
    }
}

#[test]
fn an_address_is_looked_for_by_namespace_among_the_files_beside() {
    let contract = gather(&[
        service_importing("https://shop.example/S.svc?wsdl=wsdl0"),
        ("saved-0.txt", secured_binding("role")),
        ("saved-0 (copy).txt", secured_binding("role")),
        ("another-service.wsdl", shop("", "")),
        ("another-namespace.wsdl", secured_binding("land").replace("urn:shop", "urn:other")),
    ]);
    assert_eq!(needs(contract.requirements().unwrap(), "buy"), "role");
    let promotion = PLAIN.promote_files(&contract.files().collect::<Vec<_>>());
    assert_eq!(
        (promotion.files.len(), codes(&promotion.diagnostics)),
        (2, vec!["remote-import@2".to_owned()])
    );
}

#[test]
fn two_files_that_could_be_meant_are_not_guessed_between() {
    let contract = gather(&[
        service_importing("S.svc?wsdl=wsdl0"),
        ("one.wsdl", secured_binding("a")),
        ("two.wsdl", secured_binding("b")),
    ]);
    let diagnostics = &contract.requirements().unwrap().diagnostics;
    assert_eq!(codes(diagnostics), ["missing-import@2", "missing-binding@2"]);
    assert_has(&diagnostics[0].message, "`one.wsdl`, `two.wsdl`");
}

#[test]
fn a_missing_import_only_warns_with_file_and_line() {
    let types = format!(
        "<types>{}</types>",
        schema("urn:a", "\n<xs:import namespace='urn:b' schemaLocation='b.xsd'/>")
    );
    let promotion =
        PLAIN.promote(shop(&(types + &named_policy("A", &token("role"))), &reference("#A")));
    assert!(!promotion.is_blocked());
    let messages: Vec<String> = promotion.diagnostics.iter().map(ToString::to_string).collect();
    assert_eq!(messages, ["root.xml:2: the import `b.xsd` is not among the files"]);
    let unbound = read(wsdl(&format!("{}{SERVICE}", binding(""))));
    assert_eq!(codes(&unbound.diagnostics), ["missing-port-type@1"]);
}

#[test]
fn only_wsdl_schema_and_policy_documents_are_taken_in() {
    let configuration = format!("<server><password>x</password>{}</server>", policy(""));
    for other in ["password=x".to_owned(), "<settings/>".to_owned(), configuration] {
        let contract = gather(&[("root.wsdl", shop(&import("other"), "")), ("other", other)]);
        assert_eq!(paths(&contract), ["root.wsdl"]);
        assert_has(&contract.requirements().unwrap().diagnostics[0].message, "was left out");
    }
}

#[test]
fn an_absolute_path_is_not_followed() {
    let elsewhere = folder(&[("b.wsdl", secured_binding("role"))]);
    let path = elsewhere.path().join("b.wsdl").display().to_string();
    for location in [format!("file://{path}"), path] {
        assert_eq!(paths(&gather(&[service_importing(&location)])), ["root.wsdl"]);
    }
}

#[test]
fn a_policy_may_live_in_another_file() {
    let policies = wsdl(&(named_policy("A", &token("a")) + &named_policy("B", &token("b"))));
    for (imported, uri, expected) in [
        (String::new(), "other.wsdl#B", "b"),
        (import("other.wsdl"), "#A", "a"),
        (String::new(), "alone.xml", "alone"),
        (String::new(), "https://shop.example/policies/alone.xml", "alone"),
    ] {
        let contract = gather(&[
            ("root.wsdl", shop(&imported, &reference(uri))),
            ("other.wsdl", policies.clone()),
            ("alone.xml", policy(&token("alone"))),
        ]);
        assert_eq!(needs(contract.requirements().unwrap(), "buy"), expected, "{uri}");
    }
}

#[test]
fn files_may_import_each_other() {
    let back = secured_binding("role").replacen(
        "<wsp:Policy ",
        &(import("root.wsdl") + "<wsp:Policy "),
        1,
    );
    assert_eq!(
        paths(&gather(&[service_importing("b.wsdl"), ("b.wsdl", back)])),
        ["root.wsdl", "b.wsdl"]
    );
}

#[test]
fn a_malformed_import_is_an_error_in_that_file() {
    let files = folder(&[service_importing("b.wsdl"), ("b.wsdl", wsdl("\n\n<a></b>"))]);
    assert_has(
        &read_contract(&files.path().join("root.wsdl")).unwrap_err().to_string(),
        "b.wsdl:3:",
    );
}
