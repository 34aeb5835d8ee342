use serde_json::{Value, json};

use crate::apicurio::StandIn;
use crate::registry::move_token_service;
use crate::support::*;

const ROLE: &str = "http://schemas.iug.net/authorizations/attributes/role";

/// The Hello example with one more contract, the first of `files`, and both published.
fn published(files: &[(&str, &[u8])]) -> (Sandbox, StandIn) {
    let sandbox = Sandbox::with_example("hello");
    files.iter().for_each(|(path, bytes)| sandbox.write(path, bytes));
    if let Some((root, _)) = files.first() {
        sandbox.run(&format!("add ws.entente IUG {root} --promoted"), 0);
    }
    sandbox.run("publish ws.entente --all", 0);
    (sandbox, StandIn::start())
}

#[track_caller]
fn push(sandbox: &Sandbox, registry: &StandIn, flags: &str, status: i32) -> Value {
    sandbox.json(&format!("push ws.entente --to {} {flags}", registry.address), status)
}

fn statuses(reply: &Value) -> Value {
    each(&reply["services"], "status")
}

#[test]
fn versions_keep_their_numbers_and_nothing_is_sent_twice() {
    let (sandbox, registry) = published(&[]);
    assert_eq!(statuses(&push(&sandbox, &registry, "", 0)), json!(["pushed"]));
    let again = format!("push ws.entente --to {}/apis/registry/v3/", registry.address);
    assert_has(&sandbox.run(&again, 0).stdout, "version 1 is there already");
    for address in ["urn:moved", "http://federation-icv.org/sts"] {
        move_token_service(&sandbox, address);
        assert_has(push(&sandbox, &registry, "", 1)["error"]["message"].as_str().unwrap(), "stale");
        sandbox.run("publish ws.entente --all", 0);
        push(&sandbox, &registry, "", 0);
    }
    sandbox.run("promote ws.entente --all --out out", 0);
    let state = registry.state();
    // The third has the content of the first, and must still be the latest.
    assert_eq!(each(&json!(state.versions), "version"), json!(["1", "2", "3"]));
    let last = state.find("ICV", "IUG:HelloService", "3").unwrap();
    assert_eq!(last["artifactType"], "WSDL");
    assert_eq!(last["content"]["content"], sandbox.read("out/IUG/HelloService/HelloService.wsdl"));
    let all = json!(state.versions).to_string();
    assert!(!all.contains("schemas.iug.net") && !all.contains("tester"), "{all}");
}

#[test]
fn imports_go_first_as_references_even_in_a_cycle_and_in_another_encoding() {
    let schema = |own: &str, other: &str| {
        format!(
            "<?xml version='1.0' encoding='ISO-8859-1'?><schema targetNamespace='urn:{own}' \
             xmlns='http://www.w3.org/2001/XMLSchema'><!-- é -->\
             <import namespace='urn:{other}' schemaLocation='{other}.xsd'/></schema>"
        )
    };
    let latin = |text: String| Vec::from_iter(text.chars().map(|c| c as u8));
    let import = r#"<xsd:import namespace="urn:a" schemaLocation="types/a.xsd"/></xsd:schema>"#;
    let root = hello_wsdl().replace("</xsd:schema>", import).replace("HelloService", "Café");
    let (sandbox, registry) = published(&[
        ("root.wsdl", root.as_bytes()),
        ("types/a.xsd", &latin(schema("a", "b"))),
        ("types/b.xsd", &latin(schema("b", "a"))),
    ]);
    push(&sandbox, &registry, "IUG/Café --group partners", 0);
    let versions = json!(registry.state().versions);
    let ids = ["IUG:Caf~C3~A9:types:b.xsd", "IUG:Caf~C3~A9:types:a.xsd", "IUG:Caf~C3~A9"];
    assert_eq!(each(&versions, "artifactId"), json!(ids));
    assert_eq!(each(&versions, "artifactType"), json!(["XSD", "XSD", "WSDL"]));
    assert_eq!(versions[0]["content"]["content"], schema("b", "a").replace("ISO-8859-1", "UTF-8"));
    assert_eq!(
        versions[2]["content"]["references"],
        json!([{ "name": "types/a.xsd", "groupId": "partners", "artifactId": ids[1], "version": "1" }])
    );
    move_token_service(&sandbox, "urn:moved");
    sandbox.run("publish ws.entente --all", 0);
    push(&sandbox, &registry, "IUG/Café --group partners", 0);
    assert_eq!(registry.state().versions.len(), 4);
}

