use entente_core::changes::Edit;
use entente_core::io::workspace::Workspace;
use serde_json::{Value, json};

use super::*;
use crate::support::each;

const FUNCTION: &str = "http://federation-icv.org/ac/ws/authorizations/attributes/subject-function";

/// What the domain Partner knows by itself, with its own guess at one federated attribute.
const MEMBER: &str = r#"
[federation]
name = "Mine"
token_service = "urn:placeholder"
attributes = [
  { name = "subject-function", values = ["faculty", "guest"] },
  { name = "subject-country" },
  { name = "subject-status" },
  { name = "unused" },
]
[[domains]]
name = "Partner"
attributes = [{ name = "job", values = ["faculty", "guest"] }, { name = "c" }, { name = "visitor" }]
outbound = [
  { when = ["job=faculty"], grant = "subject-function=faculty" },
  { when = ["job=guest"], grant = "subject-function=guest" },
  { when = ["c"], grant = "subject-country" },
  { when = ["job"], grant = "subject-status=active" },
]
inbound = [{ when = ["subject-status=suspended"], grant = "visitor=yes" }]
users = [{ name = "claire", holds = ["job=faculty", "c=FR"] }, { name = "noor", holds = ["job=faculty"] }]
services = [
  { name = "portal", permit = [{ when = ["job"] }], calls = [{ service = "IUG/HelloService" }] },
  { name = "library", promoted = true, permit = [{ when = ["visitor=yes"] }] },
]
[[domains]]
name = "IUG"
services = [{ name = "HelloService" }]
"#;

fn with_member() -> Sandbox {
    let sandbox = federation();
    sandbox.write("member.toml", MEMBER);
    sandbox.run("init member.entente --from member.toml", 0);
    sandbox
}

fn import(sandbox: &Sandbox, zip: &str) -> Value {
    sandbox.json(&format!("bundle import member.entente {zip} --cert federation/cert.pem"), 0)
}

fn decide(sandbox: &Sandbox, user: &str, service: &str) -> Value {
    sandbox.json(&format!("decide member.entente --user Partner/{user} --service {service}"), 1)
}

#[test]
fn the_provider_decides_on_an_imported_service_and_on_what_calls_it() {
    let sandbox = with_member();
    import(&sandbox, "one.zip");
    for service in ["IUG/HelloService", "Partner/portal"] {
        let decided = decide(&sandbox, "claire", service);
        assert_eq!(decided["decision"], "unknown");
        assert_has(
            decided["summary"].as_str().unwrap(),
            "the contract is met; the provider decides",
        );
        let denied = decide(&sandbox, "noor", service);
        assert_eq!(denied["decision"], "deny");
        assert_has(
            denied["summary"].as_str().unwrap(),
            "the token in the federation lacks subject-country",
        );
    }
    let matrix = sandbox.json("matrix member.entente", 0);
    assert_eq!(matrix["permits"], json!([]));
    assert_eq!(each(&matrix["unknown"], "service"), json!(["Partner/portal", "IUG/HelloService"]));

    // That nobody here reaches the library says nothing: the other members' tables are unseen.
    let findings = sandbox.json("check member.entente", 0)["findings"].clone();
    assert_eq!(
        each(&findings, "code"),
        json!(["indirect-denial", "unseen", "unseen", "not-agreed"])
    );

    let found = sandbox.json("search member.entente --callable-by Partner Hello", 0);
    assert_eq!(each(&found["services"], "uncertain"), json!([true]));
    sandbox.run("publish member.entente IUG/HelloService", 2);
}

#[test]
fn it_shows_what_changes_keeps_what_is_used_and_is_one_edit() {
    let sandbox = with_member();
    let exported = |folder: &str| {
        sandbox.run(&format!("export member.entente --format toml --out {folder}"), 0);
        sandbox.read(&format!("{folder}/federation.toml"))
    };
    let before = exported("before");
    let shown = sandbox
        .json("bundle import member.entente one.zip --cert federation/cert.pem --dry-run", 0);
    assert_eq!(exported("dry"), before);
    assert_eq!(import(&sandbox, "one.zip")["changes"], shown["changes"]);
    assert_has(
        &shown["changes"].to_string(),
        r#""effect":"remove","what":"federated attribute unused""#,
    );
    assert_has(shown["warnings"][0].as_str().unwrap(), "does not have guest");

    let after = exported("after");
    assert_has(&after, FUNCTION);
    assert_has(&after, r#"imported = { from = "bundle", version = 1 }"#);
    let decided = "decide after/federation.toml --user Partner/claire --service IUG/HelloService";
    assert_eq!(sandbox.json(decided, 1)["decision"], "unknown");

    // The signer is on record by now.
    let again = sandbox.json("bundle import member.entente one.zip", 0);
    assert_eq!((&again["changed"], &again["changes"]), (&json!(false), &json!([])));
    sandbox.run("undo member.entente", 0);
    assert_eq!(exported("undone"), before);
    sandbox.run("bundle import member.entente one.zip", 1);
}

#[test]
fn a_withdrawal_closes_the_route_and_an_older_bundle_is_warned_of() {
    let sandbox = with_member();
    assert_eq!(import(&sandbox, "one.zip")["older"], false);
    sandbox.run("withdraw fed.entente IUG/HelloService", 0);
    sandbox.run(&export("two.zip"), 0);
    assert_has(
        &import(&sandbox, "two.zip")["warnings"].to_string(),
        "used by the service Partner/portal",
    );
    assert_eq!(decide(&sandbox, "claire", "Partner/portal")["decision"], "deny");

    let older = sandbox.run("bundle import member.entente one.zip", 0);
    assert_has(&older.stderr, "is older than the last one imported");
}

#[test]
fn a_workspaces_own_services_stay_its_own() {
    let sandbox = federation();
    sandbox.run("init member.entente --from fed.toml", 0);
    assert_eq!(each(&import(&sandbox, "one.zip")["changes"], "effect"), json!(["add", "skip"]));
    sandbox.run("decide member.entente --user Partner/claire --service IUG/HelloService", 0);
}

#[test]
fn another_federations_bundle_is_refused_once_one_was_imported() {
    let sandbox = with_member();
    import(&sandbox, "one.zip");
    let other = federation_with(|text| text.replace("name = \"ICV\"", "name = \"Other\""));
    other.run(&export("other.zip"), 0);
    std::fs::copy(other.path("other.zip"), sandbox.path("other.zip")).unwrap();
    assert_has(
        &sandbox.run("bundle import member.entente other.zip", 2).stderr,
        "of Other, not of ICV",
    );
}

#[test]
fn an_imported_service_takes_no_rules() {
    let sandbox = with_member();
    import(&sandbox, "one.zip");
    let mut workspace = Workspace::open(&sandbox.path("member.entente")).unwrap();
    let fed = workspace.federation().clone();
    let [hello, portal] =
        ["IUG/HelloService", "Partner/portal"].map(|name| fed.find_service(name).unwrap());
    let before = fed.get::<entente_core::model::Service>(hello).unwrap().clone();
    let mut after = before.clone();
    after.permit = fed.get::<entente_core::model::Service>(portal).unwrap().permit.clone();
    let edit =
        Edit::Update { id: hello, before: Box::new(before.into()), after: Box::new(after.into()) };
    assert_has(&workspace.apply(edit).unwrap_err().message, "an imported service has no `permit`");
}
