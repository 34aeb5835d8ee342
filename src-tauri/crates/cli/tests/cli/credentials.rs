//! The small contracts of `fixtures/faults/contracts`, from being taken in to being published.

use std::path::Path;

use serde_json::{Value, json};

use crate::support::*;

fn faults() -> Sandbox {
    let sandbox = Sandbox::new();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../fixtures/faults/contracts");
    for (path, bytes) in sandbox.files(folder.to_str().unwrap()) {
        sandbox.write(&path, bytes);
    }
    sandbox.run("init ws.entente --from federation.toml", 0);
    sandbox
}

/// The decisions on ada, who arrives with a role, and on ben, who has none.
fn decisions(sandbox: &Sandbox, target: &str) -> String {
    let matrix = sandbox.json("matrix ws.entente", 0);
    let (service, action) = target.split_once(' ').unwrap_or((target, "get"));
    let decide = |user: &str| {
        let cell = json!({ "user": user, "service": format!("City/{service}"), "action": action });
        let is_in = |key: &str| matrix[key].as_array().unwrap().contains(&cell);
        let line =
            format!("decide ws.entente --user {user} --service City/{service} --action {action}");
        let decision = sandbox.json(&line, i32::from(!is_in("permits")))["decision"].clone();
        assert_eq!(decision == "unknown", is_in("unknown"));
        decision.as_str().unwrap().to_owned()
    };
    ["Port/ada", "Port/ben"].map(decide).join(" ")
}

fn findings(sandbox: &Sandbox, status: i32) -> Vec<String> {
    let report = sandbox.json("check ws.entente", status);
    let spell = |it: &Value| {
        format!("{} {} {}", it["severity"], it["code"], it["service"]).replace('"', "")
    };
    report["findings"].as_array().unwrap().iter().map(spell).collect()
}

#[test]
fn a_partner_is_permitted_only_what_they_could_call() {
    let sandbox = faults();
    for (target, expected) in [
        ("password-only", "deny deny"),
        ("token-or-password", "permit deny"),
        ("token-and-password", "unknown deny"),
        ("same-name Public.get", "permit permit"),
        ("same-name Admin.get", "permit deny"),
        ("private-reference", "permit deny"),
        ("one-of", "permit deny"),
        ("stranger", "unknown deny"),
        ("anonymous-third-party", "unknown deny"),
        ("missing-port-type", "deny deny"),
    ] {
        assert_eq!(decisions(&sandbox, target), expected, "{target}");
    }
    sandbox.run("decide ws.entente --domain City --service City/password-only", 0);
    sandbox.run("decide ws.entente --domain City --service City/missing-port-type", 1);
}

#[test]
fn what_partners_have_settles_it_and_shows_in_a_comparison() {
    let sandbox = faults();
    for (said, service, expected) in [
        ("password=true", "token-and-password", "permit deny"),
        ("password=false", "token-and-password", "deny deny"),
        ("password=true", "token-or-password", "permit permit"),
        ("password=true", "password-only", "permit permit"),
    ] {
        sandbox.run(&format!("service ws.entente City/{service} --partners-have {said}"), 0);
        assert_eq!(decisions(&sandbox, service), expected, "{service} with {said}");
        sandbox.run("diff federation.toml ws.entente", 1);
        sandbox.run("undo ws.entente", 0);
    }
    sandbox.run("diff federation.toml ws.entente", 0);
    let refused = sandbox.run("service ws.entente City/one-of --partners-have pasword=true", 2);
    assert_has(&refused.stderr, "`password`");
}

#[test]
fn check_fails_on_what_stops_a_service_until_each_is_mended() {
    let sandbox = faults();
    assert_eq!(
        findings(&sandbox, 1),
        [
            "error incomplete City/missing-port-type",
            "error blocked City/anonymous-third-party",
            "error blocked City/stranger",
            "error closed City/password-only",
            "warning unreachable City/password-only",
            "warning unreachable City/missing-port-type",
            "warning open City/same-name",
            "warning undecided City/token-and-password",
        ]
    );
    for mend in [
        "missing-port-type --contract side-attachment/permits.wsdl",
        "stranger --keep-issuer https://bank.example/sts",
        "anonymous-third-party --keep-issuer https://bank.example/sts",
        "password-only --partners-have password=true",
        "token-and-password --partners-have password=true",
    ] {
        sandbox.run(&format!("service ws.entente City/{mend}"), 0);
    }
    assert_eq!(findings(&sandbox, 0), ["warning open City/same-name"]);
    assert_eq!(decisions(&sandbox, "missing-port-type"), "permit deny");
    sandbox.run("promote ws.entente --all", 0);
}

