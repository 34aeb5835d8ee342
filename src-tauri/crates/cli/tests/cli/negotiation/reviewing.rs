//! What is shown of a proposal before it counts, and in the history afterwards.

use entente_core::io::workspace::Workspace;
use serde_json::json;

use super::talks::{HEAD, Talks};
use crate::support::{Sandbox, assert_has, each, fixture};

#[test]
fn a_review_says_what_a_sender_gains_by_becoming_a_domain() {
    let talks = Talks::opened();
    let open_to_all = "[[domains]]\nname = 'Bank'\n\
                       services = [{ name = 'rates', promoted = true, permit = [{ when = [] }] }]";
    talks.0.write("alone.toml", format!("{HEAD}{open_to_all}"));
    talks.0.run("init alone.entente --from alone.toml", 0);
    let review = talks.0.json("review alone.entente 1.xml", 0);
    assert_eq!(review["signer"]["is_new_domain"], true);
    assert_eq!(each(&review["effect"]["access"]["changes"], "service"), json!(["Bank/rates"]));
    assert_eq!(talks.0.json("review host.entente 1.xml", 0)["signer"]["is_new_domain"], false);
}

#[test]
fn a_proposal_shows_its_escalations_and_changed_contracts_before_it_is_sent() {
    let sandbox = Sandbox::with_example("scholarship");
    let row = ["--add", "post=accountant -> finance=finance-director"];
    let text = sandbox.run_with("propose ws.entente --outbound DHE --dry-run", &row, 0).stdout;
    assert_has(&text, "Opens an escalation: Someone in CUS");
    assert_has(&text, r#"<grant name="finance" is="finance-director""#);
    assert_eq!(sandbox.json("review ws.entente", 0)["proposals"], json!([]));

    let hello = Sandbox::with_example("hello");
    hello.write(
        "edited.toml",
        fixture("examples/hello/federation.toml")
            .replace("attributes/subject-country", "attributes/nation"),
    );
    let effect = &hello.json(
        "propose ws.entente --attributes IUG --as federation --from edited.toml --dry-run",
        0,
    )["effect"];
    assert_has(effect["contracts"][0].as_str().unwrap(), "attributes/nation");
}

#[test]
fn history_says_why_and_compares_with_any_point() {
    let talks = Talks::opened();
    talks.send("host", "accept 1.xml", &["--note", "Board decision"], "2.xml", 0);
    talks.add_row("host", "uni-role=clerk", "function=director");
    talks.0.run("log host.entente --why 3 Temporary", 0);
    talks.0.run("log host.entente --why 3 Rewritten", 2);
    assert_eq!(
        each(&talks.0.json("log host.entente", 0)["entries"], "reason"),
        json!(["Temporary", "Board decision", null])
    );
    let since = talks.0.json("log host.entente --since 2", 0);
    assert_eq!(
        each(&since["records"], "text"),
        json!(["outbound row uni-role=clerk → function=director of Uni"])
    );
    assert_eq!(each(&since["access"]["changes"], "verdict"), json!(["wider"]));
    let now = talks.table("host");
    talks.0.run("undo host.entente --to 1", 0);
    talks.0.run("undo host.entente", 0);
    assert_eq!(talks.table("host"), now);
    talks.0.run("undo host.entente --to 99", 2);
}

/// The files in `fixtures/formats/2` stand for what users have on disk: never regenerate them.
#[test]
fn the_kept_proposal_and_workspace_still_open() {
    let (sandbox, kept) =
        (Sandbox::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/../../../fixtures/formats/2"));
    sandbox.write("ws.entente", std::fs::read(format!("{kept}/federation.entente")).unwrap());
    let mut workspace = Workspace::open(&sandbox.path("ws.entente")).unwrap();
    assert_eq!(workspace.log().unwrap()[0].reason.as_deref(), Some("For the new term"));
    let incoming =
        entente_core::io::files::read_proposal(format!("{kept}/proposal.xml").as_ref()).unwrap();
    let (fingerprint, then) =
        (incoming.certificate().unwrap().fingerprint, "2027-01-01T00:00:00Z".parse().unwrap());
    workspace.apply(incoming.receipt(Some(&fingerprint), then)).unwrap();
    let fed = workspace.federation();
    let review =
        entente_core::changes::negotiation::review(fed, incoming.proposal(fed).unwrap()).unwrap();
    assert_eq!(review.items[0].text, "Add the row post=cashier → finance=finance-assistant");
    assert_eq!(review.items[0].thread[0].text, "Directors sign payments");
    workspace.undo().unwrap();
    let expired = workspace.apply(incoming.receipt(Some(&fingerprint), jiff::Timestamp::MAX));
    assert_has(&expired.unwrap_err().message, "expired");
}
