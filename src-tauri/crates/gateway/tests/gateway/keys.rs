//! A domain keeps its key, whatever it is called.

use std::fs;

use entente_core::changes::Edit;
use entente_core::io::workspace::Workspace;
use entente_core::model::{Caller, Certificate, Domain, Id, Purpose, Record};
use entente_core::runtime::{HomeTokenRequest, TokenSubject};

use crate::support::*;

/// The certificate in a token that the domain signs.
fn certificate(served: &Served, domain: Id) -> String {
    let wanted =
        HomeTokenRequest::new(TokenSubject::Person(Caller::Holder { domain, holds: Vec::new() }));
    let token = served.gateway.runtime().first_token(&wanted).unwrap();
    between(&token, "<ds:X509Certificate>", "<").to_owned()
}

fn rename(served: &Served, domain: Id, name: &str) {
    served.update(domain, |record| {
        let Record::Domain(domain) = record else { return };
        domain.name = name.to_owned();
    });
}

fn folders(served: &Served) -> Vec<String> {
    let entries = fs::read_dir(served.keys().join("domains")).unwrap();
    let mut names =
        Vec::from_iter(entries.map(|it| it.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

fn supply() -> (Served, [Id; 2], [String; 2]) {
    let served = Served::of(example("supply"));
    let ids = ["maker", "steel"].map(|name| served.fed.find_domain(name).unwrap());
    let certificates = ids.map(|id| certificate(&served, id));
    (served, ids, certificates)
}

#[test]
fn the_folder_follows_a_rename_a_swap_and_an_undo() {
    let (mut served, ids @ [maker, steel], before) = supply();
    rename(&served, maker, "works");
    assert_eq!(certificate(&served, maker), before[0]);
    assert_eq!(folders(&served), ["chips", "steel", "works"]);

    for (id, name) in [(steel, "spare"), (maker, "steel"), (steel, "works")] {
        rename(&served, id, name);
    }
    served.restart();
    assert_eq!(ids.map(|id| certificate(&served, id)), before);

    let mut workspace = Workspace::open(&served.keys().join("served.entente")).unwrap();
    (0..4).for_each(|_| drop(workspace.undo().unwrap()));
    assert_eq!(ids.map(|id| certificate(&served, id)), before);
    assert_eq!(folders(&served), ["chips", "maker", "steel"]);
    assert_eq!(served.gateway.runtime().warnings().unwrap(), [""; 0]);
}

#[test]
fn a_new_domain_with_the_old_name_does_not_get_the_old_key() {
    let (served, [maker, _], [before, _]) = supply();
    rename(&served, maker, "works");
    served.edit(Edit::Add { record: Domain::new("maker").into() });
    let workspace = Workspace::open(&served.keys().join("served.entente")).unwrap();
    assert_ne!(certificate(&served, workspace.federation().find_domain("maker").unwrap()), before);
    assert_eq!(certificate(&served, maker), before);
}

#[test]
fn an_earlier_release_s_folder_is_found_by_the_history() {
    let (served, [maker, _], [before, _]) = supply();
    fs::remove_file(served.keys().join("domains/maker/domain.json")).unwrap();
    rename(&served, maker, "works");
    rename(&served, maker, "plant");
    assert_eq!(certificate(&served, maker), before);
    assert_eq!(folders(&served), ["chips", "plant", "steel"]);
}

#[test]
fn keys_that_lie_under_the_new_name_are_neither_taken_nor_replaced_but_named() {
    let (served, [maker, _], [before, _]) = supply();
    let folder = served.keys().join("domains/works");
    entente_core::io::files::create_key(&folder, "other", MORNING.parse().unwrap()).unwrap();
    rename(&served, maker, "works");
    assert_eq!(certificate(&served, maker), before);
    assert_eq!(folders(&served), ["chips", "maker", "steel", "works"]);
    let warnings = served.gateway.runtime().warnings().unwrap().concat();
    assert!(warnings.contains(folder.to_str().unwrap()), "{warnings}");
}

#[test]
fn a_certificate_counts_through_its_last_day_even_if_it_is_the_gateway_s_own() {
    let served = Served::of(example("clinic"));
    let domain = served.fed.find_domain("wp").unwrap();
    let mut own =
        Certificate::new(Some(domain), Purpose::Tokens, &certificate(&served, domain)).unwrap();
    own.until = "2027-03-01".parse().ok();
    served.edit(Edit::Add { record: own.into() });
    served.issue("wp", &served.first("wp/bob"), "cm", "").unwrap();
    served.set_time("2027-03-02T10:00:00Z".parse().unwrap());
    assert_refused(
        served.issue("wp", &served.first("wp/bob"), "cm", ""),
        "counted until 2027-03-01",
    );
}
