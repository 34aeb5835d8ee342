//! Versions, and when they go stale.

use std::sync::Arc;

use entente_core::ErrorCode;
use entente_core::analysis::registry;
use entente_core::analysis::registry::{ListingStatus, PublishOutcome, PublishReview, StaleKind};
use entente_core::changes::Edit;
use entente_core::io::workspace::Workspace;
use entente_core::model::{Attribute, Domain, FindingCode, Id, Offer, Row, Service, Settings};
use jiff::Timestamp;

use crate::support::*;

const ROLE: &str = "http://schemas.iug.net/authorizations/attributes/role";

fn service(workspace: &Workspace) -> Id {
    workspace.federation().all::<Service>().next().unwrap().0
}

fn publish(workspace: &mut Workspace) -> String {
    workspace.publish(&[service(workspace)]).unwrap().summary
}

fn review(workspace: &Workspace) -> PublishReview {
    let services = [service(workspace)];
    registry::review(workspace.federation(), &services, Timestamp::UNIX_EPOCH).unwrap().remove(0)
}

fn stale(workspace: &Workspace) -> Vec<StaleKind> {
    let current = registry::offered(workspace.federation()).unwrap();
    current[0].stale.iter().map(|reason| reason.kind).collect()
}

/// The status, the version on offer and all versions.
fn listed(workspace: &Workspace) -> (ListingStatus, Option<u32>, Vec<u32>) {
    let listing = registry::listings(workspace.federation()).unwrap().remove(0);
    (listing.status, listing.version, listing.versions.iter().map(|it| it.version).collect())
}

fn replacing(workspace: &Workspace, from: &str, to: &str) -> Edit {
    let text = std::fs::read_to_string(repository("fixtures/examples/hello/HelloService.wsdl"));
    let text = text.unwrap().replace(from, to);
    let contract = Arc::new(contract(&[("HelloService.wsdl", text)]));
    Edit::ReplaceContract { service: service(workspace), contract }
}

fn moving_the_token_service(workspace: &Workspace, to: &str) -> Edit {
    update::<Settings>(workspace.federation(), Id::SETTINGS, |it| it.token_service = to.into())
}

fn row(workspace: &Workspace, text: &str) -> Id {
    let fed = workspace.federation();
    fed.all::<Row>().find(|(_, row)| fed.row_text(row) == text).unwrap().0
}

#[test]
fn a_version_keeps_its_files_its_rows_and_its_origin() {
    let (_folder, path, mut workspace) = hello();
    let promoted = saved_text(&promote(workspace.federation(), "IUG/HelloService"));
    assert_eq!(publish(&mut workspace), "Publish IUG/HelloService as version 1");
    assert!(!workspace.publish(&[service(&workspace)]).unwrap().changed);
    workspace.apply(moving_the_token_service(&workspace, "urn:new")).unwrap();
    publish(&mut workspace);
    workspace.apply(Edit::Remove { id: service(&workspace), cascade: true }).unwrap();

    let reopened = Workspace::open(&path).unwrap();
    let [first, second] = Vec::from_iter(reopened.federation().publications())[..] else {
        panic!()
    };
    let files = reopened.published_contract(first).unwrap();
    assert_eq!(Vec::from_iter(files.files()), [("HelloService.wsdl", promoted.as_bytes())]);
    assert_eq!((first.domain.as_str(), first.version, first.rows.len()), ("IUG", 1, 4));
    assert_eq!(first.original_digest, second.original_digest);
    assert_ne!(first.digest, second.digest);
    assert_eq!(listed(&reopened), (ListingStatus::Withdrawn, None, vec![2, 1]));
}

