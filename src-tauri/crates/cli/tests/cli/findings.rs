//! `entente finding`, and the changes of trust that `diff` and `log` show.

use serde_json::json;

use crate::support::{Sandbox, assert_has, each, fixture};

const ESCALATION: &str = "--code escalation --domain CUS --claim role=financial-officer";

fn escalating() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("f.toml", fixture("examples/scholarship/escalation.toml"));
    sandbox.run("init ws.entente --from f.toml", 0);
    sandbox
}

fn import(sandbox: &Sandbox, table: &str, line: &str) {
    let header = "local attribute,local value,federated attribute,federated value";
    sandbox.write("rows.csv", format!("{header}\n{line}\n"));
    sandbox.run(&format!("import ws.entente UTS rows.csv --as {table}"), 0);
}

#[test]
fn an_accepted_escalation_is_an_error_again_once_it_has_another_path() {
    let sandbox = escalating();
    let accept = format!("finding accept ws.entente {ESCALATION} --reason Agreed");
    let statuses = || each(&sandbox.json("finding list ws.entente", 0)["acceptances"], "status");
    sandbox.run("check ws.entente", 1);
    assert_eq!([(); 2].map(|()| sandbox.json(&accept, 0)["changed"].clone()), [true, false]);
    sandbox.run("check ws.entente", 0);
    sandbox.run("export ws.entente --format toml --out out", 0);
    sandbox.run("check out/federation.toml", 0);
    sandbox.run("diff ws.entente out/federation.toml", 0);

    import(&sandbox, "inbound", "role,financial,finance,finance-assistant");
    sandbox.run("check ws.entente", 0);
    import(&sandbox, "outbound", "role,financial,finance,finance-director");
    let finding = &sandbox.json("check ws.entente", 1)["findings"][0];
    assert_has(finding["message"].as_str().unwrap(), "finance=finance-director of UTS");
    assert_eq!(statuses(), json!(["outgrown"]));

    sandbox.run(&accept, 0);
    // The new row also breaks a saved test.
    sandbox.run("finding accept ws.entente --code expectation --reason Meant", 0);
    sandbox.run("finding withdraw ws.entente --code dead-row", 2);
    sandbox.run("check ws.entente", 0);
    assert_eq!(statuses(), json!(["holds", "holds"]));
    sandbox.run(&format!("finding withdraw ws.entente {ESCALATION}"), 0);
    sandbox.run("check ws.entente", 1);
}

#[test]
fn an_acceptance_whose_finding_is_gone_is_listed_and_withdrawn() {
    let sandbox = Sandbox::new();
    let stored = "[[accept]]\ncode = 'escalation'\ndomain = 'CUS'\nclaim = 'role'\nreason = 'Once'";
    sandbox.write("f.toml", fixture("examples/scholarship/federation.toml") + stored);
    sandbox.run("init ws.entente --from f.toml", 0);
    let listed = &sandbox.json("finding list ws.entente", 0)["acceptances"][0];
    assert_eq!([&listed["status"], &listed["is_open_ended"]], [&json!("gone"), &json!(true)]);
    let withdraw = format!("finding withdraw ws.entente {}", listed["id"]);
    sandbox.run(&withdraw, 0);
    assert_has(&sandbox.run(&withdraw, 2).stderr, "there is no acceptance");
    assert_eq!(sandbox.json("finding list ws.entente", 0)["acceptances"], json!([]));
}

#[test]
fn only_a_finding_that_is_there_can_be_accepted() {
    let sandbox = escalating();
    for (keys, reason, refusal) in [
        ("--code escalation --domain DHE", "x", "`domain CUS, claim role=financial-officer`"),
        (
            "--code escalation --claim role=financial-officer --claim post=cashier",
            "x",
            "claim post=cashier",
        ),
        ("--code escalation --domain CSU", "x", "Did you mean `CUS`?"),
        ("--code escalaton", "x", "Did you mean `escalation`?"),
        ("--code incomplete", "x", "cannot be accepted"),
        ("--code escalation", " ", "the reason is empty"),
    ] {
        let line = format!("finding accept ws.entente {keys} --reason");
        assert_has(&sandbox.run_with(&line, &[reason], 2).stderr, refusal);
    }
    assert_eq!(sandbox.json("log ws.entente", 0)["entries"].as_array().unwrap().len(), 1);
    let keys = "--code indirect-denial --origin UTS --service UTS/paymentCard --action build";
    let accepted = sandbox.json(&format!("finding accept ws.entente {keys} --reason x"), 0);
    assert_eq!(each(&accepted["findings"], "code"), json!(["indirect-denial"]));
}

#[test]
fn diff_exits_with_1_once_a_certificate_is_trusted() {
    let sandbox = escalating();
    let certificate = fixture("formats/3/bundle-cert.pem");
    let trusting = format!(
        "name = \"DHE\"\ncertificates = [{{ for = 'tokens', base64 = '''{certificate}''' }}]"
    );
    sandbox.write("new.toml", sandbox.read("f.toml").replace("name = \"DHE\"", &trusting));
    let found = sandbox.json("diff f.toml new.toml", 1);
    assert_eq!(each(&found["other"], "kind"), json!(["certificate"]));
    assert_has(found["summary"].as_str().unwrap(), "of DHE that are trusted for tokens: now CN=");
}

#[test]
fn a_check_and_a_report_lead_with_causes() {
    let sandbox = escalating();
    let row = "outbound row post=accountant → finance=finance-director of DHE";
    let all = sandbox.json("check ws.entente", 1);
    assert_eq!(each(&all["causes"], "severity"), json!(["error", "warning"]));
    assert_eq!(each(&all["causes"], "findings"), json!([1, 1]));
    assert_eq!(all["causes"][0]["change"]["text"], format!("Remove the {row}"));
    assert_eq!(all["causes"][0]["change"]["opens"], json!({ "errors": 0, "warnings": 1 }));
    assert_eq!(all["findings"][0]["code"], "escalation");
    assert_eq!(sandbox.json("check ws.entente --causes", 1), json!({ "causes": all["causes"] }));

    let text = sandbox.run("check ws.entente", 1).stdout;
    let (causes, findings) = text.split_once("\nThe findings:\n").unwrap();
    assert_has(causes, "Tried: Ends 1 error, but opens 1 warning.");
    assert_has(findings, "1. escalation (error)");
    assert_eq!(sandbox.run("check ws.entente --causes --try-all", 1).stdout, causes);

    sandbox.run("export ws.entente --format report --out out", 0);
    let page = sandbox.read("out/report.html");
    assert_has(page.split_once("<h2>Findings</h2>").unwrap().0, &format!("Remove the {row}."));

    sandbox.run(&format!("finding accept ws.entente {ESCALATION} --reason Agreed"), 0);
    assert_eq!(
        each(&sandbox.json("check ws.entente", 0)["causes"], "severity"),
        json!(["warning"])
    );
}
