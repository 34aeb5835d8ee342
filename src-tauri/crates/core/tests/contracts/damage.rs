//! A workspace that is not as Entente left it is refused untouched, never misread.

use std::fs;
use std::path::Path;

use entente_core::analysis::access::{AcceptanceStatus, Access};
use entente_core::changes::Edit;
use entente_core::contract::CredentialKind;
use entente_core::formats::examples;
use entente_core::io::files;
use entente_core::io::workspace::Workspace;
use entente_core::model::{Acceptance, Domain, FindingCode, PublicAddress, Service};
use entente_core::{ErrorCode, Result};

use crate::support::*;

/// The files in `fixtures/formats` stand for what users have on disk: never regenerate them.
fn kept(format: u32) -> Vec<u8> {
    fs::read(repository(&format!("fixtures/formats/{format}/federation.entente"))).unwrap()
}

fn altered(path: &Path, sound: &[u8], sql: &str) -> Vec<u8> {
    fs::write(path, sound).unwrap();
    rusqlite::Connection::open(path).unwrap().execute_batch(sql).unwrap();
    fs::read(path).unwrap()
}

#[track_caller]
fn check_refused(path: &Path, bytes: &[u8], code: ErrorCode) {
    fs::write(path, bytes).unwrap();
    let error = Workspace::open(path).unwrap_err();
    assert_eq!(error.code, code, "{error}");
    assert_has(&error.to_string(), "a.entente");
    assert!(error.hint.is_some());
    let created = Workspace::create(path, &examples::open("hello").unwrap());
    assert_eq!(created.unwrap_err().code, ErrorCode::AlreadyExists);
    assert!(fs::read(path).unwrap() == bytes, "the file was touched: {error}");
}

/// All that can be read from it: each state, each contract's bytes, and the history.
fn everything(workspace: &mut Workspace) -> Result<String> {
    let log = workspace.log()?;
    let mut all = format!("{log:?} {:?}", workspace.steps()?);
    for entry in log {
        all += &written(&*workspace.federation_at(entry.revision)?);
    }
    let fed = workspace.federation();
    all += &saved_text(&promote(fed, "IUG/HelloService"));
    for publication in fed.publications() {
        let contract = workspace.published_contract(publication)?;
        all += &format!("{publication:?} {:?}", Vec::from_iter(contract.files()));
    }
    Ok(all)
}

/// Format 3 has no checksums, and must not be migrated before it is refused.
#[test]
fn a_newer_foreign_or_damaged_file_is_refused_and_untouched() {
    let (_folder, path, _) = hello();
    for sound in [kept(3), kept(4)] {
        let altered = |sql| altered(&path, &sound, sql);
        for (bytes, code) in [
            (altered("PRAGMA user_version = 99"), ErrorCode::Newer),
            (altered("PRAGMA application_id = 0"), ErrorCode::WrongKind),
            (b"name = 'F'".to_vec(), ErrorCode::WrongKind),
            (Vec::new(), ErrorCode::WrongKind),
            (sound[..sound.len() / 2].to_vec(), ErrorCode::Damaged),
            (sound[..50].to_vec(), ErrorCode::WrongKind),
            (altered("UPDATE record SET body = '{' WHERE id = 3"), ErrorCode::Damaged),
            (altered("DELETE FROM record WHERE id = 0"), ErrorCode::Damaged),
            (altered("DELETE FROM record WHERE id = 1"), ErrorCode::Damaged),
            (altered("UPDATE history SET next_id = 2"), ErrorCode::Damaged),
            (altered("DELETE FROM contract_file"), ErrorCode::Damaged),
            (altered("UPDATE contract_file SET path = '../out.wsdl'"), ErrorCode::Damaged),
        ] {
            check_refused(&path, &bytes, code);
        }
    }
}

#[test]
fn damage_that_keeps_every_rule_is_refused_too() {
    let ((_folder, path, _), sound) = (hello(), kept(4));
    for sql in [
        "UPDATE record SET body = replace(body, '\"ML\"', '\"MM\"')",
        "DELETE FROM record WHERE id = (SELECT max(id) FROM record WHERE body LIKE '%\"deny\"%')",
        "UPDATE contract_file SET bytes = CAST(replace(bytes, 'country', 'cowntry') AS BLOB)",
        "UPDATE publication SET body = replace(body, 'admin', 'admix')",
        "UPDATE history SET state = 'applied' WHERE state = 'undone'",
        "DELETE FROM change WHERE revision = 2",
        "DELETE FROM checksum",
        "PRAGMA user_version = 3",
    ] {
        check_refused(&path, &altered(&path, &sound, sql), ErrorCode::Damaged);
    }
}