#[test]
fn the_new_keys_survive_a_description() {
    let sandbox = faults();
    let flags = "--state-rules true --partners-have api-key=false --public-address http://a https://a.example";
    sandbox.run(&format!("service ws.entente City/no-claims {flags}"), 0);
    sandbox.run("export ws.entente --format toml --out out", 0);
    assert_has(
        &sandbox.read("out/federation.toml"),
        "partners_have = { api-key = false }\nstate_rules = true\n",
    );
    sandbox.run("diff ws.entente out/federation.toml", 0);
    sandbox
        .run("promote out/federation.toml City/no-claims City/saml-token City/weblogic --out p", 0);
    for (service, claims) in
        [("no-claims", json!([false])), ("saml-token", json!([])), ("weblogic", json!([]))]
    {
        let token =
            &sandbox.json(&format!("requirements p/City/{service}/{service}.wsdl"), 0)["tokens"][0];
        assert_eq!(token["issuer"], "https://federation.example/sts");
        assert_eq!(each(&token["claims"], "optional"), claims);
    }
    assert_has(
        &sandbox.read("p/City/weblogic/weblogic.wsdl"),
        "<wssp:Claims><wssp:ConfirmationMethod>",
    );
}

#[test]
fn leaks_stop_a_bundle_until_they_are_replaced_or_accepted() {
    let sandbox = faults();
    sandbox.run("keygen --out keys --name F", 0);
    let publish =
        "publish ws.entente City/password-in-address City/password-element City/inner-address";
    let export = "bundle export ws.entente --out b.zip --key keys/key.pem --cert keys/cert.pem";
    sandbox.run(publish, 0);
    let refused = sandbox.run(export, 1).stderr;
    for leak in
        ["`10.4.0.17` in City/inner-address", "City/password-element", "City/password-in-address"]
    {
        assert_has(&refused, leak);
    }
    assert!(!refused.contains("s3cret"));
    sandbox.run("service ws.entente City/inner-address --public-address http://10.4.0.17:8080 https://city.example", 0);
    sandbox.run("service ws.entente City/password-in-address --public-address https://city.example https://city.example", 0);
    sandbox.run(publish, 0);
    sandbox.run("withdraw ws.entente City/password-element", 0);
    sandbox.run(export, 0);
    for bytes in unzipped(&std::fs::read(sandbox.path("b.zip")).unwrap()).values() {
        let text = String::from_utf8_lossy(bytes);
        assert!(!text.contains("s3cret") && !text.contains("10.4.0.17"));
    }
}

#[test]
fn requirements_give_each_alternatives_credentials() {
    let sandbox = faults();
    let needs = |file: &str, status| {
        let operations = &sandbox.json(&format!("requirements {file}.wsdl"), status)["operations"];
        json!([each(operations, "needs_nothing"), each(operations, "credentials")])
    };
    assert_eq!(needs("token-or-password", 0), json!([[false], [[["issued"], ["password"]]]]));
    assert_eq!(needs("token-and-password", 0), json!([[false], [[["issued", "password"]]]]));
    assert_eq!(needs("same-name", 0), json!([[true, false], [[[]], [["issued"]]]]));
    assert_eq!(needs("side-attachment/permits", 0), json!([[false], [[["issued"]]]]));
    assert_eq!(needs("https-policy", 1)[0], json!([false]));
    let found = sandbox.json("search ws.entente --in all --name password-only", 0);
    assert_eq!(found["services"][0]["credentials"], json!(["password"]));
}

#[test]
fn a_refusal_names_the_true_cause() {
    let sandbox = faults();
    for (file, status, cause) in [
        ("https-policy", 1, "`https://www.w3.org/ns/ws-policy`"),
        ("https-root", 2, "`https://schemas.xmlsoap.org/wsdl/`"),
        (
            "other-namespace/main",
            1,
            "in the namespace `urn:city`, but `inner.wsdl` defines it in no namespace",
        ),
        ("browser-banner", 2, ":1: the XML is preceded by “This XML file does not appear"),
    ] {
        assert_has(&sandbox.run(&format!("requirements {file}.wsdl"), status).stderr, cause);
    }
}

#[test]
fn no_export_names_a_claim_by_what_is_no_uri() {
    let sandbox = faults();
    let text =
        sandbox.read("federation.toml").replace("https://city.example/claims/role", "job title");
    sandbox.write(
        "odd.toml",
        text.replace("when = [] }]", "when = ['role'] }]").replace("contract = ", "# "),
    );
    for format in ["xacml", "cxf", "adfs", "keycloak"] {
        let refused = sandbox.run(&format!("export odd.toml --format {format} --out out"), 1);
        assert_has(&refused.stderr, "`job title` is none");
    }
    assert!(!sandbox.path("out").exists());
}

#[test]
fn an_acceptance_of_a_shared_name_covers_each_action_of_that_name() {
    let sandbox = faults();
    let head = "[federation]\nname = 'F'\ntoken_service = 'urn:f'\n[[domains]]\nname = 'Port'\n\
        [[domains]]\nname = 'City'\n\
        services = [{ name = 's', contract = 'same-name.wsdl', promoted = true }]\n";
    let accepted =
        "[[accept]]\ncode = 'unreachable'\nservice = 'City/s'\naction = 'get'\nreason = 'Ours'";
    sandbox.write("own.toml", format!("{head}{accepted}"));
    let report = sandbox.json("check own.toml", 1);
    let all =
        report["findings"].as_array().unwrap().iter().filter(|it| it["code"] == "unreachable");
    assert_eq!(Vec::from_iter(all.map(|it| &it["accepted"])), ["Ours", "Ours"]);
}
