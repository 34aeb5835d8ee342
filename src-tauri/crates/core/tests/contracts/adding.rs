//! Adding contracts to a domain that has some already.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use entente_core::io::files::write_file;
use entente_core::io::workspace::Workspace;
use entente_core::model::{Id, Service};
use entente_core::operations::adding::{self, Choices, Novelty, PlannedContract};
use entente_core::operations::contracts::Provider;
use entente_core::{ErrorCode, Result};

use crate::elsewhere::{importing, part, types};
use crate::support::*;

use Novelty::*;

fn partner(workspace: &Workspace) -> Id {
    workspace.federation().find_domain("Partner").unwrap()
}

fn make(workspace: &mut Workspace, planned: &[PlannedContract]) -> Vec<(Novelty, String)> {
    let mut choices = Choices::new(Provider::Existing(partner(workspace)));
    choices.replacing.extend((0..planned.len()).filter(|&at| planned[at].novelty == NewVersion));
    let addition = adding::addition(workspace.federation(), planned, choices).unwrap();
    let ids = adding::add(workspace, &addition, workspace.version()).unwrap();
    let name = |id| workspace.federation().get::<Service>(id).unwrap().name.clone();
    planned.iter().zip(ids).map(|(it, id)| (it.novelty, name(id))).collect()
}

/// Adds them to Partner, with new versions in the old ones' place.
fn add(workspace: &mut Workspace, paths: &[PathBuf]) -> Result<Vec<(Novelty, String)>> {
    let (fed, domain) = (workspace.federation().clone(), partner(workspace));
    let (found, _) = adding::find(&fed, &[domain], paths, &|_, _| ControlFlow::Continue(()))?;
    Ok(make(workspace, &adding::plan(&fed, Some(domain), &found)))
}

#[track_caller]
fn assert_adds(workspace: &mut Workspace, path: &Path, expected: &[(Novelty, &str)]) {
    let done = add(workspace, &[path.to_owned()]).unwrap();
    assert_eq!(Vec::from_iter(done.iter().map(|(novelty, name)| (*novelty, &**name))), expected);
}

fn sources(path: &Path) -> Vec<String> {
    let workspace = Workspace::open(path).unwrap();
    let (fed, domain) = (workspace.federation(), partner(&workspace));
    let own = fed.all::<Service>().filter(|(_, it)| it.domain == domain);
    own.map(|(_, it)| fed.source_of(it).unwrap().to_owned()).collect()
}

fn marked(mark: &str) -> String {
    shop(&format!("<!-- {mark} -->"), "")
}

#[test]
fn a_source_begins_with_what_was_chosen_and_needs_no_newer_format() {
    let (_home, path, mut workspace) = hello();
    let all = folder(&[
        ("in/a/s.wsdl", marked("1")),
        ("x/v/s.wsdl", marked("2")),
        ("y/v/s.wsdl", marked("3")),
        ("z/s.wsdl", marked("4")),
    ]);
    write_file(&all.path().join("more.zip"), &crate::finding::zipped(&[("b/s.wsdl", marked("5"))]))
        .unwrap();
    let chosen =
        ["more.zip", "x/v/s.wsdl", "y/v/s.wsdl", "z/s.wsdl", "in/"].map(|it| all.path().join(it));
    add(&mut workspace, &chosen).unwrap();
    assert_eq!(
        sources(&path),
        ["more.zip/b/s.wsdl", "x/v/s.wsdl", "y/v/s.wsdl", "z/s.wsdl", "in/a/s.wsdl"]
    );
    assert!(!written(workspace.federation()).contains("s.wsdl"));
    let stored = rusqlite::Connection::open(&path).unwrap();
    assert_eq!(stored.query_row("PRAGMA user_version", [], |row| row.get(0)), Ok(4));
}

