//! A workspace that holds only a part of the federation.

use serde_json::json;

use crate::support::{Sandbox, assert_has, each, hello_wsdl};

const HOSPITAL: &str = "
    [federation]
    name = 'F'
    token_service = 'urn:sts'
    attributes = [{ name = 'function', uri = 'urn:function', values = ['doctor', 'student'] }]
    [[domains]]
    name = 'hospital'
    attributes = [{ name = 'role', uri = 'urn:role', values = ['reader'] }]
    inbound = [{ when = ['function=doctor'], grant = 'role=reader' }]
    services = [{ name = 'records', promoted = true, actions = ['read'], permit = [{ when = ['role=reader'] }] }]
    [[domains]]
    name = 'city'
    services = [{ name = 'hello', promoted = true, contract = 'hello.wsdl', imported = { from = 'proposal' } }]";

const DEMANDING: &str = "<p:Policy xmlns:p='http://www.w3.org/ns/ws-policy' xmlns:c='urn:claims'
    xmlns:sp='http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702'
    xmlns:t='http://docs.oasis-open.org/ws-sx/ws-trust/200512'><sp:IssuedToken>
    <t:Claims><c:ClaimType Uri='urn:function'/></t:Claims></sp:IssuedToken></p:Policy>";

fn hospital() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("hello.wsdl", hello_wsdl());
    sandbox.write("f.toml", HOSPITAL);
    sandbox
}

#[test]
fn a_partners_call_is_tried_with_its_federated_token() {
    let sandbox = hospital();
    let decide = |claims: &str, status| {
        sandbox
            .run(&format!("decide f.toml --service hospital/records --federated {claims}"), status)
    };
    let permit = decide("function=doctor", 0).stdout;
    assert_has(&permit, "someone of any member with function=doctor may call hospital/records");
    assert_has(&permit, "Hop 1: any member calls read");
    assert_has(&decide("function=student", 1).stdout, "function=student → role=reader");
    assert_has(&decide("", 1).stdout, "anyone of any member may not call");
    assert_has(&decide("role=reader", 2).stderr, "role");
    assert_has(&decide("function=doctor --holds role=reader", 2).stderr, "cannot be used with");
}

#[test]
fn a_widened_inbound_row_is_wider_for_any_member() {
    let sandbox = hospital();
    let wider = "inbound = [{ when = ['function=student'], grant = 'role=reader' }, ";
    sandbox.write("g.toml", HOSPITAL.replace("inbound = [", wider));
    let shown = sandbox.run("diff f.toml g.toml", 1).stdout;
    assert_has(&shown, "Any member's function=student now gets in");
    assert_has(&shown, "read of hospital/records is wider for any member");
    assert_eq!(each(&sandbox.json("diff f.toml g.toml", 1)["changes"], "origin"), json!(["*"]));
}

#[test]
fn newly_meeting_an_imported_contract_is_wider_and_the_row_is_listed() {
    let sandbox = hospital();
    sandbox.write("hello.wsdl", DEMANDING);
    let text = HOSPITAL.replace("contract =", "actions = ['greet'], contract =");
    let row = "outbound = [{ when = [], grant = 'function=doctor' }]\ninbound";
    sandbox.write("f.toml", &text);
    sandbox.write("g.toml", text.replace("inbound", row));
    let found = sandbox.json("diff f.toml g.toml", 1);
    assert_eq!(each(&found["changes"], "service"), json!(["city/hello"]));
    assert_eq!(each(&found["changes"], "verdict"), json!(["wider"]));
    assert_eq!(each(&found["other"], "kind"), json!(["sent", "row"]));
}

#[test]
fn what_is_kept_elsewhere_is_not_exported() {
    let sandbox = hospital();
    for format in ["xacml", "xslt", "cxf", "adfs", "keycloak", "csv", "xlsx"] {
        let export = format!("export f.toml --format {format} --out {format}");
        let refused = sandbox.run(&format!("{export} --domain city"), 1);
        assert_has(&refused.stderr, "does not hold the tables and rules of city");
        assert!(!sandbox.path(format).exists());

        let written = sandbox.json(&export, 0);
        assert_has(written["notes"][0].as_str().unwrap(), "of city.");
        let files = written["files"].to_string();
        assert!(!files.contains("city"), "{files}");
        assert_eq!(files.contains("hospital"), format != "xslt", "{files}");
    }
    sandbox.run("export f.toml --format report --out report --domain city", 0);
    assert_has(&sandbox.read("report/city/report.html"), "Kept in another workspace.");
    let refused = sandbox.run("export f.toml --format datalog --out lp --domain city", 1);
    assert_has(&refused.stderr, "does not hold the tables and rules of city");
    sandbox.run("export f.toml --format datalog --out lp", 0);
    assert_has(&sandbox.read("lp/federation.lp"), "rules and users of city.");

    // The operator holds the outbound table that was agreed, and no other.
    let agreed = "\noutbound = [{ when = [], grant = 'function=student' }]";
    sandbox.write("f.toml", HOSPITAL.to_owned() + agreed);
    sandbox.run("export f.toml --format csv --out agreed --domain city", 0);
    let files = Vec::from_iter(sandbox.files("agreed").into_keys());
    assert_eq!(files, ["city-attributes.csv", "city-outbound.csv"]);
}
