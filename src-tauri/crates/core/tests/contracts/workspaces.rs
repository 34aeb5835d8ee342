//! Edits, history, and the workspace as a file.

use std::path::Path;
use std::sync::Arc;

use entente_core::ErrorCode;
use entente_core::analysis::views;
use entente_core::changes::Edit;
use entente_core::formats::examples;
use entente_core::io::files;
use entente_core::io::workspace::Workspace;
use entente_core::model::{
    Attribute, Declarations, Domain, Federation, HistoryAction, Id, MapTarget, Row, Service,
};

use crate::support::*;

fn on_disk(path: &Path) -> String {
    written(Workspace::open(path).unwrap().federation())
}

fn add_domain(name: &str) -> Edit {
    Edit::Add { record: Domain::new(name).into() }
}

fn attribute(fed: &Federation, name: &str) -> Id {
    fed.parse_term(Some(fed.find_domain("IUG").unwrap()), name).unwrap().attribute
}

fn rename_value(attribute: Id, from: &str, to: &str) -> Edit {
    Edit::RenameValue { attribute, from: from.to_owned(), to: to.to_owned() }
}

fn promoted(workspace: &Workspace) -> String {
    saved_text(&promote(workspace.federation(), "IUG/HelloService"))
}

#[test]
fn every_edit_can_be_undone_and_redone_across_restarts() {
    let (_folder, path, workspace) = hello();
    let fed = workspace.federation().clone();
    let (domain, service) =
        (fed.find_domain("IUG").unwrap(), fed.find_service("IUG/HelloService").unwrap());
    let (role, shared) =
        (attribute(&fed, "role"), fed.parse_term(None, "subject-country").unwrap());
    let other = Arc::new(contract(&[("other.xml", policy(&token("new")))]));
    let mut declare = Declarations::default();
    declare.issuers.push("urn:second-sts".to_owned());
    let edits = [
        add_domain("New"),
        update::<Domain>(&fed, domain, |domain| domain.name = "Renamed".to_owned()),
        rename_value(role, "teacher", "lecturer"),
        Edit::RemoveValue { attribute: role, value: "student".to_owned(), cascade: true },
        Edit::DrawLine {
            local: fed.parse_term(Some(domain), "status").unwrap(),
            other: shared.clone(),
            direction: None,
        },
        Edit::AddContract {
            domain,
            name: "Other".to_owned(),
            contract: other,
            promoted: true,
            declare: Declarations::default(),
        },
        Edit::Declare { domain, declare },
        Edit::KeepIssuer { service, issuer: "urn:bank".to_owned() },
        Edit::AlsoRequest { service, attributes: vec![shared.attribute] },
        Edit::MapClaim {
            domain,
            uri: "own:new".to_owned(),
            value: None,
            to: MapTarget::New { name: "novel".to_owned() },
        },
        Edit::Remove { id: domain, cascade: true },
    ];
    let mut states = vec![on_disk(&path)];
    for edit in edits {
        let summary = Workspace::open(&path).unwrap().apply(edit).unwrap().summary;
        assert!(!states.contains(&on_disk(&path)), "{summary} changed nothing");
        states.push(on_disk(&path));
    }
    for state in states.iter().rev().skip(1) {
        Workspace::open(&path).unwrap().undo().unwrap();
        assert_eq!(&on_disk(&path), state);
    }
    assert_eq!(Workspace::open(&path).unwrap().undo().unwrap_err().code, ErrorCode::NothingToUndo);
    assert_eq!(promoted(&Workspace::open(&path).unwrap()), promoted(&workspace));
    for state in &states[1..] {
        Workspace::open(&path).unwrap().redo().unwrap();
        assert_eq!(&on_disk(&path), state);
    }
}

