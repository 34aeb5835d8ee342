use serde_json::json;

use crate::support::{Sandbox, assert_has, each, fixture};

fn scholarships() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("old.toml", fixture("examples/scholarship/federation.toml"));
    sandbox.write("new.toml", fixture("examples/scholarship/escalation.toml"));
    sandbox
}

#[test]
fn decide_exits_with_its_decision_and_explains_a_denial() {
    let sandbox = Sandbox::with_example("clinic");
    assert_eq!(
        sandbox.json("decide ws.entente --user wp/bob --service cm/careOrders", 0)["decision"],
        "permit"
    );
    let denied = sandbox.json("decide ws.entente --user wp/nina --service cm/careOrders", 1);
    assert_eq!(
        (&denied["decision"], each(&denied["hops"], "service")),
        (&json!("deny"), json!(["cm/careOrders", "la/testOrders"]))
    );
    let text = sandbox
        .run("decide ws.entente --domain wp --holds role=nurse --service cm/careOrders", 1)
        .stdout;
    assert_has(&text, "missing: category=la_clinician");
    sandbox.run("decide ws.entente --domain cm --holds diploma=medicine --holds experience=5 --service cm/caseReview", 0);
    assert_has(
        &sandbox
            .run("decide ws.entente --domain wp --holds role=Nurse --service cm/vitals", 2)
            .stderr,
        "Did you mean `nurse`?",
    );
}

#[test]
fn decide_takes_a_time_and_request_claims() {
    let supply = Sandbox::with_example("supply");
    supply.run(
        "decide ws.entente --user maker/bea --service steel/orders --at 2027-03-01T10:00:00Z",
        0,
    );
    supply.run(
        "decide ws.entente --user maker/bea --service steel/orders --at 2027-03-01T18:30:00+01:00",
        1,
    );
    supply.run("decide ws.entente --user maker/bea --service steel/orders --at soon", 2);
    let streaming = Sandbox::with_example("streaming");
    streaming.run(
        "decide ws.entente --user mobile/ben --service mobile/portal --action watch --with load=40",
        0,
    );
    streaming.run("decide ws.entente --user mobile/ben --service mobile/portal --action watch", 1);
    assert_has(
        &streaming.run("decide ws.entente --user mobile/ben --service mobile/portal", 2).stderr,
        "several actions",
    );
}

#[test]
fn matrix_lists_or_counts_the_permits() {
    let sandbox = Sandbox::with_example("hello");
    let permit = |user| json!({ "user": user, "service": "IUG/HelloService", "action": "hello" });
    assert_eq!(
        sandbox.json("matrix ws.entente", 0)["permits"],
        json!([permit("IUG/aminata"), permit("Partner/claire")])
    );
    assert_eq!(sandbox.json("matrix ws.entente --summary", 0)["permits"], 2);
}

#[test]
fn check_fails_on_an_error_until_it_is_accepted() {
    let sandbox = scholarships();
    assert_eq!(
        each(&sandbox.json("check old.toml", 0)["findings"], "code"),
        json!(["indirect-denial", "unreachable"])
    );
    let finding = &sandbox.json("check new.toml", 1)["findings"][0];
    let keys = ["code", "severity", "domain", "claim"].map(|key| finding[key].as_str().unwrap());
    assert_eq!(keys, ["escalation", "error", "CUS", "role=financial-officer"]);
    assert_eq!(finding["witness"]["holds"], json!(["role=accounting-officer"]));
    let accept = "[[accept]]\ncode = 'escalation'\ndomain = 'CUS'\nclaim = 'role=financial-officer'\nreason = 'Agreed'";
    sandbox.write("accepted.toml", sandbox.read("new.toml") + accept);
    assert_has(&sandbox.run("check accepted.toml", 0).stdout, "escalation (accepted)");
}

#[test]
fn check_never_passes_a_contract_that_it_cannot_know() {
    let sandbox = Sandbox::new();
    sandbox.write("f.toml", fixture("examples/hello/federation.toml"));
    assert_has(&sandbox.run("check f.toml", 2).stderr, "HelloService.wsdl");
    sandbox.write(
        "HelloService.wsdl",
        fixture("examples/hello/HelloService.wsdl").replace("#HelloPolicy", "#Gone"),
    );
    assert_eq!(sandbox.json("check f.toml", 1)["findings"][0]["code"], "incomplete");
    sandbox.run("decide f.toml --user IUG/aminata --service IUG/HelloService", 1);
}

#[test]
fn diff_exits_with_1_on_a_difference() {
    let sandbox = scholarships();
    assert_eq!(sandbox.json("diff old.toml old.toml", 0)["changes"], json!([]));
    let changes = &sandbox.json("diff new.toml old.toml", 1)["changes"];
    let keys = ["origin", "service", "action", "verdict"].map(|key| each(changes, key));
    assert_eq!(
        keys,
        [
            json!(["DHE"]),
            json!(["CUS/scholarshipService"]),
            json!(["allocate"]),
            json!(["narrower"])
        ]
    );
}

#[test]
fn graph_prints_dot_and_svg() {
    let sandbox = Sandbox::with_example("clinic");
    assert_has(
        &sandbox.run("graph ws.entente calls --format dot", 0).stdout,
        r#""cm/careOrders" -> "la/testOrders" [label="direct"]"#,
    );
    assert_has(
        &sandbox.run("graph ws.entente delegations --format svg", 0).stdout,
        ">category=wp_nurse → category=cm_nurse</text>",
    );
}
