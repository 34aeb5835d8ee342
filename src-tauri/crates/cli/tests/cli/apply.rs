use serde_json::json;

use crate::support::*;

const EXPORT: &str = "export ws.entente --format toml --out git --replace";
const APPLY: &str = "apply ws.entente git/federation.toml";
const HUGO: &str = "decide ws.entente --user Partner/hugo --service IUG/HelloService";

fn edit(sandbox: &Sandbox, old: &str, new: &str) {
    let text = sandbox.read("git/federation.toml");
    assert_has(&text, old);
    sandbox.write("git/federation.toml", text.replace(old, new));
}

#[test]
fn a_workspaces_own_export_changes_nothing() {
    for example in entente_core::operations::workspace::EXAMPLES {
        let sandbox = Sandbox::with_example(example.name);
        sandbox.run(EXPORT, 0);
        let result = sandbox.json(APPLY, 0);
        assert_eq!([&result["changed"], &result["notes"]], [&json!(false), &json!([])]);
    }
}

#[test]
fn a_dry_run_shows_the_effect_and_the_edit_keeps_history_and_publications() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.run("publish ws.entente --all", 0);
    sandbox.run(EXPORT, 0);
    edit(&sandbox, r#"["role=teacher", "status=active"]"#, r#"["status=active"]"#);
    assert_has(&sandbox.run(&format!("{APPLY} --dry-run"), 0).stdout, "Partner/hugo gains hello");
    sandbox.run(HUGO, 1);
    sandbox.run(&format!("{APPLY} --reason Students"), 0);
    sandbox.run(HUGO, 0);
    let entries = &sandbox.json("log ws.entente", 0)["entries"];
    assert_eq!(each(entries, "reason"), json!(["Students", null, null]));
    assert_eq!(sandbox.json("versions ws.entente", 0)["services"][0]["status"], "published");

    edit(&sandbox, r#"name = "HelloService""#, r#"name = "Greeter""#);
    edit(&sandbox, r#"service = "IUG/HelloService""#, r#"service = "IUG/Greeter""#);
    sandbox.run(APPLY, 0);
    assert_eq!(
        sandbox.json("versions ws.entente", 1)["services"][0]["stale"][0]["kind"],
        "renamed"
    );

    sandbox.write("none.toml", "[federation]\nname = 'ICV'\ntoken_service = 'urn:sts'");
    sandbox.run("apply ws.entente none.toml", 0);
    assert_eq!(sandbox.json("versions ws.entente", 0)["services"][0]["status"], "withdrawn");
}

#[test]
fn a_contract_that_cannot_be_read_stops_it() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.run(EXPORT, 0);
    edit(&sandbox, ".wsdl", ".gone");
    assert_has(&sandbox.run(APPLY, 2).stderr, "HelloService.gone");
    assert_has(&sandbox.run(&format!("{APPLY} --domain IUH"), 2).stderr, "IUG");
}

#[test]
fn what_a_bundle_brought_outlasts_an_older_description() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.run("publish ws.entente --all", 0);
    sandbox.run("keygen --out keys --name ICV", 0);
    sandbox.run("bundle export ws.entente --out b.zip --key keys/key.pem", 0);
    sandbox.write("own.toml", "[federation]\nname = 'ICV'\ntoken_service = 'urn:sts'");
    sandbox.run("init member.entente --from own.toml", 0);
    sandbox.run("bundle import member.entente b.zip --cert keys/cert.pem", 0);
    let warnings = sandbox.run("apply member.entente own.toml", 0).stderr;
    assert_has(&warnings, "Kept as it was received: service IUG/HelloService");
    sandbox.run("export member.entente --format toml --out git", 0);
    for kept in ["bundle_date", "for = \"bundles\"", "imported = ", "subject-function"] {
        assert_has(&sandbox.read("git/federation.toml"), kept);
    }
    assert_eq!(sandbox.json("apply member.entente git/federation.toml", 0)["changed"], false);

    sandbox.run("withdraw ws.entente IUG/HelloService", 0);
    sandbox.run("bundle export ws.entente --out b.zip --key keys/key.pem --date 2099-01-01", 0);
    let refusal = sandbox.run("apply ws.entente member.entente --domain IUG", 2).stderr;
    assert_has(&refusal, "only as a partner");
    sandbox.run("bundle import member.entente b.zip", 0);
    let warnings = sandbox.run("apply member.entente git/federation.toml", 0).stderr;
    assert_has(&warnings, "the last bundle does not have it: IUG/HelloService");
}