#[test]
fn a_replaced_contract_comes_back_byte_for_byte() {
    let (_folder, path, mut workspace) = hello();
    let (service, before) =
        (workspace.federation().find_service("IUG/HelloService").unwrap(), promoted(&workspace));
    let text = shop("", "").replace("buy", "hello");
    let contract = Arc::new(contract(&[("new.wsdl", &text)]));
    workspace.apply(Edit::ReplaceContract { service, contract }).unwrap();
    let mut reopened = Workspace::open(&path).unwrap();
    assert_eq!(promoted(&reopened), text);
    reopened.undo().unwrap();
    assert_eq!(promoted(&reopened), before);
}

#[test]
fn a_new_edit_ends_redo_and_the_log_keeps_everything() {
    let (_folder, _, mut workspace) = hello();
    workspace.apply(add_domain("A")).unwrap();
    assert_eq!(workspace.undo().unwrap(), "Add domain A");
    workspace.apply(add_domain("B")).unwrap();
    assert_eq!(workspace.redo().unwrap_err().code, ErrorCode::NothingToRedo);
    let log: Vec<_> =
        workspace.log().unwrap().iter().map(|entry| (entry.action, entry.undone)).collect();
    assert_eq!(
        log,
        [
            (HistoryAction::Edit, false),
            (HistoryAction::Undo, false),
            (HistoryAction::Edit, true),
            (HistoryAction::Create, false)
        ]
    );
}

#[test]
fn a_refused_or_idle_edit_leaves_the_file_as_it_is() {
    let (_folder, path, mut workspace) = hello();
    let bytes = std::fs::read(&path).unwrap();
    let batch = Edit::Batch {
        summary: "Two".to_owned(),
        edits: vec![add_domain("Fine"), add_domain("IUG")],
    };
    assert_eq!(workspace.apply(batch).unwrap_err().code, ErrorCode::AlreadyExists);
    let row = workspace.federation().all::<Row>().next().unwrap().1.clone();
    assert!(!workspace.apply(Edit::Add { record: row.into() }).unwrap().changed);
    assert!(workspace.federation().find_domain("Fine").is_err());
    assert_eq!(std::fs::read(&path).unwrap(), bytes);
}

#[test]
fn a_rename_breaks_nothing() {
    let (_folder, path, mut workspace) = hello();
    let (fed, before) = (workspace.federation().clone(), promoted(&workspace));
    let role = attribute(&fed, "role");
    workspace.apply(update::<Attribute>(&fed, role, |role| role.name = "post".to_owned())).unwrap();
    workspace.apply(rename_value(role, "teacher", "lecturer")).unwrap();
    assert_eq!(promoted(&workspace), before);
    let expected = written(&fed).replace("\"role", "\"post").replace("teacher\"", "lecturer\"");
    assert_eq!(on_disk(&path), expected);
}

#[test]
fn renaming_never_merges_two_values() {
    let rows = "derive = [{ when = ['open=a', 'number=1'], grant = 'closed=a' }, { when = ['open=b', 'number=2'], grant = 'closed=b' }]";
    let fed = describe(&format!(
        "[federation]\nname = 'F'\ntoken_service = 's'\n[[domains]]\nname = 'IUG'\n{rows}\n\
         attributes = [{{ name = 'open' }}, {{ name = 'closed', values = ['a', 'b'] }}, {{ name = 'number', type = 'integer' }}]"
    ))
    .unwrap();
    for (name, from, taken, free) in
        [("open", "a", "b", "c"), ("closed", "a", "b", "c"), ("number", "1", "02", "3")]
    {
        let rename = |to| fed.edited(rename_value(attribute(&fed, name), from, to));
        assert_eq!(rename(taken).unwrap_err().code, ErrorCode::AlreadyExists, "{name}");
        assert!(rename(free).unwrap().1.changed);
    }
}