#[test]
fn a_leak_stops_every_request_until_it_is_accepted_by_name() {
    let leaky = hello_wsdl().replace("<types>", &format!("<!-- {ROLE}\npassword=x --><types>"));
    let (sandbox, registry) = published(&[("leaky.wsdl", leaky.as_bytes())]);
    for (flags, named) in [
        (String::new(), ROLE),
        ("--accept-leak role --accept-leak password".to_owned(), ROLE),
        (format!("--accept-leak {ROLE}"), "`password`"),
    ] {
        assert_has(
            push(&sandbox, &registry, &flags, 1)["error"]["message"].as_str().unwrap(),
            named,
        );
    }
    assert!(registry.state().requests.is_empty());
    let flags = format!("--accept-leak {ROLE} --accept-leak password");
    assert_eq!(statuses(&push(&sandbox, &registry, &flags, 0)), json!(["pushed", "pushed"]));
}

#[test]
fn a_refusal_or_a_clash_does_not_stop_the_rest() {
    let other = hello_wsdl().replace("services/Hello", "other/Hello");
    let (sandbox, registry) = published(&[("other.wsdl", other.as_bytes())]);
    registry.state().refused = Some("IUG:HelloService");
    let reply = push(&sandbox, &registry, "", 1);
    assert_eq!(statuses(&reply), json!(["failed", "pushed"]));
    assert_has(&reply["services"][0]["error"].to_string(), "Rule violated; Syntax violation");

    registry.state().refused = None;
    registry.state().versions[0]["labels"]["entente.digest"] = json!("another's");
    let reply = push(&sandbox, &registry, "", 1);
    assert_eq!(statuses(&reply), json!(["pushed", "failed"]));
    assert_eq!(reply["services"][1]["error"]["code"], "already-exists");
}

#[test]
fn it_signs_in_from_the_environment_and_stops_when_that_is_refused() {
    let other = hello_wsdl().replace("services/Hello", "other/Hello");
    let (sandbox, registry) = published(&[("other.wsdl", other.as_bytes())]);
    registry.state().authorization = Some("Bearer abc");
    assert_eq!(statuses(&push(&sandbox, &registry, "", 1)), json!(["failed", "skipped"]));
    let line = format!("push ws.entente --to {}", registry.address);
    sandbox.run_in(&[("ENTENTE_APICURIO_TOKEN", "abc")], &line, &[], 0);
    registry.state().authorization = Some("Basic YTpi");
    let user = [("ENTENTE_APICURIO_USER", "a"), ("ENTENTE_APICURIO_PASSWORD", "b")];
    sandbox.run_in(&user, &line, &[], 0);
    sandbox.run_in(&user[..1], &line, &[], 2);
}

#[test]
fn no_contract_goes_to_what_is_not_a_registry_or_after_a_redirect() {
    let (sandbox, registry) = published(&[]);
    for (status, reply, words) in [
        (200, json!("Welcome"), "no Apicurio Registry 3 answers"),
        (404, json!(null), "no Apicurio Registry 3 answers"),
        (307, json!(null), "follows no redirect"),
        (503, json!({ "title": "Starting" }), "503 Service Unavailable: Starting"),
        (200, json!({ "version": "3".repeat(2 << 20) }), "no answer"),
    ] {
        registry.state().fixed = Some((status, reply));
        assert_has(&push(&sandbox, &registry, "", 2)["error"].to_string(), words);
    }
    push(&sandbox, &registry, "--group 50%", 2);
    assert_eq!(registry.state().requests, ["GET /apis/registry/v3/system/info"; 5]);
}
