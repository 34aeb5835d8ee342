//! Imports that lie elsewhere in a chosen folder or zip than their locations say.

use entente_core::contract::{Contract, FoundContracts};
use entente_core::io::files::{read_contract, save_promotion};

use crate::finding::{find, find_in_zip, zipped};
use crate::support::*;

pub fn importing(location: &str) -> String {
    wsdl(&format!(r#"<import namespace="urn:shop" location="{location}"/>{SERVICE}"#))
}

/// The binding that [`importing`] needs, after `before`.
pub fn part(claim: &str, before: &str) -> String {
    let policy = named_policy("A", &token(claim));
    wsdl(&format!("{before}{policy}{PORT_TYPE}{}", binding(&reference("#A"))))
}

pub fn types(location: &str) -> String {
    let import = format!("<xs:import namespace='urn:t' schemaLocation='{location}'/>");
    format!("<types><xs:schema>{import}</xs:schema></types>")
}

fn in_folder_and_zip(files: &[(&str, String)]) -> [FoundContracts; 2] {
    [find(folder(files).path()).unwrap(), find_in_zip(&zipped(files)).unwrap()]
}

fn service(found: &FoundContracts) -> &Contract {
    &found.contracts.iter().find(|it| it.name == "S").unwrap().contract
}

#[test]
fn it_is_found_and_said_and_the_promoted_files_resolve() {
    for location in [
        "b.wsdl",
        "lib/B.wsdl",
        "../../../up/b.wsdl",
        "..\\b.wsdl",
        "S.svc?wsdl=0",
        "https://a.example/b.wsdl",
    ] {
        for found in in_folder_and_zip(&[
            ("svc/shop.wsdl", importing(location)),
            ("common/v1/b.wsdl", part("role", &types("../xsd/t.xsd"))),
            ("common/xsd/t.xsd", schema("urn:t", "<!-- meant -->")),
            ("svc/old/t.xsd", schema("urn:t", "<!-- stale -->")),
        ]) {
            let contract = service(&found);
            assert_eq!(found.contracts.len(), 1, "{location}");
            let [import] = contract.found_elsewhere() else { panic!("{location}") };
            assert_eq!(
                (&*import.location, import.source.split_once('/').unwrap().1),
                (location, "common/v1/b.wsdl")
            );
            assert_eq!(contract.root(), "shop.wsdl", "no folder of the user's is in a path");

            // As a workspace has it: the files alone.
            let promotion = PLAIN.promote_files(&Vec::from_iter(contract.files()));
            let out = tempfile::tempdir().unwrap();
            let saved =
                read_contract(&save_promotion(promotion.checked().unwrap(), out.path()).unwrap())
                    .unwrap();
            let all = saved.requirements().unwrap();
            assert_eq!(
                (needs(all, "buy"), codes(&all.diagnostics)),
                ("fed:function".into(), vec![]),
                "{location}"
            );
            assert_has(std::str::from_utf8(saved.files().last().unwrap().1).unwrap(), "meant");
        }
    }
}

#[test]
fn different_files_that_could_be_meant_are_named_and_copies_count_once() {
    let files = |second: &str, location: &str| {
        in_folder_and_zip(&[
            ("svc/shop.wsdl", importing(location)),
            ("one/b.wsdl", part("a", "")),
            ("x/two/b.wsdl", part(second, "")),
        ])
    };
    for found in files("b", "b.wsdl") {
        let diagnostics = &service(&found).requirements().unwrap().diagnostics;
        assert_eq!(codes(diagnostics), ["missing-import@1", "missing-binding@1"]);
        assert_has(&diagnostics[0].message, "/one/b.wsdl` and `");
        assert!(!diagnostics[0].message.contains("`/"), "{}", diagnostics[0].message);
    }
    for (second, location, meant) in [("a", "b.wsdl", "a"), ("b", "two/b.wsdl", "b")] {
        for found in files(second, location) {
            assert_eq!(needs(service(&found).requirements().unwrap(), "buy"), meant);
        }
    }
}

#[test]
fn what_only_shares_a_name_or_a_namespace_is_not_taken() {
    for (location, other) in [
        ("b.wsdl", part("a", "").replace("urn:shop", "urn:other")),
        ("b.wsdl", shop("", "").replace(r#"name="S""#, r#"name="Other""#)),
        ("c.wsdl", part("a", "")),
        ("S.svc?wsdl=0", wsdl(PORT_TYPE)),
    ] {
        for found in in_folder_and_zip(&[
            ("svc/shop.wsdl", importing(location)),
            ("lib/b.wsdl", other.clone()),
        ]) {
            assert_eq!(service(&found).files().count(), 1, "{location} {other}");
        }
    }
}

#[test]
fn nothing_is_looked_for_outside_what_was_chosen() {
    let all = folder(&[
        ("chosen/svc/shop.wsdl", importing("b.wsdl")),
        ("b.wsdl", part("a", "")),
        ("lib/b.wsdl", part("a", "")),
    ]);
    assert_eq!(service(&find(&all.path().join("chosen")).unwrap()).files().count(), 1);
}

#[test]
fn two_files_never_share_one_path() {
    let root = wsdl(&format!(
        r#"<import namespace="urn:shop" location="b.wsdl"/>{}{SERVICE}"#,
        types("t.xsd")
    ));
    let all = folder(&[
        ("svc/shop.wsdl", root),
        ("svc/t.xsd", schema("urn:t", "<!-- one -->")),
        ("lib/b.wsdl", part("a", &types("t.xsd"))),
        ("lib/t.xsd", schema("urn:t", "<!-- another -->")),
    ]);
    assert_has(&find(all.path()).unwrap().failures[0].message, "two different files");
}
