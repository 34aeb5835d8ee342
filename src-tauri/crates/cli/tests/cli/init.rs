use serde_json::json;

use crate::support::*;

#[test]
fn never_overwrites() {
    let sandbox = Sandbox::new();
    sandbox.write("ws.entente", "precious");
    assert_eq!(sandbox.json("init ws.entente", 2)["error"]["code"], "already-exists");
    assert_eq!(sandbox.read("ws.entente"), "precious");
}

#[test]
fn an_empty_federation_is_named_after_its_file_and_owns_up_to_its_placeholder() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.json("init ours.entente", 0),
        json!({ "workspace": "ours.entente", "federation": "ours" })
    );
    assert_has(&sandbox.run("init other.entente", 0).stderr, "placeholder");
    assert_eq!(sandbox.run("init named.entente --name N --token-service urn:sts", 0).stderr, "");
}

#[test]
fn export_and_init_from_lose_nothing() {
    let sandbox = Sandbox::with_example("hello");
    sandbox.run("export ws.entente --format toml --out first", 0);
    sandbox.run("init again.entente --from first/federation.toml", 0);
    sandbox.run("export again.entente --format toml --out second", 0);
    assert_eq!(sandbox.read("second/federation.toml"), sandbox.read("first/federation.toml"));
    assert_eq!(sandbox.read("second/contracts/IUG/HelloService/HelloService.wsdl"), hello_wsdl());
}

#[test]
fn a_faulty_description_leaves_no_workspace() {
    let sandbox = Sandbox::new();
    let description = fixture("examples/hello/federation.toml");
    for (text, says) in [
        (description.replace("token_service =", "token_servise ="), "f.toml:6:1"),
        (description, "HelloService.wsdl"),
    ] {
        sandbox.write("f.toml", text);
        assert_has(&sandbox.run("init ws.entente --from f.toml", 2).stderr, says);
        assert!(!sandbox.path("ws.entente").exists());
    }
}