#[test]
fn a_publication_is_stale_exactly_when_the_result_would_differ() {
    let (_folder, _, mut workspace) = hello();
    publish(&mut workspace);
    let (fed, id) = (workspace.federation().clone(), service(&workspace));
    let federated = |name| fed.parse_term(None, name).unwrap();
    let country = row(&workspace, "subject-country → country");
    let shared = federated("subject-country").attribute;
    let mut local = Attribute::new(fed.find_domain("IUG").ok(), "greeting");
    local.uri = "http://iug.net/hello".into();
    use StaleKind as Kind;
    for (edit, expected) in [
        (replacing(&workspace, "services/Hello", "v2/Hello"), &[Kind::Contract][..]),
        (moving_the_token_service(&workspace, "urn:new"), &[Kind::Settings]),
        (
            update::<Row>(&fed, country, |it| it.when = vec![federated("subject-status").into()]),
            &[Kind::Row],
        ),
        (Edit::Remove { id: country, cascade: true }, &[Kind::Blocked]),
        (update::<Attribute>(&fed, shared, |it| it.uri = "urn:c".into()), &[Kind::Other]),
        (update::<Service>(&fed, id, |it| it.name = "Hi".into()), &[Kind::Renamed]),
        (update::<Service>(&fed, id, |it| it.promoted = false), &[Kind::NotPromoted]),
        (Edit::Add { record: local.into() }, &[Kind::Leak]),
        (Edit::Add { record: Domain::new("Other").into() }, &[]),
        (update::<Attribute>(&fed, shared, |it| it.name = "land".into()), &[]),
        (Edit::Remove { id: row(&workspace, "c → subject-country"), cascade: true }, &[]),
    ] {
        let summary = workspace.apply(edit).unwrap().summary;
        assert_eq!(stale(&workspace), expected, "{summary}");
        workspace.undo().unwrap();
        assert_eq!(stale(&workspace), [], "{summary}");
    }
}

#[test]
fn a_number_is_never_given_twice() {
    let (_folder, path, mut workspace) = hello();
    let (fed, id) = (workspace.federation().clone(), service(&workspace));
    publish(&mut workspace);
    workspace.undo().unwrap();
    assert_eq!(listed(&workspace), (ListingStatus::Withdrawn, None, vec![1]));
    workspace.redo().unwrap();
    assert_eq!(listed(&workspace), (ListingStatus::Published, Some(1), vec![1]));
    workspace.undo().unwrap();
    assert_has(&publish(&mut Workspace::open(&path).unwrap()), "version 2");

    workspace.apply(Edit::Remove { id, cascade: true }).unwrap();
    let edit = Edit::AddContract {
        domain: fed.find_domain("IUG").unwrap(),
        name: "HelloService".into(),
        contract: fed.require_contract(id).unwrap().clone(),
        promoted: false,
        declare: Default::default(),
    };
    workspace.apply(edit).unwrap();
    assert_has(&publish(&mut workspace), "version 3");

    let mut copy = Workspace::create(&path.with_extension("copy"), workspace.federation()).unwrap();
    copy.apply(moving_the_token_service(&copy, "urn:new")).unwrap();
    assert_has(&publish(&mut copy), "version 4");
}

#[test]
fn publishing_marks_a_service_and_withdrawing_clears_the_mark() {
    let (_folder, _, mut workspace) = hello();
    let id = service(&workspace);
    let is_marked = |it: &Workspace| it.federation().require::<Service>(id).unwrap().promoted;
    publish(&mut workspace);
    workspace.apply(Edit::Withdraw { service: id }).unwrap();
    assert!(!is_marked(&workspace));
    assert!(registry::offered(workspace.federation()).unwrap().is_empty());
    // Its saved test fails while it is withdrawn, and will pass again once it is published.
    assert!(!review(&workspace).findings.iter().any(|it| it.code == FindingCode::Expectation));
    publish(&mut workspace);
    assert!(is_marked(&workspace));
    assert_eq!(listed(&workspace), (ListingStatus::Published, Some(2), vec![2, 1]));

    let (offer, _) = workspace.federation().all::<Offer>().next().unwrap();
    let by_hand = workspace.apply(Edit::Remove { id: offer, cascade: true });
    assert_eq!(by_hand.unwrap_err().code, ErrorCode::Invalid);
}

#[test]
fn returning_to_an_earlier_state_leaves_the_offer_and_marks_it_stale() {
    let (_folder, _, mut workspace) = hello();
    let start = workspace.revision();
    workspace.apply(moving_the_token_service(&workspace, "urn:new")).unwrap();
    publish(&mut workspace);
    workspace.return_to(start).unwrap();
    assert_eq!(stale(&workspace), [StaleKind::Settings]);
}

