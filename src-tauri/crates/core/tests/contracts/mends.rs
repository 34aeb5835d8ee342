//! One mend for all the services that wait for it.

use entente_core::analysis::views::{preview, snapshot};
use entente_core::formats::description;
use entente_core::io::workspace::Workspace;
use entente_core::model::{Federation, Id};
use entente_core::operations::promotion::{marked, mends_for};

use crate::support::*;

/// Each service is its domain, its name and its policy's body.
fn federation(services: &[(&str, &str, String)]) -> Federation {
    let mut text = "[federation]\nname = 'F'\ntoken_service = 'urn:fed'\n".to_owned();
    for domain in services.chunk_by(|a, b| a.0 == b.0) {
        text += &format!("[[domains]]\nname = '{}'\n", domain[0].0);
        for (_, name, _) in domain {
            text += &format!(
                "[[domains.services]]\nname = '{name}'\ncontract = 'in/{name}'\npromoted = true\n"
            );
        }
    }
    let load = |path: &str| {
        let (.., body) = services.iter().find(|it| path == format!("in/{}", it.1)).unwrap();
        Ok(contract(&[("root.xml", policy(body))]))
    };
    description::read("test.toml", text.as_bytes(), &load).unwrap()
}

fn from(address: &str, words: &str) -> String {
    issued(&(issuer(address) + &claims(words)))
}

#[test]
fn a_mend_counts_only_the_services_that_it_really_unblocks() {
    let fed = federation(&[
        ("D", "two", from("urn:a", "") + &from("urn:b", "")),
        ("D", "plain", from("urn:a", "") + &from("urn:a", "")),
        ("D", "claims", from("urn:a", "rank")),
        ("D", "role", token("role")),
        ("D", "both", token("role land")),
        ("D", "optional", token("role?")),
        ("E", "other", from("urn:a", "")),
    ]);
    let names = |ids: &[Id]| Vec::from_iter(ids.iter().map(|&id| fed.name_of(id))).join(" ");
    let tried = |ids: &Option<Vec<Id>>| ids.as_deref().map_or("-".to_owned(), names);
    let mends = mends_for(&fed, &marked(&fed)).unwrap();
    let told = mends.iter().map(|it| {
        format!(
            "{}: {} | {} | {}",
            it.need,
            names(&it.services),
            tried(&it.unblocks),
            tried(&it.unblocks_if_kept)
        )
    });
    assert_eq!(
        Vec::from_iter(told),
        [
            "an answer on the issuer `urn:a`: D/two D/plain D/claims | D/plain | D/plain D/claims",
            "a mapping for the claim `role`: D/role D/both D/optional | D/role | -",
            "an answer on the issuer `urn:a`: E/other | E/other | E/other",
            "an answer on the issuer `urn:b`: D/two |  | ",
            "a mapping for the claim `land`: D/both |  | -",
        ]
    );
}

#[test]
fn a_missing_file_is_one_mend_with_the_block_that_it_causes() {
    let fed = PLAIN.federation(&[("a.wsdl", crate::elsewhere::importing("b.wsdl").as_bytes())]);
    let [mend] = &mends_for(&fed, &[fed.find_service("D/S").unwrap()]).unwrap()[..] else {
        panic!("one mend")
    };
    assert_eq!((&*mend.need, mend.diagnostic.blocks()), ("the missing file `b.wsdl`", true));
}

#[test]
fn a_workspace_remembers_where_its_description_had_each_contract() {
    let folder = tempfile::tempdir().unwrap();
    let described = federation(&[("D", "S", String::new())]);
    let workspace = Workspace::create(&folder.path().join("a.entente"), &described).unwrap();
    let services = snapshot(workspace.federation()).services;
    assert_eq!(services[0].contract.as_ref().unwrap().source, "in/S");
}

#[test]
fn a_repeated_block_is_said_once_with_its_places() {
    let fed = federation(&[("D", "S", vec![from("urn:a", ""); 3].join("\n"))]);
    let shown = preview(&fed, fed.find_service("D/S").unwrap()).unwrap();
    let [remark] = &shown.remarks[..] else { panic!("{:?}", shown.remarks) };
    assert_eq!(Vec::from_iter(remark.places.iter().flat_map(|it| it.line)), [1, 2, 3]);
    assert!(!remark.diagnostic.hint.as_ref().unwrap().contains('_'), "no key of a description");
    let whole = snapshot(&fed);
    let view = whole.services[0].contract.as_ref().unwrap();
    assert_eq!((whole.problems.len(), &*view.source), (1, "in/S"));
    assert_eq!(view.to_mend, ["an answer on the issuer `urn:a`"]);
}
