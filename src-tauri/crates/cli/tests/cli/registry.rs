use entente_core::changes::Edit;
use entente_core::io::workspace::Workspace;
use entente_core::model::{Id, Settings};
use serde_json::json;

use crate::support::*;

/// Makes every publication stale, in a way that can turn callers away.
pub fn move_token_service(sandbox: &Sandbox, to: &str) {
    let mut workspace = Workspace::open(&sandbox.path("ws.entente")).unwrap();
    let before: Settings = workspace.federation().settings().clone();
    let mut after = before.clone();
    after.token_service = to.to_owned();
    let (before, after) = (Box::new(before.into()), Box::new(after.into()));
    workspace.apply(Edit::Update { id: Id::SETTINGS, before, after }).unwrap();
}

#[test]
fn a_service_is_published_goes_stale_is_republished_and_withdrawn() {
    let sandbox = Sandbox::with_example("hello");
    let status = |line, exit| sandbox.json(line, exit)["services"][0]["status"].clone();
    assert_eq!(sandbox.json("publish ws.entente --all --dry-run", 0)["applied"], false);
    assert_eq!(sandbox.json("search ws.entente", 0)["services"], json!([]));
    assert_has(&sandbox.run("publish ws.entente IUG/HelloService", 0).stdout, "as version 1");
    assert_eq!(status("publish ws.entente --all", 0), "unchanged");

    move_token_service(&sandbox, "urn:moved");
    assert_has(&sandbox.run("versions ws.entente", 1).stdout, "token service changed");
    assert_has(&sandbox.run("search ws.entente", 0).stdout, "(version 1, stale)");
    assert_eq!(status("publish ws.entente --all --compatible", 1), "held");
    let republished = sandbox.run("publish ws.entente --all", 0).stdout;
    assert_has(&republished, "since version 1 can turn away existing callers");
    assert_eq!(status("versions ws.entente", 0), "published");

    sandbox.run("withdraw ws.entente IUG/HelloService", 0);
    sandbox.run("withdraw ws.entente IUG/HelloService", 1);
    assert_eq!(sandbox.json("search ws.entente", 0)["services"], json!([]));
    sandbox.run("decide ws.entente --user Partner/claire --service IUG/HelloService", 1);
    let listing = &sandbox.json("versions ws.entente IUG/HelloService", 0)["services"][0];
    assert_eq!(each(&listing["versions"], "author"), json!(["tester", "tester"]));
    sandbox.run("versions ws.entente IUG/HelloService --out out --number 1", 0);
    assert_has(&sandbox.read("out/IUG/HelloService/v1/HelloService.wsdl"), "icv.org/sts");
    sandbox.run("versions ws.entente IUG/HelloService --out out --number 3", 2);
}

#[test]
fn a_blocked_service_does_not_stop_the_rest() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.write("other.wsdl", hello_wsdl().replace("attributes/role", "attributes/rank"));
    sandbox.run("add ws.entente IUG other.wsdl --promoted", 0);
    let services = &sandbox.json("publish ws.entente --all", 1)["services"];
    assert_eq!(each(services, "status"), json!(["published", "blocked"]));
    assert_eq!(each(&services[1]["findings"], "code")[0], "unmapped");
    let found = |flags| {
        each(&sandbox.json(&format!("search ws.entente {flags}"), 0)["services"], "service")
    };
    assert_eq!(found("--callable-by Partner --attribute country"), json!(["IUG/HelloService"]));
    assert_eq!(found("rank --in domains --domain IUG"), json!(["IUG/HelloService-2"]));
    assert_has(&sandbox.run("search ws.entente --domain Partnr", 2).stderr, "`Partner`");
}
