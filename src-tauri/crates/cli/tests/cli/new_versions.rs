use serde_json::json;

use crate::support::*;

const CALL: &str = "decide ws.entente --user Partner/claire --service IUG/HelloService";
const REPLACE: &str = "add ws.entente IUG v2.wsdl --replace HelloService";

#[test]
fn a_new_version_keeps_the_rules_and_says_what_changes_for_callers() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.write("v2.wsdl", hello_wsdl().replace("attributes/country", "attributes/campus"));
    let added = sandbox.run("add ws.entente IUG v2.wsdl", 0).stderr;
    assert_has(&added, "--replace IUG/HelloService");
    sandbox.run("undo ws.entente", 0);

    let preview = sandbox.run(&format!("{REPLACE} --dry-run"), 0);
    assert_has(&preview.stdout, "can turn callers away");
    assert_has(&preview.stdout, "Partner/claire loses hello");
    assert_has(&preview.stderr, "--declare");
    sandbox.run(CALL, 0);

    sandbox.write("v2.wsdl", hello_wsdl().replace("http://iug.net/hello/hello", "urn:hello"));
    assert_eq!(sandbox.json(REPLACE, 0)["services"][0]["status"], "replaced");
    sandbox.run(CALL, 0);
    assert_eq!(sandbox.json(REPLACE, 0)["applied"], false);
    assert_has(
        &sandbox.run("add ws.entente Partner v2.wsdl --replace IUG/HelloService", 2).stderr,
        "no service of Partner",
    );
}

#[test]
fn the_rules_of_an_operation_go_with_it_unless_something_else_names_it() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.write(
        "v2.wsdl",
        hello_wsdl().replace("operation name=\"hello\"", "operation name=\"greet\""),
    );
    assert_has(&sandbox.run(REPLACE, 2).stderr, "would break the saved test");

    let text = fixture("examples/hello/federation.toml");
    let text = text.split("# Promotion changes").next().unwrap();
    sandbox.write("f.toml", text.replace("permit = [{ ", "permit = [{ action = 'hello', "));
    sandbox.write("HelloService.wsdl", hello_wsdl());
    sandbox.run("apply ws.entente f.toml", 0);
    let dropped = json!(["The operation hello is gone, and its rules and calls go with it."]);
    assert_eq!(sandbox.json(REPLACE, 0)["services"][0]["dropped"], dropped);
    sandbox.run(CALL, 1);
}
