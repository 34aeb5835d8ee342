use serde_json::json;

use crate::support::*;

#[test]
fn undo_and_redo_are_logged_and_say_no_when_there_is_nothing_left() {
    let sandbox = Sandbox::with_example("hello");
    assert_eq!(sandbox.json("undo ws.entente", 1), json!({ "undone": null }));
    sandbox.write("hello.wsdl", hello_wsdl());
    sandbox.run("add ws.entente New hello.wsdl --new-domain", 0);
    assert_eq!(sandbox.json("undo ws.entente", 0)["undone"], "Add service HelloService to New");
    assert_has(
        &sandbox.run("promote ws.entente New/HelloService", 2).stderr,
        "unknown domain `New`",
    );
    assert_has(&sandbox.run("log ws.entente", 0).stdout, "to New (undone)");
    sandbox.run("redo ws.entente", 0);
    sandbox.run("redo ws.entente", 1);
    let entries = &sandbox.json("log ws.entente -n 3", 0)["entries"];
    assert_eq!(each(entries, "action"), json!(["redo", "undo", "edit"]));
    assert_eq!(entries[0]["author"], "tester");
}

#[test]
fn a_description_has_no_history() {
    let sandbox = Sandbox::new();
    sandbox.write("f.toml", fixture("examples/clinic/federation.toml"));
    for command in ["log", "undo"] {
        assert_has(&sandbox.run(&format!("{command} f.toml"), 2).stderr, "entente init");
    }
}

#[test]
fn the_log_is_searched_by_what_its_entries_changed() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.write("greeting.wsdl", hello_wsdl());
    sandbox.run("add ws.entente New greeting.wsdl --new-domain", 0);
    let found = sandbox.run("log ws.entente greeting.wsdl", 0).stdout;
    assert_has(&found, "Changed: contract: greeting.wsdl (service New/HelloService)");
    assert_eq!(found.lines().count(), 2);
    assert_has(&sandbox.run("log ws.entente farewell", 0).stdout, "No entry matches.");
}