#[test]
fn a_flipped_bit_is_refused_or_changes_nothing() {
    const PAGE: usize = 4096;
    let ((_folder, path, _), sound) = (hello(), kept(4));
    let read = |bytes: &[u8]| {
        fs::write(&path, bytes).unwrap();
        Workspace::open(&path).map(|mut workspace| everything(&mut workspace).unwrap())
    };
    let (expected, mut random, mut refused) = (read(&sound), fastrand::Rng::with_seed(7), 0);
    // The start of a page says how many rows it has, and where.
    for at in (0..sound.len()).filter(|at| at % PAGE < 16 || (at % 41 == 0 && sound[*at] != 0)) {
        let mut bytes = sound.clone();
        bytes[at] ^= 1 << random.u8(..8);
        match read(&bytes) {
            Err(error) => {
                assert!(fs::read(&path).unwrap() == bytes, "byte {at}: touched after {error}");
                refused += 1;
            }
            found => assert!(found == expected, "byte {at} was misread"),
        }
    }
    assert!(refused > 400, "{refused}");
}

#[test]
fn a_later_edit_does_not_hide_damage() {
    let (_folder, path, mut workspace) = hello();
    let damage = "UPDATE record SET body = replace(body, '\"ML\"', '\"MM\"')";
    rusqlite::Connection::open(&path).unwrap().execute_batch(damage).unwrap();
    workspace.apply(Edit::Add { record: Domain::new("New").into() }).unwrap();
    assert_eq!(Workspace::open(&path).unwrap_err().code, ErrorCode::Damaged);
}

#[test]
fn every_format_opens_from_two_programs_at_once_and_takes_edits() {
    for format in 1..=5 {
        let copy = folder(&[("a.entente", kept(format))]);
        let path = copy.path().join("a.entente");
        let add = |name| {
            let edit = Edit::Add { record: Domain::new(name).into() };
            Workspace::open(&path).unwrap().apply(edit).unwrap();
        };
        std::thread::scope(|scope| {
            scope.spawn(|| add("One"));
            add("Two");
        });
        let reopened = Workspace::open(&path).unwrap();
        assert!(["One", "Two"].iter().all(|name| reopened.federation().find_domain(name).is_ok()));
    }
}

#[test]
fn format_4_still_opens_with_its_history() {
    let copy = folder(&[("a.entente", kept(4))]);
    let mut workspace = Workspace::open(&copy.path().join("a.entente")).unwrap();
    assert_eq!(workspace.log().unwrap()[2].reason.as_deref(), Some("For the new term"));
    assert_eq!(workspace.federation().publications().count(), 1);
    assert_eq!(workspace.redo().unwrap(), "Withdraw version 1 of IUG/HelloService");
}

#[test]
fn format_5_still_opens_with_what_its_acceptances_cover() {
    let copy = folder(&[("a.entente", kept(5))]);
    let mut workspace = Workspace::open(&copy.path().join("a.entente")).unwrap();
    let described =
        files::read_federation(&repository("fixtures/formats/5/federation.toml")).unwrap();
    assert_eq!(written(workspace.federation()), written(&described));
    let status = |workspace: &Workspace| {
        let access = Access::new(workspace.federation().clone()).unwrap();
        access.acceptances(jiff::Timestamp::UNIX_EPOCH)[0].status
    };
    assert_eq!(status(&workspace), AcceptanceStatus::Holds);
    workspace.redo().unwrap();
    assert_eq!(status(&workspace), AcceptanceStatus::Outgrown);
}

#[test]
fn a_workspace_stays_at_format_4_until_a_record_needs_5() {
    let format = |path: &Path| -> u32 {
        let connection = rusqlite::Connection::open(path).unwrap();
        connection.pragma_query_value(None, "user_version", |row| row.get(0)).unwrap()
    };
    let accept = |workspace: &Workspace, code, is_scoped: bool| {
        let mut accepted = Acceptance::of(code);
        accepted.domain = workspace.federation().find_domain("IUG").ok();
        accepted.covers = is_scoped.then(Box::default);
        Edit::Add { record: accepted.into() }
    };
    let change = |workspace: &Workspace, change: fn(&mut Service)| {
        let fed = workspace.federation();
        update(fed, fed.find_service("IUG/HelloService").unwrap(), change)
    };
    for case in 0..5 {
        let (folder, path, mut workspace) = hello();
        workspace.apply(accept(&workspace, FindingCode::DeadRow, false)).unwrap();
        workspace.apply(change(&workspace, |it| it.promoted = false)).unwrap();
        let new = match case {
            0 => accept(&workspace, FindingCode::DeadRow, true),
            1 => accept(&workspace, FindingCode::Ended, false),
            2 => change(&workspace, |it| it.state_rules = true),
            3 => change(&workspace, |it| {
                _ = it.partners_have.insert(CredentialKind::Password, false)
            }),
            _ => change(&workspace, |it| {
                it.public_addresses.push(PublicAddress::new("http://a", "http://b.example"))
            }),
        };
        let edits = vec![new.clone(), Edit::Add { record: Domain::new("IUG").into() }];
        workspace.apply(Edit::Batch { summary: String::new(), edits }).unwrap_err();
        assert_eq!(format(&path), 4);

        workspace.apply(new).unwrap();
        let copy = folder.path().join("copy.entente");
        Workspace::create(&copy, workspace.federation()).unwrap();
        workspace.undo().unwrap();
        assert_eq!([format(&path), format(&copy)], [5, 5], "case {case}");
    }
}