#[test]
fn a_folder_that_is_added_again_is_told_apart_file_by_file() {
    let (_home, path, mut workspace) = hello();
    let all = folder(&[
        ("r1/a/s.wsdl", marked("a")),
        ("r1/b/s.wsdl", marked("b")),
        ("r1/c/s.wsdl", marked("c")),
    ]);
    let (first, second) = (all.path().join("r1"), all.path().join("r2"));
    assert_adds(&mut workspace, &first, &[(New, "S"), (New, "S-2"), (New, "S-3")]);
    let version = workspace.version();
    assert_adds(&mut workspace, &first, &[(Here, "S"), (Here, "S-2"), (Here, "S-3")]);
    assert_eq!(workspace.version(), version);

    write_file(&first.join("b/s.wsdl"), marked("b2").as_bytes()).unwrap();
    write_file(&first.join("d/s.wsdl"), marked("d").as_bytes()).unwrap();
    assert_adds(
        &mut workspace,
        &first,
        &[(Here, "S"), (NewVersion, "S-2"), (Here, "S-3"), (New, "S-4")],
    );

    // The files that stay show that it is the same folder under another name.
    std::fs::rename(&first, &second).unwrap();
    write_file(&second.join("c/s.wsdl"), marked("c2").as_bytes()).unwrap();
    assert_adds(
        &mut workspace,
        &second,
        &[(Here, "S"), (Here, "S-2"), (NewVersion, "S-3"), (Here, "S-4")],
    );
    assert_eq!(sources(&path)[2], "r2/c/s.wsdl");

    write_file(&second.join("c/s.wsdl"), marked("c3").as_bytes()).unwrap();
    assert_adds(&mut workspace, &second.join("c/s.wsdl"), &[(NewVersion, "S-3")]);
    let unrelated = marked("").replace("\"S\"", "\"Other\"").replace("buy", "sell");
    write_file(&second.join("c/s.wsdl"), unrelated.as_bytes()).unwrap();
    assert_adds(&mut workspace, &second.join("c/s.wsdl"), &[(New, "Other")]);
}

#[test]
fn a_missing_file_mends_its_service_however_it_comes() {
    let whole = part("role", "");
    // Beside the root and with it, alone, or in a folder.
    for (put, chosen) in [
        ("svc/b.wsdl", "svc/shop.wsdl"),
        ("svc/b.wsdl", "svc"),
        ("mail/b.wsdl", "mail/b.wsdl"),
        ("mail/x/b.wsdl", "mail"),
        ("mail/b.wsdl", ""),
    ] {
        let (_home, path, mut workspace) = hello();
        let all = folder(&[("svc/shop.wsdl", importing("b.wsdl"))]);
        let root = all.path().join("svc/shop.wsdl");
        assert_adds(&mut workspace, &root, &[(New, "S")]);
        write_file(&all.path().join(put), whole.as_bytes()).unwrap();
        assert_adds(&mut workspace, &all.path().join(chosen), &[(Completes, "S")]);
        assert_adds(&mut workspace, &all.path().join(chosen), &[(Here, "S")]);
        assert_adds(&mut workspace, &root, &[(Here, "S")]);
        let promotion = promote(Workspace::open(&path).unwrap().federation(), "Partner/S");
        assert_eq!(needs(promotion.contract.requirements().unwrap(), "buy"), "role");
        assert!(sources(&path)[0].ends_with("svc/shop.wsdl"));
    }
}

#[test]
fn a_schema_is_welcome_only_where_it_is_lacked() {
    let (_home, _, mut workspace) = hello();
    let lacking = |mark: &str| shop(&format!("<!-- {mark} -->{}", types("t.xsd")), "");
    let all = folder(&[
        ("in/a.wsdl", lacking("a")),
        ("in/b.wsdl", lacking("b")),
        ("t.xsd", schema("urn:t", "")),
    ]);
    let lone = all.path().join("t.xsd");
    assert_has(
        &add(&mut workspace, std::slice::from_ref(&lone)).unwrap_err().message,
        "XML schema",
    );
    assert_adds(&mut workspace, &all.path().join("in"), &[(New, "S"), (New, "S-2")]);
    assert_adds(&mut workspace, &lone, &[(Completes, "S"), (Completes, "S-2")]);
}

#[test]
fn a_file_that_is_chosen_for_a_service_may_have_any_name_but_must_fit() {
    let (_home, _, mut workspace) = hello();
    let all = folder(&[
        ("in/a.wsdl", shop(&types("t.xsd"), "")),
        ("download.xml", schema("urn:t", "")),
        ("t.xsd", schema("urn:u", "")),
    ]);
    assert_adds(&mut workspace, &all.path().join("in"), &[(New, "S")]);
    let fed = workspace.federation().clone();
    let supply = |name: &str| {
        let found =
            adding::find_parts(&[all.path().join(name)], &|_, _| ControlFlow::Continue(()))?;
        adding::supply(&fed, fed.find_service("Partner/S")?, &found)
    };
    assert_eq!(supply("t.xsd").unwrap_err().code, ErrorCode::WrongKind);
    assert_eq!(
        make(&mut workspace, &supply("download.xml").unwrap()),
        [(Completes, "S".to_owned())]
    );
    let promotion = promote(workspace.federation(), "Partner/S");
    assert_eq!(Vec::from_iter(promotion.files.iter().map(|it| it.path())), ["a.wsdl", "t.xsd"]);
}
