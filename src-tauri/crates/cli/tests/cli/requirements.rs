use serde_json::json;

use crate::support::*;

fn holding(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("c.wsdl", text);
    sandbox
}

#[test]
fn lists_tokens_and_what_each_operation_needs() {
    let sandbox = holding(&hello_wsdl().replace("status\"", "status\" Optional=\"true\""));
    let token = &sandbox.json("requirements c.wsdl", 0)["tokens"][0];
    assert_eq!(token["issuer"], "http://iug.net/ss-services/sts/iugSTS");
    assert_eq!(token["claims"][1]["uri"], "http://schemas.iug.net/authorizations/attributes/role");
    assert_eq!(each(&token["claims"], "optional"), json!([false, false, true]));
    assert_has(&sandbox.run("requirements c.wsdl", 0).stdout, "hello on HelloPort: token 1");
}

#[test]
fn no_issuer_is_null() {
    let report = holding(&fixture("contracts/wsdl2.wsdl")).json("requirements c.wsdl", 0);
    assert_eq!(each(&report["tokens"], "issuer"), json!([null, null]));
}

#[test]
fn unknown_requirements_are_never_an_all_clear() {
    let unbound = holding(&fixture("contracts/split/service/shop.wsdl"));
    assert_eq!(unbound.json("requirements c.wsdl", 1)["complete"], false);
    let only_import = "<definitions xmlns='http://schemas.xmlsoap.org/wsdl/'><import location='gone.wsdl'/></definitions>";
    let run = holding(only_import).run("requirements c.wsdl", 1);
    assert_has(&run.stdout, "no known way");
    assert_has(&run.stderr, "c.wsdl:1: the import `gone.wsdl`");
}

#[test]
fn a_malformed_file_is_unusable_and_its_line_is_named() {
    let sandbox = holding(&hello_wsdl().replace("</sp:Issuer>", "</sp:Isuer>"));
    assert_has(&sandbox.run("requirements c.wsdl", 2).stderr, "c.wsdl:20:");
    assert_eq!(sandbox.json("requirements c.wsdl", 2)["error"]["place"]["line"], 20);
}
