//! The registry and the decisions agree on a withdrawn service, or the difference is a finding.

use crate::support::*;

const CALL: &str = "decide ws.entente --user Partner/claire --service IUG/HelloService";

#[test]
fn neither_a_return_nor_a_description_opens_a_withdrawn_service() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.run("publish ws.entente --all", 0);
    sandbox.run("export ws.entente --format toml --out git", 0);
    sandbox.run("withdraw ws.entente IUG/HelloService", 0);
    sandbox.run("undo ws.entente --to 2", 0);
    sandbox.run(CALL, 1);
    assert_has(&sandbox.run("apply ws.entente git/federation.toml", 0).stderr, "stays withdrawn");
    sandbox.run(CALL, 1);
    // An undo moves the offer and the mark together.
    sandbox.run("undo ws.entente", 0);
    sandbox.run(CALL, 0);
    assert_eq!(sandbox.json("versions ws.entente", 0)["services"][0]["status"], "published");
    sandbox.run("redo ws.entente", 0);
    sandbox.run(CALL, 1);
}

#[test]
fn one_that_is_promoted_with_no_version_on_offer_is_a_problem_until_it_is_withdrawn() {
    let sandbox = Sandbox::with_example("hello");
    let is_found =
        |status| sandbox.run("check ws.entente", status).stdout.contains("withdrawn (warning)");
    sandbox.run("publish ws.entente --all", 0);
    assert!(!is_found(0));
    sandbox.run("undo ws.entente", 0);
    sandbox.run(CALL, 0);
    assert!(is_found(0));
    assert_eq!(sandbox.json("versions ws.entente", 1)["services"][0]["still_admits"], true);
    sandbox.run("withdraw ws.entente IUG/HelloService", 0);
    sandbox.run(CALL, 1);
    // The example's saved test now fails.
    assert!(!is_found(1));
}