#[test]
fn what_is_blocked_or_was_not_reviewed_is_not_published() {
    let (_folder, _, mut workspace) = hello();
    let (services, seen) = ([service(&workspace)], workspace.revision());
    workspace.apply(replacing(&workspace, "attributes/role", "attributes/rank")).unwrap();
    assert_eq!(workspace.publish_reviewed(&services, seen).unwrap_err().code, ErrorCode::Stale);
    assert_eq!(review(&workspace).outcome, PublishOutcome::Blocked);
    assert_eq!(workspace.publish(&services).unwrap_err().code, ErrorCode::Blocked);
    assert_eq!(workspace.federation().publications().count(), 0);
}

#[test]
fn a_stricter_row_behind_a_harmless_change_can_turn_callers_away() {
    let (_folder, _, mut workspace) = hello();
    publish(&mut workspace);
    workspace.apply(replacing(&workspace, "<types>", "<!-- new --><types>")).unwrap();
    let harmless = review(&workspace);
    assert_eq!(
        (harmless.version, harmless.previous, harmless.can_turn_away),
        (Some(2), Some(1), false)
    );
    let id = row(&workspace, "subject-function=learner → role=student");
    let fed = workspace.federation().clone();
    let active = fed.parse_condition(None, "subject-status=active").unwrap();
    workspace.apply(update::<Row>(&fed, id, |row| row.when.push(active))).unwrap();
    let stricter = review(&workspace);
    assert!(stricter.can_turn_away);
    assert_has(&stricter.changes[0].text, "subject-function=learner → role=student of IUG is now");
}

#[test]
fn a_leak_leaves_only_if_accepted_by_name() {
    let (_folder, _, mut workspace) = hello();
    workspace.apply(replacing(&workspace, "<types>", &format!("<!-- {ROLE} --><types>"))).unwrap();
    assert_eq!(review(&workspace).leaks[0].name, ROLE);
    publish(&mut workspace);
    let current = registry::offered(workspace.federation()).unwrap();
    let error = registry::check_leaks(&current, &["password".into()]).unwrap_err();
    assert_has(&error.message, "role` in IUG/HelloService (HelloService.wsdl:");
    assert_eq!(registry::check_leaks(&current, &[ROLE.into()]), Ok(()));
}

#[test]
fn two_services_are_never_on_offer_under_one_name() {
    let (_folder, _, mut workspace) = hello();
    let (fed, id) = (workspace.federation().clone(), service(&workspace));
    publish(&mut workspace);
    workspace.apply(update::<Service>(&fed, id, |it| it.name = "Old".into())).unwrap();
    let twin = Edit::Add { record: fed.require::<Service>(id).unwrap().clone().into() };
    let twin = workspace.apply(twin).unwrap().created[0];
    assert_eq!(workspace.publish(&[twin]).unwrap_err().code, ErrorCode::AlreadyExists);
    workspace.publish(&[twin, id]).unwrap();
}

/// In format 3, where nothing else would notice.
#[test]
fn published_files_that_were_altered_are_refused() {
    let kept = std::fs::read(repository("fixtures/formats/3/federation.entente")).unwrap();
    let copy = folder(&[("a.entente", kept)]);
    let path = copy.path().join("a.entente");
    let alter = "UPDATE contract_file SET bytes = CAST(bytes || ' ' AS BLOB) \
                 WHERE contract IN (SELECT id FROM publication)";
    rusqlite::Connection::open(&path).unwrap().execute_batch(alter).unwrap();
    let reopened = Workspace::open(&path).unwrap();
    assert_eq!(registry::offered(reopened.federation()).unwrap_err().code, ErrorCode::Damaged);
}

/// The file stands for what users have on disk: never regenerate it.
#[test]
fn format_3_still_opens_with_its_versions() {
    let kept = std::fs::read(repository("fixtures/formats/3/federation.entente")).unwrap();
    let copy = folder(&[("a.entente", kept)]);
    let mut workspace = Workspace::open(&copy.path().join("a.entente")).unwrap();
    assert_eq!(listed(&workspace), (ListingStatus::Published, Some(2), vec![2, 1]));
    for publication in workspace.federation().publications() {
        assert_eq!((publication.author.as_str(), publication.rows.len()), ("admin", 4));
        assert_eq!(workspace.published_contract(publication).unwrap().root(), "HelloService.wsdl");
    }
    assert_eq!(workspace.undo().unwrap(), "Publish IUG/HelloService as version 2");
    assert_has(&publish(&mut workspace), "version 3");
}
