//! Trying an edit tells what making it does.

use std::collections::BTreeSet;
use std::sync::Arc;

use entente_core::ErrorCode;
use entente_core::analysis::access::{Access, Finding};
use entente_core::changes::Edit;
use entente_core::contract::Severity;
use entente_core::model::{
    Attribute, Direction, Domain, Federation, FindingCode, Id, Row, Service, Term, User,
};
use entente_core::operations::editing::{EditEffect, try_edit};
use entente_core::operations::workspace::{self, Workspace};
use fastrand::Rng;

use crate::random::{Maker, seeds};
use crate::support::now;

pub fn builtin(name: &str) -> Arc<Federation> {
    Arc::new(workspace::example(name).unwrap())
}

fn texts(effect: &EditEffect) -> Vec<&str> {
    effect.records.iter().map(|it| &*it.text).collect()
}

#[test]
fn removing_a_value_names_the_rule_that_goes_with_it() {
    let fed = builtin("hello");
    let status = fed.parse_term(fed.find_domain("IUG").ok(), "status").unwrap().attribute;
    let edit = Edit::RemoveValue { attribute: status, value: "active".into(), cascade: true };
    let effect = try_edit(&fed, edit, now()).unwrap();
    assert!(texts(&effect)[0].starts_with("permit rule of IUG/"), "{:?}", texts(&effect));
    assert!(texts(&effect)[0].contains("status=active"));
    assert!(effect.warnings[0].starts_with("No permit rule is left for IUG/"));
    assert!(effect.access.users.iter().any(|it| it.user.ends_with("claire") && !it.gained));
    assert!(effect.opened.listed.iter().any(|it| it.code == FindingCode::Unreachable));
}

#[test]
fn removing_a_domain_names_the_calls_that_go_and_who_gains_by_it() {
    let fed = builtin("clinic");
    let edit = Edit::Remove { id: fed.find_domain("la").unwrap(), cascade: true };
    let effect = try_edit(&fed, edit, now()).unwrap();
    let calls = Vec::from_iter(texts(&effect).into_iter().take_while(|it| it.starts_with("call ")));
    assert_eq!(calls.len(), 2, "{:?}", texts(&effect));
    assert!(calls.iter().all(|it| it.contains("la/")));
    assert!(effect.access.users.iter().any(|it| it.user.ends_with("nina") && it.gained));
    assert!(effect.summary.contains("nina"), "{}", effect.summary);
}

#[test]
fn a_publication_that_goes_stale_or_off_offer_is_named() {
    let fed = builtin("hello");
    let services = entente_core::operations::registry::marked_for_publishing(&fed);
    let publish = Edit::Publish { services: services.clone(), author: "a".into(), at: now() };
    let fed = Arc::new(fed.edited(publish).unwrap().0);
    let used = fed.publications().next().unwrap().rows[0].id;
    let effect = try_edit(&fed, Edit::Remove { id: used, cascade: true }, now()).unwrap();
    assert!(effect.publications[0].contains("goes stale"), "{:?}", effect.publications);
    assert_eq!(effect.contracts.len(), 1);
    let effect = try_edit(&fed, Edit::Withdraw { service: services[0] }, now()).unwrap();
    assert!(effect.publications[0].ends_with("goes off offer."));
    assert!(effect.contracts[0].ends_with("is no longer promoted."));
}

#[test]
fn undoing_an_entry_never_takes_back_another() {
    let folder = tempfile::TempDir::new().unwrap();
    let path = folder.path().join("a.entente");
    let mut ours = Workspace::create(&path, &builtin("hello")).unwrap();
    let add = |name| Edit::Add { record: Domain::new(name).into() };
    let entry = ours.apply(add("ours")).unwrap().entry.unwrap();
    let mut theirs = Workspace::open(&path).unwrap();
    theirs.apply(add("theirs")).unwrap();
    assert_eq!(ours.undo_entry(entry).unwrap_err().code, ErrorCode::Stale);
    assert_eq!(theirs.undo().unwrap(), "Add domain theirs");
    assert_eq!(ours.undo_entry(entry).unwrap(), "Add domain ours");
    assert_eq!(ours.undo_entry(entry).unwrap_err().code, ErrorCode::NothingToUndo);
}

fn ids() -> impl Iterator<Item = Id> {
    (0..400).map(|number: u32| serde_json::from_value(number.into()).unwrap())
}

