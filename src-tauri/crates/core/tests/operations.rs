//! Operations that rest on what the user saw, after another program has written.

#![allow(clippy::unwrap_used, reason = "helpers of tests fail by panicking")]

use entente_core::operations::adding;
use std::path::Path;

use entente_core::changes::Edit;
use entente_core::changes::import::{Destination, ImportRequest};
use entente_core::changes::negotiation::ChangeDraft;
use entente_core::formats::import::ImportAs;
use entente_core::model::{Domain, Side, Subject, SubjectKind};
use entente_core::operations::contracts::Provider;
use entente_core::operations::imports::ImportFile;
use entente_core::operations::keys::KeyPaths;
use entente_core::operations::proposals::{Dispatch, Round};
use entente_core::operations::workspace::Workspace;
use entente_core::operations::{bundles, contracts, history, imports, registry, workspace};
use entente_core::{ErrorCode, Result};
use jiff::Timestamp;
use tempfile::TempDir;

/// `step` is refused and leaves no trace while the other's edit is unseen, and works once it is seen.
#[track_caller]
fn assert_needs_the_latest<T>(step: impl Fn(&mut Workspace, u32, &Path) -> Result<T>) {
    let folder = TempDir::new().unwrap();
    let (path, out) = (folder.path().join("a.entente"), folder.path().join("out"));
    let mut ours = Workspace::create(&path, &workspace::example("hello").unwrap()).unwrap();
    let (mut theirs, seen) = (Workspace::open(&path).unwrap(), ours.version());
    theirs.apply(Edit::Add { record: Domain::new("Theirs").into() }).unwrap();

    assert_eq!(step(&mut ours, seen, &out).err().map(|error| error.code), Some(ErrorCode::Stale));
    assert_eq!((theirs.refresh(), out.exists()), (Ok(false), false));
    ours.refresh().unwrap();
    step(&mut ours, theirs.version(), &out).unwrap();
    assert_eq!(theirs.refresh(), Ok(true));
}

#[test]
fn publishing_returning_and_importing_are_refused_on_a_state_that_has_passed() {
    assert_needs_the_latest(|ws, seen, _| {
        registry::publish(ws, &registry::marked_for_publishing(ws.federation()), seen)
    });
    assert_needs_the_latest(|ws, seen, _| history::return_to(ws, 1, seen, None));
    assert_needs_the_latest(|ws, seen, _| {
        let request = ImportRequest::new(Destination::Federation, ImportAs::Attributes);
        let file = ImportFile::vocabulary("eduperson")?;
        imports::apply(ws, &file.plan(ws.federation(), &request, Timestamp::now())?, seen)
    });
    let hello = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../fixtures/examples/hello");
    let found = contracts::find(&[hello.into()], &|_, _| std::ops::ControlFlow::Continue(()));
    let found = found.unwrap();
    assert_needs_the_latest(|ws, seen, _| {
        let (fed, partner) = (ws.federation().clone(), ws.federation().find_domain("Partner")?);
        let planned = adding::plan(&fed, Some(partner), &found);
        let choices = adding::Choices::new(Provider::Existing(partner));
        adding::add(ws, &adding::addition(&fed, &planned, choices)?, seen)
    });
}

#[test]
fn nothing_is_sent_or_taken_from_a_bundle_on_a_state_that_has_passed() {
    let (folder, at) = (TempDir::new().unwrap(), Timestamp::now());
    let signer = &KeyPaths::create(folder.path(), "ICV").unwrap().signer(None).unwrap();
    assert_needs_the_latest(|ws, seen, path| {
        let domain = ws.federation().find_domain("IUG")?;
        let subject = Subject { kind: SubjectKind::Outbound, domain, provider: None };
        let round =
            Round::propose(ws.federation(), subject, Side::Domain, "", vec![ChangeDraft::InForce]);
        round?.send(ws, seen, Dispatch { signer, at, path, reason: None, if_unwritten: "" })
    });

    let (zip, fingerprint) = (folder.path().join("b.zip"), signer.facts().unwrap().fingerprint);
    bundles::export(&workspace::example("hello").unwrap(), signer, at, &[], &zip, |_| Ok(()))
        .unwrap();
    assert_needs_the_latest(|ws, seen, _| {
        let import =
            bundles::Import::plan(ws.federation(), bundles::read(&zip)?, Some(&fingerprint));
        import?.apply(ws, seen)
    });
}
