use std::path::Path;

use serde_json::json;

use crate::support::*;

#[test]
fn previews_as_a_list_or_a_diff() {
    let sandbox = Sandbox::with_example("hello");
    let listed = sandbox.run("promote ws.entente IUG/HelloService", 0).stdout;
    assert_has(&listed, "HelloService.wsdl:26: role becomes subject-function");
    let diff = sandbox.run("promote ws.entente --all --diff", 0).stdout;
    assert_has(
        &diff,
        "+                <wsa:Address>http://federation-icv.org/sts</wsa:Address>\n",
    );
    assert_eq!(
        each(&sandbox.json("promote ws.entente --all", 0)["services"], "root"),
        json!([null])
    );
}

#[test]
fn a_blocked_or_unreadable_contract_is_not_written_and_does_not_stop_the_rest() {
    let sandbox = Sandbox::new();
    let service = |name, promoted| {
        format!(
            "[[domains.services]]\nname = '{name}'\ncontract = '{name}.wsdl'\npromoted = {promoted}\n"
        )
    };
    let more = service("foreign", true) + &service("lost", true) + &service("private", false);
    let first = "[[domains.services]]";
    sandbox
        .write("f.toml", fixture("examples/hello/federation.toml").replace(first, &(more + first)));
    sandbox.write("HelloService.wsdl", hello_wsdl());
    sandbox.write("foreign.wsdl", hello_wsdl().replace("iugSTS", "bank"));
    let services = &sandbox.json("promote f.toml --all --out out", 1)["services"];
    assert_eq!(each(services, "service"), json!(["IUG/foreign", "IUG/lost", "IUG/HelloService"]));
    assert_eq!(each(services, "status"), json!(["blocked", "blocked", "promoted"]));
    assert_eq!(services[0]["diagnostics"][0]["code"], "foreign-issuer");
    assert_eq!(services[1]["diagnostics"][0]["code"], "unreadable");
    let root = services[2]["root"].as_str().unwrap();
    assert_eq!(Path::new(root), Path::new("out/IUG/HelloService/HelloService.wsdl"));
    assert_has(&sandbox.read(root), "attributes/subject-function");
    assert_eq!(std::fs::read_dir(sandbox.path("out/IUG")).unwrap().count(), 1);
    assert_eq!(sandbox.read("HelloService.wsdl"), hello_wsdl());
}

#[test]
fn a_service_that_is_unknown_or_has_no_contract_is_unusable() {
    let hello = Sandbox::with_example("hello");
    assert_has(
        &hello.run("promote ws.entente IUG/HeloService", 2).stderr,
        "Did you mean `HelloService`?",
    );
    let clinic = Sandbox::with_example("clinic");
    assert_has(&clinic.run("promote ws.entente cm/careOrders", 2).stderr, "has no contract");
    assert_has(&clinic.run("promote ws.entente --all", 0).stderr, "no service is marked");
}

#[test]
fn one_mend_is_given_for_all_that_wait_for_it() {
    let sandbox = Sandbox::with_example("hello");
    for name in ["a", "b"] {
        let foreign = hello_wsdl().replace("iugSTS", "bank");
        sandbox.write(&format!("in/{name}.wsdl"), foreign + &format!("<!-- {name} -->"));
    }
    sandbox.run("add ws.entente IUG in --promoted", 0);
    let both = json!(["IUG/HelloService-2", "IUG/HelloService-3"]);
    let mend = &sandbox.json("promote ws.entente --all", 1)["mends"][0];
    assert_eq!([&mend["services"], &mend["unblocks"], &mend["unblocks_if_kept"]], [&both; 3]);
    let said = sandbox.run("promote ws.entente --all", 1).stdout;
    assert_has(&said, "`service --keep-issuer --all-alike`: unblocks 2");
    let issuer = mend["remedy"]["issuer"].as_str().unwrap();
    let keep = format!("service ws.entente IUG/HelloService-2 --keep-issuer {issuer} --all-alike");
    assert_has(&sandbox.run(&keep, 0).stdout, "also for 1 other service");
    assert_has(&sandbox.run("promote ws.entente --all", 0).stdout, "3 services promoted");
}