fn random_edit(fed: &Federation, rng: &mut Rng) -> Option<Edit> {
    let term = |rng: &mut Rng| {
        let (attribute, own) = rng.choice(Vec::from_iter(fed.all::<Attribute>()))?;
        let value = rng.choice(own.values.clone().unwrap_or_default()).filter(|_| rng.u8(..4) > 0);
        Some(Term { attribute, value })
    };
    let ids = Vec::from_iter(ids().filter(|&id| fed.record(id).is_some()));
    Some(match rng.u8(..6) {
        0 => Edit::Remove { id: rng.choice(ids)?, cascade: true },
        1 => Edit::Remove { id: rng.choice(Vec::from_iter(fed.all::<Row>()))?.0, cascade: true },
        2 => {
            let Term { attribute, value } = term(rng)?;
            Edit::RemoveValue { attribute, value: value?, cascade: true }
        }
        3 => {
            let (id, before) = rng.choice(Vec::from_iter(fed.all::<Service>()))?;
            let mut after = before.clone();
            match rng.u8(..4) {
                0 => after.promoted ^= true,
                1 => _ = after.calls.pop(),
                2 => _ = after.permit.pop(),
                _ => after.permit.first_mut()?.when.clear(),
            }
            Edit::Update {
                id,
                before: Box::new(before.clone().into()),
                after: Box::new(after.into()),
            }
        }
        _ => {
            let direction = rng.choice([Direction::Outbound, Direction::Inbound, Direction::Both]);
            Edit::DrawLine { local: term(rng)?, other: term(rng)?, direction }
        }
    })
}

/// What the whole matrix and the whole check of one state say.
fn observed(fed: &Arc<Federation>) -> (BTreeSet<[String; 3]>, BTreeSet<String>) {
    let access = Access::new(fed.clone()).unwrap();
    let (targets, matrix) = (access.targets(), access.matrix(now()).unwrap());
    let permits = matrix.permits().filter(|(user, _)| fed.get::<User>(*user).is_some());
    let permits = permits.map(|(user, action)| {
        [fed.name_of(user), targets[action].service.clone(), targets[action].action.clone()]
    });
    (permits.collect(), keys(&access.check(now()).findings))
}

/// Of the findings that their key alone tells apart.
fn keys(findings: &[Finding]) -> BTreeSet<String> {
    use FindingCode::*;
    let is_keyed = |it: &&Finding| matches!(it.code, Escalation | IndirectDenial | Unreachable);
    findings.iter().filter(is_keyed).map(|it| format!("{:?}", it.key)).collect()
}

#[test]
fn the_answer_is_what_really_happens_on_random_edits() {
    let folder = tempfile::TempDir::new().unwrap();
    let (mut denials, mut users) = (0, 0);
    for seed in seeds(16) {
        let mut maker = Maker::seeded(seed);
        let start = maker.world().compiled().federation().clone();
        let path = folder.path().join(format!("{seed}.entente"));
        let mut workspace = Workspace::create(&path, &start).unwrap();
        for _ in 0..12 {
            let (old, seen) = (workspace.federation().clone(), workspace.version());
            let Some(edit) = random_edit(&old, &mut maker.0) else { continue };
            let context = format!("seed {seed}: {edit:?}");
            let tried = try_edit(&old, edit.clone(), now());
            let made = workspace.apply_as_seen(edit, seen, None);
            assert_eq!(tried.as_ref().err(), made.as_ref().err(), "{context}");
            let (Ok(effect), new) = (tried, workspace.federation()) else { continue };

            let differing = ids().filter(|&id| old.record(id) != new.record(id));
            let named = BTreeSet::from_iter(effect.records.iter().map(|it| it.id));
            assert_eq!(named, differing.collect(), "{context}");

            let (before, after) = (observed(&old), observed(new));
            for (gained, here, there, tally) in
                [(true, &after, &before, &effect.opened), (false, &before, &after, &effect.ended)]
            {
                let told = effect.access.users.iter().filter(|it| it.gained == gained);
                let told = told.map(|it| [it.user.clone(), it.service.clone(), it.action.clone()]);
                assert_eq!(BTreeSet::from_iter(told), &here.0 - &there.0, "{context}");
                assert_eq!(keys(&tally.listed), &here.1 - &there.1, "{context}");
                denials +=
                    tally.listed.iter().filter(|it| it.code == FindingCode::IndirectDenial).count();
            }
            let [then, later] =
                [&old, new].map(|fed| Access::new(fed.clone()).unwrap().check(now()));
            let (opened, ended) = (&effect.opened, &effect.ended);
            for (severity, more, fewer) in [
                (Severity::Error, opened.errors, ended.errors),
                (Severity::Warning, opened.warnings, ended.warnings),
                (Severity::Note, opened.notes, ended.notes),
            ] {
                assert_eq!(then.count(severity) + more, later.count(severity) + fewer, "{context}");
            }
            users += effect.access.users.len();
        }
    }
    assert!(denials > 10 && users > 50, "{denials} denials and {users} users tell too little");
}
