use serde_json::json;

use crate::support::*;

#[test]
fn offers_to_declare_and_adds_a_contract_once() {
    let sandbox = Sandbox::new();
    sandbox.run("init ws.entente", 0);
    sandbox.write("hello.wsdl", hello_wsdl());
    let first = &sandbox.json("add ws.entente IUG hello.wsdl", 0)["services"][0];
    assert_eq!(
        (&first["service"], &first["status"]),
        (&json!("IUG/HelloService"), &json!("added"))
    );
    assert_eq!(first["undeclared"]["issuers"], json!(["http://iug.net/ss-services/sts/iugSTS"]));
    let second = &sandbox.json("add ws.entente IUG hello.wsdl --declare", 0)["services"][0];
    assert_eq!(second["status"], "unchanged");
    assert_eq!(second["undeclared"], json!({ "claims": [], "issuers": [] }));
}

#[test]
fn a_broken_file_in_a_folder_does_not_stop_the_rest() {
    let sandbox = Sandbox::with_example("hello");
    for name in ["a", "b"] {
        sandbox.write(&format!("in/{name}.wsdl"), hello_wsdl() + &format!("<!-- {name} -->"));
    }
    sandbox.write("in/broken.wsdl", hello_wsdl().replace("</types>", ""));
    let report = sandbox.json("add ws.entente IUG in --promoted", 1);
    assert_eq!(
        each(&report["services"], "service"),
        json!(["IUG/HelloService-2", "IUG/HelloService-3"])
    );
    assert_eq!(each(&report["failures"], "code"), json!(["malformed"]));
    std::fs::remove_dir_all(sandbox.path("in")).unwrap();
    assert_has(&sandbox.run("promote ws.entente --all", 0).stdout, "3 services promoted");
}

#[test]
fn unusable_input_changes_nothing() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.write("hello.wsdl", hello_wsdl());
    sandbox.write("login.wsdl", "<html><body>Sign in</body></html>");
    for (arguments, says) in [
        ("IUH hello.wsdl", "Did you mean `IUG`?"),
        ("Partner hello.wsdl gone.wsdl", "gone.wsdl"),
        ("Partner login.wsdl", "HTML page"),
    ] {
        assert_has(&sandbox.run(&format!("add ws.entente {arguments}"), 2).stderr, says);
    }
    assert_eq!(each(&sandbox.json("log ws.entente", 0)["entries"], "action"), json!(["create"]));
}

#[test]
fn says_beforehand_what_is_new_and_updates_only_when_asked() {
    let sandbox = Sandbox::with_example("hello");
    let write = |name: &str, mark: &str| {
        sandbox.write(&format!("in/{name}/s.wsdl"), hello_wsdl() + &format!("<!-- {mark} -->"));
    };
    ["a", "b"].into_iter().for_each(|name| write(name, name));
    sandbox.run("add ws.entente Partner in", 0);
    assert_has(&sandbox.run("add ws.entente Partner in", 0).stdout, "2 contracts: 2 here already");
    write("b", "changed");
    write("c", "c");
    let before = sandbox.files("");
    let dry = sandbox.run("add ws.entente Partner in --dry-run", 0);
    assert_has(&dry.stdout, "3 contracts: 1 new, 1 here already, 1 new version");
    assert_has(&dry.stderr, "is a new version of Partner/HelloService-2");
    assert!(sandbox.files("") == before);
    let services = &sandbox.json("add ws.entente Partner in --update", 0)["services"];
    assert_eq!(each(services, "status"), json!(["replaced", "added", "unchanged"]));
    let promoted = sandbox.run("promote ws.entente Partner/HelloService-2", 1).stdout;
    assert_has(&promoted, "Partner/HelloService-2: blocked (from in/b/s.wsdl)");
}

#[test]
fn a_missing_file_joins_the_service_that_lacks_it() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.write("in/service/shop.wsdl", fixture("contracts/split/service/shop.wsdl"));
    assert_has(&sandbox.run("add ws.entente IUG in", 0).stderr, "Add the missing file");
    sandbox.write("mail/binding.wsdl", fixture("contracts/split/binding.wsdl"));
    let said = sandbox.run("add ws.entente IUG mail/binding.wsdl", 0).stdout;
    assert_has(&said, ": completed (2 files from in/service/shop.wsdl)");
    assert_has(&said, "binding.wsdl at mail/binding.wsdl");
}