#[test]
fn removing_what_is_in_use_lists_its_users_first() {
    let fed = examples::open("hello").unwrap();
    let id = attribute(&fed, "status");
    let error = fed.edited(Edit::Remove { id, cascade: false }).unwrap_err();
    assert_eq!(error.code, ErrorCode::InUse);
    let uses: Vec<_> = error.uses.iter().map(|user| (user.noun, user.goes_too)).collect();
    assert_eq!(uses, [("user", false), ("service", false), ("row", true), ("row", true)]);

    // Dropping only the condition would let suspended teachers in.
    let (after, _) = fed.edited(Edit::Remove { id, cascade: true }).unwrap();
    assert_eq!(after.all::<Service>().next().unwrap().1.permit, []);
}

#[test]
fn two_handles_see_each_other_and_only_the_same_field_is_stale() {
    let (_folder, path, mut first) = hello();
    let mut second = Workspace::open(&path).unwrap();
    let seen = first.federation().clone();
    let role = attribute(&seen, "role");
    let label =
        |text: &str| update::<Attribute>(&seen, role, |role| role.label = Some(text.to_owned()));
    first.apply(label("First")).unwrap();
    assert_eq!(second.apply(label("Second")).unwrap_err().code, ErrorCode::Stale);
    assert_eq!(second.apply(seen.reserve(Domain::new("A")).1).map(|done| done.changed), Ok(true));
    assert_eq!(first.apply(seen.reserve(Domain::new("B")).1).unwrap_err().code, ErrorCode::Stale);
    second.apply(update::<Attribute>(&seen, role, |role| role.name = "post".to_owned())).unwrap();
    assert_eq!((first.refresh(), first.refresh()), (Ok(true), Ok(false)));
    let merged = first.federation().require::<Attribute>(role).unwrap();
    assert_eq!((merged.name.as_str(), merged.label.as_deref()), ("post", Some("First")));
    assert_eq!(first.undo().unwrap(), "Rename attribute role of IUG to post");
}

#[test]
fn writers_at_the_same_time_lose_nothing() {
    let (_folder, path, mut workspace) = hello();
    std::thread::scope(|scope| {
        for writer in 0..3 {
            let mut own = Workspace::open(&path).unwrap();
            scope.spawn(move || {
                (0..5).for_each(|n| drop(own.apply(add_domain(&format!("{writer}-{n}"))).unwrap()))
            });
        }
    });
    workspace.refresh().unwrap();
    assert_eq!(workspace.federation().all::<Domain>().count(), 2 + 15);
}

/// The files in `fixtures/formats/1` stand for what users have on disk: never regenerate them.
#[test]
fn format_1_still_opens_with_its_history() {
    let kept = repository("fixtures/formats/1");
    let copy = folder(&[("a.entente", std::fs::read(kept.join("federation.entente")).unwrap())]);
    let mut workspace = Workspace::open(&copy.path().join("a.entente")).unwrap();
    let described = files::read_federation(&kept.join("federation.toml")).unwrap();
    assert_eq!(written(workspace.federation()), written(&described));
    let shop = |fed: &Federation| saved_text(&promote(fed, "North/shop"));
    assert_eq!(shop(workspace.federation()), shop(&described));
    assert_eq!(workspace.redo().unwrap(), "Add service HelloService to South");
    assert!(workspace.federation().find_service("South/HelloService").is_ok());
}

#[test]
fn a_snapshot_leaves_out_only_the_rows_that_the_known_version_has() {
    let (_folder, _, mut workspace) = hello();
    let known = workspace.federation().clone();
    workspace.apply(rename_value(attribute(&known, "role"), "teacher", "lecturer")).unwrap();
    let fed = workspace.federation();
    let (whole, since) = (views::snapshot(fed), views::snapshot_since(fed, &known));
    let (kept, changed): (Vec<_>, Vec<_>) =
        whole.rows.into_iter().partition(|row| known.get(row.id) == Some(&row.record));
    assert!(!kept.is_empty() && !changed.is_empty());
    assert_eq!(since.rows, changed);
    assert!(kept.iter().all(|row| since.unchanged.contains(&row.id)));
    assert!(changed.iter().all(|row| !since.unchanged.contains(&row.id)));
}
